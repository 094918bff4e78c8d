import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { installFolder } from '@/lib/base/settings/paths';
import type { Cells } from '@/lib/ingest/rows/row';
import { MINUTES } from './activity-rows';
import { CLOUD_BILL } from './bill-rows';
import type { TableRow } from './estate';
import { writeCsvFiles, type EstateFiles } from './estate-files';
import type { Settings } from './measure';

export interface TestWarehouse {
  env: Settings;
  sent(): { statements: number; rows: number; bytes: number };
  sql(text: string): Promise<Cells[]>;
  stop(): Promise<void>;
}

const NESTED = /^(STRUCT|MAP)|\[\]$/;

const NODE_ROWS = `workspace_id, cluster_id, driver || '-' || unnest(range(nodes::int)) instance_id, node_type, driver,
  minute_start start_time, cpu_avg cpu_user_percent, wait_avg cpu_wait_percent, memory_avg mem_used_percent,
  swap_max mem_swap_percent, network_bytes_avg network_sent_bytes`;

/** The tests' warehouse, on loopback. It is loaded by path because it has no types. */
export async function startWarehouse(): Promise<TestWarehouse> {
  const url = pathToFileURL(join(installFolder(), 'e2e', 'warehouse', 'index.ts'));
  const module = (await import(url.href)) as { startWarehouse(rows: object, options: object): Promise<TestWarehouse> };
  return module.startWarehouse({}, { onDisk: true });
}

/** Fills it from an estate's CSV files. Reduced minutes become the raw rows that the warehouse reduces to them. */
export async function addFiles(warehouse: TestWarehouse, { folder, rowsByTable }: EstateFiles): Promise<void> {
  for (const name of Object.keys(rowsByTable).filter((its) => its !== CLOUD_BILL)) {
    const file = readCsv(folder, name);
    const [table, rows] =
      name === MINUTES ? ['compute.node_timeline', `(select ${NODE_ROWS} from ${file})`] : [name, file];
    const given = new Set((await warehouse.sql(`describe select * from ${rows}`)).map((column) => column.column_name));
    const values = (await warehouse.sql(`describe ${table}`))
      .filter((column) => given.has(column.column_name))
      .map(({ column_name: column, column_type: type }) =>
        NESTED.test(String(type)) ? `from_json(${column}, '${JSON.stringify(type)}') ${column}` : column,
      );
    await warehouse.sql(`insert into ${table} by name select ${values.join()} from ${rows}`);
  }
}

/** For a few days' rows, which pass through files in the folder. */
export function addRows(warehouse: TestWarehouse, rows: Iterable<TableRow>, folder: string): Promise<void> {
  return addFiles(warehouse, { folder, rowsByTable: writeCsvFiles(folder, rows) });
}

/** As a DuckDB table of text. */
export function readCsv(folder: string, table: string): string {
  const path = join(folder, `${table}.csv`).replaceAll("'", "''");
  return `read_csv('${path}', all_varchar = true, quote = '"', escape = '"')`;
}
