import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Import } from '@/db/ingest/imports';
import { groupBy, maximum } from '@/lib/base/collections';
import { BillCollector } from '@/lib/ingest/cloud-bills/bill-collector';
import { folderOf, isNumberedPart, periodFolderOf, runFolderOf, stemOf } from '@/lib/ingest/cloud-bills/part-names';
import { planBillRuns } from '@/lib/ingest/files/bill-runs';
import { isDataFile } from '@/lib/ingest/files/file-names';
import { NotATable, Refusal } from '@/lib/ingest/files/formats/refusal';
import { listed, nameOf, readPath } from '@/lib/ingest/files/read-path';
import type { JobContext } from '../run-job';
import type { FolderLook } from './folder-look';
import { loadSources, type Source } from './load-sources';

type File = FolderLook['files'][number];

const LATER = 'It is tried again at the next look.';

/** Gives an import for each delivery that has arrived whole. One that is still being copied waits. */
export async function loadNewBills(job: JobContext, look: FolderLook): Promise<Import[]> {
  const files = look.files.filter(({ path }) => isDataFile(path));
  const imports: Import[] = [];
  for (const delivery of files.some(({ isNew }) => isNew) ? await newDeliveries(job, { ...look, files }) : []) {
    const sources = delivery.map((file) => sourceOf(look.folder, file));
    const loaded = await loadSources(job, sources, { billsOnly: true });
    imports.push(...loaded.imports);
    delivery.forEach((file, at) => {
      const refusal = loaded.refusals.get(at);
      // A part that is empty as yet will change, and is then read again with the others.
      if (!refusal || refusal instanceof NotATable) look.done(file);
      if (refusal) job.report.notice(`Skipped ${refusal.message}${refusal instanceof NotATable ? '' : ` ${LATER}`}`);
    });
  }
  return imports;
}

/** The files to read together, oldest first: a run that has a manifest, or the loose files of one folder. */
async function newDeliveries({ report }: JobContext, { folder, files, done }: FolderLook): Promise<File[][]> {
  const plan = new BillCollector();
  const listing = files.map((file) => listed(folder, file));
  const broken = await planBillRuns(listing, plan, () => {});
  for (const { refusal } of broken) report.notice(`Waiting for a cloud bill. ${refusal.message}`);
  const byPath = new Map(files.map((file) => [resolve(folder, file.path), file]));
  const runs = [...new Set(plan.runs.values())].flatMap((run) =>
    run ? [[run.manifest.path, ...run.parts.keys()].flatMap((path) => byPath.get(path) ?? [])] : [],
  );
  const inRuns = new Set(runs.flat());
  const loose: File[] = [];
  const awaited = new Set<string>();
  for (const [path, file] of byPath) {
    if (inRuns.has(file)) continue;
    // An old run must not come back while the newest is being written over.
    if (plan.runs.has(path)) {
      if (file.isNew) done(file);
    } else if (awaitsManifest(file.path)) awaited.add(folderOf(file.path));
    else loose.push(file);
  }
  for (const place of awaited) report.notice(`Waiting for the manifest of the cloud bill in ${place}.`);

  // A part that comes late is read with the earlier ones, or it would replace them.
  const ofFolders = [...groupBy(loose, ({ path }) => folderOf(path)).values()].map((all) => {
    const stems = new Set(all.filter(({ isNew }) => isNew).map(({ path }) => stemOf(path)));
    return all.filter(({ path }) => stems.has(stemOf(path))).sort((a, b) => a.changedAt - b.changedAt);
  });
  const timeOf = (delivery: File[]): number => maximum(delivery.map(({ changedAt }) => changedAt)) ?? 0;
  return [...runs, ...ofFolders]
    .filter((delivery) => delivery.some(({ isNew }) => isNew))
    .sort((a, b) => timeOf(a) - timeOf(b));
}

/** It lies where a cloud puts the parts of a run, whose manifest comes last. */
function awaitsManifest(path: string): boolean {
  return periodFolderOf(path) !== null && (isNumberedPart(path) || runFolderOf(path) !== null);
}

function sourceOf(folder: string, file: File): Source {
  const path = resolve(folder, file.path);
  return {
    name: nameOf(path),
    files: [listed(folder, file)],
    async *read(options) {
      yield* readPath(path, options);
      const now = await stat(path).catch(() => null);
      if (now?.size !== file.size || now.mtimeMs !== file.changedAt)
        throw new Refusal({ file: nameOf(path) }, 'it is still being copied.');
    },
  };
}
