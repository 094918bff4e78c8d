import assert from 'node:assert/strict';
import { join } from 'node:path';
import { DuckDBInstance, type DuckDBConnection } from '@duckdb/node-api';
import { readCostReport, type CostReport } from '@/db/cost/cost-report';
import { refreshRollups } from '@/db/cost/refresh-rollups';
import { pendingChanges } from '@/db/schema/loads';
import { openStore } from '@/db/store';
import type { Dimension } from '@/lib/cost/dimensions';
import { quantile } from '@/lib/statistics/statistics';
import { addDays, type Day, type DayRange } from '@/lib/time/day';
import { withStore, type LoadedEstate } from './loaded-estate';
import { millisecondsOf } from './measure';
import { printResults, verdict } from './report';

const LEAST_TIMES_FASTER = 25;
const RANGES = 16;
/** Rows are rounded to six decimals so that they add up. */
const ROUNDING = 1.1e-6;

const WORKLOAD = `coalesce('job.' || workspace_id || '.' || usage_metadata.job_id,
  'cluster.' || workspace_id || '.' || usage_metadata.cluster_id,
  'pipeline.' || workspace_id || '.' || usage_metadata.dlt_pipeline_id,
  'warehouse.' || workspace_id || '.' || usage_metadata.warehouse_id,
  'service.' || workspace_id || '.' || usage_metadata.endpoint_name)`;

const KEYS: [Dimension, string][] = [
  ['tag:project', "custom_tags['project']"],
  ['team', "custom_tags['team']"],
  ['sku', 'u.sku_name'],
  ['workload', WORKLOAD],
];

export async function benchCostQueries(estate: LoadedEstate): Promise<void> {
  const duckDb = await openRawTables(estate);
  const rows = [];
  for (const [by, key] of KEYS) {
    for (const [period, ranges] of periodsOf(estate)) {
      const ours = await timeOurs(estate, by, ranges);
      const theirs = await timesOf(ranges, (range) => scan(duckDb, key, range));
      theirs.answers.forEach((expected, index) => checkEqual(ours.answers[index] as CostReport, expected));
      const ratio = theirs.median / ours.median;
      rows.push({
        By: by,
        Period: period,
        Rows: theirs.answers[0]?.size ?? 0,
        'First ms': ours.first,
        'After a load ms': ours.afterLoad,
        'New ms': ours.median,
        'DuckDB ms': theirs.median,
        'New, times faster': ratio,
        [`At least ${LEAST_TIMES_FASTER}`]: verdict(ratio >= LEAST_TIMES_FASTER),
      });
    }
  }
  duckDb.closeSync();
  printResults(`Cost queries on ${estate.name}, with answers equal to DuckDB's`, rows);
}

/** No two ranges are the same. Those of 30 days are spread over the history; the others lack up to 3 days at each end. */
function periodsOf({ days, lastDay }: LoadedEstate): [string, DayRange[]][] {
  const each = (rangeAt: (index: number) => DayRange) => Array.from({ length: RANGES }, (_, index) => rangeAt(index));
  const gap = Math.floor((days.length - 30) / RANGES);
  return [
    ['30 days', each((index) => ({ from: addDays(lastDay, -index * gap - 29), to: addDays(lastDay, -index * gap) }))],
    ['13 months', each((index) => ({ from: days[index % 4] as Day, to: addDays(lastDay, -Math.floor(index / 4)) }))],
  ];
}

async function timeOurs(estate: LoadedEstate, by: Dimension, [latest, ...others]: DayRange[]) {
  // A connection of its own, so that the first answer finds nothing kept.
  const store = openStore(estate.dataFolder);
  const ask = (range: DayRange) => readCostReport(store, { by, ...range });
  const first = await timesOf([latest as DayRange], ask);
  // The overview asks this, so a running server has met the whole history.
  readCostReport(store, { by: 'month', cents: true });
  const { answers, median } = await timesOf(others, ask);
  withStore(estate.dataFolder, (writer) => {
    writer.insert(pendingChanges).values({ subject: 'day', id: estate.lastDay, since: 0 }).onConflictDoNothing().run();
    refreshRollups(writer);
  });
  const afterLoad = await timesOf([latest as DayRange], ask);
  assert.deepEqual(afterLoad.answers, first.answers, 'Rolling up a day again changed the answer.');
  store.$client.close();
  return { answers: [...first.answers, ...answers], first: first.median, afterLoad: afterLoad.median, median };
}

async function timesOf<Answer>(ranges: DayRange[], ask: (range: DayRange) => Answer | Promise<Answer>) {
  const answers: Answer[] = [];
  const times: number[] = [];
  for (const range of ranges) times.push(await millisecondsOf(async () => answers.push(await ask(range))));
  return { answers, median: quantile(times, 0.5) ?? NaN };
}

/** In DuckDB's own columnar file, typed as the system tables are but for narrower decimals, which favour it. */
async function openRawTables({ home, files }: LoadedEstate): Promise<DuckDBConnection> {
  const instance = await DuckDBInstance.create(join(home, 'raw.duckdb'), { autoinstall_known_extensions: 'false' });
  const duckDb = await instance.connect();
  const csv = (table: string): string =>
    `read_csv('${join(files.folder, `${table}.csv`).replaceAll("'", "''")}', all_varchar = true, quote = '"', escape = '"')`;
  const ids = ['job_id', 'cluster_id', 'dlt_pipeline_id', 'warehouse_id', 'endpoint_name'].map(
    (id) => `"${id}": "varchar"`,
  );
  await duckDb.run(`
    create table if not exists usage as select workspace_id, sku_name, usage_date::date usage_date,
      usage_end_time::timestamp usage_end_time, usage_quantity::decimal(12, 6) usage_quantity,
      custom_tags::json::map(varchar, varchar) custom_tags, from_json(usage_metadata, '{${ids}}') usage_metadata
    from ${csv('billing.usage')};
    create table if not exists prices as select sku_name, price_start_time::timestamp price_start_time,
      coalesce(price_end_time, '9999-01-01')::timestamp price_end_time,
      (pricing::json ->> '$.effective_list.default')::decimal(6, 4) price
    from ${csv('billing.list_prices')};
    checkpoint`);
  return duckDb;
}

async function scan(duckDb: DuckDBConnection, key: string, { from, to }: DayRange): Promise<Map<unknown, number>> {
  const answer = await duckDb.runAndReadAll(`
    select ${key}, sum(usage_quantity * price)::double
    from usage u join prices p on u.sku_name = p.sku_name
      and usage_end_time >= price_start_time and usage_end_time < price_end_time
    where usage_date between '${from}' and '${to}' group by 1 order by 2 desc`);
  return new Map(answer.getRows() as [unknown, number][]);
}

function checkEqual({ rows }: CostReport, expected: Map<unknown, number>): void {
  assert.equal(rows.length, expected.size, 'DuckDB has other rows.');
  for (const { key, cost } of rows) {
    const theirs = expected.get(key) ?? NaN;
    assert.ok(Math.abs(cost - theirs) <= ROUNDING, `${key} costs ${cost}, but ${theirs} in DuckDB.`);
  }
}
