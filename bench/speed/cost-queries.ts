import assert from 'node:assert/strict';
import { join } from 'node:path';
import { DuckDBInstance, type DuckDBConnection } from '@duckdb/node-api';
import { readPagedCostReport, type CostQuery, type PagedCostReport } from '@/db/cost/cost-report';
import { openStore } from '@/db/access/open-store';
import type { Store } from '@/db/store';
import { addDays, type Day, type DayRange } from '@/lib/base/time';
import type { Dimension } from '@/lib/cost/dimensions';
import { runCommand } from './command';
import { imitateLoad, type LoadedEstate } from './loaded-estate';
import { median, type Peaks, type Spent } from './measure';
import { printResults } from './report';
import { readCsv } from './warehouse';

const RANGES = 3;
const ROWS_OF_A_PAGE = 50;
/** Rows are rounded to six decimals so that they add up. */
const ROUNDING = 1.1e-6;

const WORKLOAD = `coalesce(nullif(regexp_extract(usage_metadata.job_name, '^(ADF_.*_main)_', 1), ''),
  'notebook.' || workspace_id || '.' || usage_metadata.notebook_id,
  'job.' || workspace_id || '.' || usage_metadata.job_id,
  'cluster.' || workspace_id || '.' || usage_metadata.cluster_id,
  'pipeline.' || workspace_id || '.' || usage_metadata.dlt_pipeline_id,
  'warehouse.' || workspace_id || '.' || usage_metadata.warehouse_id,
  'service.' || workspace_id || '.' || usage_metadata.endpoint_name)`;

const KEYS: [Dimension, string][] = [
  ['tag:project', "custom_tags['project']"],
  ['team', "custom_tags['team']"],
  ['sku', 'u.sku_name'],
  ['workload', WORKLOAD],
  ['cluster', 'usage_metadata.cluster_id'],
  ['tag:RunId', "custom_tags['RunId']"],
];

type Costs = Map<unknown, number>;
type Answer = { rows: { key: string | null; name?: string; label?: string; cost: number }[] };

/** What a user waits for: a running server's first answer after a load, and a whole command. Neither has a cache. */
export async function benchCostQueries(estate: LoadedEstate): Promise<Peaks> {
  const duckDb = await openRawTables(estate);
  const store = openStore(estate.dataFolder);
  const rows = [];
  for (const [by, key] of KEYS) {
    for (const [period, ranges] of periodsOf(estate)) {
      const [ours, theirs]: [Spent[], Spent[]] = [[], []];
      let expected: Costs = new Map();
      for (const range of ranges) {
        expected = await timed(theirs, () => scan(duckDb, key, range));
        imitateLoad(estate);
        const { sheet } = await timed(ours, () => firstRows(store, { by, ...range }));
        checkEqual(by, { rows: sheet.rows() }, expected);
      }
      const { from, to } = ranges.at(-1) as DayRange;
      const words = ['cost', '--by', by, '--from', from, '--to', to, '--json'];
      const command = await runCommand(words, estate.dataFolder);
      checkEqual(by, JSON.parse(command.printed) as Answer, expected);
      rows.push({
        By: by,
        Period: period,
        Rows: expected.size,
        ...columnsOf('First view', ours),
        ...columnsOf('DuckDB', theirs),
        ...columnsOf('Command', [command]),
        'Command MB': command.peakMegabytes,
      });
    }
  }
  store.$client.close();
  duckDb.closeSync();
  printResults(`Cost queries on ${estate.name}, in milliseconds, with answers equal to DuckDB's`, rows);
  return { [`The largest cost command, ${estate.name}`]: Math.max(...rows.map((row) => row['Command MB'])) };
}

/** Those of 30 days are spread over the history, and the others lack a few days at its start. The last is the newest. */
function periodsOf({ days, lastDay }: LoadedEstate): [string, DayRange[]][] {
  const each = (rangeAt: (back: number) => DayRange) =>
    Array.from({ length: RANGES }, (_, at) => rangeAt(RANGES - 1 - at));
  const gap = Math.floor((days.length - 30) / RANGES);
  return [
    ['30 days', each((back) => ({ from: addDays(lastDay, -back * gap - 29), to: addDays(lastDay, -back * gap) }))],
    ['13 months', each((back) => ({ from: days[back] as Day, to: lastDay }))],
  ];
}

/** As a page asks for it. */
function firstRows(store: Store, query: CostQuery): PagedCostReport {
  const report = readPagedCostReport(store, query);
  report.sheet.rows(ROWS_OF_A_PAGE);
  return report;
}

/** Adds what the work took to `times`. Its CPU time is that of all threads. */
async function timed<Result>(times: Spent[], work: () => Result | Promise<Result>): Promise<Result> {
  const [started, before] = [performance.now(), process.cpuUsage()];
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  times.push({ seconds: (performance.now() - started) / 1000, cpuSeconds: (user + system) / 1e6 });
  return result;
}

function columnsOf(name: string, times: Spent[]): Record<string, number> {
  const milliseconds = (field: keyof Spent): number => 1000 * median(times.map((time) => time[field]));
  return { [name]: milliseconds('seconds'), [`${name} CPU`]: milliseconds('cpuSeconds') };
}

/** In DuckDB's own columnar file, typed as the system tables are but for narrower decimals, which favour it. */
async function openRawTables({ home, files }: LoadedEstate): Promise<DuckDBConnection> {
  const instance = await DuckDBInstance.create(join(home, 'raw.duckdb'), { autoinstall_known_extensions: 'false' });
  const duckDb = await instance.connect();
  const ids = [
    'job_id',
    'job_name',
    'notebook_id',
    'cluster_id',
    'dlt_pipeline_id',
    'warehouse_id',
    'endpoint_name',
  ].map((id) => `"${id}": "varchar"`);
  await duckDb.run(`
    create table if not exists usage as select workspace_id, sku_name, usage_date::date usage_date,
      usage_end_time::timestamp usage_end_time, usage_quantity::decimal(12, 6) usage_quantity,
      custom_tags::json::map(varchar, varchar) custom_tags, from_json(usage_metadata, '{${ids}}') usage_metadata
    from ${readCsv(files.folder, 'billing.usage')};
    create table if not exists prices as select sku_name, price_start_time::timestamp price_start_time,
      coalesce(price_end_time, '9999-01-01')::timestamp price_end_time,
      (pricing::json ->> '$.effective_list.default')::decimal(6, 4) price
    from ${readCsv(files.folder, 'billing.list_prices')};
    checkpoint`);
  return duckDb;
}

async function scan(duckDb: DuckDBConnection, key: string, { from, to }: DayRange): Promise<Costs> {
  const answer = await duckDb.runAndReadAll(`
    select ${key}, sum(usage_quantity * price)::double
    from usage u join prices p on u.sku_name = p.sku_name
      and usage_end_time >= price_start_time and usage_end_time < price_end_time
    where usage_date between '${from}' and '${to}' group by 1 order by 2 desc`);
  return new Map(answer.getRows() as [unknown, number][]);
}

function checkEqual(by: Dimension, { rows }: Answer, expected: Costs): void {
  assert.equal(rows.length, expected.size, 'DuckDB has other rows.');
  for (const { key, label, name = label, cost } of rows) {
    // The key of submitted runs is Brickwatch's own, so they go by their name.
    const theirs = expected.get(by === 'workload' && name?.startsWith('ADF_') ? name : key) ?? NaN;
    if (!(Math.abs(cost - theirs) <= ROUNDING)) assert.fail(`${key} costs ${cost}, but ${theirs} in DuckDB.`);
  }
}
