import fc from 'fast-check';
import { expect, it } from 'vitest';
import { foldStatements, queryActivity, statementRow, testSqlWarehouse } from '@/e2e/fixtures/activity';
import { at, WINDOW } from '@/e2e/fixtures/workloads';
import { sum } from '@/lib/base/collections';
import { toCents } from '@/lib/base/money';
import { runningHours, workedHours } from './hour-parts';
import { spendersBy, spendingOf, tagKeysOf } from './spenders';

function spending(bill, rows, use = {}, hours = foldStatements(rows).hours) {
  const warehouse = testSqlWarehouse(bill);
  const used = queryActivity(rows, use).warehouseUse(warehouse.ref);
  return spendingOf(warehouse, used, hours, workedHours(warehouse, used, runningHours(warehouse, used, hours, WINDOW)));
}
const costs = (spent, key) => spendersBy(spent, key).map(({ name, cost }) => [name, cost]);
const by = (user, cells = {}) => ({ executed_by: user, statement_text: `SELECT ${user}`, ...cells });
/** One hour of $6. */
const HOUR_UP = [[at(3, 10), 12]];

it('splits the busy half of an hour by task time, and keeps idle time and unknown days apart', () => {
  const rows = [
    statementRow(
      at(3, 10),
      1800,
      by('a', { query_source: { dashboard_id: 'd' }, query_tags: { '@@dbt_model_name': 'orders' } }),
    ),
    statementRow(at(3, 10), 900, by('b', { client_application: 'Tableau' })),
  ];
  const spent = spending([[at(1), 2], ...HOUR_UP], rows, { history: { start: at(3), end: at(30) } });
  const time = [
    ['Idle time', 3],
    ['Days without query history', 1],
  ];
  expect(costs(spent, 'user')).toEqual([['a', 2], ['b', 1], ...time]);
  expect(costs(spent, 'source')).toEqual([['Dashboard d', 2], ['Not from a dashboard, alert or job', 1], ...time]);
  expect(costs(spent, 'client')).toEqual([['Tableau', 1], ['No client named', 2], ...time]);
  expect(tagKeysOf(spent)).toEqual(['@@dbt_model_name']);
  expect(costs(spent, 'tag:@@dbt_model_name')).toEqual([['orders', 2], ['Without this tag', 1], ...time]);
  expect(costs(spent, 'tag:constructor')).toEqual([['Without this tag', 3], ...time]);
});

it('takes the pauses between short queries for idle time', () => {
  // 120 queries of 3 seconds run for a tenth of the hour.
  const rows = Array.from({ length: 120 }, (_, index) => statementRow(at(3, 10) + index * 30_000, 3, by('a')));
  expect(costs(spending(HOUR_UP, rows), 'user')).toEqual([
    ['a', 0.6],
    ['Idle time', 5.4],
  ]);
});

it.each([0, null])(
  'gives nothing to a statement that only waited, with a task time of %j',
  (total_task_duration_ms) => {
    const waited = by('b', { total_task_duration_ms, waiting_at_capacity_duration_ms: 1_800_000 });
    const rows = [statementRow(at(3, 10), 1800, by('a')), statementRow(at(3, 10), 1800, waited)];
    expect(costs(spending(HOUR_UP, rows), 'user')).toEqual([
      ['a', 3],
      ['b', 0],
      ['Idle time', 3],
    ]);
  },
);

it('names nobody for hours that were stored without callers, and counts an hour read twice once', () => {
  const rows = [statementRow(at(3, 10), 900, by('a')), statementRow(at(3, 10, 15), 900, by('a'))];
  const { hours } = foldStatements(rows);
  const old = hours.map((hour) => ({ ...hour, callers: null }));
  expect(costs(spending(HOUR_UP, rows, {}, old), 'user')[0]).toEqual(['Queries stored without their caller', 3]);
  const twice = [...foldStatements(rows.slice(1)).hours, ...hours];
  expect(spendersBy(spending(HOUR_UP, rows, {}, twice), 'user')[0]).toMatchObject({ runs: 2, cost: 3 });
});

it('adds up to the charge to the cent, however it is split', () => {
  const user = fc.constantFrom('a', 'b', 'Idle time', null);
  const statements = fc.array(fc.tuple(fc.nat(300), fc.nat(9000), user, user), { maxLength: 20 });
  fc.assert(
    fc.property(
      statements,
      fc.array(fc.integer({ min: 1, max: 4000 }), { minLength: 1, maxLength: 8 }),
      (runs, cents) => {
        const rows = runs.map(([minute, seconds, name, client]) =>
          statementRow(at(3, 0, minute), seconds, by(name, { client_application: client })),
        );
        const spent = spending(
          cents.map((amount, hour) => [at(3, hour), amount / 50]),
          rows,
        );
        for (const key of ['user', 'source', 'client', 'tag:x'] as const) {
          const parts = spendersBy(spent, key);
          expect(sum(parts, ({ cost }) => toCents(cost))).toBe(sum(cents, Number));
          expect(parts.every(({ cost }) => cost >= 0)).toBe(true);
        }
      },
    ),
  );
});
