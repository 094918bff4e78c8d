import { expect, test } from 'vitest';
import { usageRow } from '@/e2e/fixtures/files';
import { readAllMinutes } from '@/e2e/fixtures/minutes';
import { storeRows, testContext } from '@/e2e/fixtures/store';
import { Row } from '@/lib/ingest/rows/row';
import { IMPORT_TABLES } from '@/lib/ingest/tables';
import { pendingChanges } from '../schema/loads';
import { minutePacks } from '../schema/minutes';
import { clusters, usage } from '../schema/sources';
import { startImport } from './imports';
import { RecordWriter } from './record-writer';
import { removeImport } from './remove-import';

const CLUSTER = { workspace_id: '7', cluster_id: 'c', change_time: '2026-03-01', cluster_source: 'UI' };
const MINUTE = { workspace_id: '7', cluster_id: 'c', minute_start: '2026-03-01', driver: true, nodes: 1 };
const ROWS = {
  'billing.usage': [usageRow()],
  'billing.list_prices': [{ sku_name: 'SKU', price_start_time: '2026-01-01', pricing: '{"default":"0.55"}' }],
  'compute.clusters': [CLUSTER],
  'compute.node_timeline_by_minute': [{ ...MINUTE, cpu_avg: '43.783' }],
};

function importRows(store, rowsByTable): number {
  const id = startImport(store, 'rows', 0);
  const writer = new RecordWriter(store, id);
  for (const table of IMPORT_TABLES) {
    const records = (rowsByTable[table.name] ?? []).flatMap((cells) => table.parse(new Row(cells)));
    writer.write(table.kind, records);
  }
  writer.flush();
  return id;
}

/** What a second load leaves for the rollups to redo. */
function changesAfter(first, second, rowsByTable) {
  const { store } = testContext();
  first(store, ROWS);
  store.delete(pendingChanges).run();
  second(store, rowsByTable);
  const changes = store.select().from(pendingChanges).all();
  return { store, changed: changes.map(({ subject }) => subject) };
}

test.each([
  ['a sync after a sync', storeRows, storeRows],
  ['a sync after an import', importRows, storeRows],
  ['an import after an import', importRows, importRows],
  ['an import after a sync', storeRows, importRows],
])('the same rows in %s change nothing', (_, first, second) => {
  expect(changesAfter(first, second, ROWS).changed).toEqual([]);
});

test('rows that a sync has found unchanged outlive the undo of their import', () => {
  const { store } = testContext();
  const ids = [importRows(store, ROWS), importRows(store, ROWS)];
  storeRows(store, ROWS);
  for (const id of ids) removeImport(store, id);
  expect([usage, clusters, minutePacks].map((table) => store.select().from(table).all().length)).toEqual([1, 1, 1]);
});

test('neither an empty column that the file left out nor the last digit of an average is a change', () => {
  const { store, changed } = changesAfter(importRows, storeRows, {
    'compute.clusters': [{ ...CLUSTER, policy_id: null }],
    'compute.node_timeline_by_minute': [{ ...MINUTE, cpu_avg: '43.782999999999994' }],
  });
  expect(changed).toEqual([]);
  expect(store.select().from(clusters).all()).toMatchObject([{ policyKnown: true }]);
  expect(readAllMinutes(store)).toMatchObject([{ cpuAvg: 43.783 }]);
});

test.each([
  ['day', { 'billing.usage': [usageRow({ usage_quantity: '10.500000001' })] }],
  ['cluster', { 'compute.clusters': [{ ...CLUSTER, owned_by: 'owner@example.com' }] }],
])('a sync that differs from the file marks the %s', (subject, rows) => {
  expect(changesAfter(importRows, storeRows, rows).changed).toEqual([subject]);
});

test('a record that stands on both sides of midnight in one batch counts once, as the later row has it', () => {
  const { store } = testContext();
  const times = ['2026-03-02T01:00:00Z', '2026-03-01T23:00:00Z'];
  importRows(store, { 'billing.usage': times.map((time) => usageRow({ usage_start_time: time })) });
  expect(store.select().from(usage).all()).toMatchObject([{ day: '2026-03-01' }]);
});

test('task slices whose ids differ only in spelling are different rows', () => {
  const { store } = testContext();
  const ids = ['7', '07', '7a', '-7', '0', 'a', 'b', '9223372036854775807', '9223372036854775808'];
  const times = { period_start_time: '2026-03-01T10:00:00Z', period_end_time: '2026-03-01T10:05:00Z' };
  const slices = ids.map((id) => ({ workspace_id: '7', job_id: '8', run_id: id, ...times }));
  storeRows(store, { 'lakeflow.job_task_run_timeline': [...slices, ...slices] });
  expect(store.$client.prepare('select task_run_id from task_run_slices order by rowid').pluck().all()).toEqual(ids);
});
