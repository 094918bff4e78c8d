import { formatCount } from '@/lib/base/format';
import type { Instant } from '@/lib/base/time';
import type { BillCollector } from '../cloud-bills/bill-collector';
import { chooseRuns, manifestOf, mayBeManifest, type BillRun, type Manifest } from '../cloud-bills/manifests';
import { segmentsOf } from '../cloud-bills/part-names';
import type { InputFile } from './formats/input-file';
import { LIMITS } from './formats/limits';
import { Refusal } from './formats/refusal';

export interface ListedFile {
  /** On disk, or inside an archive. */
  path: string;
  changedAt?: Instant;
  /** Asked only of a manifest. */
  open(): InputFile;
}

/** A delivery that cannot be read yet, with the files of it that are there. */
export interface BrokenRun {
  paths: string[];
  refusal: Refusal;
}

const MOST_NAMED_PARTS = 5;

/** Reads the manifests among these files, and tells the collector which files are parts and which are not to be read. */
export async function planBillRuns(
  files: ListedFile[],
  bills: BillCollector,
  notice: (text: string) => void,
): Promise<BrokenRun[]> {
  const manifests: Manifest[] = [];
  const broken: BrokenRun[] = [];
  for (const { path, changedAt = 0, open } of files.filter((file) => mayBeManifest(file.path))) {
    // A file that cannot be opened is refused when its turn comes.
    const text = await startOf(open).catch(() => '{}');
    try {
      const manifest = manifestOf(path, JSON.parse(text), changedAt);
      if (!manifest) continue;
      manifests.push(manifest);
    } catch {
      if (!/^\s*$|"(assemblyId|reportKeys|dataFiles|exportArn|blobs|manifestVersion)"/.test(text)) continue;
      const refusal = new Refusal({ file: nameAt(path) }, 'the manifest is damaged or cut short. Copy it again.');
      broken.push({ paths: [path], refusal });
    }
    bills.runs.set(path, null);
  }
  if (manifests.length === 0) return broken;

  const paths = files.map(({ path }) => path).filter((path) => !mayBeManifest(path));
  const { chosen, incomplete, passedOver } = chooseRuns(manifests, paths);
  for (const path of passedOver) bills.runs.set(path, null);
  for (const run of chosen) for (const path of run.parts.keys()) bills.runs.set(path, run);
  for (const { run, hasStandIn } of incomplete) {
    const refusal = lacksParts(run);
    if (hasStandIn) notice(`${refusal.message} Until then, the run before it counts.`);
    else broken.push({ paths: [run.manifest.path, ...run.parts.keys()], refusal });
  }
  if (passedOver.size > 0 && broken.length === 0)
    notice(
      `Skipped ${formatCount(passedOver.size, 'file')} of a cloud bill that its newest complete run does not list.`,
    );
  return broken;
}

export function nameAt(path: string): string {
  return segmentsOf(path).at(-1) ?? path;
}

function lacksParts({ manifest, missing }: BillRun): Refusal {
  const more = missing.length > MOST_NAMED_PARTS ? ` and ${missing.length - MOST_NAMED_PARTS} more` : '';
  return new Refusal(
    { file: nameAt(manifest.path) },
    `it lists ${missing.slice(0, MOST_NAMED_PARTS).join(', ')}${more}, which ${missing.length === 1 ? 'is' : 'are'} missing. Import the whole delivery at once.`,
  );
}

async function startOf(open: () => InputFile): Promise<string> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of open().bytes) {
    chunks.push(chunk);
    if ((length += chunk.length) > LIMITS.rowBytes) break;
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}
