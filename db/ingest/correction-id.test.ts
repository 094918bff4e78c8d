import fc from 'fast-check';
import { expect, test } from 'vitest';
import { billedStore, importRows, usageRow } from '@/e2e/fixtures/bill';
import { readCostReport } from '../cost/cost-report';
import { refreshRollups } from '../cost/refresh-rollups';
import { readFocusTable } from '../reports/focus-table';
import { removeImport } from './remove-import';

/** One record that is restated to each quantity in turn, a day apart. Null is a retraction alone. */
function history(first: number, restated: (number | null)[], start = '2026-02-10T23:00:00Z') {
  const row = (quantity, record_type, turn) =>
    usageRow(quantity, { record_id: 'a', record_type, ingestion_date: `2026-02-${11 + turn}` }, start);
  return [
    row(first, 'ORIGINAL', 0),
    ...restated.flatMap((quantity, turn) => [
      row(-[first, ...restated][turn], 'RETRACTION', turn + 1),
      ...(quantity === null ? [] : [row(quantity, 'RESTATEMENT', turn + 1)]),
    ]),
  ];
}

function dbusAfter(...loads) {
  const store = billedStore([]);
  for (const rows of loads) importRows(store, { 'billing.usage': rows });
  refreshRollups(store);
  return readCostReport(store).total.dbus;
}

const undated = (rows) => rows.map((row) => ({ ...row, ingestion_date: null }));

test.each([
  [[8, 5], 5],
  [[8, null], 0],
  [[10, 5], 5],
])('10 DBUs restated to %j are %d', (restated, dbus) => {
  expect(dbusAfter(history(10, restated))).toBe(dbus);
});

test('the last restatement stands, in any order of loads and with any repeats', () => {
  const loads = fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 1, maxLength: 4 }).chain((restated) => {
    const rows = history(2, restated);
    const all = fc.shuffledSubarray(rows, { minLength: rows.length });
    return fc.tuple(fc.constant(restated.at(-1)), fc.shuffledSubarray(rows), all, fc.shuffledSubarray(rows));
  });
  fc.assert(
    fc.property(loads, ([last, ...rows]) => void expect(dbusAfter(...rows)).toBe(last)),
    { numRuns: 25 },
  );
});

test('a copy without ingestion dates, with rounded quantities or on the next day adds nothing', () => {
  const rows = history(10, [8.004, 5]);
  for (const copy of [undated(rows), history(10, [8, 5]), history(10, [8.004, 5], '2026-02-11T00:00:00Z')]) {
    expect([dbusAfter(rows, copy), dbusAfter(copy, rows)]).toEqual([5, 5]);
  }
});

test('undoing the first correction leaves the second, which a repeat still finds', () => {
  const [original, ...corrections] = history(10, [8, 5]);
  const store = billedStore([original]);
  const first = importRows(store, { 'billing.usage': corrections.slice(0, 2) });
  importRows(store, { 'billing.usage': corrections.slice(2) });
  removeImport(store, first);
  importRows(store, { 'billing.usage': corrections });
  refreshRollups(store);
  expect(readCostReport(store).total.dbus).toBe(5);
});

test('the FOCUS export gives each row Databricks’ id', () => {
  const { titles, rows } = readFocusTable(billedStore(history(10, [8, 5])), {});
  const at = titles.indexOf('x_RecordId');
  expect([...rows].map((row) => row[at])).toEqual(['a', 'a', 'a', 'a', 'a']);
});
