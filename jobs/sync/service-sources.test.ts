import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readCostReport } from '@/db/cost/cost-report';
import { readDirectory } from '@/db/ingest/directory';
import { readLoadedTables } from '@/db/ingest/imports';
import { readActivity } from '@/db/workloads/activity';
import { readLiveSettingsOf } from '@/db/workloads/live-settings';
import { writeBackup } from '@/db/write-backup';
import { usageRow } from '@/e2e/fixtures/bill';
import { csvOf, fileWith, folderWith, jsonLinesOf } from '@/e2e/fixtures/files';
import { scratchFolder, storeRows, testContext } from '@/e2e/fixtures/store';
import { at, WINDOW } from '@/e2e/fixtures/workloads';
import { syncBench, testWarehouse } from '@/e2e/warehouse/testing';
import { sum } from '@/lib/base/collections';
import { HOUR } from '@/lib/base/time';
import { exportQueries } from '@/lib/ingest/files/export-queries';
import { erase } from '../erase';
import { importPaths } from '../import/import-paths';
import { undoImport } from '../import/undo-import';

const iso = (time: number) => new Date(time).toISOString();
const ref = (kind: string, id: string, more = {}) => ({ kind, id, name: id, workspaceId: '1', ...more });
const bytesOf = (store) => ['', '-wal'].map((suffix) => readFileSync(store.$client.name + suffix, 'latin1')).join('');
const jsonFile = (rows) => fileWith(jsonLinesOf(rows), 'rows.json');
const ENTITIES = ['s1', 's2'].map((id) => ({
  ...{ workspace_id: '1', served_entity_id: id, endpoint_id: 'e1', endpoint_name: 'ranker', change_time: iso(at(-5)) },
  ...{ created_by: 'maker@example.com', custom_model_config: { min_concurrency: 0, max_concurrency: 4 } },
}));

/** The rows of a table's export query, run on 16 March. */
async function exported(table: string, rows) {
  const warehouse = await testWarehouse({ [table]: rows });
  await warehouse.sql(`CREATE MACRO date_format(moment, pattern) AS strftime(moment, '%Y-%m-%d %H:%M:%SZ')`);
  const { sql } = exportQueries('lake').find((query) => query.table === table)!;
  return warehouse.sql(sql.replaceAll('date_sub(current_date(), 35)', "DATE '2026-02-09'"));
}

describe('serving requests', () => {
  const tokens = fc.option(fc.nat(9000));
  const request = fc.record({
    served_entity_id: fc.constantFrom('s1', 's2', null),
    requester: fc.constantFrom('caller@example.com', "o'x; --", null),
    input_token_count: tokens,
    output_token_count: tokens,
  });
  // One every 29.999 seconds, for five hours.
  const REQUESTS = fc.sample(request, 600).map((cells, index) => ({
    ...{
      ...cells,
      workspace_id: '1',
      request_time: iso(at(29) + index * 29_999),
      databricks_request_id: `hush-${index}`,
    },
    ...{ client_request_id: 'hush', usage_context: { prompt: 'hush' } },
  }));
  const TRACED = REQUESTS.filter((row) => row.served_entity_id);
  const ROWS = { 'serving.served_entities': ENTITIES, 'serving.endpoint_usage': REQUESTS };
  const hoursIn = (store, endpoint = ref('endpoint', 'e1')) =>
    readActivity(store, WINDOW)
      .requestHours(endpoint)
      ?.map(({ loadId, entity, ...hour }) => hour);

  async function importing(...paths: string[]) {
    const context = testContext();
    await importPaths(context, [jsonFile(ENTITIES), ...paths]);
    return context;
  }

  it('are the same by sync in any time zone, from the export query and from raw rows', async () => {
    const bench = await syncBench(ROWS, { sessionSettings: 'ignored', timeZone: 'Asia/Kolkata' });
    await bench.sync();
    const hours = hoursIn(bench.store);
    expect(sum(hours, (hour) => hour.requests)).toBe(TRACED.length);
    expect(sum(hours, (hour) => hour.inputTokens ?? 0)).toBe(sum(TRACED, (row) => row.input_token_count ?? 0));
    expect(new Set(hours.flatMap(({ hour, minutes }) => minutes.map((minute) => iso(hour + minute * 60_000))))).toEqual(
      new Set(TRACED.map((row) => `${row.request_time.slice(0, 16)}:00.000Z`)),
    );
    const reads = bench.warehouse.statements.filter(({ text }) => text.includes('busy_minutes'));
    expect(reads.map((read) => read.rowsSent)).toEqual([5 * 2 * 3]);

    const parts = folderWith({
      'a.json': jsonLinesOf(REQUESTS.slice(0, 333)),
      'b.json': jsonLinesOf(REQUESTS.slice(290)),
    });
    for (const path of [parts, fileWith(csvOf(await exported('serving.endpoint_usage', REQUESTS)))]) {
      const { store } = await importing(path);
      expect(hoursIn(store)).toEqual(hours);
      expect(bytesOf(store) + bytesOf(bench.store)).not.toContain('hush');
    }
  });

  it('count once when they come late, twice, or both ways, and an undo takes only its own', async () => {
    const whole = hoursIn((await importing(jsonFile(REQUESTS))).store);
    const bench = await syncBench({ ...ROWS, 'serving.endpoint_usage': REQUESTS.slice(0, 300) });
    await bench.sync();
    const before = hoursIn(bench.store);
    const { imports } = await importPaths(bench.context, [jsonFile(REQUESTS.slice(100))]);
    expect(hoursIn(bench.store)).toEqual(whole);
    await undoImport(bench.context, imports[0].id);
    expect(hoursIn(bench.store)).toEqual(before);
    await bench.warehouse.addRows({ 'serving.endpoint_usage': REQUESTS.slice(300) });
    await bench.sync();
    await importPaths(bench.context, [jsonFile(REQUESTS)]);
    expect(hoursIn(bench.store)).toEqual(whole);
  });

  it('are unknown, not none, without the rows of the workspace or the entities of the endpoint', async () => {
    const { store } = await importing(jsonFile(REQUESTS));
    expect(hoursIn(store, ref('endpoint', 'other-id', { name: 'ranker' }))).toEqual(hoursIn(store));
    expect(hoursIn(store, ref('endpoint', 'unheard-of'))).toBeUndefined();
    expect(hoursIn(store, ref('endpoint', 'ranker', { product: 'VECTOR_SEARCH' }))).toBeUndefined();
    expect(hoursIn((await importing()).store)).toBeUndefined();
  });

  it('are in a backup', async () => {
    const { store } = await importing(jsonFile(REQUESTS));
    const path = join(scratchFolder(), 'backup.db');
    writeBackup(store.$client.name, path);
    const backup = new Database(path);
    expect(backup.prepare('select sum(requests) from request_hours').pluck().get()).toBe(TRACED.length);
    backup.close();
  });

  it('lose the address of an erased requester or creator, and a sync does not bring it back', async () => {
    const bench = await syncBench(ROWS);
    await bench.sync();
    for (const address of ['caller@example.com', 'maker@example.com']) await erase(bench.context, address);
    await bench.sync(undefined, { full: true });
    expect(sum(hoursIn(bench.store), (hour) => hour.requests)).toBe(TRACED.length);
    expect(bytesOf(bench.store)).not.toMatch(/caller@|maker@/);
  });

  it("give the endpoint's creator to cost that was loaded before them", async () => {
    const context = testContext();
    const usage = usageRow(10, {
      workspace_id: '1',
      billing_origin_product: 'MODEL_SERVING',
      identity_metadata: {},
      usage_metadata: { endpoint_name: 'ranker' },
    });
    for (const rows of [[usage], ENTITIES]) await importPaths(context, [jsonFile(rows)]);
    expect(readCostReport(context.store, { by: 'owner' }).rows).toMatchObject([{ key: 'maker@example.com' }]);
  });
});

it('pools, their events and pipeline updates are the same by sync and from the export queries', async () => {
  const event = (instance_id, state, time, instance_pool_id = 'p') => ({
    workspace_id: '1',
    instance_pool_id,
    instance_id,
    state: `INSTANCE_${state}`,
    event_time: iso(time),
  });
  const slice = (start, end, cells = {}) => ({
    ...{
      workspace_id: '1',
      pipeline_id: 'mv',
      update_id: 'u',
      period_start_time: iso(start),
      period_end_time: iso(end),
    },
    ...{ trigger_details: { job_task: { job_id: '7', performance_target: 'STANDARD' } }, ...cells },
  });
  const rows = {
    'compute.instance_pools': [
      {
        workspace_id: '1',
        instance_pool_id: 'p',
        instance_pool_name: 'warm',
        change_time: iso(at(-200)),
        min_idle_instances: 1,
        azure_attributes: { availability: 'SPOT_AZURE' },
      },
    ],
    'compute.instance_events': [
      ...[event('a', 'READY', at(-200)), event('a', 'PLACED', at(-190)), event('a', 'READY', at(-100))],
      ...[event('b', 'LAUNCHING', at(3)), event('b', 'READY', at(3, 1)), event('b', 'PLACED', at(3, 2))],
      event('c', 'READY', at(4), null),
    ],
    'lakeflow.pipeline_update_timeline': [
      slice(at(0) - HOUR, at(0)),
      slice(at(0), at(0, 0, 20), { result_state: 'COMPLETED' }),
    ],
  };
  const bench = await syncBench(rows);
  await bench.sync();
  const imported = testContext();
  for (const [table, own] of Object.entries(rows)) await importPaths(imported, [jsonFile(await exported(table, own))]);

  for (const [{ store }, events] of [
    [bench, 5],
    [imported, 3],
  ]) {
    const activity = readActivity(store, WINDOW);
    expect(readDirectory(store).pool('1', 'p')).toMatchObject([
      { name: 'warm', minIdle: 1, availability: 'SPOT_AZURE' },
    ]);
    expect(activity.idleInstances(ref('pool', 'p'))).toEqual({
      since: at(0),
      spells: [
        { start: at(0), end: at(30), taken: false },
        { start: at(3, 1), end: at(3, 2), taken: true },
      ],
    });
    expect(activity.pipelineUpdates(ref('pipeline', 'mv'))).toMatchObject([
      { start: at(0) - HOUR, end: at(0, 0, 20), result: 'COMPLETED', jobId: '7', performanceTarget: 'STANDARD' },
    ]);
    expect(activity.pipelineUpdates(ref('pipeline', 'other'))).toEqual([]);
    expect(activity.pipelineUpdates(ref('pipeline', 'mv', { workspaceId: '2' }))).toBeNull();
    expect(readLoadedTables(store).find(({ table }) => table === 'compute.instance_events').rows).toBe(events);
  }
});

describe('the settings of endpoints, apps and warehouses', () => {
  const entity = { name: 'v1', entity_name: 'main.ml.ranker', scale_to_zero_enabled: false, workload_size: 'Small' };
  const secrets = {
    environment_vars: { KEY: 'hush' },
    external_model: { openai_config: { openai_api_key_plaintext: 'hush' } },
  };
  const SERVING = {
    ...{ id: 'e1', name: 'ranker', state: { ready: 'READY' }, tags: [{ key: 'env', value: 'dev' }] },
    ...{
      config: { served_entities: [{ ...entity, ...secrets }] },
      ai_gateway: { usage_tracking_config: { enabled: true } },
    },
  };
  const SEARCH = { id: 'v1', name: 'ranker', endpoint_status: { state: 'ONLINE' }, num_indexes: 0 };
  const APP = {
    id: 'a1',
    name: 'board',
    compute_status: { state: 'ACTIVE' },
    compute_size: 'LARGE',
    active_deployment: { env_vars: [{ value: 'hush' }] },
  };
  const WAREHOUSE = {
    ...{ id: 'w1', name: 'bi', cluster_size: '2X-Small', warehouse_type: 'PRO', enable_serverless_compute: true },
    ...{
      auto_stop_mins: 0,
      max_num_clusters: '3',
      tags: { custom_tags: [{ key: 'team', value: 'a' }] },
      jdbc_url: 'hush',
    },
  };
  const settingsOf = (store, ...about) => readLiveSettingsOf(store, { ref: ref(...about) })?.settings;

  it('are found by id or by name, the same by sync and from saved answers, and hold no secret', async () => {
    const bench = await syncBench();
    bench.warehouse.rest.resources.push(SERVING, SEARCH, APP, WAREHOUSE);
    await bench.sync();
    const imported = testContext();
    const answers = [SERVING, { endpoints: [SEARCH] }, [APP], { warehouses: [WAREHOUSE] }];
    await importPaths(
      imported,
      answers.map((answer) => fileWith(JSON.stringify(answer), 'answer.json')),
    );
    for (const { store, notices } of [bench, imported]) {
      for (const key of ['e1', 'ranker']) {
        expect(settingsOf(store, 'endpoint', key)).toMatchObject({
          ...{ state: 'READY', usageTracked: true, tags: { env: 'dev' } },
          served: [{ name: 'v1', scaleToZero: false, workloadSize: 'Small', minThroughput: null }],
        });
      }
      expect(settingsOf(store, 'endpoint', 'ranker', { product: 'VECTOR_SEARCH' })).toMatchObject({ indexes: 0 });
      for (const key of ['a1', 'board']) expect(settingsOf(store, 'app', key)).toMatchObject({ computeSize: 'LARGE' });
      expect(settingsOf(store, 'warehouse', 'w1')).toMatchObject({
        tags: { team: 'a' },
        warehouse: { type: 'SERVERLESS', size: '2X_SMALL', autoStopMinutes: 0, minClusters: null, maxClusters: 3 },
      });
      expect([bytesOf(store).includes('hush'), notices]).toEqual([false, []]);
    }
  });

  it('of a saved answer are not taken by name where another workspace has that name too', () => {
    const { store } = testContext();
    const usage = usageRow(1, { workspace_id: '2', usage_metadata: { endpoint_name: 'ranker' } });
    storeRows(store, { 'rest.settings': [{ rest_answer: SERVING }], 'billing.usage': [usage] });
    expect(['e1', 'ranker'].map((key) => settingsOf(store, 'endpoint', key)?.name)).toEqual(['ranker', undefined]);
  });

  it.each([403, 404])('cost a notice when a list answers %i, and the others are read', async (status) => {
    const bench = await syncBench();
    bench.warehouse.rest.resources.push(SERVING);
    bench.warehouse.addRoute(
      ({ url }, response) => /\/apps|vector/.test(url) && Boolean(response.writeHead(status).end()),
    );
    await bench.sync();
    expect(bench.notices).toEqual([
      expect.stringContaining(`vector search endpoints, apps (it answered HTTP ${status})`),
    ]);
    expect(settingsOf(bench.store, 'endpoint', 'e1')).toMatchObject({ served: [{ scaleToZero: false }] });
  });
});

describe('usage that was stored without its details', () => {
  const bare = usageRow(10, {
    billing_origin_product: 'INTERACTIVE',
    usage_metadata: {},
    ingestion_date: '2026-03-15',
  });
  const rich = { ...bare, usage_metadata: { notebook_id: '42' } };
  const workloadsIn = (store) => readCostReport(store, { by: 'workload' }).rows;
  const ONCE = [{ key: expect.stringMatching(/^notebook\..*42/), dbus: 10 }];

  it('gains them in a full sync, and keeps them when the catalog has fewer fields', async () => {
    const bench = await syncBench({ 'billing.usage': [bare] });
    await bench.sync();
    await bench.warehouse.sql('DELETE FROM billing.usage');
    await bench.warehouse.addRows({ 'billing.usage': [rich] });
    await bench.sync(undefined, { full: true });
    expect(workloadsIn(bench.store)).toMatchObject(ONCE);
    await bench.warehouse.sql(
      "ALTER TABLE billing.usage ALTER usage_metadata TYPE STRUCT(job_id VARCHAR) USING {'job_id': NULL}",
    );
    await bench.sync(undefined, { full: true });
    expect(workloadsIn(bench.store)).toMatchObject(ONCE);
  });

  it('gains them when its file is imported again', async () => {
    const context = testContext();
    for (const row of [bare, rich, bare]) await importPaths(context, [jsonFile([row])]);
    expect(workloadsIn(context.store)).toMatchObject(ONCE);
  });

  it('tells rows apart that differ only in a struct within a struct', async () => {
    const context = testContext();
    const rows = ['a', 'b'].map((name) => usageRow(1, { usage_metadata: { ai_gateway: { destination_model: name } } }));
    await importPaths(context, [fileWith(csvOf(rows))]);
    expect(context.store.$client.prepare("select context ->> 'model' from context_shapes").pluck().all()).toEqual([
      'a',
      'b',
    ]);
  });
});
