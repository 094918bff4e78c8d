import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ALL_PURPOSE, billedStore, importRows, JOBS, priceRow, setTeams, usageRow } from '@/e2e/fixtures/bill';
import { storeCloudBill, type TestCloudLine } from '@/e2e/fixtures/cloud-bills';
import { daysIn } from '@/lib/base/time';
import { CURRENCIES } from '@/lib/cost/currencies';
import { DISCOUNTS } from '@/lib/cost/discounts';
import { legacyUsageTable } from '@/lib/ingest/tables/legacy-usage';
import { removeImport } from '../ingest/remove-import';
import { countedAs, scopedStore } from '../scope';
import { saveSetting } from '../settings';
import { readCostWithCloud } from './cloud-cost';
import { readCostReport } from './cost-report';
import { readCountingGaps } from './counting-gaps';
import { refreshRollups } from './refresh-rollups';
import { readTeamMovement } from './team-movement';

// An m5d.xlarge is 0.69 DBU and $0.226 an hour.
const DAY = '2026-02-10';
const hours = (count: number, ids: object, team = '', start = `${DAY}T10:00:00Z`, cells = {}) =>
  usageRow(
    (count * 0.69).toFixed(4),
    { usage_metadata: { node_type: 'm5d.xlarge', ...ids }, custom_tags: { team }, ...cells },
    start,
  );
const jobHours = (count: number, ids: object, team = '', start?: string) =>
  hours(count, ids, team, start, { sku_name: JOBS, billing_origin_product: 'JOBS' });

function joined(usage, lines: Partial<TestCloudLine>[], delivery = {}, others = {}) {
  const store = billedStore(usage, others);
  storeCloudBill(
    store,
    lines.map((line) => ({ day: DAY, ...line }) as TestCloudLine),
    delivery,
  );
  refreshRollups(store);
  return store;
}

/** Billed and estimated, by key. */
const cloudBy = (store, by) =>
  Object.fromEntries(
    readCostWithCloud(store, { by, cents: true }).rows.map(({ key, cloud }) => [key, [cloud.billed, cloud.estimated]]),
  );
const together = (store, more = {}) => countedAs(store, { cloud: true, net: false, ...more });

test('a bill replaces the estimate of the cluster and day that it covers, and of no other', () => {
  const usage = [
    hours(10, { cluster_id: 'a' }),
    hours(10, { cluster_id: 'b' }),
    hours(100, { cluster_id: 'a' }, '', '2026-02-11T10:00:00Z'),
  ];
  const store = joined(usage, [
    { clusterId: 'a', cost: 1.5 },
    { clusterId: 'a', cost: 0.25, category: 'disk' },
    { clusterId: 'b', cost: 0.1, category: 'network' },
    { clusterId: 'a', cost: 99, part: 'databricksCharge' },
  ]);
  expect(cloudBy(store, 'cluster')).toEqual({ a: [1.75, 22.6], b: [0.1, 2.26] });
  expect(cloudBy(store, 'day')).toEqual({ [DAY]: [1.85, 2.26], '2026-02-11': [0, 22.6] });
  expect(readCostReport(store).total).toMatchObject({ cost: 45.54, cloudBilled: 0 });
  expect(readCostReport(together(store)).total).toMatchObject({ cost: 72.25, dbus: 82.8 });
});

test('discounts lower Databricks’ part of a total, and not the cloud’s', () => {
  const store = joined([hours(100, { cluster_id: 'a' })], [{ clusterId: 'a', cost: 10 }]);
  saveSetting(store, DISCOUNTS, [{ on: 'everything', match: '', percent: 20, from: null, to: null }]);
  expect(readCostReport(together(store)).total).toMatchObject({ cost: 47.95, net: 40.36 });
  expect(readCostReport(together(store, { net: true })).total.cost).toBe(40.36);
});

test('each kind of workload is found by its own tag, in any letter case', () => {
  const sql = { sku_name: 'PREMIUM_SQL_PRO_COMPUTE', billing_origin_product: 'SQL' };
  const store = joined(
    [
      usageRow(4, { ...sql, usage_metadata: { warehouse_id: 'AB12' }, custom_tags: { team: 'bi' } }),
      jobHours(10, { cluster_id: 'run-1', job_id: '7' }, 'etl'),
      jobHours(30, { cluster_id: 'run-2', job_id: '7' }, 'etl'),
      hours(10, { cluster_id: 'p', dlt_pipeline_id: 'pipe' }, 'lake', undefined, { billing_origin_product: 'DLT' }),
    ],
    [
      { warehouseId: 'ab12', clusterId: 'inside-the-warehouse', cost: 3 },
      { jobId: '7', cost: 8 },
      { pipelineId: 'pipe', cost: 5 },
    ],
  );
  expect(cloudBy(store, 'team')).toEqual({ bi: [3, 0], etl: [8, 0], lake: [5, 0] });
  expect(cloudBy(store, 'cluster')).toMatchObject({ 'run-1': [2, 0], 'run-2': [6, 0] });
});

test('a charge without usage on its day goes to the cluster’s day before, its job, or its own tags', () => {
  const store = joined(
    [
      hours(10, { cluster_id: 'a' }, 'late', '2026-02-09T23:00:00Z'),
      jobHours(10, { cluster_id: 'run-1', job_id: '7' }, 'etl'),
    ],
    [
      { clusterId: 'a', cost: 1 },
      { clusterId: 'never-started', jobId: '7', cost: 2 },
      { clusterId: 'unknown', tags: { team: 'elsewhere' }, cost: 4, day: '2026-02-20' },
    ],
  );
  expect(cloudBy(store, 'team')).toEqual({ late: [1, 2.26], etl: [2, 2.26], elsewhere: [4, 0] });
  expect(cloudBy(store, 'sku')).toMatchObject({ VMS_WITHOUT_USAGE: [4, 0] });
});

test('a bill that stops within a day leaves the later hours to the estimate', () => {
  const usage = [hours(10, { cluster_id: 'a' }), hours(30, { cluster_id: 'a' }, '', `${DAY}T15:00:00Z`)];
  const store = joined(usage, [{ clusterId: 'a', cost: 2 }], { lastDay: DAY, through: Date.parse(`${DAY}T12:00:00Z`) });
  expect(cloudBy(store, 'cluster')).toEqual({ a: [2, 6.78] });
});

test('a retraction and its restatement are covered with their original', () => {
  const ids = { cluster_id: 'a' };
  const corrected = (count: number, record_type: string, team: string) =>
    hours(count, ids, team, undefined, { record_type });
  const store = joined(
    [hours(10, ids, 'wrong'), corrected(-10, 'RETRACTION', 'wrong'), corrected(10, 'RESTATEMENT', 'right')],
    [{ clusterId: 'a', cost: 2 }],
  );
  expect(cloudBy(store, 'team')).toEqual({ right: [2, 0] });
});

describe('a pool’s VMs', () => {
  const users = [
    jobHours(6, { cluster_id: 'a', job_id: '1', instance_pool_id: 'pool' }, 'x'),
    jobHours(2, { cluster_id: 'b', job_id: '2', instance_pool_id: 'pool' }, 'y'),
  ];
  const event = (hour: string, state: string, cluster_id: string | null = null) => ({
    ...{ workspace_id: '1', instance_pool_id: 'pool', instance_id: 'i', cluster_id },
    ...{ event_time: `${DAY}T${hour}:00:00Z`, state: `INSTANCE_${state}` },
  });

  test('go by node hours, and what the bill has beyond them was idle', () => {
    const store = joined(users, [{ poolId: 'pool', hours: 24, cost: 12 }]);
    expect(cloudBy(store, 'cluster')).toEqual({ a: [3, 0], b: [1, 0], null: [8, 0] });
    expect(cloudBy(store, 'product')).toEqual({ JOBS: [4, 0], IDLE_POOL_VMS: [8, 0] });
    // The first team has three quarters of its use.
    expect(cloudBy(store, 'team')).toEqual({ x: [11, 0], y: [1, 0] });
  });

  test('go by DBUs alone where the bill counts no hours', () => {
    expect(cloudBy(joined(users, [{ poolId: 'pool', cost: 12 }]), 'cluster')).toEqual({ a: [9, 0], b: [3, 0] });
  });

  test('go by the time that they were placed, once events come', () => {
    const store = joined(users, [{ poolId: 'pool', hours: 20, cost: 10 }]);
    const events = [
      event('00', 'READY'),
      event('04', 'PLACED', 'a'),
      event('08', 'PLACED', 'b'),
      event('20', 'TERMINATED'),
    ];
    importRows(store, { 'compute.instance_events': events });
    refreshRollups(store);
    expect(cloudBy(store, 'cluster')).toEqual({ a: [2, 0], b: [6, 0], null: [2, 0] });
  });

  test('go to the legacy file’s clusters of their node type that have no VMs of their own', () => {
    const legacy = (clusterId: string, machineHours: number) => ({
      ...{ workspaceId: '1', timestamp: `${DAY}T10:59:59.999Z`, clusterId, clusterNodeType: 'm5d.xlarge' },
      ...{ sku: ALL_PURPOSE, dbus: (machineHours * 0.69).toFixed(2), machineHours: String(machineHours) },
    });
    const lines = [
      { poolId: 'pool', nodeType: 'm5d.xlarge', hours: 24, cost: 12 },
      { clusterId: 'apart', cost: 1 },
    ];
    const store = joined([], lines, {}, { [legacyUsageTable.name]: [legacy('drawn', 6), legacy('apart', 4)] });
    expect(cloudBy(store, 'cluster')).toEqual({ drawn: [3, 0], apart: [1, 0], null: [9, 0] });
  });

  test('are not called idle on a day whose usage is not loaded', () => {
    const store = joined(users, [{ poolId: 'pool', hours: 24, cost: 12, day: '2026-02-20' }]);
    expect(readCostWithCloud(store, {}).total.cloud).toMatchObject({ billed: 12, idle: 0 });
  });
});

test('overhead is in the total, apart from the workloads’ cost, and can be shared out', () => {
  const store = joined(
    [hours(10, { cluster_id: 'a' }, 'x')],
    [
      { clusterId: 'a', cost: 2 },
      { category: 'storage', cost: 5 },
    ],
  );
  expect(readCostWithCloud(store, {}).total.cloud).toMatchObject({ billed: 2, overhead: 5 });
  const lead = together(scopedStore(store, { teams: ['x'] }));
  expect(readCostReport(lead).total.cloudBilled).toBe(2);
  setTeams(store, { splits: [{ from: null, method: 'even', among: [] }] });
  expect(readCostReport(lead).total).toMatchObject({ cloudBilled: 7, sharedCost: 5 });
});

test('VMs without a workload’s tag are never counted beside their estimate', () => {
  const store = together(joined([hours(10, { cluster_id: 'a' })], [{ cost: 2 }], { missingTags: ['ClusterId'] }));
  expect(readCostReport(store).total).toMatchObject({ cloudBilled: 0, cloudEstimated: 2.26 });
  expect(readCountingGaps(store).sentences).toEqual([
    'The AWS bill of February 2026 lacks the tags ClusterId, so VMs that need them are estimated.',
    expect.stringMatching(/^AWS billed \$2.00 for Databricks VMs that name no workload. The estimate counts in their/),
  ]);
});

describe('a cluster that no usage names, on a day when a warehouse ran', () => {
  const sql = { sku_name: 'PREMIUM_SQL_PRO_COMPUTE', billing_origin_product: 'SQL' };
  const usage = [usageRow(12, { ...sql, usage_metadata: { warehouse_id: 'w' } }), hours(10, { cluster_id: 'a' })];
  const lines: Partial<TestCloudLine>[] = [
    { clusterId: 'a', cost: 2 },
    { clusterId: 'unknown', cost: 4 },
    { clusterId: 'unknown', cost: 0.5, category: 'disk' },
  ];

  test('is not counted beside the warehouse’s estimate, where the bill names no warehouse', () => {
    const store = together(joined(usage, lines));
    // A Small warehouse is 12 DBU an hour, on six i3.2xlarge's worth of VMs at $0.624.
    expect(readCostReport(store).total).toMatchObject({ cloudBilled: 2.5, cloudEstimated: 3.744 });
    expect(readCountingGaps(store).sentences).toEqual([expect.stringMatching(/^AWS billed \$4.00 .* SqlEndpointId/)]);
  });

  test('counts, where the warehouse has its own tag', () => {
    const store = together(joined(usage, [...lines, { warehouseId: 'w', clusterId: 'inside', cost: 3 }]));
    expect(readCostReport(store).total).toMatchObject({ cloudBilled: 9.5, cloudEstimated: 0 });
  });
});

test('a bill in another currency is named and left out, until its month has a rate', () => {
  const store = joined([hours(100, { cluster_id: 'a' })], [{ clusterId: 'a', cost: 8 }], { currency: 'EUR' });
  expect(readCostReport(together(store)).total.cost).toBe(37.95);
  expect(readCountingGaps(together(store)).missingRates).toEqual([
    { month: '2026-02', from: 'EUR', to: 'USD', amount: 8 },
  ]);
  saveSetting(store, CURRENCIES, {
    reporting: 'EUR',
    rates: [{ month: '2026-02', from: 'USD', to: 'EUR', rate: 0.8 }],
  });
  expect(readCostReport(together(store))).toMatchObject({ currency: 'USD', total: { cost: 47.95 } });
  expect(readCostReport(together(store, { currency: 'EUR' }))).toMatchObject({
    currency: 'EUR',
    total: { cost: 38.36 },
  });
  expect(readCountingGaps(together(store)).sentences).toEqual([]);
});

test('an estimate in dollars is not added to prices in euros', () => {
  const prices = { 'billing.list_prices': [priceRow(ALL_PURPOSE, 1, { currency_code: 'EUR' })] };
  const store = together(billedStore([hours(100, { cluster_id: 'a' })], prices));
  expect(readCostReport(store).total.cost).toBe(69);
  expect(readCountingGaps(store).sentences[0]).toMatch(
    /^\$22.60 is left out, since there is no rate from USD to EUR for February 2026/,
  );
});

test('in any order of usage, deliveries and undos, every grouping adds up to the bill in force', () => {
  const id = fc.constantFrom('a', 'b', 'c');
  const day = fc.constantFrom('2026-02-09', DAY, '2026-02-11', '2026-02-14');
  const used = fc.record({ day, id, pooled: fc.boolean(), count: fc.integer({ min: -2, max: 30 }) });
  const billed = fc.record({
    day,
    id,
    tag: fc.constantFrom('clusterId', 'jobId', 'poolId', 'warehouseId'),
    cents: fc.integer({ min: -50, max: 9999 }),
    hours: fc.nat(50),
  });
  const step = fc.oneof(
    fc.record({ usage: fc.array(used, { minLength: 1, maxLength: 5 }) }),
    fc.record({ bill: fc.array(billed, { minLength: 1, maxLength: 8 }) }),
    fc.constant({ undo: true }),
  );
  fc.assert(
    fc.property(fc.array(step, { minLength: 3, maxLength: 6 }), (steps) => {
      const store = billedStore([]);
      const bills: { importId: number; cents: number }[] = [];
      for (const { usage, bill, undo } of steps) {
        const rowOf = (its) =>
          jobHours(
            its.count,
            { cluster_id: its.id, job_id: its.id, instance_pool_id: its.pooled ? its.id : null },
            its.id,
            `${its.day}T10:00:00Z`,
          );
        if (usage) importRows(store, { 'billing.usage': usage.map(rowOf) });
        if (undo && bills.length > 0) removeImport(store, bills.pop()!.importId);
        if (bill) {
          const { importId } = storeCloudBill(
            store,
            bill.map((its) => ({ day: its.day, [its.tag]: its.id, cost: its.cents / 100, hours: its.hours })),
          );
          bills.push({ importId, cents: bill.reduce((total, its) => total + its.cents, 0) });
        }
        refreshRollups(store);
        for (const by of ['day', 'cluster', 'team', 'workload'] as const) {
          const { rows } = readCostWithCloud(store, { by, cents: true });
          expect(rows.reduce((total, { cloud }) => total + Math.round(cloud.billed * 100), 0)).toBe(
            bills.at(-1)?.cents ?? 0,
          );
        }
      }
    }),
    { numRuns: 25 },
  );
});

describe('a team’s change from one week to the next', () => {
  const days = daysIn({ from: '2026-02-22', to: '2026-03-08' });
  const week = { from: '2026-03-02', to: '2026-03-08' };
  const usage = days.map((day) => hours(10, { cluster_id: 'a' }, 'x', `${day}T23:00:00Z`));
  const february = days.filter((day) => day < '2026-03').map((day) => ({ day, clusterId: 'a', cost: 1 }));

  test('is not given while the earlier week lacks an exchange rate, and then names billed against estimated', () => {
    const store = joined(usage, february, { currency: 'EUR' });
    expect(readTeamMovement(together(store), 'x', week)).toBeNull();
    expect(readTeamMovement(store, 'x', week)).toMatchObject({ moves: [], basisDiffers: false });
    saveSetting(store, CURRENCIES, { reporting: null, rates: [{ month: '2026-02', from: 'EUR', to: 'USD', rate: 2 }] });
    // Six days were billed at $2, and are now estimated at $2.26.
    expect(readTeamMovement(together(store), 'x', week)).toMatchObject({
      moves: [{ change: 1.56 }],
      basisDiffers: true,
    });
  });

  test('is of what it ran up, where its cost is shared out', () => {
    const store = billedStore([...usage, hours(10, { cluster_id: 'b' }, 'y', '2026-03-03T10:00:00Z')]);
    setTeams(store, { splits: [{ from: 'x', method: 'even', among: [] }] });
    expect(readTeamMovement(store, 'x', week)?.now.cost).toBeCloseTo(7 * 6.9 * 0.55, 1);
  });
});
