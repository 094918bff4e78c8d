import { describe, expect, test } from 'vitest';
import { readCostReport } from '@/db/cost/cost-report';
import { readLoadedTables } from '@/db/ingest/imports';
import { readFocusTable } from '@/db/reports/focus-table';
import { saveSetting } from '@/db/settings';
import { ALL_PURPOSE, priceRow, PRICES, setTeams, usageRow } from '@/e2e/fixtures/bill';
import { testContext } from '@/e2e/fixtures/store';
import { syncBench } from '@/e2e/warehouse/testing';
import { demoEstate } from '@/lib/demo/estate';
import { RETENTION } from '@/lib/ingest/loads/retention';
import { analysisAsOf, analyze } from './analyze';
import { loadRows } from './import/load-rows';
import { undoImport } from './import/undo-import';
import { prune } from './prune';

const OLD = '2025-12-01T10:00:00Z';
const KEYS = ['day', 'sku', 'product', 'workspace', 'cluster', 'job', 'owner', 'team', 'workload', 'tag:team'] as const;

const oldRow = usageRow(10, { custom_tags: { project: 'atlas' }, ingestion_date: '2025-12-01' }, OLD);
const recentRow = usageRow(100, { ingestion_date: '2026-03-15' }, '2026-03-15T23:00:00Z');
const count = (store, table: string) => store.$client.prepare(`select count(*) from ${table}`).pluck().get();
const oldCost = (store) => readCostReport(store, { to: '2025-12-31' }).total.cost;

async function pruneTo60Days(context, options?) {
  saveSetting(context.store, RETENTION, { metricDays: 60, usageDays: 60 });
  return prune(context, options);
}

/** $5.50 on a pruned day, from import 1, and $55.00 since. */
async function pruned(old = { 'billing.usage': [oldRow] } as object) {
  const context = testContext();
  await loadRows(context, 'old', { ...old });
  await loadRows(context, 'recent', { 'billing.usage': [recentRow], 'billing.list_prices': PRICES });
  await pruneTo60Days(context);
  expect(count(context.store, 'usage')).toBe(1);
  return { ...context, load: (rows) => loadRows(context, 'later', rows) };
}

test('without a retention nothing goes', async () => {
  const context = testContext();
  await loadRows(context, 'rows', { 'billing.usage': [oldRow, recentRow] });
  expect(await prune(context)).toMatch(/^Nothing was pruned/);
  expect(count(context.store, 'usage')).toBe(2);
});

test('days count back from the latest usage, to the day, and a row from the future does not move them', async () => {
  const context = testContext('2026-03-15T12:00:00Z');
  const rows = ['2026-01-14T23:00:00Z', '2026-01-15T00:00:00Z', '2026-12-01T23:00:00Z'].map((at) =>
    usageRow(1, {}, at),
  );
  await loadRows(context, 'rows', { 'billing.usage': rows });
  expect(await pruneTo60Days(context)).toMatch(/1 row of usage before 15 Jan/);

  const yearsLater = testContext('2029-01-01T00:00:00Z');
  await loadRows(yearsLater, 'rows', { 'billing.usage': [recentRow] });
  expect(await pruneTo60Days(yearsLater)).toMatch(/0 rows of usage/);
});

test('an estate keeps its cost and findings, also when every day is rolled up again or imported again', async () => {
  const context = testContext();
  const { store } = context;
  const scenarios = ['orders-nightly', 'ranking-endpoint'];
  const { tables } = demoEstate({ now: context.clock(), days: 64, metricDays: 64, scenarios });
  const figures = () => [KEYS.map((by) => readCostReport(store, { by })), analysisAsOf(context).findings];
  await loadRows(context, 'estate', tables);
  await loadRows(context, 'estate again', tables);
  const before = figures();

  expect(await pruneTo60Days(context, { compact: true })).toMatch(/Pruned [1-9].* of metrics .* and [1-9].* of usage/);
  const totals = Object.fromEntries(readLoadedTables(store).map(({ table, rows }) => [table, rows]));
  expect(totals['billing.usage']).toBe(count(store, 'usage'));
  expect(totals['compute.node_timeline']).toBe(
    store.$client.prepare('select sum(rows) from minute_packs').pluck().get(),
  );
  const claims = `row_claims where kind = 'usage'`;
  expect(count(store, `${claims} and row_id in (select rowid from usage)`)).toBe(count(store, claims));
  store.$client.exec(`insert into pending_changes select 'day', day, 0 from cost_days`);
  analyze(context);
  expect(figures()).toEqual(before);
  await loadRows(context, 'estate once more', { 'billing.usage': tables['billing.usage']! });
  expect(figures()).toEqual(before);
});

describe('a pruned day', () => {
  const correction = [
    { ...oldRow, record_type: 'RETRACTION', usage_quantity: '-10', ingestion_date: '2026-03-16' },
    { ...oldRow, record_type: 'RESTATEMENT', usage_quantity: '8', ingestion_date: '2026-03-16' },
  ];

  test('takes a late correction once, before and after that is pruned too', async () => {
    const context = await pruned();
    for (let turn = 0; turn < 2; turn += 1) {
      await context.load({ 'billing.usage': [oldRow, ...correction] });
      expect(oldCost(context.store)).toBe(4.4);
      await prune(context);
      expect([oldCost(context.store), count(context.store, 'usage')]).toEqual([4.4, 1]);
    }
  });

  test('takes a second correction under the same id, once', async () => {
    const context = await pruned();
    const second = [
      { ...oldRow, record_type: 'RETRACTION', usage_quantity: '-8', ingestion_date: '2026-03-17' },
      { ...oldRow, record_type: 'RESTATEMENT', usage_quantity: '4', ingestion_date: '2026-03-17' },
    ];
    const all = [oldRow, ...correction, ...second];
    const costs = [];
    for (const rows of [correction, second, all, all.map((row) => ({ ...row, ingestion_date: null }))]) {
      await context.load({ 'billing.usage': rows });
      await prune(context);
      costs.push(oldCost(context.store));
    }
    expect(costs).toEqual([4.4, 2.2, 2.2, 2.2]);
  });

  test('gives a late correction back when its import is undone', async () => {
    const context = await pruned();
    await context.load({ 'billing.usage': correction });
    await undoImport(context, 3);
    expect([oldCost(context.store), context.notices]).toEqual([5.5, []]);
  });

  test('stays when its own import is undone, and says so', async () => {
    const context = await pruned();
    await undoImport(context, 1);
    expect([oldCost(context.store), context.notices]).toEqual([5.5, [expect.stringMatching(/1 pruned day .* stays/)]]);
  });

  test('takes a new price, and a price list in another currency', async () => {
    const context = await pruned();
    await context.load({
      'billing.list_prices': [priceRow(ALL_PURPOSE, 0.4, { price_start_time: '2025-11-01T00:00:00Z' })],
    });
    expect([oldCost(context.store), context.notices]).toEqual([4, []]);
    await undoImport(context, 3);
    await context.load({
      'billing.usage': [recentRow],
      'billing.list_prices': [priceRow(ALL_PURPOSE, 0.5, { currency_code: 'EUR' })],
    });
    await undoImport(context, 2);
    expect(readCostReport(context.store, {})).toMatchObject({ currency: 'EUR', total: { cost: 55 } });
  });

  test('takes a new price after it has been rolled up again', async () => {
    const context = await pruned();
    const costs = [];
    for (const [price, start] of [
      [0.4, '2025-10-01T00:00:00Z'],
      [0.3, '2025-11-01T00:00:00Z'],
    ] as const) {
      await context.load({ 'billing.list_prices': [priceRow(ALL_PURPOSE, price, { price_start_time: start })] });
      costs.push(oldCost(context.store));
    }
    expect(costs).toEqual([10 * 0.4, 10 * 0.3]);
  });

  test('says so when a new price starts among its hours', async () => {
    const context = await pruned({
      'billing.usage': [usageRow(10, {}, OLD), usageRow(10, {}, '2025-12-01T20:00:00Z')],
    });
    await context.load({
      'billing.list_prices': [priceRow(ALL_PURPOSE, 0.4, { price_start_time: '2025-12-01T12:00:00Z' })],
    });
    expect([oldCost(context.store), context.notices]).toEqual([
      8,
      [expect.stringMatching(/A price changes during 1 Dec/)],
    ]);
  });

  test('follows a new team rule', async () => {
    const { store } = await pruned();
    setTeams(store, { fallbackTag: 'project' });
    expect(readCostReport(store, { by: 'team' }).rows).toContainEqual(
      expect.objectContaining({ key: 'atlas', cost: 5.5 }),
    );
  });

  test('counts an hour from one source only', async () => {
    const legacy = {
      workspaceId: '1',
      timestamp: '2025-12-01T10:59:59.999Z',
      clusterId: 'c',
      sku: ALL_PURPOSE,
      dbus: '10',
    };
    const fromSystem = await pruned();
    await fromSystem.load({ 'billing.legacy_usage': [legacy] });
    expect(oldCost(fromSystem.store)).toBe(5.5);

    const fromLegacy = await pruned({ 'billing.legacy_usage': [legacy] });
    await fromLegacy.load({ 'billing.usage': [oldRow], 'billing.legacy_usage': [legacy] });
    expect(oldCost(fromLegacy.store)).toBe(5.5);
    expect(fromLegacy.notices).toContainEqual(expect.stringMatching(/Left out 1 usage row of pruned days/));
  });

  test('is refused to what needs its rows', async () => {
    const context = await pruned();
    expect(() => readFocusTable(context.store, {})).toThrow(/pruned, up to 1 Dec/);
    expect(() => readFocusTable(context.store, { from: '2025-12-02' })).not.toThrow();
    expect(() => analysisAsOf(context, '2025-12-10')).toThrow(/pruned/);
  });

  test('is not doubled by a full sync or a reconciliation, and a synced correction reaches it', async () => {
    const bench = await syncBench({ 'billing.usage': [oldRow, recentRow] });
    await bench.sync();
    await pruneTo60Days(bench.context);
    await bench.sync('2026-03-24T08:00:00Z', { full: true });
    expect(bench.status().reconciliation).toMatchObject({ allDays: true, differences: [] });
    expect([oldCost(bench.store), bench.count('usage')]).toEqual([5.5, 1]);
    await bench.warehouse.addRows({ 'billing.usage': correction });
    await bench.sync('2026-03-24T14:00:00Z');
    expect(oldCost(bench.store)).toBe(4.4);
  });
});
