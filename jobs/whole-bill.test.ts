import { describe, expect, it } from 'vitest';
import { readCloudCost, readCostWithCloud } from '@/db/cost/cloud-cost';
import { readCostReport } from '@/db/cost/cost-report';
import { listFixes } from '@/db/findings/fixes';
import { readWorkloadHours } from '@/db/workloads/read-workload';
import { storeRows, testContext } from '@/e2e/fixtures/store';
import { daysIn } from '@/lib/base/time';
import { analysisAsOf, analyze } from './analyze';

const MARCH = { from: '2026-03-01', to: '2026-03-30' };
const hourOf = (day: string, hour: number) => new Date(Date.parse(day) + hour * 3_600_000).toISOString();

let records = 0;
/** So much in each of the last hours of each day. */
const hourly = (days: typeof MARCH, quantity: number, fields: object, hours = 24) =>
  daysIn(days).flatMap((day) =>
    Array.from({ length: hours }, (_, index) => ({
      ...{ workspace_id: '1', record_id: String((records += 1)), usage_quantity: String(quantity), cloud: 'AWS' },
      ...{ usage_start_time: hourOf(day, 23 - index), usage_end_time: hourOf(day, 24 - index), ...fields },
    })),
  );

const onCluster = (metadata: object = { node_type: 'm5d.2xlarge' }) => ({
  ...{ sku_name: 'PREMIUM_ALL_PURPOSE_COMPUTE', billing_origin_product: 'ALL_PURPOSE' },
  usage_metadata: { cluster_id: 'a', ...metadata },
});
const oneNode = (day: string, timeout: number) => ({
  ...{ workspace_id: '1', cluster_id: 'a', cluster_name: 'adhoc', cluster_source: 'UI', change_time: hourOf(day, 12) },
  ...{ driver_node_type: 'm5d.2xlarge', worker_node_type: 'm5d.2xlarge', worker_count: 0 },
  auto_termination_minutes: timeout,
});
const serving = (name: string, tags = {}) => ({
  ...{ sku_name: 'PREMIUM_SERVERLESS_REAL_TIME_INFERENCE', billing_origin_product: 'MODEL_SERVING' },
  ...{ usage_metadata: { endpoint_name: name }, custom_tags: tags },
});

function analysed(rows: Parameters<typeof storeRows>[1]) {
  const context = testContext('2026-06-01T08:00:00Z');
  storeRows(context.store, rows);
  analyze(context);
  return { context, store: context.store, ...analysisAsOf(context) };
}

describe('a cluster that is billed 1.5 times the table’s DBUs', () => {
  // An m5d.2xlarge is 1.37 DBU and $0.452 an hour.
  it.each([{ node_type: 'm5d.2xlarge' }, {}])('has one VM estimate, as a workload and as cost (%j)', (metadata) => {
    const { store, workloads } = analysed({
      'billing.usage': hourly(MARCH, 2.055, onCluster(metadata)),
      'compute.clusters': [oneNode('2026-01-01', 0)],
    });
    expect(workloads[0]!.cost.vm).toBeCloseTo(720 * 0.452, 6);
    expect(readCostWithCloud(store, { ...MARCH, cents: true })).toMatchObject({
      total: { cloud: { estimated: 325.44 } },
      gaps: [],
    });
  });

  it('has its fix proved with that estimate', () => {
    const { context, store } = analysed({
      'billing.usage': hourly(MARCH, 2.055, onCluster()),
      'compute.clusters': [oneNode('2026-01-01', 0)],
    });
    storeRows(store, {
      'billing.usage': hourly({ from: '2026-03-31', to: '2026-04-14' }, 2.055, onCluster(), 8),
      'compute.clusters': [oneNode('2026-03-31', 30)],
    });
    analyze(context);
    const [fix] = listFixes(store);
    expect(fix!.proof.realised.vm).toBeCloseTo(30 * 16 * 0.452, 1);
  });
});

describe('usage that is no cluster, job, pipeline or warehouse', () => {
  it('gives an untagged serving endpoint its finding, and spares a tagged one billed in the same hours', () => {
    const { findings } = analysed({
      'billing.usage': [
        ...hourly(MARCH, 4, serving('churn')),
        ...hourly(MARCH, 10, serving('fraud', { team: 'risk' })),
      ],
    });
    expect(findings.filter(({ rule }) => rule === 'untagged')).toMatchObject([
      { subject: { ref: { name: 'churn' } }, evidence: { monthlyCost: expect.closeTo(720 * 4 * 0.07) } },
    ]);
  });

  it('keeps each team’s use of an unknown product apart, in any unit', () => {
    const product = { sku_name: 'PREMIUM_QUANTUM', billing_origin_product: 'QUANTUM_LINK', usage_unit: 'GB' };
    const by = (user: string, tags = {}) => ({ ...product, identity_metadata: { run_as: user }, custom_tags: tags });
    const { workloads, findings } = analysed({
      'billing.list_prices': [
        { ...product, currency_code: 'USD', price_start_time: '2026-01-01', pricing: { default: '0.5' } },
      ],
      'billing.usage': [
        ...hourly(MARCH, 1, by('a@example.com', { team: 'risk' })),
        ...hourly(MARCH, 2, by('b@example.com', { team: 'risk' })),
        ...hourly(MARCH, 4, by('c@example.com')),
      ],
    });
    expect(workloads.map(({ team, owner, cost, dbus }) => [team, owner, cost.dbu, dbus])).toEqual([
      [null, 'c@example.com', 720 * 4 * 0.5, 0],
      ['risk', null, 720 * 3 * 0.5, 0],
    ]);
    expect(findings).toMatchObject([{ rule: 'untagged', subject: { owner: 'c@example.com' } }]);
  });
});

it('gives every workload the cost that the reports give it, upkeep included', () => {
  const pipeline = (metadata: object) => ({
    ...{ sku_name: 'PREMIUM_DLT_CORE_COMPUTE', billing_origin_product: 'DLT' },
    usage_metadata: { dlt_pipeline_id: 'p', node_type: 'm5d.2xlarge', ...metadata },
  });
  const { store, workloads } = analysed({
    'billing.usage': [
      ...hourly(MARCH, 1.37, pipeline({ cluster_id: 'update' }), 3),
      ...hourly(MARCH, 1.37, pipeline({ cluster_id: 'upkeep', dlt_maintenance_id: 'm' }), 1),
      ...hourly(MARCH, 0.333333333, serving('churn')),
    ],
  });
  const expected = [
    ['pipeline.1.p', expect.closeTo(120 * 1.37 * 0.2, 6)],
    ['service.1.churn', expect.closeTo(720 * 0.333333333 * 0.07, 6)],
  ];
  expect(workloads.map(({ key, cost }) => [key, cost.dbu])).toEqual(expected);
  expect(readCostReport(store, { by: 'workload' }).rows.map(({ key, cost }) => [key, cost])).toEqual(expected);
  expect([workloads[0]!.cost.vm, readCloudCost(store).estimated]).toEqual([expect.closeTo(120 * 0.452), 54.24]);
});

it('shows nothing of an analysis that fails at its last step', () => {
  const { context, store, ...before } = analysed({ 'billing.usage': hourly(MARCH, 1.37, onCluster()) });
  const hours = readWorkloadHours(store, 'cluster.1.a');
  storeRows(store, { 'billing.usage': hourly({ from: '2026-03-31', to: '2026-04-09' }, 1.37, onCluster(), 2) });
  store.$client.exec(`create temp trigger full before insert on idle_days begin select raise(abort, 'disk full'); end`);
  expect(() => analyze(context)).toThrow('disk full');
  expect(analysisAsOf(context)).toEqual(before);
  expect([hours.length, readWorkloadHours(store, 'cluster.1.a')]).toEqual([720, hours]);
  store.$client.exec('drop trigger full');
  analyze(context);
  expect(readWorkloadHours(store, 'cluster.1.a')).toHaveLength(20 * 24 + 10 * 2);
});
