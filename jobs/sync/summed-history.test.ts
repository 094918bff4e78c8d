import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readBillWarnings } from '@/db/cost/bill-warnings';
import { readBook } from '@/db/cost/close/book';
import { readChecklist } from '@/db/cost/close/checklist';
import { readCostAnswer } from '@/db/cost/cost-answer';
import { readCostReport } from '@/db/cost/cost-report';
import { readCostTable } from '@/db/cost/cost-table';
import { pruneUsage } from '@/db/cost/prune-usage';
import { refreshRollups } from '@/db/cost/refresh-rollups';
import { readSummaryNotice } from '@/db/cost/summarized-days';
import { removeImport } from '@/db/ingest/remove-import';
import { readUnreadBefore } from '@/db/ingest/unread-history';
import { costJson } from '@/db/reports/cost-json';
import { ALL_PURPOSE, importRows, priceRow, setTeams, usageRow } from '@/e2e/fixtures/bill';
import { storeCloudBill } from '@/e2e/fixtures/cloud-bills';
import { sparkParser } from '@/e2e/fixtures/spark-parser';
import { scratchFolder, testContext } from '@/e2e/fixtures/store';
import {
  figuresOf,
  focusQuantitiesOf,
  ODD_RUN_TAG,
  OLD_DAYS,
  summableEstate,
  TEAM_RULES,
} from '@/e2e/fixtures/summable-estate';
import { HASTY, testWarehouse } from '@/e2e/warehouse/testing';
import { addDays } from '@/lib/base/time';
import { sync } from '../sync';

const NOW = Date.parse('2026-03-16T08:00:00Z');
const SLOW = { timeout: 240_000 };
const OLD = { to: OLD_DAYS.at(-1) };
const SUMMING = /AS summed_quantity/;

/** One warehouse, a store that reads its history row by row, and one that has it summed. */
async function pair(estate = summableEstate(1)) {
  const warehouse = await testWarehouse(estate);
  const [whole, summed] = ['detailed', 'summed'].map((history) => {
    const context = testContext();
    setTeams(context.store, { rules: TEAM_RULES });
    const env = { ...warehouse.env, BRICKWATCH_HISTORY: history };
    const syncAt = (now = NOW, more = {}) =>
      sync({ ...context, clock: () => now }, { env: { ...env, ...more }, patience: HASTY });
    return { ...context, sync: syncAt };
  });
  const syncBoth = async (now = NOW) => {
    await whole.sync(now);
    warehouse.statements.length = 0;
    await summed.sync(now);
    expect(figuresOf(summed.store)).toEqual(figuresOf(whole.store));
  };
  const summings = () => warehouse.statements.filter(({ text }) => SUMMING.test(text));
  return { warehouse, estate, whole, summed, stores: [whole.store, summed.store], syncBoth, summings };
}

const count = (store, rows: string) => store.$client.prepare(`select count(*) from ${rows}`).pluck().get();
const oldRows = (estate) => estate['billing.usage'].filter((row) => row.usage_start_time < '2026-02-09');

test('sums give the figures of the rows, also after late rows and corrections', SLOW, async () => {
  await fc.assert(
    fc.asyncProperty(fc.noShrink(fc.nat()), async (seed) => {
      const estate = summableEstate(seed);
      const isLate = (row, at) => row.usage_start_time < '2026-02-09' && (at + seed) % 97 === 0;
      const late = estate['billing.usage'].filter(isLate).map((row) => ({ ...row, ingestion_date: '2026-03-17' }));
      const { warehouse, whole, summed, syncBoth } = await pair({
        ...estate,
        'billing.usage': estate['billing.usage'].filter((row, at) => !isLate(row, at)),
      });
      await syncBoth();
      await warehouse.addRows({ 'billing.usage': late });
      await syncBoth(NOW + 864e5);
      expect(focusQuantitiesOf(summed.store)).toEqual(focusQuantitiesOf(whole.store));
      expect(readBook(summed.store, '2026-01').entries).toEqual(readBook(whole.store, '2026-01').entries);
      expect([summed.notices, whole.notices]).toEqual([[], []]);
      const dbus = estate['billing.usage'].reduce(
        (all, row) => all + (row.usage_unit === 'DBU' ? Number(row.usage_quantity) : 0),
        0,
      );
      expect(readCostReport(summed.store, {}).total.dbus).toBeCloseTo(dbus, 4);
      const teams = readCostReport(summed.store, { ...OLD, by: 'team' }).rows.map(({ key }) => key);
      expect(teams).toEqual(expect.arrayContaining([...TEAM_RULES.map(({ team }) => team), 'sales', 'named']));
      await warehouse.stop();
    }),
    { numRuns: 3 },
  );
});

test('runs cross the network as sums, the pages say so, and a routine sync sums nothing', SLOW, async () => {
  const { warehouse, estate, summed, summings } = await pair();
  await summed.sync();
  const { store } = summed;
  const adf = oldRows(estate).filter((row) => row.usage_metadata?.job_name?.startsWith('ADF') && !row.record_type);
  const sums = "usage join usage_contexts on id = context_id where job_name glob 'ADF*' and record_type = 'ORIGINAL'";
  // One of the days keeps its hours, since the price changes in it.
  expect(adf.length).toBeGreaterThan(30);
  expect(count(store, `${sums} and day < '2026-02-09'`)).toBeLessThanOrEqual(OLD_DAYS.length + 12);
  expect(count(store, `job_run_slices where start < ${Date.parse('2026-02-09')}`)).toBe(0);
  const oldClusters = `clusters where change_time < ${Date.parse('2026-02-09')} and source = 'JOB'`;
  expect(count(store, `${oldClusters} and name not glob 'job-11-*'`)).toBe(0);
  expect(readSummaryNotice(store, OLD)).toContain('5 days from 29 Jan 2026 to 2 Feb 2026 was summed on the warehouse');
  expect(readSummaryNotice(store, OLD)).toContain(`by the tags ClusterRun, ${ODD_RUN_TAG}, can miss`);
  const downloadWarns = (query) => readCostTable(store, { by: 'team', ...query }).titles.includes('Not counted');
  const lacking = [{ by: 'cluster' }, { thenBy: 'tag:clusterrun' }, { filters: [{ by: 'job', keys: ['10'] }] }];
  expect(lacking.map(downloadWarns)).toEqual([true, true, true]);
  expect(costJson(readCostAnswer(store, { by: 'job' })).absentDetail).toContain('can miss the cost of runs');
  expect(costJson(readCostAnswer(store, { by: 'team' }))).not.toHaveProperty('absentDetail');
  expect([{}, { by: 'tag:project' }, { by: 'job', from: '2026-02-09' }].map(downloadWarns)).toEqual([
    false,
    false,
    false,
  ]);
  expect(readSummaryNotice(store, { from: '2026-02-09' })).toBeNull();
  expect(readChecklist(store, readBook(store, '2026-01'), NOW).find(({ id }) => id === 'days')?.problem).not.toMatch(
    /summ/,
  );
  const ofJobs = readCostReport(store, { ...OLD, by: 'job' }).rows.filter(({ key }) => key?.startsWith('7'));
  const billedTo = (id) => oldRows(estate).filter((row) => row.usage_metadata?.job_id === id);
  // A job id that stands for several runs is given none of their cost.
  for (const { key, dbus } of ofJobs) expect(dbus).toBeLessThanOrEqual(9 * billedTo(key).length);

  const parser = await sparkParser();
  const ofSums = warehouse.statements.filter(({ text }) => /AS found|bill_part|usage_metadata\.\*/.test(text));
  expect(ofSums.slice(0, 6).filter(({ text }) => parser.validate(text).length > 0)).toEqual([]);

  await summed.sync();
  warehouse.statements.length = 0;
  expect(await summed.sync()).toMatch(/^Synced 0 new rows/);
  expect(summings()).toEqual([]);
});

test('a later price, cloud bill or rule on a run’s tag has the days that it touches summed again', SLOW, async () => {
  const { warehouse, estate, summed, stores, syncBoth, summings } = await pair();
  await syncBoth();
  await syncBoth();
  await warehouse.addRows({
    'billing.list_prices': [priceRow(ALL_PURPOSE, 0.6, { price_start_time: `${OLD_DAYS[1]}T12:00:00Z` })],
  });
  await syncBoth();
  expect(summings()).toHaveLength(1);

  const ofDay = oldRows(estate).filter(
    (row) => row.usage_start_time.startsWith(OLD_DAYS[0]) && row.usage_metadata?.cluster_id,
  );
  const lines = ofDay.map(({ usage_metadata: ids }, at) => ({
    day: OLD_DAYS[0],
    cost: 1 + at,
    clusterId: ids.cluster_id,
  }));
  for (const store of stores) storeCloudBill(store, lines, { through: Date.parse(`${OLD_DAYS[0]}T12:00:00Z`) });
  refreshRollups(summed.store);
  expect(count(summed.store, 'cloud_days')).toBe(0);
  expect(readBillWarnings(summed.store, {}).join()).toMatch(/summed without their clusters' ids/);
  await syncBoth();
  expect([summings().length, count(summed.store, 'cloud_days')]).toEqual([2, 1]);

  const tagged = oldRows(estate).findLast((row) => row.custom_tags).custom_tags[ODD_RUN_TAG];
  const rule = { team: 'One run', conditions: [{ field: 'tag', key: ODD_RUN_TAG.toUpperCase(), pattern: tagged }] };
  for (const store of stores) setTeams(store, { rules: [rule, ...TEAM_RULES] });
  expect(readSummaryNotice(summed.store)).toMatch(/misses the summed runs until a sync/);
  await syncBoth();
  expect(readSummaryNotice(summed.store)).not.toMatch(/misses/);
});

test('imported rows count once beside sums, whether they are pruned, undone or replaced by a sync', SLOW, async () => {
  const { warehouse, estate, whole, summed, stores, syncBoth } = await pair();
  const someOf = (day) =>
    oldRows(estate).filter((row, at) => row.usage_start_time.startsWith(day) && !row.usage_metadata && at % 2);
  const imports = stores.map((store) => {
    importRows(store, { 'billing.usage': someOf(OLD_DAYS[0]) });
    refreshRollups(store);
    pruneUsage(store, OLD_DAYS[1], () => {});
    importRows(store, { 'billing.usage': someOf(OLD_DAYS[1]) });
    return importRows(store, { 'billing.usage': someOf(OLD_DAYS[2]) });
  });
  await syncBoth();
  removeImport(summed.store, imports[1]);
  pruneUsage(summed.store, addDays(OLD_DAYS[1], 1), () => {});
  await warehouse.addRows({
    'billing.usage': [usageRow(3, { ingestion_date: '2026-03-16' }, `${OLD_DAYS[0]}T05:00:00Z`)],
  });
  await syncBoth();

  await summed.sync(NOW, { BRICKWATCH_HISTORY: 'detailed' });
  expect(figuresOf(summed.store)).toEqual(figuresOf(whole.store));
  expect([readSummaryNotice(summed.store), count(summed.store, "usage where record_id glob 'summary*'")]).toEqual([
    null,
    0,
  ]);
  for (const table of ['clusters', 'job_run_slices'])
    expect(count(summed.store, table)).toBe(count(whole.store, table));
});

test('summing that is interrupted says so and goes on, and keeps what Databricks later drops', SLOW, async () => {
  const { warehouse, whole, summed, syncBoth, summings } = await pair();
  warehouse.fail({ on: 'ExecuteStatement', statement: SUMMING, with: { http: 403 }, after: 2 });
  await expect(summed.sync()).rejects.toThrow(/403/);
  expect(readUnreadBefore(summed.store)).toBe(OLD_DAYS[3]);
  warehouse.recover();
  await syncBoth();
  expect(readUnreadBefore(summed.store)).toBeNull();
  expect(summings().filter(({ text }) => text.includes(`usage_start_time >= '${OLD_DAYS[0]} 00`))).toHaveLength(1);

  await warehouse.sql(`DELETE FROM billing.usage WHERE usage_start_time < '${OLD_DAYS[1]} 12:00:00+00'`);
  for (const history of ['summed', 'detailed']) {
    await summed.sync(NOW + 8 * 864e5, { BRICKWATCH_HISTORY: history });
    expect(figuresOf(summed.store)).toEqual(figuresOf(whole.store));
  }
});

test('turned on in the middle of the history, it sums what is left', SLOW, async () => {
  const estate = summableEstate(2);
  const { warehouse, summed, syncBoth, summings } = await pair(estate);
  // The first days come in small windows, and then the connection is refused.
  warehouse.behaviour.mostRows = 400;
  warehouse.fail({
    on: 'ExecuteStatement',
    statement: /to_json.custom_tags.*usage_start_time >= '2026-0(1-3|2-01)/,
    with: { http: 403 },
  });
  await expect(summed.sync(NOW, { BRICKWATCH_HISTORY: 'detailed' })).rejects.toThrow(/403/);
  expect(count(summed.store, "usage where day < '2026-02-09'")).toBeGreaterThan(0);
  warehouse.recover();
  warehouse.behaviour.mostRows = undefined;
  await syncBoth();
  expect(summings().length).toBeGreaterThan(0);
});

test.each([true, false])('two regions, of which the second may read the bill: %s', SLOW, async (granted) => {
  const all = summableEstate(3);
  const regional = (isWest: boolean) =>
    Object.fromEntries(
      Object.entries(all).map(([table, rows]) => [
        table,
        rows.filter((row) => table.startsWith('billing') || (row.workspace_id === '1') === isWest),
      ]),
    );
  const { warehouse: east, whole, summed } = await pair(regional(false));
  const west = await testWarehouse(regional(true));
  if (!granted) west.deny('billing.usage');
  const file = join(scratchFolder(), 'databrickscfg');
  const profile = ([name, { env }]) => `[${name}]\nhost = ${env.DATABRICKS_HOST}\ntoken = ${env.DATABRICKS_TOKEN}\n`;
  writeFileSync(file, Object.entries({ east, west }).map(profile).join('\n'));
  const env = { DATABRICKS_CONFIG_FILE: file, BRICKWATCH_PROFILES: 'east, west' };
  for (const each of [whole, summed]) await each.sync(NOW, env);
  expect(figuresOf(summed.store)).toEqual(figuresOf(whole.store));
  expect(count(summed.store, "usage where day < '2026-02-09' and record_id not glob 'summary*'")).toBe(0);
});

test('a bill of only the required columns is summed too, without any other table', SLOW, async () => {
  const { warehouse, syncBoth, summings } = await pair();
  const kept = ['record_id', 'sku_name', 'usage_start_time', 'usage_quantity'];
  await warehouse.sql(`CREATE OR REPLACE TABLE billing.usage AS SELECT ${kept} FROM billing.usage WHERE record_type IS NULL;
    DROP SCHEMA compute CASCADE; DROP SCHEMA lakeflow CASCADE`);
  await syncBoth();
  expect(summings()).toHaveLength(OLD_DAYS.length);
});
