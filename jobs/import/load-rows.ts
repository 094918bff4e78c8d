import { addDays, startOfDay, type Day, type Instant } from '@/lib/base/time';
import type { SimulatedFile } from '@/lib/demo/simulation/scenario';
import { readLogTexts } from '@/lib/ingest/event-logs/log-batches';
import { Row, type Cells } from '@/lib/ingest/rows/row';
import { parserFor, type RecordBatch } from '@/lib/ingest/rows/source-table';
import { IMPORT_TABLES } from '@/lib/ingest/tables';
import { analyze } from '../analyze';
import { runJob, type JobContext } from '../run-job';
import { load, summarize } from './load';

const RECORDS_PER_BATCH = 5000;

type RowsByTable = Record<string, Iterable<Cells>>;

/**
 * Stores rows in Databricks' column names, by table name, and event logs as one import, and then analyses. Returns the summary.
 * An earlier day is analysed first when one is given, so that findings have a past.
 */
export function loadRows(
  context: JobContext,
  name: string,
  tables: RowsByTable,
  earlier?: Day,
  logs: SimulatedFile[] = [],
): Promise<string> {
  return runJob('import', context, async (job) => {
    async function* batches(): AsyncGenerator<RecordBatch> {
      yield* batchesOf(tables, job.clock());
      yield* readLogTexts(logs, job.report.notice, job.clock());
    }
    const loaded = await load(job, name, batches());
    if (earlier) analyze({ ...job, clock: () => startOfDay(addDays(earlier, 1)) }, earlier);
    return `${summarize([loaded])} ${analyze(job)}`.trim();
  });
}

function* batchesOf(tables: RowsByTable, now: Instant): Generator<RecordBatch> {
  for (const [name, rows] of Object.entries(tables)) {
    const table = IMPORT_TABLES.find((candidate) => candidate.name === name);
    if (!table) throw new Error(`No source table is named ${name}.`);
    const parse = parserFor(table, now);
    let records: RecordBatch['records'] = [];
    for (const cells of rows) {
      if (records.push(...parse(new Row(cells))) < RECORDS_PER_BATCH) continue;
      yield { table, records };
      records = [];
    }
    yield { table, records };
  }
}
