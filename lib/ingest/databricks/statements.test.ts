import { describe, expect, test } from 'vitest';
import { sparkParser } from '@/e2e/fixtures/spark-parser';
import { speltOutRows } from '@/e2e/fixtures/spelt-out-rows';
import { storeRows, testContext } from '@/e2e/fixtures/store';
import { HAS_REAL_SCHEMAS, newerSchemaText, olderSchema } from '@/e2e/warehouse/real-schemas';
import { CURRENT_SCHEMA } from '@/e2e/warehouse/schema';
import { smallEstate } from '@/e2e/warehouse/small-estate';
import { syncBench } from '@/e2e/warehouse/testing';
import { SYNC_PLAN } from './sync-plan';

const { 'compute.node_timeline': nodeRows, ...ESTATE } = smallEstate();
const STORED = [
  'prices',
  'workspaces',
  'clusters',
  'node_types',
  'jobs',
  'job_run_slices',
  'task_run_slices',
  'pipelines',
  'warehouses',
];

function contents(store) {
  const queries = [...STORED.map((table) => `select * from ${table}`), 'select * from usage'];
  return queries.map((query) =>
    speltOutRows(store, query)
      .map(({ id, ...row }) => JSON.stringify(row))
      .sort(),
  );
}

test.each([
  { format: 'arrow', sessionSettings: 'honoured', catalog: 'finops-views' },
  { format: 'columns', sessionSettings: 'ignored', catalog: 'lake' },
] as const)('a sync stores just what its rows give when parsed directly: %j', async (options) => {
  const direct = testContext().store;
  storeRows(direct, ESTATE);
  const bench = await syncBench(ESTATE, options);
  await bench.sync();
  expect(contents(direct).map((rows) => rows.length)).not.toContain(0);
  expect(contents(bench.store)).toEqual(contents(direct));
  expect(bench.notices).toEqual([]);
});

test("every statement fits Spark's grammar", async () => {
  const rows = { ...ESTATE, 'compute.node_timeline': nodeRows };
  const bench = await syncBench(rows, { sessionSettings: 'refused', catalog: 'finops-views' });
  await bench.warehouse.sql(`UPDATE billing.usage SET ingestion_date = NULL WHERE rowid = 0;
    ALTER TABLE compute.node_timeline DROP COLUMN spark_jvm_heap_usage_bytes`);
  await bench.sync();
  await bench.sync();
  const parser = await sparkParser();
  const statements = new Set(bench.warehouse.statements.map(({ text }) => text));
  expect(statements.size).toBeGreaterThan(3 * SYNC_PLAN.length);
  expect([...statements].filter((text) => parser.validate(text).length > 0)).toEqual([]);
  expect(parser.validate('SELECT CAST(a AS) FROM t WHERE')).not.toEqual([]);
});

test('the test warehouse has every column that sync reads', () => {
  for (const { table } of SYNC_PLAN) {
    expect(Object.keys(CURRENT_SCHEMA[table.name])).toEqual(expect.arrayContaining(Object.keys(table.columns)));
  }
});

describe.skipIf(!HAS_REAL_SCHEMAS)('against the real schemas (skipped without ../shared/databricks)', () => {
  test('the newer one names every column and field of the test warehouse', () => {
    const text = newerSchemaText();
    const names = Object.values(CURRENT_SCHEMA)
      .flatMap((columns) => Object.entries(columns))
      .flatMap(([name, type]) => [name, ...(type.match(/\w+(?=:)/g) ?? [])]);
    expect(names.filter((name) => !RegExp(`[\`{ ]${name}[\`{},]`).test(text))).toEqual([]);
  });

  test('the older one has the same types', () => {
    const outerType = (type: string) => type.replace(/^struct<.*/, 'struct');
    for (const [table, columns] of Object.entries(olderSchema())) {
      for (const [name, type] of Object.entries(columns)) {
        const ours = CURRENT_SCHEMA[table]?.[name];
        if (ours) expect([table, name, outerType(ours)]).toEqual([table, name, outerType(type)]);
      }
    }
  });

  test('every table syncs from the older one', async () => {
    const schema = olderSchema();
    const tables = Object.entries({ ...ESTATE, 'compute.node_timeline': nodeRows });
    const rows = Object.fromEntries(tables.filter(([name]) => name in schema));
    const bench = await syncBench(rows, { schema });
    await bench.sync();
    const withRows = bench.status().tables.filter(({ name }) => rows[name]?.length > 0);
    expect(withRows.length).toBeGreaterThanOrEqual(11);
    expect(withRows.filter((table) => table.state !== 'ok' || table.rowsAdded === 0)).toEqual([]);
    expect(bench.table('compute.node_timeline').missingColumns).toContain('spark_jvm_heap_usage_bytes');
    expect(bench.count('usage')).toBe(ESTATE['billing.usage'].length);
  });
});
