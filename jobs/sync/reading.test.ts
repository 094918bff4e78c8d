import { expect, test } from 'vitest';
import { openStore } from '@/db/access/open-store';
import { readSetting, saveSetting } from '@/db/settings';
import { folderOf } from '@/db/store';
import { importRows, usageRow } from '@/e2e/fixtures/bill';
import { manyUsageRows, syncBench } from '@/e2e/warehouse/testing';
import { SERVED_AT } from '@/lib/base/settings/server-settings';
import { sync } from '../sync';

const usageReads = (warehouse) => warehouse.statements.filter(({ text }) => text.includes('to_json(custom_tags)'));
const rowsSent = (statements) => statements.reduce((rows, statement) => rows + statement.rowsSent, 0);
const cluster = (cells) => ({ workspace_id: '1', cluster_id: 'c', cluster_source: 'UI', ...cells });

test('two syncs nine hours apart each use a new session and close it, and the second changes nothing', async () => {
  const bench = await syncBench({ 'billing.usage': [usageRow(10)] });
  await bench.sync('2026-03-16T08:00:00Z');
  expect(await bench.sync('2026-03-16T17:00:00Z')).toMatch(/^Synced 0 new rows/);
  expect(bench.total()).toMatchObject({ dbus: 10, cost: 5.5 });
  expect(bench.warehouse.service.sessionsOpened).toBe(2);
  expect(bench.warehouse.service.sessions.size).toBe(0);
  expect(bench.notices).toEqual([]);
});

test('a retraction that is ingested weeks later lowers its own day, once', async () => {
  const february = '2026-02-03T10:00:00Z';
  const bench = await syncBench({
    'billing.usage': [usageRow(10, { record_id: 'a' }, february), usageRow(1, {}, '2026-03-20T01:00:00Z')],
  });
  await bench.sync('2026-03-20T12:00:00Z');
  const late = { record_id: 'a', ingestion_date: '2026-03-21' };
  await bench.warehouse.addRows({
    'billing.usage': [
      usageRow(-10, { ...late, record_type: 'RETRACTION' }, february),
      usageRow(8, { ...late, record_type: 'RESTATEMENT' }, february),
    ],
  });
  expect(await bench.sync('2026-03-21T12:00:00Z')).toMatch(/^Synced 2 new rows/);
  expect(await bench.sync('2026-03-21T18:00:00Z')).toMatch(/^Synced 0 new rows/);
  expect(bench.total({ from: '2026-02-03', to: '2026-02-03' }).dbus).toBe(8);
});

test.each(['honoured', 'refused', 'ignored'] as const)(
  'in Chicago, with session settings %s, a row at 02:00Z stays on its UTC day',
  async (sessionSettings) => {
    const bench = await syncBench({ 'billing.usage': [usageRow(10, {}, '2026-01-16T02:00:00Z')] }, { sessionSettings });
    await bench.sync();
    expect(bench.total({ from: '2026-01-16' }).dbus).toBe(10);
    expect(bench.store.$client.prepare('select start from usage').pluck().get()).toBe(Date.UTC(2026, 0, 16, 2));
    expect(bench.status().reconciliation).toMatchObject({ daysChecked: 1, differences: [] });
  },
);

test('the range comes from the data, however old, and takes in rows without an ingestion date', async () => {
  const rows = [usageRow(1, {}, '2021-05-01T10:00:00Z'), usageRow(2, { ingestion_date: null }, '2021-05-02T10:00:00Z')];
  const bench = await syncBench({ 'billing.usage': rows });
  await bench.sync();
  expect(bench.total().dbus).toBe(3);
});

test('ids and quantities keep all their digits', async () => {
  const bench = await syncBench({
    'billing.usage': [usageRow('12345678.123456789', { workspace_id: '9007199254740993' })],
  });
  await bench.sync();
  const stored = "select cast(quantity as text), context ->> 'workspaceId' from usage, context_shapes";
  expect(bench.store.$client.prepare(stored).raw().get()).toEqual(['12345678123456789', '9007199254740993']);
});

test('a routine sync reads only the days whose counts have changed, in tagged statements', async () => {
  const bench = await syncBench();
  await bench.warehouse.sql(manyUsageRows(43 * 24, 3600));
  await bench.sync();
  const { statements } = bench.warehouse;
  await bench.sync('2026-03-16T09:00:00Z');
  statements.length = 0;
  await bench.sync('2026-03-16T14:00:00Z');
  expect(usageReads(bench.warehouse)).toEqual([]);
  expect(statements.filter(({ text }) => /billing\.usage(?! WHERE \w+ >=)/.test(text))).toEqual([]);
  expect(new Set(statements.map(({ tags }) => tags))).toEqual(new Set(['application:brickwatch']));

  const [late, next] = [usageRow(1, {}, '2026-03-13T05:00:00Z'), usageRow(1, {}, '2026-03-16T05:00:00Z')];
  await bench.warehouse.addRows({ 'billing.usage': [late, next] });
  expect(await bench.sync('2026-03-16T20:00:00Z')).toMatch(/^Synced 2 new rows/);
  expect(usageReads(bench.warehouse).map(({ rowsSent }) => rowsSent)).toEqual([24 + 1, 1]);
});

test('of the runs, only the hour that has gained a row or a value is read again', async () => {
  const slice = (id, hour) => ({
    ...{ workspace_id: '1', job_id: id, run_id: id },
    ...{ period_start_time: `2026-03-15T${hour}:10:00Z`, period_end_time: `2026-03-15T${hour}:20:00Z` },
  });
  const runs = [slice('1', 10), slice('2', 11), slice('3', 12), slice('4', 13)];
  const bench = await syncBench({ 'billing.usage': [usageRow(1)], 'lakeflow.job_run_timeline': runs });
  await bench.sync();
  await bench.warehouse.addRows({ 'lakeflow.job_run_timeline': [slice('5', 10)] });
  await bench.warehouse.sql("UPDATE lakeflow.job_run_timeline SET run_name = 'named' WHERE job_id = '3'");
  bench.warehouse.statements.length = 0;
  await bench.sync('2026-03-16T14:00:00Z');
  const reads = bench.warehouse.statements.filter(({ text }) => text.includes('AS run_name'));
  expect(reads.map(({ rowsSent }) => rowsSent)).toEqual([2, 1]);
  const names = bench.store.$client.prepare('select run_name from job_run_slices order by job_id').pluck().all();
  expect(names).toEqual([null, null, 'named', null, null]);
});

test('a full sync reads everything again, and rows that the source has dropped stay', async () => {
  const bench = await syncBench({
    'billing.usage': [usageRow(1, { record_id: 'old' }), usageRow(2, {}, '2026-03-15T00:00:00Z')],
  });
  await bench.sync();
  await bench.warehouse.sql("DELETE FROM billing.usage WHERE record_id = 'old'");
  await bench.warehouse.addRows({ 'billing.usage': [usageRow(4, {}, '2024-01-01T00:00:00Z')] });
  await bench.sync('2026-03-16T09:00:00Z');
  expect(bench.total().dbus).toBe(3);
  await bench.sync('2026-03-16T10:00:00Z', { full: true });
  expect(bench.total().dbus).toBe(7);
});

test('a file and a sync of the same rows count once', async () => {
  const rows = [usageRow(10)];
  const bench = await syncBench({ 'billing.usage': rows });
  importRows(bench.store, { 'billing.usage': rows });
  await bench.sync();
  expect(bench.total().dbus).toBe(10);
  expect(bench.status().reconciliation!.differences).toEqual([]);
});

test('in a large table of versions, a deletion under an old change time is picked up', async () => {
  const version = { change_time: '2026-01-01T00:00:00Z' };
  const bench = await syncBench({ 'compute.clusters': [cluster(version)] });
  await bench.warehouse.sql(`INSERT INTO compute.clusters BY NAME SELECT '1' AS workspace_id, 'job-' || i AS cluster_id,
    'JOB' AS cluster_source, TIMESTAMPTZ '2026-03-15' - to_minutes(i * 100) AS change_time FROM range(1000) AS n(i)`);
  await bench.sync();
  await bench.warehouse.addRows({ 'compute.clusters': [cluster({ ...version, delete_time: '2026-03-16T09:00:00Z' })] });
  bench.warehouse.statements.length = 0;
  expect(await bench.sync('2026-03-24T14:00:00Z')).toMatch(/^Synced 1 new row\b/);
  expect(rowsSent(bench.warehouse.statements.filter(({ text }) => text.includes('AS cluster_source')))).toBe(1);
});

test('a row that cannot be understood is left out and reported, and the rest are kept', async () => {
  const bench = await syncBench({ 'billing.usage': [usageRow(10), usageRow(5, { sku_name: null })] });
  await bench.sync();
  expect(bench.total().dbus).toBe(10);
  expect(bench.table('billing.usage').message).toMatch(/Left out 1 row .* sku_name/);
  expect(bench.status().reconciliation!.differences).toMatchObject([
    { outcome: 'differs', sourceRows: 2, storedRows: 1 },
  ]);
});

test.each(['arrow', 'columns'] as const)('%s chunks larger than were asked for are all stored once', async (format) => {
  const bench = await syncBench({}, { format, rowsPerFetch: 12_000, polled: true });
  await bench.warehouse.sql(manyUsageRows(13_000, 1));
  await bench.sync();
  expect(bench.count('usage')).toBe(13_000);
  expect(rowsSent(usageReads(bench.warehouse))).toBe(13_000);
});

test('a setting is saved during a sync, and progress is shown', async () => {
  const bench = await syncBench({ 'billing.usage': [usageRow(10), usageRow(1)] });
  const pages = openStore(folderOf(bench.store));
  const progress = (label, done, total) => {
    if (label === 'Reading billing.usage' && total) saveSetting(pages, SERVED_AT, `${done} of ${total}`);
  };
  await sync({ ...bench.context, report: { ...bench.context.report, progress } }, { env: bench.warehouse.env });
  pages.$client.close();
  expect(readSetting(bench.store, SERVED_AT)).toBe('2 of 2');
});

test('statements that ran on no warehouse never leave it', async () => {
  const times = { start_time: '2026-03-15T10:00:00Z', end_time: '2026-03-15T10:01:00Z' };
  const history = [{ type: 'WAREHOUSE', warehouse_id: 'w' }, { type: 'SERVERLESS_COMPUTE' }, null].map(
    (compute, id) => ({
      ...times,
      statement_id: String(id),
      compute,
    }),
  );
  const bench = await syncBench({ 'billing.usage': [usageRow(10)], 'query.history': history });
  await bench.sync();
  // The one statement makes an hour and a shape.
  const reads = bench.warehouse.statements.filter(({ text }) => text.includes('text_key'));
  expect([reads.map(({ rowsSent }) => rowsSent), bench.count('query_hours')]).toEqual([[2], 1]);
});
