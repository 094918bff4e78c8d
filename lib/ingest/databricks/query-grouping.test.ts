import { describe, expect, it } from 'vitest';
import { readQueryHours } from '@/db/workloads/warehouse-use';
import { statementRow } from '@/e2e/fixtures/activity';
import { usageRow } from '@/e2e/fixtures/bill';
import { oddStatements, SECRET, tangledTexts } from '@/e2e/fixtures/odd-statements';
import { testContext } from '@/e2e/fixtures/store';
import { CURRENT_SCHEMA } from '@/e2e/warehouse/schema';
import { inDuckDbWords } from '@/e2e/warehouse/spark-dialect';
import { syncBench, testWarehouse } from '@/e2e/warehouse/testing';
import { loadRows } from '@/jobs/import/load-rows';
import { groupBy } from '@/lib/base/collections';
import { DAY, HOUR, MINUTE } from '@/lib/base/time';
import { shapeOf } from '../queries/shape';
import { cutText, textKey } from './query-key';

const FIRST = Date.parse('2026-03-15T22:00:00Z');
const benchOf = (rows, options?) => syncBench({ 'billing.usage': [usageRow(10)], 'query.history': rows }, options);

function stored(store) {
  const all = (query: string) => store.$client.prepare(query).all();
  return {
    hours: all(
      'select workspace_id, warehouse_id, hour, fingerprint, busy, shapes, callers, load from query_hours order by 1, 2, 3',
    ),
    shapes: all('select shape_id, text, withheld from query_shapes order by 1'),
  };
}

async function imported(rows) {
  const context = testContext('2026-03-16T08:00:00Z');
  await loadRows(context, 'history', { 'query.history': rows });
  return context.store;
}

describe('a sync stores what an import of the same rows does', () => {
  it.each([1, 2, 3])('with odd statements, and none of their values: seed %i', async (seed) => {
    const rows = oddStatements(FIRST, 300, seed);
    const bench = await benchOf(rows);
    await bench.sync();
    expect(bench.notices).toEqual([]);
    const synced = stored(bench.store);
    expect(synced.hours.length).toBeGreaterThan(9);
    expect(synced).toEqual(stored(await imported(rows)));
    expect(JSON.stringify(synced)).not.toContain(SECRET);
  });

  it('from a catalog with only the columns that it needs', async () => {
    const needed = (all: object) =>
      Object.fromEntries(['statement_id', 'compute', 'start_time', 'end_time'].map((name) => [name, all[name]]));
    const rows = oddStatements(FIRST, 50, 4).map(needed);
    const bench = await benchOf(rows, {
      schema: { ...CURRENT_SCHEMA, 'query.history': needed(CURRENT_SCHEMA['query.history']) },
    });
    await bench.sync();
    expect(stored(bench.store)).toEqual(stored(await imported(rows)));
  });

  it('after a connection that breaks half-way through the sums', async () => {
    const rows = Array.from({ length: 2100 }, (_, index) =>
      statementRow(FIRST + index * 1000, 1, { statement_text: `SELECT c${index}` }),
    );
    const bench = await benchOf(rows);
    bench.warehouse.fail({ on: 'FetchResults', statement: /text_key/, with: 'drop', times: 1 });
    await bench.sync();
    expect(bench.warehouse.statements.filter(({ text }) => text.includes('text_key'))).toHaveLength(2);
    expect(stored(bench.store)).toEqual(stored(await imported(rows)));
  });

  it('where statements finish late, and crowd out others that an earlier sync named', async () => {
    const rows = oddStatements(FIRST, 100, 5);
    const isLate = ({ statement_id }) =>
      statement_id.startsWith('crowd') ? Number(statement_id.slice(8)) >= 90 : statement_id.endsWith('7');
    const bench = await benchOf(rows.filter((row) => !isLate(row)));
    await bench.sync();
    await bench.warehouse.addRows({ 'query.history': rows.filter(isLate) });
    await bench.sync('2026-03-16T09:00:00Z');
    const read = (store) =>
      readQueryHours(store, { id: 'odd' }, { start: FIRST, end: FIRST + DAY }).map((hour) => ({ ...hour, loadId: 0 }));
    expect(read(bench.store)).toEqual(read(await imported(rows)));
  });
});

it('leaves out a statement that cannot be true, and says which', async () => {
  const running = { statement_id: 'running', end_time: null };
  const bench = await benchOf([
    statementRow(FIRST, 1),
    statementRow(FIRST, 1, running),
    statementRow(FIRST - 9 * DAY, (9 * DAY) / 1000, { statement_id: 'endless' }),
  ]);
  await bench.sync();
  expect(bench.notices).toEqual([expect.stringMatching(/\b1 row .*"endless".* 9 days/)]);
  expect(stored(bench.store)).toEqual(stored(await imported([statementRow(FIRST, 1)])));
});

it('is sent two rows for each hour and a text once, however many statements there are', async () => {
  const bench = await benchOf(
    Array.from({ length: 1000 }, (_, index) =>
      statementRow(FIRST + (index * (2 * HOUR - MINUTE)) / 1000, 1, {
        statement_text: `/* run ${index} */ SELECT a FROM t WHERE b = 'v${index}' AND c IN (${Array((index % 9) + 1).fill(index)})`,
        query_tags: { at: new Date(FIRST + index).toISOString() },
      }),
    ),
  );
  await bench.sync();
  const sums = bench.warehouse.statements.filter(({ text }) => text.includes('text_key'));
  // Two hours, and the shape in each.
  expect(sums.map(({ rowsSent }) => rowsSent)).toEqual([4]);
});

it('gives one key only to texts of one shape', async () => {
  const texts = tangledTexts(20_000, 1);
  const warehouse = await testWarehouse({ 'query.history': texts.map((statement_text) => ({ statement_text })) });
  const keyed = await warehouse.sql(
    inDuckDbWords(
      `SELECT DISTINCT statement_text, ${textKey(cutText('statement_text'))} AS text_key FROM query.history`,
    ),
  );
  const groups = [...groupBy(keyed, (row) => row.text_key).values()];
  const shapesOf = (rows) => new Set(rows.map((row) => shapeOf(row.statement_text.trim()).text));
  expect(groups.filter((rows) => rows.length > 1).length).toBeGreaterThan(500);
  expect(groups.filter((rows) => shapesOf(rows).size > 1)).toEqual([]);
});
