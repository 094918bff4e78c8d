import { describe, expect, it } from 'vitest';
import { listFixes } from '@/db/findings/fixes';
import { recordOwnFix, removeOwnFix } from '@/db/findings/record-fixes';
import { removeImport } from '@/db/ingest/remove-import';
import { readReview } from '@/db/reports/review/read-review';
import { scopedStore } from '@/db/scope';
import { saveSetting } from '@/db/settings';
import { readWorkloadReport } from '@/db/workloads/read-workload';
import { priceRow } from '@/e2e/fixtures/bill';
import { storeCloudBill } from '@/e2e/fixtures/cloud-bills';
import { testContext } from '@/e2e/fixtures/store';
import { daysIn, HOUR, type DayRange } from '@/lib/base/time';
import { CURRENCIES } from '@/lib/cost/currencies';
import { DISCOUNTS } from '@/lib/cost/discounts';
import { describeProof } from '@/lib/findings/proof';
import { describeRealised } from '@/lib/reports/review/review-words';
import { analyze } from './analyze';
import { loadRows } from './import/load-rows';

const [SQL, ALL_PURPOSE] = ['PREMIUM_SERVERLESS_SQL_COMPUTE', 'PREMIUM_ALL_PURPOSE_COMPUTE'];
const [BEFORE, AFTER] = [
  { from: '2026-03-01', to: '2026-03-15' },
  { from: '2026-03-16', to: '2026-03-30' },
];
const CHANGED = AFTER.from;
const [NODE, NODE_DBUS, NODE_LIST] = ['m5d.2xlarge', 1.37, 0.452];

/** The last hours of each day. */
const usage = (days: DayRange, dbus: number, cells: object, hours = 4) =>
  daysIn(days).flatMap((day) =>
    Array.from({ length: hours }, (_, index) => Date.parse(day) + (23 - index) * HOUR).map((hour) => ({
      ...{ workspace_id: '1', record_id: String(hour), usage_quantity: String(dbus), cloud: 'AWS', usage_unit: 'DBU' },
      ...{ usage_start_time: new Date(hour).toISOString(), usage_end_time: new Date(hour + HOUR).toISOString() },
      ...cells,
    })),
  );
const ON_WAREHOUSE = { sku_name: SQL, billing_origin_product: 'SQL', usage_metadata: { warehouse_id: '7' } };
const ON_CLUSTER = {
  ...{ sku_name: ALL_PURPOSE, billing_origin_product: 'ALL_PURPOSE' },
  usage_metadata: { cluster_id: 'a', node_type: NODE },
};
const warehouse = (change_time: string, warehouse_size: string, fields = {}) => ({
  ...{ workspace_id: '1', warehouse_id: '7', warehouse_name: 'reports', warehouse_type: 'SERVERLESS' },
  ...{ warehouse_size, min_clusters: 1, max_clusters: 1, auto_stop_minutes: 10, change_time, ...fields },
});
const cluster = (change_time: string, fields = {}) => ({
  ...{ workspace_id: '1', cluster_id: 'a', cluster_name: 'adhoc', cluster_source: 'UI', change_time },
  ...{ driver_node_type: NODE, worker_node_type: NODE, worker_count: 3, auto_termination_minutes: 20 },
  ...{ aws_attributes: { availability: 'ON_DEMAND', first_on_demand: 1 }, ...fields },
});

async function loaded(tables: Parameters<typeof loadRows>[2], currency_code = 'USD') {
  const context = testContext('2026-06-01T08:00:00Z');
  const prices = [priceRow(SQL, 0.7), priceRow(ALL_PURPOSE, 0.5)].map((row) => ({ ...row, currency_code }));
  await loadRows(context, 'first', { 'billing.list_prices': prices, ...tables });
  return { context, store: context.store, all: () => listFixes(context.store, { withNoticed: true }) };
}

const resized = (dbusAfter: number, versions: object[]) =>
  loaded({
    'billing.usage': [...usage(BEFORE, 24, ON_WAREHOUSE), ...usage(AFTER, dbusAfter, ON_WAREHOUSE)],
    'compute.warehouses': [warehouse('2026-01-01', 'MEDIUM'), ...versions],
  });

describe('a change without a finding', () => {
  it('is noticed once and held against the bill, at list and net', async () => {
    const { context, store, all } = await resized(12, [warehouse(CHANGED, 'SMALL')]);
    saveSetting(store, DISCOUNTS, [{ on: 'product', match: 'SQL', percent: 25, from: null, to: null }]);
    analyze(context);
    const saved = 30 * 4 * 12 * 0.7;
    expect(all()).toMatchObject([
      { origin: 'noticed', fixedOn: CHANGED, changes: [{ words: 'Size: from Medium to Small' }] },
    ]);
    expect([all()[0]!.realised, all()[0]!.netRealised]).toEqual([expect.closeTo(saved), expect.closeTo(0.75 * saved)]);
    expect(listFixes(store)).toEqual([]);
  });

  it('is shown when it costs more', async () => {
    const { all } = await resized(40, [warehouse(CHANGED, 'LARGE')]);
    expect(all()).toMatchObject([{ realised: -30 * 4 * 16 * 0.7, proof: { outcome: 'cost-more' } }]);
  });

  it.each([
    ['a rename and a tag', [warehouse(CHANGED, 'MEDIUM', { warehouse_name: 'BI', tags: { team: 'bi' } })]],
    ['what was undone within days', [warehouse(CHANGED, 'SMALL'), warehouse('2026-03-18', 'MEDIUM')]],
    ['a column that an export lacks', [warehouse(CHANGED, 'MEDIUM', { auto_stop_minutes: null })]],
  ])('is not %s', async (_, versions) => expect((await resized(24, versions)).all()).toEqual([]));

  it('counts two edits of one week once, from before the first to after the second', async () => {
    const { all } = await loaded({
      'billing.usage': [
        ...usage(BEFORE, 24, ON_WAREHOUSE),
        ...usage({ from: CHANGED, to: '2026-03-19' }, 12, ON_WAREHOUSE),
        ...usage({ from: '2026-03-20', to: AFTER.to }, 6, ON_WAREHOUSE),
      ],
      'compute.warehouses': [
        warehouse('2026-01-01', 'MEDIUM'),
        warehouse(CHANGED, 'SMALL'),
        warehouse('2026-03-20', 'X_SMALL'),
      ],
    });
    expect(all()).toMatchObject([{ realised: expect.closeTo(30 * 4 * 18 * 0.7), changes: [{}, {}] }]);
  });
});

describe("a fix of one's own", () => {
  const own = { workloadKey: 'warehouse.1.7', on: CHANGED, note: 'Cached the dashboards' };

  it('is proved at once, outlasts analyses, and can be removed', async () => {
    const { context, store } = await resized(12, []);
    recordOwnFix(store, own, '2026-06-01');
    const proved = [{ origin: 'recorded', promised: 0, realised: expect.closeTo(30 * 4 * 12 * 0.7) }];
    expect(listFixes(store)).toMatchObject(proved);
    analyze(context);
    expect(listFixes(store)).toMatchObject(proved);
    removeOwnFix(store, { resourceKey: own.workloadKey, on: own.on, note: own.note });
    expect(listFixes(store, { withNoticed: true })).toEqual([]);
  });

  it('is not held against a promise in the review', async () => {
    const { context, store } = await resized(12, []);
    recordOwnFix(store, own, '2026-06-01');
    const review = readReview(store, context.clock())!;
    // Four hours a day of 12 DBUs less, at $0.70.
    expect(describeRealised(review)).toBe('Savings realised: $1,008 a month. $1,008 from recorded fixes');
    expect(describeRealised({ ...review, savings: { ...review.savings, promised: 500, realised: 1408 } })).toBe(
      'Savings realised: $1,408 a month. $400 of $500 promised, and $1,008 from recorded fixes',
    );
  });

  it('stays when another of the same day is removed', async () => {
    const { store } = await resized(12, []);
    for (const note of [own.note, 'Dropped a report']) recordOwnFix(store, { ...own, note }, '2026-06-01');
    removeOwnFix(store, { resourceKey: own.workloadKey, on: own.on, note: 'Dropped a report' });
    expect(listFixes(store)).toMatchObject([{ changes: [{ words: own.note }] }]);
  });

  it('joins the change that was noticed', async () => {
    const { store, all } = await resized(12, [warehouse(CHANGED, 'SMALL')]);
    recordOwnFix(store, { ...own, on: '2026-03-17' }, '2026-06-01');
    expect(all()).toMatchObject([{ origin: 'recorded', realised: expect.closeTo(30 * 4 * 12 * 0.7) }]);
  });

  it("refuses a bad day, no words, and another team's workload", async () => {
    const { store, all } = await resized(12, []);
    const record =
      (fields: object, by = store) =>
      () =>
        recordOwnFix(by, { ...own, ...fields }, '2026-06-01');
    expect(record({ on: '2026-06-02' })).toThrow('still to come');
    expect(record({ on: '2026-02-30' })).toThrow('YYYY-MM-DD');
    expect(record({ on: '2025-01-01' })).toThrow('usage is stored from');
    expect(record({ note: '' })).toThrow('Say what was changed');
    expect(record({}, scopedStore(store, { teams: ['other'] }))).toThrow('Choose a workload');
    expect(all()).toEqual([]);
  });
});

describe("a finding's fix", () => {
  const alwaysOn = () =>
    loaded({
      'billing.usage': usage(BEFORE, 4 * NODE_DBUS, ON_CLUSTER, 24),
      'compute.clusters': [cluster('2026-01-01', { auto_termination_minutes: 0 })],
    });
  const later = { 'billing.usage': usage(AFTER, 4 * NODE_DBUS, ON_CLUSTER), 'compute.clusters': [cluster(CHANGED)] };

  it('is not counted again as a change', async () => {
    const { context, all } = await alwaysOn();
    await loadRows(context, 'later', later);
    const realised = expect.closeTo(30 * 20 * 4 * (NODE_DBUS * 0.5 + NODE_LIST), 1);
    expect(all()).toMatchObject([{ origin: 'finding', realised, changes: [{ setting: 'Auto-termination' }] }]);
  });

  it.each([
    ['usage and settings', later],
    ['usage alone', { 'billing.usage': later['billing.usage'] }],
  ])('goes when the import of the %s behind it is undone', async (_, tables) => {
    const { context, store, all } = await alwaysOn();
    await loadRows(context, 'later', tables);
    expect(all()).toHaveLength(1);
    removeImport(store, 2);
    analyze(context);
    expect(all()).toEqual([]);
  });
});

describe('a move to spot', () => {
  const spot = { aws_attributes: { availability: 'SPOT_WITH_FALLBACK', first_on_demand: 1 } };
  const moved = (fields: object = spot, currency = 'USD') =>
    loaded(
      {
        'billing.usage': usage({ from: BEFORE.from, to: AFTER.to }, 4 * NODE_DBUS, ON_CLUSTER),
        'compute.clusters': [cluster('2026-01-01'), cluster(CHANGED, fields)],
      },
      currency,
    );
  const vms = (days: DayRange, hours: number, rate: number, pricing: 'spot' | 'on-demand' = 'on-demand') =>
    daysIn(days).map((day) => ({ day, clusterId: 'a', nodeType: NODE, pricing, hours, cost: hours * rate }));
  const onSpot = [...vms(AFTER, 4, 0.4), ...vms(AFTER, 12, 0.1, 'spot')];

  it('cannot be proved without the cloud bill, and is with it', async () => {
    const { context, store, all } = await moved();
    expect(all()).toMatchObject([{ proof: { outcome: 'needs-cloud-bill' } }]);

    storeCloudBill(store, [...vms(BEFORE, 16, 0.4), ...onSpot]);
    analyze(context);
    expect(all()).toMatchObject([{ realised: expect.closeTo(30 * 12 * 0.3), proof: { vms: 'billed' } }]);
    const billed = expect.closeTo(15 * (16 * 0.4 + 4 * 0.4 + 12 * 0.1));
    expect(readWorkloadReport(store, 'cluster.1.a')).toMatchObject({
      ...{ cost: { vm: billed }, vmBilled: billed },
      vmTerms: { basis: 'bill', spot: 'bill' },
    });
  });

  it('is not proved from a bill on one side against an estimate on the other', async () => {
    const [toSpot, other] = [await moved(), await moved({ dbr_version: '17.3.x', auto_termination_minutes: 15 })];
    for (const { context, store } of [toSpot, other]) {
      storeCloudBill(store, onSpot, { firstDay: AFTER.from });
      analyze(context);
    }
    expect(toSpot.all()).toMatchObject([{ proof: { outcome: 'needs-cloud-bill' } }]);
    expect(other.all()).toMatchObject([{ realised: 0, proof: { outcome: 'no-change', vms: 'estimated' } }]);
  });

  it('in another currency says that VMs are left out, until there is a rate', async () => {
    const { context, store, all } = await moved({ auto_termination_minutes: 15 }, 'EUR');
    expect(readWorkloadReport(store, 'cluster.1.a')!.vmTerms!.basis).toBe('left-out');
    expect(describeProof(all()[0]!.proof, 'EUR')).toContain('VMs are left out');

    saveSetting(store, CURRENCIES, {
      reporting: null,
      rates: [{ month: '2026-02', from: 'USD', to: 'EUR', rate: 0.9 }],
    });
    analyze(context);
    expect(readWorkloadReport(store, 'cluster.1.a')!.cost.vm).toBeCloseTo(30 * 16 * NODE_LIST * 0.9);
    expect(all()[0]!.proof).toMatchObject({ before: { cost: { vm: expect.closeTo(14 * 16 * NODE_LIST * 0.9) } } });
  });
});
