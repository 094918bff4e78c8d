// Sums outlive the rows that Databricks drops, and the setting and connection that made them.
import { expect, test } from 'vitest';
import { readSummaryNotice } from '@/db/cost/summarized-days';
import { readUnreadBefore } from '@/db/ingest/unread-history';
import { importRows, usageRow } from '@/e2e/fixtures/bill';
import { syncBench, testWarehouse } from '@/e2e/warehouse/testing';

const SLOW = { timeout: 120_000 };
const OLD = '2026-01-10';
const SUMMING = /AS summed_quantity/;

/** Powers of two, so that a total tells which rows are in it. */
const oldRows = () => [1, 2, 4, 8].map((dbus, hour) => usageRow(dbus, {}, `${OLD}T0${hour}:00:00Z`));
const newRow = () => usageRow(1000, {}, '2026-03-15T10:00:00Z');
const late = (ingestion_date: string, ...quantities: number[]) => ({
  'billing.usage': quantities.map((dbus) =>
    usageRow(dbus, { ingestion_date, record_type: dbus < 0 ? 'RETRACTION' : 'RESTATEMENT' }, `${OLD}T03:00:00Z`),
  ),
});
const dropBefore = (hour: number) => `DELETE FROM billing.usage WHERE usage_start_time < '${OLD} 0${hour}:00:00+00'`;

async function summedBench(rows = oldRows()) {
  const bench = await syncBench({ 'billing.usage': [...rows, newRow()] });
  return {
    ...bench,
    syncAs: (history: string, day = '2026-03-16', env = bench.warehouse.env) =>
      bench.sync(`${day}T08:00:00Z`, { env: { ...env, BRICKWATCH_HISTORY: history } }),
    oldDbus: () => bench.total({ to: OLD }).dbus,
  };
}

test.each([
  ['summed', 1],
  ['summed', 2],
  ['summed', 4],
  ['detailed', 2],
])('with %s history, corrections count on a summed day that has lost %i rows', SLOW, async (history, lost) => {
  const { warehouse, syncAs, oldDbus } = await summedBench();
  await syncAs('summed');
  await warehouse.sql(dropBefore(lost));
  await warehouse.addRows(late('2026-03-17', -8, 16));
  await syncAs(history, '2026-03-17');
  expect(oldDbus()).toBe(1 + 2 + 4 + 16);

  // One more under the same ingestion date, and one under the next.
  await warehouse.addRows(late('2026-03-17', 32));
  await warehouse.addRows(late('2026-03-18', 64));
  await syncAs(history, '2026-03-18');
  expect(oldDbus()).toBe(1 + 2 + 4 + 16 + 32 + 64);

  await warehouse.sql(dropBefore(4));
  await warehouse.addRows(late('2026-03-30', 128));
  await syncAs(history, '2026-03-30');
  warehouse.statements.length = 0;
  await syncAs(history, '2026-04-09');
  expect(oldDbus()).toBe(1 + 2 + 4 + 16 + 32 + 64 + 128);
  expect(warehouse.statements.filter(({ text }) => SUMMING.test(text))).toEqual([]);
});

test('sums that stay for an unreadable row take corrections after the setting is turned off', SLOW, async () => {
  const { warehouse, syncAs, oldDbus } = await summedBench([...oldRows(), usageRow(1e12, {}, `${OLD}T05:00:00Z`)]);
  await syncAs('summed');
  await syncAs('detailed');
  await warehouse.addRows(late('2026-03-17', -8, 16));
  await syncAs('detailed', '2026-03-17');
  expect(oldDbus()).toBe(1 + 2 + 4 + 16);
});

test('the rows of another connection to the account take over from the sums', SLOW, async () => {
  const rows = oldRows();
  const { store, syncAs, oldDbus } = await summedBench(rows);
  await syncAs('summed');
  const other = await testWarehouse({ 'billing.usage': rows });
  await other.addRows({ 'billing.usage': [newRow(), ...late('2026-03-17', -8, 16)['billing.usage']] });
  await syncAs('detailed', '2026-03-17', other.env);
  expect([oldDbus(), readSummaryNotice(store)]).toEqual([1 + 2 + 4 + 16, null]);
});

test('sums do not displace an import that has rows which Databricks has dropped', SLOW, async () => {
  const rows = oldRows();
  const { warehouse, store, syncAs, oldDbus } = await summedBench(rows.slice(1));
  importRows(store, { 'billing.usage': rows });
  await syncAs('summed');
  expect(oldDbus()).toBe(1 + 2 + 4 + 8);
  await warehouse.addRows(late('2026-03-17', -8, 16));
  await syncAs('summed', '2026-03-17');
  expect(oldDbus()).toBe(1 + 2 + 4 + 16);
});

test('history stays unread when its connection gives way to one that cannot read the bill', SLOW, async () => {
  const { warehouse, store, syncAs } = await summedBench();
  warehouse.fail({ on: 'ExecuteStatement', statement: SUMMING, with: { http: 403 } });
  await expect(syncAs('summed')).rejects.toThrow(/403/);
  const cluster = { workspace_id: '1', cluster_id: 'new', change_time: '2026-03-15T00:00:00Z' };
  const other = await testWarehouse({ 'compute.clusters': [cluster] });
  other.deny('billing.usage');
  await expect(syncAs('summed', '2026-03-16', other.env)).rejects.toThrow(/billing\.usage/);
  // 35 days, of which the last is 15 March.
  expect(readUnreadBefore(store)).toBe('2026-02-09');
});
