import { describe, expect, it } from 'vitest';
import { readCostWithCloud } from '@/db/cost/cloud-cost';
import { listFixes } from '@/db/findings/fixes';
import { pruneMetrics } from '@/db/ingest/prune-metrics';
import { listWarehouseQueries } from '@/db/workloads/warehouse-queries';
import { listWarehouseSpenders } from '@/db/workloads/warehouse-spenders';
import { statementRow } from '@/e2e/fixtures/activity';
import { testContext } from '@/e2e/fixtures/store';
import { dayRange, dbusFor, everyFew, SQL_SKUS } from '@/e2e/fixtures/warehouses';
import { at } from '@/e2e/fixtures/workloads';
import { sum } from '@/lib/base/collections';
import { toCents } from '@/lib/base/money';
import { DAY, dayOf, HOUR } from '@/lib/base/time';
import { analysisAsOf, analyze } from './analyze';
import { loadRows } from './import/load-rows';

const iso = (time: number) => new Date(time).toISOString();
const KEY = 'warehouse.1.7';
const [MONTH, AFTER] = [dayRange(0, 30), dayRange(30, 45)];
const ALERT = { query_source: { alert_id: 'a1' }, executed_by: 'ops@example.com' };

const usage = (dbus: [number, number][], type: string, node_type: string | null = 'db.small', cloud = 'AWS') =>
  dbus.map(([start, quantity]) => ({
    ...{ workspace_id: '1', record_id: `${start}`, usage_quantity: quantity.toFixed(6), cloud },
    ...{ usage_start_time: iso(start), usage_end_time: iso(start + HOUR), custom_tags: { team: 'bi' } },
    ...{ sku_name: SQL_SKUS[type], billing_origin_product: 'SQL', usage_metadata: { warehouse_id: '7', node_type } },
  }));
const settings = (time: number, warehouse_type: string, auto_stop_minutes: number, warehouse_size = 'SMALL') => ({
  ...{ workspace_id: '1', warehouse_id: '7', warehouse_name: 'bi', change_time: iso(time), warehouse_type },
  ...{ warehouse_size, min_clusters: 1, max_clusters: 1, auto_stop_minutes },
});
/** Its queries keep a Small's 32 cores busy, so that its size is right. */
const working = (minutes: number, days: number[], cells = {}) =>
  everyFew(minutes, days, 60, { total_task_duration_ms: 60_000 * 28, ...cells });
const period = (rows, type: string, autoStop: number) => ({
  'billing.usage': usage(dbusFor(rows, autoStop), type),
  'query.history': rows,
});

async function analysed(rows: Parameters<typeof loadRows>[2]) {
  const context = testContext(iso(at(0) + 90 * DAY));
  await loadRows(context, 'before', rows);
  analyze(context);
  return { context, store: context.store, ...analysisAsOf(context) };
}

describe('a warehouse’s VMs', () => {
  const hours = (from: number, to: number, dbus: number) =>
    dayRange(from * 24, to * 24).map((hour): [number, number] => [at(0, hour), dbus]);
  // By hand: a driver and its workers.
  const [small, large] = [1.248 + 4 * 0.624, 2.496 + 16 * 0.624];
  it.each([
    ['a Small on AWS', usage(hours(0, 30, 12), 'CLASSIC'), 720 * small],
    ['a Small on Azure', usage(hours(0, 30, 12), 'PRO', 'db.small', 'AZURE'), 720 * (1.152 + 4 * 0.576)],
    ['serverless', usage(hours(0, 30, 12), 'SERVERLESS'), 0],
    [
      'one that changed size and type, on a bill without node types',
      [
        ...usage(hours(0, 10, 40), 'PRO', null),
        ...usage(hours(10, 20, 12), 'PRO', null),
        ...usage(hours(20, 30, 12), 'SERVERLESS', null),
      ],
      240 * (large + small),
    ],
  ])('are the same as a workload and as cost for %s', async (_, rows, usd) => {
    const { store, workloads } = await analysed({ 'billing.usage': rows });
    expect(workloads[0]!.cost.vm).toBeCloseTo(usd, 6);
    expect(readCostWithCloud(store, {})).toMatchObject({
      total: { cloud: { estimated: expect.closeTo(usd, 2) } },
      gaps: [],
    });
  });
});

it.each([
  // Up 11 minutes an hour at $10.344, then 6 at $8.40.
  ['warehouse-type', ['PRO', 10, 60], ['SERVERLESS', 5, 60], 132 * 10.344 - 72 * 8.4],
  // Up 44 minutes an hour, then 11.
  ['warehouse-waker', ['SERVERLESS', 10, 15], ['SERVERLESS', 10, 60], 396 * 8.4],
  // Up 46 minutes an hour, then 11.
  ['warehouse-idle', ['CLASSIC', 45, 60], ['CLASSIC', 10, 60], 420 * 6.384],
] as const)('proves that %s saved what it promised', async (rule, before, after, saving) => {
  const { context, store, findings } = await analysed({
    ...period(working(before[2], MONTH, ALERT), before[0], before[1]),
    'compute.warehouses': [settings(at(-60), before[0], before[1])],
  });
  expect(findings.find((finding) => finding.rule === rule)!.monthlySaving).toBeCloseTo(saving, 1);
  await loadRows(context, 'after', {
    ...period(working(after[2], AFTER, ALERT), after[0], after[1]),
    'compute.warehouses': after[1] === before[1] ? [] : [settings(at(30), after[0], after[1])],
  });
  analyze(context);
  expect(analysisAsOf(context).findings.map((finding) => finding.rule)).not.toContain(rule);
  expect(listFixes(store)).toMatchObject([
    { findings: [{ rule }], promised: expect.closeTo(saving, 1), realised: expect.closeTo(saving, 1) },
  ]);
});

it('gives the queries table and every split the same idle time and the same total', async () => {
  const rows = ['a', 'b', 'c'].flatMap((name, index) =>
    everyFew(170 + index, dayRange(10, 30), 70 + index, { executed_by: name, statement_text: `SELECT ${name}` }),
  );
  const bill = usage([[at(2), 7.77], ...dbusFor(rows, 10)], 'PRO');
  const { store, workloads } = await analysed({
    'billing.usage': bill,
    'query.history': rows,
    'compute.warehouses': [settings(at(-60), 'PRO', 10)],
  });
  const all = { limit: 50, offset: 0 };
  const { rows: queries, rest } = listWarehouseQueries(store, KEY, all);
  const users = listWarehouseSpenders(store, KEY, 'no such key', all);
  const total = toCents(workloads[0]!.cost.dbu);
  expect(users.rows.map(({ cost }) => cost)).toEqual([
    ...queries.map(({ cost }) => cost),
    rest.idle,
    rest.withoutHistory,
  ]);
  expect(rest.withoutHistory).toBeCloseTo(7.77 * 0.55, 1);
  expect([sum(users.rows, ({ cost }) => toCents(cost)), toCents(users.charged)]).toEqual([total, total]);
  const paged = listWarehouseSpenders(store, KEY, 'user', { limit: 1, offset: 1 });
  expect(sum(paged.rows, ({ cost }) => toCents(cost)) + toCents(paged.elsewhere)).toBe(total);
});

describe('among thousands of statements and callers that come once', () => {
  const days = dayRange(22, 30);
  // In one hour of each day. Each takes ten seconds of a core.
  const crowd = days.flatMap((day) =>
    dayRange(0, 300).map((index) =>
      statementRow(at(day, 10) + index * 10_000, 10, {
        statement_text: `SELECT a FROM t_${day}_${index}`,
        executed_by: `${day}-${index}@example.com`,
      }),
    ),
  );
  const costly = days.map((day) => statementRow(at(day, 10, 5), 3000, { statement_text: 'SELECT * FROM big' }));
  const waking = everyFew(15, days, 1, { ...ALERT, statement_text: 'SELECT max(day) FROM fresh' });
  const rows = [...crowd, ...costly, ...waking];
  const estate = { ...period(rows, 'SERVERLESS', 10), 'compute.warehouses': [settings(at(-60), 'SERVERLESS', 10)] };
  const lists = (store) => ({
    queries: listWarehouseQueries(store, KEY, { limit: 5000, offset: 0 }),
    users: listWarehouseSpenders(store, KEY, 'user', { limit: 5000, offset: 0 }),
  });

  it('finds the costly query and the waker, with every run and every cent', async () => {
    const { store, findings, workloads } = await analysed(estate);
    expect(findings.find(({ rule }) => rule === 'warehouse-waker')!.evidence).toMatchObject({
      caller: 'Alert a1',
      everyMinutes: 15,
    });
    const queries = findings.filter(({ rule }) => rule === 'expensive-query').map(({ evidence }) => evidence);
    expect(queries).toMatchObject([{ shape: 'SELECT * FROM big', runs: 8 }]);

    const { queries: listed, users } = lists(store);
    expect(listed.rows.find(({ text }) => text.includes('fresh'))!.runs).toBe(waking.length);
    expect(sum(users.rows, ({ runs }) => runs ?? 0)).toBe(rows.length);
    const amounts = [...listed.rows.map(({ cost }) => cost), ...Object.values(listed.rest)];
    expect(sum(amounts, toCents)).toBe(toCents(workloads[0]!.cost.dbu));
    expect(listed.rest.smallQueries).toBeGreaterThan(0);
  });

  it('lists them without reading their hours, and from the hours where an earlier release analysed them', async () => {
    const { store } = await analysed(estate);
    const stored = lists(store);
    store.$client.exec('begin; delete from query_hours');
    expect(lists(store)).toEqual(stored);
    store.$client.exec('rollback; delete from warehouse_summaries');
    expect(lists(store)).toEqual(stored);
  });

  it('prunes the texts that only pruned hours named', async () => {
    const { store } = await analysed(estate);
    pruneMetrics(store, dayOf(at(29)), () => {});
    const texts = store.$client.prepare('select text from query_shapes').pluck().all() as string[];
    // The last day's hour names its 100 costliest, and the waker.
    expect([texts.length, texts.filter((text) => text.includes('t_29_')).length]).toEqual([101, 99]);
  });
});
