import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ALL_PURPOSE, billedStore, importRows, priceRow, setTeams, usageRow } from '@/e2e/fixtures/bill';
import { scratchFolder, testContext } from '@/e2e/fixtures/store';
import { DISCOUNTS } from '@/lib/cost/discounts';
import { erasureOf } from '@/lib/model/stand-in';
import { eraseAddresses } from '../access/erase-addresses';
import { openStore } from '../access/open-store';
import { restoreBackup } from '../access/restore-backup';
import { cachedQuery } from '../cache';
import { scopedStore } from '../scope';
import { saveSetting } from '../settings';
import { folderOf, inTransaction, type Store } from '../store';
import { readCostReport } from './cost-report';
import { readNodeCatalog } from './price-list';
import { refreshRollups } from './refresh-rollups';

const used = (dbus: number, team: string, day: string) => usageRow(dbus, { custom_tags: { team } }, `${day}T10:00:00Z`);

test('a reader sees every change that another connection makes, even half-way through a refresh', () => {
  const { store } = testContext();
  const reader = openStore(folderOf(store));
  const byTeam = (its = reader) => readCostReport(its, { by: 'team' }).rows.map(({ key, net }) => [key, net]);
  importRows(store, {
    'billing.list_prices': [priceRow(ALL_PURPOSE, 1)],
    'billing.usage': [used(1, 'a', '2026-02-01'), used(2, 'a', '2026-02-02'), used(4, 'b', '2026-02-20')],
  });
  const seen: number[] = [];
  refreshRollups(store, () => seen.push(readCostReport(reader, { by: 'team' }).total.cost));
  expect(seen).toEqual([1, 3, 7]);

  readCostReport(reader, { by: 'team' }).rows.pop();
  expect(byTeam()).toEqual([
    ['b', 4],
    ['a', 3],
  ]);
  expect(byTeam(scopedStore(reader, { teams: ['a'] }))).toEqual([['a', 3]]);

  saveSetting(store, DISCOUNTS, [{ on: 'everything', match: '', percent: 50, from: '2026-02-02', to: null }]);
  expect(byTeam()).toEqual([
    ['b', 2],
    ['a', 2],
  ]);
  setTeams(store, { fallbackTag: null });
  expect(byTeam()).toEqual([[null, 4]]);
  reader.$client.close();
});

const onJob = {
  usage_metadata: { job_id: '7', job_name: 'billed' },
  identity_metadata: { run_as: 'owner@example.com' },
};
const load = (rows: Parameters<typeof importRows>[1]) => (store: Store) => {
  importRows(store, rows);
  refreshRollups(store);
};
const costOf = (store: Store) => readCostReport(store).total.cost;
const labelBy = (by: 'job' | 'workspace' | 'owner') => (store: Store) => readCostReport(store, { by }).rows[0]?.label;
const renamed = { workspace_id: '1', job_id: '7', name: 'renamed', change_time: '2026-03-01T00:00:00Z' };
const erasure = erasureOf('owner@example.com', 'salt');
const readOffered = cachedQuery('offered node types', (store: Store) => readNodeCatalog(store).offered ?? []);

test.each([
  ['usage', load({ 'billing.usage': [usageRow(10)] }), costOf, 5.5, 11],
  [
    'a price',
    load({ 'billing.list_prices': [priceRow(ALL_PURPOSE, 2, { price_start_time: '2026-01-01T00:00:00Z' })] }),
    costOf,
    5.5,
    20,
  ],
  ['a job’s name', load({ 'lakeflow.jobs': [renamed] }), labelBy('job'), 'billed', 'renamed'],
  [
    'a workspace’s name',
    load({ 'access.workspaces_latest': [{ workspace_id: '1', workspace_name: 'main' }] }),
    labelBy('workspace'),
    '1',
    'main',
  ],
  [
    'a node type',
    load({ 'compute.node_types': [{ node_type: 'own', core_count: 4, memory_mb: 8192 }] }),
    (store: Store) => readOffered(store).length,
    0,
    1,
  ],
  [
    'an erasure',
    (store: Store) => eraseAddresses(store, [erasure]),
    labelBy('owner'),
    'owner@example.com',
    expect.stringMatching(/^erased-[a-z]+@example.com$/),
  ],
])('a cached answer follows %s', (_, change, read, before, after) => {
  const store = billedStore([usageRow(10, onJob)]);
  expect(read(store)).toBe(before);
  change(store);
  expect(read(store)).toEqual(after);
});

test('connections to one file share answers, even of one that has closed, but scopes and files do not', () => {
  let reads = 0;
  const read = cachedQuery('a count of reads', (_: Store) => [(reads += 1)]);
  const store = billedStore([usageRow(10, onJob)]);
  const first = openStore(folderOf(store));
  expect([read(first), costOf(first)]).toEqual([[1], 5.5]);
  first.$client.close();
  expect(read(store)).toEqual([1]);
  expect(labelBy('job')(store)).toBe('billed');
  expect(read(scopedStore(store, { teams: ['a'] }))).toEqual([2]);
  expect([read(testContext().store), read(testContext().store), read(store)]).toEqual([[3], [4], [1]]);
});

test('what was read in a transaction that failed is not answered again', () => {
  const store = billedStore([usageRow(10)]);
  const netAt = (percent: number) => {
    saveSetting(store, DISCOUNTS, [{ on: 'everything', match: '', percent, from: null, to: null }]);
    return readCostReport(store).total.net;
  };
  const fail = () => {
    throw new Error(`Undone at ${netAt(50)}`);
  };
  expect(() => inTransaction(store, fail)).toThrow('Undone at 2.75');
  expect(netAt(10)).toBe(4.95);
});

test('a restored store is not taken for the one that it replaced, though neither has a revision yet', () => {
  const folder = scratchFolder();
  const costAfterRestoring = (dbus: number) => {
    const backup = join(scratchFolder(), 'backup.db');
    const { $client: client } = billedStore([usageRow(dbus)]);
    client.exec(`delete from settings where key = 'cost-revision'`).prepare('vacuum into ?').run(backup);
    restoreBackup(folder, backup, 0);
    const restored = openStore(folder);
    const cost = costOf(restored);
    restored.$client.close();
    return cost;
  };
  expect([10, 20, 40].map(costAfterRestoring)).toEqual([5.5, 11, 22]);
});
