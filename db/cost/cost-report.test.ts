import { describe, expect, test } from 'vitest';
import { ALL_PURPOSE, billedStore, importRows, JOBS, priceRow, PRICES, usageRow } from '@/e2e/fixtures/bill';
import { DISCOUNTS, type Discount } from '@/lib/cost/discounts';
import { unpricedNotice } from '@/lib/cost/unpriced-notice';
import { scopedStore } from '../scope';
import { saveSetting } from '../settings';
import type { Store } from '../store';
import { readCloudCost, readCostWithCloud, withCloudApart } from './cloud-cost';
import { readCostReport, type CostQuery } from './cost-report';
import { readCostTrend } from './cost-trend';
import { readCountingGaps } from './counting-gaps';
import { readJobShare } from './job-share';
import { refreshRollups } from './refresh-rollups';
import { readUnpricedUsage } from './unpriced-usage';

const totalOf = (store: Store, query?: CostQuery) => readCostReport(store, query).total;
const costs = (store: Store, query: CostQuery) => readCostReport(store, query).rows.map(({ key, cost }) => [key, cost]);
const withPrices = (...prices: object[]) => ({ 'billing.list_prices': prices });
const jobUsage = { sku_name: JOBS, billing_origin_product: 'JOBS' };
const legacyRow = (timestamp: string, cells = {}) => ({
  ...{ workspaceId: '1', timestamp, clusterId: 'c', sku: ALL_PURPOSE, dbus: '10' },
  ...cells,
});

describe('prices', () => {
  const MARCH = '2026-03-01T00:00:00Z';
  const changing = [
    priceRow(ALL_PURPOSE, 0.5, { price_end_time: MARCH }),
    priceRow(ALL_PURPOSE, 0.55, { price_start_time: MARCH }),
  ];

  test('usage has the one price in force when it ends', () => {
    const usage = [usageRow(10), usageRow(10, {}, '2026-02-28T23:00:00Z'), usageRow(10, {}, MARCH)];
    expect(costs(billedStore(usage, withPrices(...changing)), { by: 'day' })).toEqual([
      ['2026-02-10', 5],
      ['2026-02-28', 5.5],
      ['2026-03-01', 5.5],
    ]);
  });

  test('a price that has ended replaces its open copy', () => {
    const store = billedStore([usageRow(10), usageRow(10, {}, MARCH)], withPrices(priceRow(ALL_PURPOSE, 0.5)));
    importRows(store, withPrices(changing[0]!));
    refreshRollups(store);
    expect(totalOf(store)).toMatchObject({ cost: 5, unpricedDbus: 10 });
  });

  test('a promotion counts, and the cloud and unit must match', () => {
    const prices = withPrices(
      priceRow(ALL_PURPOSE, 0, { pricing: { default: '0.4', effective_list: { default: '0.2' } } }),
      priceRow(ALL_PURPOSE, 9, { cloud: 'AZURE' }),
      priceRow(ALL_PURPOSE, 7, { usage_unit: 'GB' }),
    );
    const usage = [usageRow(10), usageRow(1, { usage_unit: 'GB' })];
    expect(totalOf(billedStore(usage, prices))).toMatchObject({ dbus: 10, cost: 9 });
  });

  test('a SKU without a price is reported, unit by unit, and costs nothing', () => {
    const store = billedStore([
      usageRow(10),
      usageRow(100, { sku_name: 'PREMIUM_SQL_COMPUTE' }),
      usageRow(3, { sku_name: 'EGRESS', usage_unit: 'GB' }),
    ]);
    expect(totalOf(store)).toMatchObject({ dbus: 110, cost: 5.5, unpricedDbus: 100 });
    expect(unpricedNotice(readUnpricedUsage(store))).toContain('100 unpriced DBU and 3 unpriced GB');
  });

  test('two currencies are never added', () => {
    const usage = [usageRow(10), usageRow(10, jobUsage)];
    const euros = [priceRow(ALL_PURPOSE, 0.5, { currency_code: 'EUR' }), priceRow(JOBS, 0.1, { currency_code: 'EUR' })];
    const store = billedStore(usage, withPrices(...euros));
    expect(readCostReport(store)).toMatchObject({ currency: 'EUR', total: { cost: 6 } });
    importRows(store, withPrices(PRICES[0]!));
    refreshRollups(store);
    expect(readCostReport(store)).toMatchObject({ currency: 'USD', total: { cost: 5.5, unpricedDbus: 10 } });
  });

  test('built-in prices stand in only until a list is loaded', () => {
    const store = billedStore([usageRow(10), usageRow(10, { ...jobUsage, cloud: 'AZURE' })], withPrices());
    expect(readCostReport(store)).toMatchObject({ builtIn: true, total: { cost: 5.5 + 3 } });
    importRows(store, withPrices(priceRow('OTHER', 1)));
    refreshRollups(store);
    expect(readCostReport(store)).toMatchObject({ builtIn: false, total: { cost: 0, unpricedDbus: 20 } });
  });

  test('sums stay exact beyond 64 bits of billionths', () => {
    const charges = Array.from({ length: 120 }, () => usageRow('90000000.000001'));
    const credits = Array.from({ length: 110 }, () => usageRow('-90000000', {}, MARCH));
    expect(totalOf(billedStore([...charges, ...credits]), { by: 'sku' })).toMatchObject({
      dbus: 900000000.00012,
      cost: 495000000.000066,
    });
  });
});

describe('discounts', () => {
  const discount = (changes: Partial<Discount>): Discount => ({
    on: 'everything',
    match: '',
    percent: 10,
    from: null,
    to: null,
    ...changes,
  });

  test('list and net are both given', () => {
    const store = billedStore([usageRow(100)]);
    saveSetting(store, DISCOUNTS, [discount({})]);
    expect(readCostReport(store)).toMatchObject({ discounted: true, total: { cost: 55, net: 49.5 } });
  });

  test('the narrowest one in force on the day applies, alone', () => {
    const store = billedStore(
      ['09', '10', '11'].map((day) => usageRow(100, {}, `2026-02-${day}T23:00:00Z`)).concat(usageRow(100, jobUsage)),
    );
    saveSetting(store, DISCOUNTS, [
      discount({ on: 'sku', match: '*all_purpose*', percent: 50, from: '2026-02-10', to: '2026-02-10' }),
      discount({ on: 'product', match: 'ALL_PURPOSE', percent: 20 }),
      discount({}),
    ]);
    expect(readCostReport(store, { by: 'sku' }).rows.map(({ net }) => net)).toEqual([44 + 27.5 + 44, 13.5]);
  });
});

describe('corrections and repeats', () => {
  const original = usageRow(10, { custom_tags: { team: 'a' } });
  const retraction = { ...original, record_type: 'RETRACTION', usage_quantity: '-10' };

  test('a restatement replaces the original, tags and all', () => {
    const restatement = { ...original, record_type: 'RESTATEMENT', usage_quantity: '8', custom_tags: { team: 'b' } };
    const store = billedStore([original, retraction, restatement]);
    expect(totalOf(store).dbus).toBe(8);
    expect(costs(store, { by: 'team' })).toEqual([['b', 4.4]]);
  });

  test('a late retraction lowers its own day, and only that day is redone', () => {
    const store = billedStore([original, usageRow(1, {}, '2026-03-20T00:00:00Z')]);
    importRows(store, { 'billing.usage': [original, { ...retraction, ingestion_date: '2026-03-21' }] });
    expect(refreshRollups(store)).toEqual(['2026-02-10']);
    expect(costs(store, { by: 'day' })).toEqual([['2026-03-20', 0.55]]);
    expect(refreshRollups(store)).toEqual([]);
  });

  test('a legacy row gives way only in a workspace and hour that the system table covers', () => {
    const legacy = [
      legacyRow('2026-02-10T10:59:59.999Z'),
      legacyRow('2026-02-10T09:59:59.999Z'),
      legacyRow('2026-02-10T10:59:59.999Z', { workspaceId: '2' }),
    ];
    expect(totalOf(billedStore([usageRow(1)], { 'billing.legacy_usage': legacy })).dbus).toBe(21);
  });
});

describe('groupings', () => {
  test('a range is of UTC days, both included', () => {
    const store = billedStore([usageRow(1, {}, '2026-01-15T23:00:00Z'), usageRow(10, {}, '2026-01-16T02:00:00Z')]);
    expect(totalOf(store, { from: '2026-01-16', to: '2026-01-16' }).dbus).toBe(10);
  });

  test('job clusters keep their ids, and are one workload under its present name', () => {
    const run = (cluster_id: string) =>
      usageRow(10, { ...jobUsage, usage_metadata: { cluster_id, job_id: '7', job_name: 'old' } });
    const job = { workspace_id: '1', job_id: '7', name: 'new', change_time: '2026-03-01T00:00:00Z' };
    const store = billedStore([run('c1'), run('c2'), usageRow(1)], { 'lakeflow.jobs': [job] });
    expect(costs(store, { by: 'cluster' })).toEqual([
      ['c1', 1.5],
      ['c2', 1.5],
      [null, 0.55],
    ]);
    expect(costs(store, { by: 'job', filters: [{ by: 'cluster', keys: ['c2'] }] })).toEqual([['7', 1.5]]);
    expect(readCostReport(store, { by: 'workload' }).rows[0]).toMatchObject({ label: 'new', cost: 3 });
  });

  test('a cluster configured after its first use, and deleted since, keeps its cost and owner', () => {
    const cluster = {
      workspace_id: '1',
      cluster_id: 'c',
      cluster_source: 'UI',
      owned_by: 'owner@example.com',
      change_time: '2026-02-10T10:03:00Z',
    };
    const deleted = { ...cluster, change_time: '2026-02-15T00:00:00Z', delete_time: '2026-02-15T00:00:00Z' };
    const usage = usageRow(10, {
      usage_metadata: { cluster_id: 'c' },
      identity_metadata: { run_as: 'creator@example.com' },
    });
    const store = billedStore([usage, usageRow(1)], { 'compute.clusters': [cluster, deleted] });
    expect(costs(scopedStore(store, { owner: 'Owner@example.com' }), { by: 'cluster' })).toEqual([['c', 5.5]]);
    expect(readCostReport(store, { by: 'owner' }).rows.map(({ label }) => label)).toEqual([
      'owner@example.com',
      'No owner',
    ]);
  });

  test('apps on an all-purpose SKU are in the total but not in the job share', () => {
    const apps = usageRow(100, { sku_name: 'PREMIUM_ALL_PURPOSE_SERVERLESS_COMPUTE', billing_origin_product: 'APPS' });
    const store = billedStore([apps, usageRow(10), usageRow(40, jobUsage)]);
    expect(readJobShare(store)).toEqual([{ day: '2026-02-10', workspaceId: '1', jobDbus: 40, interactiveDbus: 10 }]);
    expect(totalOf(store).dbus).toBe(150);
  });

  test('a trend has a gap where nothing is loaded, and a zero where a key spent nothing', () => {
    const store = billedStore([usageRow(10), usageRow(10, jobUsage, '2026-02-12T00:00:00Z')]);
    expect(readCostTrend(store, { by: 'sku' }, [JOBS]).series).toEqual([
      [0, null, 1.5],
      [5.5, null, 0],
    ]);
  });
});

describe('the VM estimate', () => {
  // m5d.xlarge is 0.69 DBU and $0.226 an hour.
  const on = (node_type: string, cells = {}) => ({ usage_metadata: { node_type }, ...cells });

  test('comes from node hours, Photon apart, and is no part of the cost', () => {
    const store = billedStore([
      usageRow(69, on('m5d.xlarge')),
      usageRow(138, on('m5d.xlarge', { product_features: { is_photon: true } })),
      usageRow(7, on('unheard.of')),
      usageRow(6, { product_features: { is_serverless: true } }),
    ]);
    expect([readCloudCost(store).estimated, readCountingGaps(withCloudApart(store)).unpricedDbus]).toEqual([45.2, 7]);
    expect(totalOf(store).cost).toBe(121);
  });

  test('prefers the machine hours of a legacy file', () => {
    const row = legacyRow('2026-02-10T10:59:59Z', { clusterNodeType: 'm5d.xlarge', machineHours: '100' });
    const store = billedStore([], { 'billing.legacy_usage': [row] });
    expect(readCostWithCloud(store, {})).toMatchObject({ total: { cloud: { estimated: 22.6 } }, gaps: [] });
    expect(totalOf(store)).toMatchObject({ dbus: 10, cost: 5.5 });
  });
});
