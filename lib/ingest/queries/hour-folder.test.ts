import fc from 'fast-check';
import { expect, it } from 'vitest';
import { foldStatements, statementRow, testSqlWarehouse } from '@/e2e/fixtures/activity';
import { at } from '@/e2e/fixtures/workloads';
import { sum } from '@/lib/base/collections';
import { HOUR } from '@/lib/base/time';
import { splitCost } from '@/lib/workloads/warehouse/cost-split';
import { busySpells } from '@/lib/workloads/warehouse/spells';
import { Row } from '../rows/row';
import { queryHistoryTable } from '../tables/query-history';
import { HourFolder, type HourPart } from './hour-folder';

const BILL = testSqlWarehouse([0, 1, 2, 3, 4].map((hour) => [at(1, hour), 20])).bill;
const statements = fc
  .uniqueArray(fc.tuple(fc.nat(3 * 3600), fc.integer({ min: 1, max: 5000 }), fc.nat(3)), {
    minLength: 1,
    selector: ([start]) => start,
  })
  .map((all) =>
    all.map(([start, seconds, table]) =>
      statementRow(at(1) + start * 1000, seconds, { statement_text: `SELECT a FROM t${table}` }),
    ),
  );

it('splits exactly the cost of the hours with queries, whatever the order and the repeats', () => {
  fc.assert(
    fc.property(statements, (rows) => {
      const { hours } = foldStatements(rows);
      const busy = BILL.filter(({ start, end }) =>
        rows.some((row) => Date.parse(row.start_time) < end && Date.parse(row.end_time) > start),
      );
      expect(sum(splitCost(hours, BILL), ({ cost }) => cost)).toBeCloseTo(10 * busy.length, 6);
      expect(foldStatements([...rows, ...rows].reverse()).hours).toEqual(expect.arrayContaining(hours));
    }),
  );
});

it('counts an hour that was read in part and then whole once', () => {
  const rows = [0, 10, 20].map((minute) => statementRow(at(1, 0, minute), 60));
  const hours = [...foldStatements(rows.slice(0, 2)).hours, ...foldStatements(rows).hours];
  expect(splitCost(hours, BILL)).toMatchObject([{ runs: 3, cost: 10 }]);
  expect(busySpells(hours)).toHaveLength(3);
});

it('keeps a crowded hour small, and its task time whole', () => {
  const rows = Array.from({ length: 400 }, (_, index) =>
    statementRow(at(1) + index * 1000, 1, { statement_text: `SELECT a FROM t${index}` }),
  );
  const { hours, shapes } = foldStatements(rows);
  expect(hours).toMatchObject([{ busy: [[0, 400]] }]);
  expect(shapes).toHaveLength(100);
  expect(splitCost(hours, BILL)[0].cost).toBeCloseTo(10 / 400, 9);
});

const crowd = (length, cellsOf) =>
  foldStatements(
    Array.from({ length }, (_, index) =>
      statementRow(at(1) + index * 1000, 1 + (index % 50), { statement_id: `s${index}`, ...cellsOf(index) }),
    ),
  ).hours[0];

it('keeps a crowd of callers small, with their task time whole and Brickwatch among them', () => {
  const own = { query_tags: { application: 'brickwatch' } };
  const { callers } = crowd(500, (index) => (index === 0 ? own : { executed_by: `${index}@example.com` }));
  expect(callers).toHaveLength(101);
  expect([callers[0].tags, callers[100]]).toMatchObject([own.query_tags, { others: true, user: null, runs: 400 }]);
  expect(sum(callers, ({ taskMs }) => taskMs[0])).toBe(10 * 1275 * 1000);
});

it('lets no tag that is new for each statement crowd out a team or a dbt model', () => {
  const tagsOf = (index) => ({ request: `r${index}`, team: 'bi', '@@dbt_model_name': `model_${index % 50}` });
  const { callers } = crowd(500, (index) => ({ query_tags: tagsOf(index) }));
  expect(callers).toHaveLength(50);
  expect(callers[0]).toMatchObject({ runs: 10 });
  expect(callers[0].tags).toEqual({ team: 'bi', '@@dbt_model_name': 'model_49' });
});

it('keeps the load of a crowded hour small, and its extremes whole', () => {
  const { load } = crowd(3000, (index) => ({ total_task_duration_ms: index ** 2, spilled_local_bytes: index % 100 }));
  expect(load.groups.length).toBeLessThanOrEqual(60);
  expect([sum(load.groups, ({ runs }) => runs), sum(load.groups, ({ spilled }) => spilled)]).toEqual([3000, 2970]);
  expect(Math.max(...load.groups.map(({ taskMs }) => taskMs))).toBe(2999 ** 2);
  expect(sum(load.slots, ([, , , taskMs]) => taskMs) / ((2999 * 3000 * 5999) / 6)).toBeCloseTo(1, 6);
});

it('gives the same hours and texts from the disk as from memory, in any order', () => {
  const inOrder = (records) => records.map((record) => JSON.stringify(record)).sort();
  fc.assert(
    fc.property(statements, fc.nat(3000), (rows, held) => {
      const folder = new HourFolder(held);
      for (const cells of rows.toReversed()) folder.add(queryHistoryTable.parse(new Row(cells))[0] as HourPart);
      const found = inOrder([...folder.hours(), ...folder.shapes()]);
      folder.close();
      const { hours, shapes } = foldStatements(rows);
      expect(found).toEqual(inOrder([...hours, ...shapes]));
    }),
  );
});

it('gives a statement the crowd that it ran in, and each slot its work', () => {
  // Two cores from 2 to 8 minutes, and four from 4 to 6.
  const rows = [
    statementRow(at(1, 0, 2), 360, { total_task_duration_ms: 720_000 }),
    statementRow(at(1, 0, 4), 120, { total_task_duration_ms: 480_000 }),
  ];
  const [{ load }] = foldStatements(rows).hours;
  expect(load.groups.map(({ runMs, crowdTaskMs, atOnce }) => [runMs, crowdTaskMs, atOnce]).sort()).toEqual([
    [120_000, 720_000, 2],
    [360_000, 1_200_000, 1],
  ]);
  expect(load.slots).toEqual([
    [0, 300, 2, 600_000],
    [300, 600, 2, 600_000],
  ]);
});

it('counts two statements whose fingerprints are alike', () => {
  const rows = ['s2330', 's130636'].map((statement_id) => statementRow(at(1), 1, { statement_id }));
  const [first, second] = rows.map((cells) => queryHistoryTable.parse(new Row(cells))[0]);
  expect(first.fingerprint).toBe(second.fingerprint);
  expect(foldStatements(rows).hours[0].shapes).toMatchObject([{ runs: 2 }]);
});

it('names the costly and the frequent among many long statements, within a bounded text and with exact totals', () => {
  const columns = 'some_column, '.repeat(200);
  const once = (index: number, taskMs: number) =>
    statementRow(at(1) + index * 1000, 1, {
      ...{ statement_id: `once-${index}`, statement_text: `SELECT c${index}, ${columns} z FROM t` },
      ...{ total_task_duration_ms: taskMs, spilled_local_bytes: 7 },
    });
  const rows = [
    ...Array.from({ length: 1000 }, (_, index) => once(index, index < 30 ? 100_000 : 1000)),
    ...[0, 1, 2].map((third) => statementRow(at(1) + (third * HOUR) / 3, 1, { total_task_duration_ms: 10 })),
  ];
  const { hours, shapes } = foldStatements(rows);
  const uses = hours[0].shapes.map(({ shapeId, runs, taskMs }) => [shapeId !== '', runs, taskMs[0]]);
  expect(uses).toEqual([...Array(30).fill([true, 1, 100_000]), [true, 3, 30], [false, 970, 970_000]]);
  expect([shapes.length, sum(hours[0].shapes, (use) => use.spilledBytes ?? 0)]).toEqual([31, 7000]);
});
