import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { demoEstate } from '@/lib/demo/estate';
import type { Cells } from '@/lib/ingest/rows/row';
import { SYSTEM_TABLES } from '@/lib/ingest/tables';
import { usageRow } from '../fixtures/bill';
import { csvOf } from '../fixtures/files';
import { CURRENT_SCHEMA } from '../warehouse/schema';

export type Estate = Record<string, Cells[]>;

export const NOW = '2026-03-16T08:00:00Z';

const SCENARIOS = [
  ...['customer-360', 'vision-training', 'inventory-feed', 'main.web.signups', 'marketing-reports', 'store-scorecards'],
  ...['summariser-prototype', 'invoice-reader', 'settlement-load', 'settlement-pool', 'egress'],
];

const LONG_ID = '9007199254740993';
const HOUR_END = '2026-03-15T10:59:59.999Z';

/** What a cast, a null, an overflow or the edge of an hour could get wrong. Each varies a row of the demo. */
function awkwardRows(estate: Estate): Estate {
  const like = (table: string, ...changes: Cells[]) => ({
    [table]: changes.map((change) => ({ ...estate[table].at(-1), ...change })),
  });
  const node = { cluster_id: 'awkward', start_time: '2026-03-15T10:59:00Z', end_time: '2026-03-15T11:00:00Z' };
  const billed = { workspace_id: LONG_ID, usage_metadata: { job_id: LONG_ID }, ingestion_date: '2026-03-15' };
  return {
    'billing.usage': [
      usageRow('1234.123456789', { ...billed, sku_name: 'UNPRICED' }, '2026-03-10T23:00:00Z'),
      usageRow('0.000000001', { ...billed, custom_tags: { 'Équipe "a"': "東京, \\ 'b'\n", empty: '' } }, HOUR_END),
      usageRow(-2, { ...billed, record_type: 'RETRACTION' }, '2026-03-02T00:00:00Z'),
      usageRow(1, { workspace_id: null, ingestion_date: '2026-03-15' }, '2026-03-14T18:30:00Z'),
    ],
    ...like(
      'compute.node_timeline',
      { ...node, instance_id: 'a', spark_jvm_heap_usage_bytes: 5, spark_jvm_heap_limit_bytes: 0 },
      { ...node, instance_id: 'b', cpu_system_percent: null, mem_used_percent: null, network_sent_bytes: null },
      { ...node, instance_id: 'c', cpu_wait_percent: 1e-7, network_received_bytes: 2 ** 40 },
    ),
    ...like(
      'serving.endpoint_usage',
      { databricks_request_id: 'a', request_time: HOUR_END, requester: null, input_token_count: null },
      { databricks_request_id: 'b', request_time: '2026-03-15T11:00:00Z', output_token_count: 2 ** 33 },
      { databricks_request_id: 'c', request_time: HOUR_END, served_entity_id: null },
    ),
    ...like('compute.instance_events', { instance_id: 'unpooled', instance_pool_id: null }),
    ...like('query.history', { statement_id: 'elsewhere', compute: { type: 'SERVERLESS_COMPUTE' } }),
  };
}

/** A part of the demo with rows in every system table, and some awkward ones. */
export function sparkEstate(): Estate {
  const { tables } = demoEstate({ now: Date.parse(NOW), days: 16, metricDays: 8, scenarios: SCENARIOS });
  const estate = Object.fromEntries(SYSTEM_TABLES.map(({ name }) => [name, [...(tables[name] ?? [])]]));
  for (const [table, rows] of Object.entries(awkwardRows(estate))) estate[table].push(...rows);
  return estate;
}

/** One CSV file for each table, with all its columns. */
export function writeEstate(folder: string, estate: Estate): string {
  for (const [table, rows] of Object.entries(estate)) {
    const options = { columns: Object.keys(CURRENT_SCHEMA[table]), cast: { boolean: String } };
    writeFileSync(join(folder, `${table}.csv`), csvOf(rows, options));
  }
  return folder;
}

/** The statements by which Spark itself reads those files into tables of the system catalog's types. */
export function loadingStatements(folder: string): string[] {
  return SYSTEM_TABLES.flatMap(({ name: table }) => {
    const columns = Object.entries(CURRENT_SCHEMA[table]);
    const typed = columns.map(([name, type]) =>
      type.includes('<') ? `from_json(${name}, '${type}') AS ${name}` : `CAST(${name} AS ${type}) AS ${name}`,
    );
    return [
      `CREATE SCHEMA IF NOT EXISTS ${table.split('.')[0]}`,
      `CREATE OR REPLACE TEMPORARY VIEW file (${columns.map(([name]) => `${name} string`)}) USING csv
        OPTIONS (path '${join(folder, `${table}.csv`)}', header true, multiLine true, escape '"')`,
      `CREATE TABLE ${table} USING parquet AS SELECT ${typed} FROM file`,
    ];
  });
}
