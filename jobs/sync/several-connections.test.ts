import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readSyncStatus } from '@/db/ingest/sync-status';
import { readWorkspaceCoverage } from '@/db/ingest/workspace-coverage';
import { usageRow } from '@/e2e/fixtures/bill';
import { scratchFolder } from '@/e2e/fixtures/store';
import { syncBench, testWarehouse } from '@/e2e/warehouse/testing';

const BILL = ['1', '2', '3'].map((id) => usageRow(10, { workspace_id: id }));

function region(workspaceId: string, usage) {
  const cluster = { workspace_id: workspaceId, cluster_id: 'c', cluster_source: 'UI', change_time: '2026-01-01' };
  return { 'billing.usage': usage, 'compute.clusters': [cluster] };
}

async function twoRegions(westBill = BILL) {
  const bench = await syncBench(region('1', BILL));
  const [east, west] = [bench.warehouse, await testWarehouse(region('2', westBill))];
  const file = join(scratchFolder(), 'databrickscfg');
  const profiles = Object.entries({ east, west }).map(
    ([name, { env }]) => `[${name}]\nhost = ${env.DATABRICKS_HOST}\ntoken = ${env.DATABRICKS_TOKEN}\n`,
  );
  writeFileSync(file, profiles.join('\n'));
  const env = { ...east.env, DATABRICKS_CONFIG_FILE: file, BRICKWATCH_PROFILES: 'east, west' };
  return { ...bench, east, west, syncBoth: () => bench.sync(undefined, { env }) };
}

test('billing is read and counted once, and a workspace that no connection covers is shown as such', async () => {
  const bench = await twoRegions();
  await bench.syncBoth();
  expect(bench.west.statements.filter(({ text }) => text.includes('to_json(custom_tags)'))).toEqual([]);
  await bench.syncBoth();
  expect(bench.total()).toMatchObject({ dbus: 30, cost: 16.5 });
  expect(bench.notices).toEqual([]);
  expect(readWorkspaceCoverage(bench.store)).toMatchObject([
    { workspaceId: '3', connections: [] },
    { workspaceId: '1', connections: ['east'] },
    { workspaceId: '2', connections: ['west'] },
  ]);
});

test('two accounts add up, and each is reconciled with its own rows', async () => {
  const bench = await twoRegions([usageRow(5, { account_id: 'other', workspace_id: '4' })]);
  await bench.syncBoth();
  await bench.syncBoth();
  expect(bench.total().dbus).toBe(35);
  expect(readSyncStatus(bench.store).map((it) => it.reconciliation!.differences)).toEqual([[], []]);
});

test('one failing connection fails the sync, but does not lose the other', async () => {
  const bench = await twoRegions();
  bench.east.gateway.tokens.clear();
  await expect(bench.syncBoth()).rejects.toThrow(/^\[east\] Databricks refused the credentials/);
  expect(bench.total().cost).toBe(16.5);
  expect(readSyncStatus(bench.store).map(({ name, error }) => [name, error !== null])).toEqual([
    ['east', true],
    ['west', false],
  ]);
});

test('billing need be granted to only one of them', async () => {
  const bench = await twoRegions();
  bench.east.deny('billing.usage');
  await bench.syncBoth();
  expect(bench.total().dbus).toBe(30);
  expect(bench.notices).toEqual([expect.stringMatching(/^\[east\] system.billing.usage is not granted/)]);
});

test('a connection that is no longer set leaves the status', async () => {
  const bench = await twoRegions();
  await bench.syncBoth();
  await bench.sync();
  expect(readSyncStatus(bench.store).map(({ origin }) => origin)).toEqual([bench.east.env.DATABRICKS_HOST]);
});
