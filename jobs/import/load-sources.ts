import { refreshRollups } from '@/db/cost/refresh-rollups';
import { discardEmptyImport, type Import } from '@/db/ingest/imports';
import { removeImport } from '@/db/ingest/remove-import';
import { emptyLog, overwriteWhatIsDeleted } from '@/db/store-size';
import { sum } from '@/lib/base/collections';
import { formatCount, formatNumber } from '@/lib/base/format';
import { assembleBills, type AssembledBill, type BillPiece } from '@/lib/ingest/cloud-bills/assemble';
import { BillCollector } from '@/lib/ingest/cloud-bills/bill-collector';
import { stemOf } from '@/lib/ingest/cloud-bills/part-names';
import { isSameBill } from '@/lib/ingest/cloud-bills/precedence';
import { nameAt, planBillRuns, type ListedFile } from '@/lib/ingest/files/bill-runs';
import { Refusal } from '@/lib/ingest/files/formats/refusal';
import type { FileOptions } from '@/lib/ingest/files/formats/sheet';
import type { BillReading } from '@/lib/ingest/files/read-bill-sheet';
import { listFiles, nameOf, readPath } from '@/lib/ingest/files/read-path';
import type { RecordBatch } from '@/lib/ingest/rows/source-table';
import type { JobContext } from '../run-job';
import { finishLoad, startLoad } from './load';
import { saveBills } from './save-bills';
import { withScratchFolder } from './scratch-folder';

/** What is stored whole or not at all: a file, a folder or an archive. */
export interface Source {
  name: string;
  files: ListedFile[];
  read(options: Omit<BillReading, 'path'>): AsyncIterable<RecordBatch>;
}

export interface Loaded {
  imports: Import[];
  /** By the place of the source. */
  refusals: Map<number, Refusal>;
}

export type SourceOptions = FileOptions & Pick<BillReading, 'billsOnly'>;

export async function sourceAt(path: string): Promise<Source> {
  return { name: nameOf(path), files: await listFiles(path), read: (options) => readPath(path, options) };
}

/**
 * Stores each source as one import. Those that hold parts of one cloud bill become one import, and are refused
 * together. Needs the data lock.
 */
export async function loadSources(job: JobContext, sources: Source[], options: SourceOptions = {}): Promise<Loaded> {
  const { store, report } = job;
  const bills = new BillCollector((rows) => report.progress('Reading a cloud bill', rows));
  const refusals = new Map<number, Refusal>();
  const files = new Map(sources.flatMap((source) => source.files.map((file) => [file.path, file])));
  const broken = await planBillRuns([...files.values()], bills, report.notice);
  sources.forEach((source, at) => {
    const run = broken.find(({ paths }) => source.files.some(({ path }) => paths.includes(path)));
    if (run) refusals.set(at, run.refusal);
  });

  overwriteWhatIsDeleted(store);
  const imports: Import[] = [];
  /** Left unfinished until the other parts of their bills have been read. */
  const open = new Map<number, Import>();
  await withScratchFolder(store, async (scratchFolder) => {
    for (const [at, source] of sources.entries()) {
      if (refusals.has(at)) continue;
      bills.source = at;
      try {
        const cutOffTables: string[] = [];
        const cutOff = (table: string): void => void cutOffTables.push(table);
        const batches = source.read({
          ...options,
          scratchFolder,
          now: job.clock(),
          notice: report.notice,
          cutOff,
          bills,
        });
        const started = await startLoad(job, source.name, batches);
        for (const counts of started.tables) if (cutOffTables.includes(counts.table)) counts.cutOff = true;
        const holdsBill = bills.pieces.at(-1)?.source === at || source.files.some(({ path }) => bills.runs.has(path));
        if (holdsBill) open.set(at, started);
        else imports.push(finishLoad(job, started));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        refusals.set(at, error);
      }
    }
  });

  checkRowCounts(bills, refusals);
  refuseOtherParts(sources, bills, refusals);
  const kept = bills.pieces.filter(({ source }) => !refusals.has(source));
  const hosted = byFirstSource(assembleBills(kept, report.notice));
  for (const [at, started] of open) {
    const own = hosted.get(at);
    if (refusals.has(at)) removeImport(store, started.id);
    else if (own) imports.push(saveBills(job, { ...started, name: nameWithParts(started.name, own) }, own));
    else if (started.tables.length > 0) imports.push(finishLoad(job, started));
    else discardEmptyImport(store, started.id);
  }
  if (refusals.size > 0) {
    // The notes of what has changed hold ids and names too.
    refreshRollups(store);
    emptyLog(store);
  }
  return { imports: imports.sort((a, b) => a.id - b.id), refusals };
}

/** Each part has been held to its own count, where the manifest gives one. */
function checkRowCounts(bills: BillCollector, refusals: Map<number, Refusal>): void {
  for (const run of new Set(bills.runs.values())) {
    const pieces = bills.pieces.filter((piece) => piece.run === run);
    const rows = sum(pieces, ({ tally }) => tally.rows);
    if (!run || (run.manifest.rows ?? rows) === rows || pieces.some(({ source }) => refusals.has(source))) continue;
    const refusal = new Refusal(
      { file: nameAt(run.manifest.path) },
      `it lists ${formatCount(run.manifest.rows ?? 0, 'row')}, but its parts have ${formatNumber(rows)}. Copy the delivery again.`,
    );
    for (const { source } of pieces) refusals.set(source, refusal);
  }
}

/** Without one of its parts, a delivery would replace its month with too little. */
function refuseOtherParts(sources: Source[], bills: BillCollector, refusals: Map<number, Refusal>): void {
  // The loop also reaches the refusals that it adds.
  for (const at of refusals.keys()) {
    const { name, files } = sources[at] as Source;
    const own = bills.pieces.filter(({ source }) => source === at);
    const scopes = own.filter(({ tally }) => tally.rows > 0).map(({ tally }) => tally.scope());
    const runs = files.map(({ path }) => bills.runs.get(path));
    const stems = [name, ...files.map(({ path }) => path)].map(stemOf);
    const isPart = ({ run, path, tally }: BillPiece): boolean => {
      if (run) return runs.includes(run);
      if (scopes.length === 0) return stems.includes(stemOf(path));
      const members = stems.includes(stemOf(path)) ? [] : tally.scope().members;
      return scopes.some((scope) => isSameBill(scope, { ...tally.key, members }));
    };
    for (const piece of bills.pieces) {
      if (refusals.has(piece.source) || !isPart(piece)) continue;
      const problem = `it belongs to one cloud bill with ${name}, which was refused. Import all its parts at once.`;
      refusals.set(piece.source, new Refusal({ file: piece.name }, problem));
    }
  }
}

/** Sources that share a bill give all their bills to the first of them, so that one undo takes them out. */
function byFirstSource(bills: AssembledBill[]): Map<number, AssembledBill[]> {
  let groups: { sources: Set<number>; bills: AssembledBill[] }[] = [];
  for (const bill of bills) {
    const own = bill.pieces.map(({ source }) => source);
    const joined = groups.filter(({ sources }) => own.some((source) => sources.has(source)));
    groups = groups.filter((group) => !joined.includes(group));
    groups.push({
      sources: new Set([...own, ...joined.flatMap(({ sources }) => [...sources])]),
      bills: [...joined.flatMap((group) => group.bills), bill],
    });
  }
  return new Map(groups.map((group) => [Math.min(...group.sources), group.bills]));
}

function nameWithParts(name: string, bills: AssembledBill[]): string {
  const others = new Set(bills.flatMap(({ pieces }) => pieces.map(({ source }) => source))).size - 1;
  return others > 0 ? `${name} and ${formatCount(others, 'more part')}` : name;
}
