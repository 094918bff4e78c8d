import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readCloudCost, readCostWithCloud } from '@/db/cost/cloud-cost';
import { readCostReport } from '@/db/cost/cost-report';
import { listFixes } from '@/db/findings/fixes';
import { saveLiveSettings } from '@/db/ingest/save-snapshots';
import { scopedStore } from '@/db/scope';
import { useCommandLine } from '@/e2e/fixtures/command-line';
import { analysedPool, MARCH, poolAnswer, pooledRuns, poolRow, VM } from '@/e2e/fixtures/pools';
import { testContext } from '@/e2e/fixtures/store';
import { sum } from '@/lib/base/collections';
import { NAMED_DIMENSIONS } from '@/lib/cost/dimensions';
import { Row } from '@/lib/ingest/rows/row';
import { liveSettingsTable } from '@/lib/ingest/tables/live-settings';
import { analysisAsOf, analyze } from './analyze';
import { importPaths } from './import/import-paths';

const AZURE_ESTATE = '../shared/data/cases/azure-estate';
const APRIL = { from: '2026-03-31', to: '2026-04-14' };
const EMPTIED = { min_idle_instances: 0 };
const IDLE = 4 * 720 * VM;

const withPools = (...versions: object[]) => ({ 'compute.instance_pools': versions.map(poolRow) });
const twoTeams = (...pools: object[]) =>
  analysedPool(
    pooledRuns(MARCH, { aDay: 2 }),
    pooledRuns(MARCH, { job: '8', team: 'sales' }),
    pooledRuns(MARCH, { job: '9', team: 'sales', poolId: null }),
    withPools(...pools),
  );

describe('idle VMs in cost', () => {
  const unused = { instance_pool_id: 'q', instance_pool_name: 'spare', min_idle_instances: 1 };
  const brickwatch = useCommandLine();

  it('stand apart from those in use, and leave list cost alone', async () => {
    const { store } = twoTeams({}, unused);
    const folder = store.$client.name.replace(/[^/\\]+$/, '');
    const { total, rows } = JSON.parse((await brickwatch(folder, ['cost', '--by=pool', '--with-cloud', '--json'])).out);
    const near = (amount: number) => expect.closeTo(amount, 5);
    const cloud = (hours: number, idle: number) => ({
      ...{ billed: 0, estimated: near((hours + idle) * VM) },
      ...(idle > 0 && { idle: near(idle * VM) }),
    });
    expect(rows).toEqual([
      { key: 'p', name: 'warm', dbus: near(90 * 1.37), cost: near(90 * 1.37 * 0.15), cloud: cloud(90, 2880) },
      { key: null, dbus: near(30 * 1.37), cost: near(30 * 1.37 * 0.15), cloud: cloud(30, 0) },
      { key: 'q', name: 'spare', dbus: 0, cost: 0, cloud: cloud(0, 720) },
    ]);
    expect(total).toMatchObject({ cost: near(120 * 1.37 * 0.15), cloud: cloud(120, 3600) });
    expect(readCostReport(store, { by: 'pool' }).rows.map(({ key }) => key)).toEqual(['p', null]);
    expect(readCloudCost(store, { from: '2026-03-01', to: '2026-03-31' }).estimated).toBeCloseTo(3720 * VM, 2);
  });

  it('add up by every key', () => {
    const { store } = twoTeams({}, unused);
    for (const by of [...NAMED_DIMENSIONS, 'tag:team' as const]) {
      const { rows, total } = readCostWithCloud(store, { by, cents: true });
      expect([by, total.cloud.estimated]).toEqual([by, 1681.44]);
      expect(sum(rows, ({ cloud }) => cloud.estimated)).toBeCloseTo(3720 * VM, 6);
    }
  });

  it.each([
    ['the team with most of its use', {}, 'risk', 'risk@example.com'],
    ['the team of its tag', { team: 'sales' }, 'sales', 'sales@example.com'],
    ['the owner of its tag', { team: 'ops', owner: 'ops@example.com' }, 'ops', 'ops@example.com'],
  ])('go to %s, and to no other', (_, tags, team, owner) => {
    const { store, pool } = twoTeams({ tags });
    expect(pool).toMatchObject({ team, owner });
    for (const viewer of ['risk', 'sales', 'ops']) {
      for (const scope of [{ teams: [viewer] }, { owner: `${viewer}@example.com` }]) {
        const { total } = readCostWithCloud(scopedStore(store, scope), { by: 'pool' });
        expect(total.cloud.idle).toBeCloseTo(viewer === team ? IDLE : 0, 5);
      }
    }
  });

  it('are nobody’s where teams use the pool evenly', () => {
    const { pool } = analysedPool(pooledRuns(MARCH), pooledRuns(MARCH, { job: '8', team: 'sales' }), withPools({}));
    expect(pool).toMatchObject({ team: null, owner: null });
  });

  it('outlast the window', () => {
    const { load } = analysedPool(pooledRuns(MARCH), withPools({}));
    const { store } = load(pooledRuns({ from: '2026-03-31', to: '2026-04-29' }));
    expect(readCostWithCloud(store, MARCH).total.cloud.idle).toBeCloseTo(IDLE, 5);
    expect(readCostWithCloud(store, {}).total.cloud.idle).toBeCloseTo(2 * IDLE, 5);
  });
});

describe('an emptied pool is proved', () => {
  const proved = [{ fixedOn: '2026-03-31', proof: { realised: { dbu: 0, vm: expect.closeTo(IDLE, 1) } } }];

  it('from its table', () => {
    const { load } = analysedPool(pooledRuns(MARCH), withPools({}));
    const { store, finding } = load(pooledRuns(APRIL), withPools({ ...EMPTIED, change_time: '2026-03-31T12:00:00Z' }));
    expect(finding).toBeUndefined();
    expect(listFixes(store)).toMatchObject(proved);
  });

  it('from the REST API alone, whose new answer does not rewrite the past', () => {
    const { load, store, pool } = analysedPool(pooledRuns(MARCH), { 'rest.settings': [poolAnswer()] });
    expect(pool).toMatchObject({ key: 'pool.1.p', ref: { name: 'warm' }, cost: { vm: expect.closeTo(IDLE, 5) } });
    saveLiveSettings(store, liveSettingsTable.parse(new Row(poolAnswer(EMPTIED))));
    expect(load(pooledRuns(APRIL)).finding).toBeUndefined();
    expect(listFixes(store)).toMatchObject(proved);
  });
});

it.each([false, true])('keeps an app and an endpoint of one name apart (reversed: %s)', (reversed) => {
  const [row] = pooledRuns(MARCH)['billing.usage'];
  const usage = [
    ['APPS', 'PREMIUM_ALL_PURPOSE_SERVERLESS_COMPUTE', { app_name: 'chat', app_id: 'a1' }, 2],
    ['MODEL_SERVING', 'PREMIUM_SERVERLESS_REAL_TIME_INFERENCE', { endpoint_name: 'chat', endpoint_id: 'e1' }, 3],
    ['VECTOR_SEARCH', 'PREMIUM_SERVERLESS_REAL_TIME_INFERENCE', { endpoint_name: 'chat', endpoint_id: 'v1' }, 5],
    ['INTERACTIVE', 'PREMIUM_ALL_PURPOSE_SERVERLESS_COMPUTE', { notebook_id: '42', notebook_path: '/chat' }, 7],
  ].map(([product, sku, metadata, dbus]) => ({
    ...{ ...row, record_id: product, billing_origin_product: product, sku_name: sku },
    ...{ usage_metadata: metadata, usage_quantity: dbus },
  }));
  const { context, store } = analysedPool({ 'billing.usage': reversed ? usage.reverse() : usage });
  expect(Object.fromEntries(analysisAsOf(context).workloads.map(({ key, dbus }) => [key, dbus]))).toEqual({
    'notebook.1.42': 7,
    'service.1.chat.app': 2,
    'service.1.chat.endpoint.MODEL_SERVING': 3,
    'service.1.chat.endpoint.VECTOR_SEARCH': 5,
  });
  const by = (key: 'app' | 'endpoint' | 'notebook') =>
    Object.fromEntries(readCostReport(store, { by: key }).rows.map((it) => [`${it.key} ${it.label}`, it.dbus]));
  expect(by('app')).toEqual({ 'a1 chat': 2, 'null No app': 15 });
  expect(by('endpoint')).toEqual({ 'e1 chat': 3, 'v1 chat': 5, 'null No endpoint': 9 });
  expect(by('notebook')).toEqual({ '42 /chat': 7, 'null No notebook': 10 });
  const costOf = (key: string) =>
    readCostReport(store, { by: 'workload', filters: [{ by: 'workload', keys: [key] }] }).rows.map((it) => it.dbus);
  for (const { resourceKey, dbus } of analysisAsOf(context).workloads) expect(costOf(resourceKey)).toEqual([dbus]);
  expect(costOf('service.1.chat').sort()).toEqual([2, 3, 5]);
});

it('finds the Azure estate’s ten idle VMs', { timeout: 120_000 }, async ({ skip }) => {
  skip(!existsSync(AZURE_ESTATE), `${AZURE_ESTATE} is absent`);
  const context = testContext('2026-12-24T18:00:00Z');
  const files = ['usage.csv.gz', 'clusters.csv.gz', 'list_prices.csv', 'pools.json'];
  await importPaths(
    context,
    files.map((file) => `${AZURE_ESTATE}/${file}`),
  );
  analyze(context);
  // A Standard_E8ds_v5 is $0.576 an hour.
  expect(analysisAsOf(context).findings.filter(({ rule }) => rule === 'idle-pool')).toMatchObject([
    {
      monthlySaving: expect.closeTo(10 * 720 * 0.576, 2),
      subject: { team: 'ingest', ref: { name: 'adf-pool', workspaceId: '4123456789012345' } },
    },
  ]);
});
