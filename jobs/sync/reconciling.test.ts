import fc from 'fast-check';
import { expect, test } from 'vitest';
import { usageRow } from '@/e2e/fixtures/bill';
import { syncBench } from '@/e2e/warehouse/testing';

const on = (day: string, quantity: number | string, cells = {}) => usageRow(quantity, cells, `${day}T10:00:00Z`);

async function synced() {
  const bench = await syncBench({ 'billing.usage': [on('2026-03-01', 1, { record_id: 'a' }), on('2026-03-15', 2)] });
  await bench.sync('2026-03-16T08:00:00Z');
  return bench;
}

test('a row that came under an old ingestion date is found, and its day is fetched again', async () => {
  const bench = await synced();
  await bench.warehouse.addRows({ 'billing.usage': [on('2026-03-01', 4)] });
  await bench.sync('2026-03-16T14:00:00Z');
  expect(bench.total().dbus).toBe(7);
  expect(bench.status().reconciliation).toMatchObject({
    allDays: false,
    from: '2026-02-09',
    cutoff: '2026-03-15',
    differences: [{ day: '2026-03-01', outcome: 'repaired', sourceRows: 2, storedQuantity: 5, rowsAdded: 1 }],
  });
  expect(bench.notices).toEqual([expect.stringMatching(/Fetched again, and now equal: 1 Mar 2026\./)]);
});

test('a row that is corrected twice under its own id agrees with the warehouse', async () => {
  const bench = await synced();
  const corrected = (quantity, record_type, ingestion_date) =>
    on('2026-03-01', quantity, { record_id: 'a', record_type, ingestion_date });
  await bench.warehouse.addRows({
    'billing.usage': [
      corrected(-1, 'RETRACTION', '2026-03-16'),
      corrected(8, 'RESTATEMENT', '2026-03-16'),
      corrected(-8, 'RETRACTION', '2026-03-17'),
      corrected(5, 'RESTATEMENT', '2026-03-17'),
    ],
  });
  await bench.sync('2026-03-18T08:00:00Z');
  await bench.sync('2026-03-18T14:00:00Z');
  expect(bench.total().dbus).toBe(7);
  expect(bench.status().reconciliation!.differences).toEqual([]);
});

test('days before the last 35 wait for the weekly check, which skips those over 360 days old', async () => {
  const bench = await synced();
  // 360 and 361 days before 23 March 2026.
  await bench.warehouse.addRows({
    'billing.usage': [on('2026-02-08', 10), on('2025-03-28', 20), on('2025-03-27', 40)],
  });
  await bench.sync('2026-03-22T08:00:00Z');
  expect(bench.total().dbus).toBe(3);
  await bench.sync('2026-03-23T08:00:00Z');
  expect(bench.total().dbus).toBe(33);
  expect(bench.status().reconciliation).toMatchObject({ allDays: true, from: '2025-03-28' });
});

test.each([
  ["DELETE FROM billing.usage WHERE record_id = 'a'", 'store-has-more'],
  ["UPDATE billing.usage SET usage_quantity = 0.5 WHERE record_id = 'a'", 'differs'],
])('it only ever adds rows: %s', async (change, outcome) => {
  const bench = await synced();
  await bench.warehouse.sql(change);
  await bench.sync('2026-03-16T14:00:00Z');
  expect(bench.total().dbus).toBe(3);
  expect(bench.status().reconciliation!.differences).toMatchObject([{ day: '2026-03-01', outcome, storedQuantity: 1 }]);
});

test('rows ingested after the cut-off that the sync read are no difference', async () => {
  const bench = await synced();
  await bench.warehouse.addRows({ 'billing.usage': [on('2026-03-15', 4, { ingestion_date: '2026-03-17' })] });
  // The new row shows only to the reconciling statement, as if it had arrived just before it.
  await bench.warehouse.sql(`ALTER TABLE billing.usage RENAME TO all_usage;
    CREATE VIEW billing.usage AS FROM lake.billing.all_usage WHERE ingestion_date < '2026-03-17' OR current_query() LIKE '%SUM(%'`);
  await bench.sync('2026-03-17T14:00:00Z');
  expect(bench.total().dbus).toBe(3);
  expect(bench.status().reconciliation).toMatchObject({ cutoff: '2026-03-15', differences: [] });
});

test('quantities of 18 decimal places, with or without a workspace, agree exactly', async () => {
  const fractions = fc.sample(fc.bigInt(0n, 10n ** 18n - 1n), 200).map((digits) => String(digits).padStart(18, '0'));
  const rows = [...fractions, '0000000005', '0000000004999'].flatMap((fraction, index) => [
    on('2026-03-01', `${index}.${fraction}`, { workspace_id: index % 2 ? null : '1' }),
    on('2026-03-02', `-${index}.${fraction}`),
  ]);
  const bench = await syncBench({ 'billing.usage': rows });
  await bench.sync();
  expect(bench.status().reconciliation).toMatchObject({ daysChecked: 2, differences: [] });
});
