// Holds the sums that a real Apache Spark makes of odd query history to those of an import. Run it with `npm run test:spark`.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { groupBy } from '@/lib/base/collections';
import { readConnections } from '@/lib/ingest/databricks/connections';
import { cutText, textKey } from '@/lib/ingest/databricks/query-key';
import { readRows } from '@/lib/ingest/databricks/row-reader';
import { SYNC_PLAN } from '@/lib/ingest/databricks/sync-plan';
import { Warehouse } from '@/lib/ingest/databricks/warehouse';
import { shapeOf } from '@/lib/ingest/queries/shape';
import { foldStatements, statementRow } from '../fixtures/activity';
import { oddStatements, SECRET, tangledTexts } from '../fixtures/odd-statements';
import { startWarehouse } from '../warehouse';
import { CURRENT_SCHEMA } from '../warehouse/schema';
import { HASTY } from '../warehouse/testing';
import { installSpark, startThriftServer } from './local-spark';
import { ThriftBridge } from './thrift-bridge';

const SLOW = { timeout: 30 * 60_000 };
const FIRST = Date.parse('2026-03-15T22:00:00Z');
const ROWS = oddStatements(FIRST, 600, 7);
const UNTRUE = statementRow(FIRST, 1, { statement_id: 'untrue', read_bytes: 2e18 });
const plan = SYNC_PLAN.find(({ table }) => table.name === 'query.history')!;

let folder: string;
let server: Awaited<ReturnType<typeof startThriftServer>>;
let bridge: ThriftBridge;

beforeAll(async () => {
  await installSpark();
  folder = mkdtempSync(join(tmpdir(), 'brickwatch-spark-'));
  server = await startThriftServer(folder);
  bridge = await ThriftBridge.connect(server.port);
  const columns = Object.entries(CURRENT_SCHEMA['query.history']).map((column) => column.join(' '));
  const table = (name: string, rows: object[]): string => {
    writeFileSync(join(folder, name), rows.map((row) => JSON.stringify(row)).join('\n'));
    return `CREATE TABLE query.${name} (${columns}) USING json OPTIONS (path '${join(folder, name)}', mode 'FAILFAST')`;
  };
  const texts = tangledTexts(20_000, 2).map((statement_text) => ({ statement_text }));
  await bridge.run('CREATE SCHEMA query', table('history', [...ROWS, UNTRUE]), table('texts', texts));
}, SLOW.timeout);

afterAll(async () => {
  bridge?.close();
  await server?.stop();
  rmSync(folder, { recursive: true, force: true });
});

async function warehouseOnSpark(ansi: boolean): Promise<Warehouse> {
  const { env, service, stop } = await startWarehouse({}, { catalog: 'spark_catalog' });
  onTestFinished(stop);
  vi.spyOn(service, 'answer').mockImplementation((message) => bridge.answer(message));
  bridge.ansi = ansi;
  const warehouse = new Warehouse(readConnections(env)[0], {
    patience: { ...HASTY, silenceMs: SLOW.timeout, statementMs: SLOW.timeout },
    clock: Date.now,
  });
  onTestFinished(() => warehouse.close());
  return warehouse;
}

const OPTIONAL = Object.keys(plan.table.columns).filter(
  (name) => ![...plan.table.required, 'read_bytes'].includes(name),
);

it.each([
  { ansi: true, missingColumns: [] },
  { ansi: false, missingColumns: [] },
  { ansi: true, missingColumns: OPTIONAL },
])(
  'Spark adds odd statements up as an import does: ANSI $ansi, without $missingColumns.length columns',
  SLOW,
  async ({ ansi, missingColumns }) => {
    const [records, skipped] = [[] as object[], vi.fn()];
    const query = { source: { plan, catalog: 'spark_catalog', missingColumns }, conditions: [], now: FIRST };
    await readRows(await warehouseOnSpark(ansi), query, { write: (_, more) => void records.push(...more), skipped });
    const absent = Object.fromEntries(missingColumns.map((name) => [name, null]));
    const { hours, shapes } = foldStatements(ROWS.map((row) => ({ ...row, ...absent })));
    const keyOf = (record) => [record.workspaceId, record.warehouseId, record.hour, record.shapeId].join();
    const inOrder = (all: object[]) => all.toSorted((a, b) => keyOf(a).localeCompare(keyOf(b)));
    expect(inOrder(records)).toEqual(inOrder([...hours, ...shapes]));
    expect(JSON.stringify(records)).not.toContain(SECRET);
    expect(skipped.mock.calls).toEqual([[1, expect.stringContaining('"untrue"')]]);
  },
);

it('Spark gives one key only to texts of one shape', SLOW, async () => {
  const warehouse = await warehouseOnSpark(true);
  const keyed = await warehouse.rows(
    `SELECT DISTINCT statement_text, ${textKey(cutText('statement_text'))} AS text_key FROM query.texts`,
  );
  const groups = [...groupBy(keyed, (row) => row.text_key).values()];
  const shapesOf = (rows) => new Set(rows.map((row) => shapeOf(row.statement_text.trim()).text));
  expect(groups.filter((rows) => rows.length > 1).length).toBeGreaterThan(500);
  expect(groups.filter((rows) => shapesOf(rows).size > 1)).toEqual([]);
});
