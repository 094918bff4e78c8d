// Holds sync and doctor to a real Apache Spark, behind the real driver. Run it with `npm run test:spark`.
import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { readCostReport } from '@/db/cost/cost-report';
import { readSyncStatus } from '@/db/ingest/sync-status';
import { sizingJson } from '@/db/reports/json';
import { saveSetting } from '@/db/settings';
import { folderOf, type Store } from '@/db/store';
import { readAllMinutes } from '@/e2e/fixtures/minutes';
import { speltOutRows } from '@/e2e/fixtures/spelt-out-rows';
import { analysisAsOf } from '@/jobs/analyze';
import { doctor } from '@/jobs/doctor';
import { importPaths } from '@/jobs/import/import-paths';
import { sync } from '@/jobs/sync';
import { UPKEEP_SCHEMAS } from '@/lib/ingest/databricks/schemas';
import { SYSTEM_TABLES } from '@/lib/ingest/tables';
import { scratchFolder, testContext } from '../fixtures/store';
import { NOW, sparkEstate, writeEstate, type Estate } from './spark-estate';
import { SLOW_MS, sparkWith } from './spark-warehouse';

const ESTATE = sparkEstate();

/** Where the store keeps each system table. */
const STORED_IN = {
  'billing.list_prices': ['prices'],
  'billing.usage': ['usage'],
  'access.workspaces_latest': ['workspaces'],
  'compute.clusters': ['clusters'],
  'compute.node_types': ['node_types'],
  'compute.node_timeline': ['minute_packs'],
  'lakeflow.jobs': ['jobs'],
  'lakeflow.job_run_timeline': ['job_run_slices'],
  'lakeflow.job_task_run_timeline': ['task_run_slices'],
  'lakeflow.pipelines': ['pipelines'],
  'lakeflow.pipeline_update_timeline': ['update_slices'],
  'compute.warehouses': ['warehouses'],
  'compute.warehouse_events': ['warehouse_events'],
  'query.history': ['query_hours', 'query_shapes'],
  'serving.served_entities': ['served_entities'],
  'serving.endpoint_usage': ['request_hours'],
  'compute.instance_pools': ['pools'],
  'compute.instance_events': ['instance_events'],
  'storage.predictive_optimization_operations_history': ['optimizations'],
};
const STORE_TABLES = Object.values(STORED_IN).flat();

const spark = sparkWith(ESTATE);

async function imported(estate: Estate) {
  const context = testContext(NOW);
  await importPaths(context, [writeEstate(scratchFolder(), estate)]);
  return context;
}

/** Spark and JavaScript add floats up in different orders. */
const rounded = (value: unknown) =>
  JSON.stringify(value, (_, item) => {
    if (typeof item === 'bigint') return String(item);
    return typeof item === 'number' && !Number.isInteger(item) ? Number(item.toPrecision(10)) : item;
  });

/** Without the numbers that are handed out in order of arrival. */
function storedRows(store: Store, table: string): object[] {
  // A file's rows are kept node by node, and reduced as they are read.
  if (table === 'minute_packs') return readAllMinutes(store);
  return speltOutRows(store, `select * from ${table}`, { bigints: true }).map((row) => ({
    ...row,
    load_id: undefined,
  }));
}

/** For each table that differs, how many rows each store has, and the first few that the other lacks. */
function differencesOf(...stores: [Store, Store]) {
  return STORE_TABLES.flatMap((table) => {
    const [ours, theirs] = stores.map((store) => storedRows(store, table).map(rounded).sort());
    if (ours.join() === theirs.join()) return [];
    const lacking = (rows: string[], others: Set<string>) => rows.filter((row) => !others.has(row)).slice(0, 2);
    return {
      table,
      rows: [ours.length, theirs.length],
      onlyOurs: lacking(ours, new Set(theirs)),
      onlyTheirs: lacking(theirs, new Set(ours)),
    };
  });
}

function conclusionsOf(context: ReturnType<typeof testContext>) {
  const cost = (['day', 'sku', 'workload', 'owner', 'team'] as const).map((by) =>
    readCostReport(context.store, { by }),
  );
  const analysis = analysisAsOf(context);
  return JSON.parse(rounded({ cost, findings: analysis.findings, sizing: sizingJson(context.store, analysis) }));
}

it.runIf(process.platform === 'linux')('Spark listens on loopback only', () => {
  const sockets = execFileSync('ss', ['-Hltnp'], { encoding: 'utf8' }).split('\n');
  const addresses = sockets
    .filter((line) => line.includes(`pid=${spark.server.pid},`))
    .map((line) => line.split(/\s+/)[3]);
  expect(addresses).toContainEqual(expect.stringContaining(`:${spark.server.port}`));
  expect(addresses.filter((address) => !/^(127\.0\.0\.1|\[::ffff:127\.0\.0\.1\]):/.test(address))).toEqual([]);
});

it('the comparison sees one missing row of any table, and one changed statement', { timeout: SLOW_MS }, async () => {
  expect(Object.keys(STORED_IN)).toEqual(SYSTEM_TABLES.map(({ name }) => name));
  const butOne: Estate = Object.fromEntries(
    Object.entries(ESTATE).map(([table, rows]) => [table, rows.toSpliced(rows.length >> 1, 1)]),
  );
  butOne['query.history'][0] = { ...butOne['query.history'][0], statement_text: 'SELECT changed FROM elsewhere' };
  const [whole, short] = [await imported(ESTATE), await imported(butOne)];
  expect(differencesOf(short.store, whole.store).map(({ table }) => table)).toEqual(STORE_TABLES);
});

describe.each([true, false])('with ANSI mode %s', (ansi) => {
  it('a sync equals an import of the same rows, and the next changes nothing', { timeout: SLOW_MS }, async () => {
    const env = await spark.connect(ansi);
    const division = await spark.bridge.run('SELECT 1 / 0').then(() => 'null', String);
    expect(division).toContain(ansi ? 'DIVIDE_BY_ZERO' : 'null');

    const [synced, expected] = [testContext(NOW), await imported(ESTATE)];
    const conclusions = conclusionsOf(expected);
    expect(STORE_TABLES.filter((table) => storedRows(expected.store, table).length === 0)).toEqual([]);
    expect(conclusions.findings).not.toEqual([]);
    expect(conclusions.sizing.workloads.filter(({ proposed }) => proposed)).not.toEqual([]);

    for (const round of ['first sync', 'next sync']) {
      await sync(synced, { env });
      expect(
        spark.bridge.statements.filter(({ error }) => error),
        round,
      ).toEqual([]);
      expect(differencesOf(synced.store, expected.store), round).toEqual([]);
      expect(readSyncStatus(synced.store)[0].reconciliation?.differences, round).toEqual([]);
      expect(conclusionsOf(synced), round).toEqual(conclusions);
    }
    expect(synced.notices).toEqual([]);
  });

  it('doctor finds every table readable, and lists a schema', { timeout: SLOW_MS }, async () => {
    const context = testContext(NOW);
    saveSetting(context.store, UPKEEP_SCHEMAS, ['spark_catalog.billing']);
    const env = { ...(await spark.connect(ansi)), BRICKWATCH_DATA_DIR: folderOf(context.store) };
    const checks = await doctor(env, context);
    expect(checks.filter(({ status }) => status === 'failed')).toEqual([]);
    expect(Object.fromEntries(checks.map(({ name, message }) => [name, message]))).toMatchObject({
      ...Object.fromEntries(SYSTEM_TABLES.map(({ name }) => [name, 'Readable.'])),
      'Schema spark_catalog.billing': 'Lists 2 tables.',
    });
  });
});
