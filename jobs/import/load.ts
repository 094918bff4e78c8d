import { finishImport, startImport, type Import } from '@/db/ingest/imports';
import { RecordWriter } from '@/db/ingest/record-writer';
import { removeImport } from '@/db/ingest/remove-import';
import type { ImportedTable } from '@/db/schema/loads';
import { formatCount, formatNumber } from '@/lib/base/format';
import { folded } from '@/lib/ingest/loads/folding';
import type { RecordBatch } from '@/lib/ingest/rows/source-table';
import type { RecordKind } from '@/lib/model/records';
import type { JobContext } from '../run-job';

type Batches = AsyncIterable<RecordBatch> | Iterable<RecordBatch>;

/** Stores batches as one import: all of them or, when reading or writing fails, none. Needs the data lock. */
export async function load(job: JobContext, name: string, batches: Batches): Promise<Import> {
  return finishLoad(job, await startLoad(job, name, batches));
}

/** Until this, the next data job would remove the import. */
export function finishLoad({ store }: JobContext, started: Import): Import {
  finishImport(store, started.id, started.tables);
  return started;
}

export async function startLoad({ store, clock, report }: JobContext, name: string, batches: Batches): Promise<Import> {
  const importedAt = clock();
  const id = startImport(store, name, importedAt);
  const writer = new RecordWriter(store, id);
  const counts = new Map<string, ImportedTable>();
  const count = (table: string, { added, repeated }: Omit<ImportedTable, 'table'>): void => {
    const before = counts.get(table) ?? { added: 0, repeated: 0 };
    counts.set(table, { table, added: before.added + added, repeated: before.repeated + repeated });
  };
  const tableOfKind = new Map<RecordKind, string>();
  let done = 0;
  try {
    for await (const { table, records } of folded(batches)) {
      count(table.name, writer.write(table.kind, records));
      tableOfKind.set(table.kind, table.name);
      report.progress(`Importing ${name}`, (done += records.length));
      // The readers hold on to a batch until they have the next, which is long enough to make collecting it costly.
      records.length = 0;
    }
    for (const [kind, stored] of writer.flush((rows, total) => report.progress('Storing metrics', rows, total))) {
      const table = tableOfKind.get(kind);
      if (table) count(table, stored);
    }
  } catch (error) {
    removeImport(store, id);
    throw error;
  }
  const tables = [...counts.values()];
  const { repeated } = totalOf(tables);
  const { replaced, ignored } = writer.conflicts;
  const notices = [
    repeated > 0 && `${formatCount(repeated, 'repeated row')}, in it or already in the store, counted once.`,
    replaced > 0 && `${formatNumber(replaced)} of the repeats had other values than the stored row, and replaced it.`,
    ignored > 0 && `${formatNumber(ignored)} of the repeats had fewer fields filled than the stored row, which stays.`,
    writer.prunedUsage.notice,
  ];
  for (const notice of notices) if (notice) report.notice(`${name}: ${notice}`);
  return { id, name, importedAt, tables };
}

/** One line for the run's record. */
export function summarize(imports: Import[]): string {
  const { added, repeated } = totalOf(imports.flatMap(({ tables }) => tables));
  const source = imports.length > 3 ? formatCount(imports.length, 'file') : imports.map(({ name }) => name).join(', ');
  return `Imported ${formatCount(added, 'new row')} from ${source}${repeated > 0 ? `, and skipped ${formatCount(repeated, 'repeat')}` : ''}.`;
}

function totalOf(tables: ImportedTable[]): { added: number; repeated: number } {
  return {
    added: tables.reduce((sum, { added }) => sum + added, 0),
    repeated: tables.reduce((sum, { repeated }) => sum + repeated, 0),
  };
}
