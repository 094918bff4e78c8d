import { closeSync, openSync, rmSync, writeSync } from 'node:fs';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { DuckDBInstance, type DuckDBConnection, type DuckDBMaterializedResult } from '@duckdb/node-api';
import { duckDbType, type Schema } from './schema';
import { addSparkFunctions } from './spark-dialect';

type Cells = Record<string, unknown>;

/** Rows in Databricks' own column names. Structs, maps and arrays are objects or JSON text. */
export type RowsByTable = Record<string, Iterable<Cells>>;

/** DuckDB keeps the name `system` for itself. */
export const STORED_CATALOG = 'lake';

const LINES_PER_WRITE = 5000;

/** The tables behind the warehouse. */
export class Catalog {
  private constructor(
    private readonly instance: DuckDBInstance,
    private readonly admin: DuckDBConnection,
    private readonly schema: Schema,
    private readonly folder: string,
  ) {}

  static async create(schema: Schema, folder: string, onDisk: boolean): Promise<Catalog> {
    const instance = await DuckDBInstance.create(':memory:', { threads: '1', autoinstall_known_extensions: 'false' });
    const admin = await instance.connect();
    const statements = Object.entries(schema).map(([table, columns]) => {
      const definitions = Object.entries(columns).map(([name, type]) => `"${name}" ${duckDbType(type)}`);
      return `CREATE SCHEMA IF NOT EXISTS ${table.split('.')[0]}; CREATE TABLE ${table} (${definitions});`;
    });
    const place = onDisk ? join(folder, 'tables.duckdb') : ':memory:';
    await admin.run(`SET TimeZone = 'UTC'; ATTACH '${place}' AS ${STORED_CATALOG}; USE ${STORED_CATALOG};`);
    await addSparkFunctions(admin);
    await admin.run(`SET search_path = '${STORED_CATALOG}.main,memory.main'`);
    await admin.run(statements.join('\n'));
    return new Catalog(instance, admin, schema, folder);
  }

  /** For a test's own set-up and expected values. Tables go by `schema.table`, and the zone is UTC. */
  async sql(text: string): Promise<Cells[]> {
    return (await this.admin.runAndReadAll(text)).getRowObjectsJson();
  }

  /** Columns that the table lacks are left out, so the same rows fit an older catalog. */
  async addRows(rowsByTable: RowsByTable): Promise<void> {
    for (const [table, rows] of Object.entries(rowsByTable)) {
      const columns = this.schema[table];
      if (!columns) throw new Error(`The test warehouse has no table ${table}. Add it to schema.ts.`);
      const present = (await this.sql(`DESCRIBE ${table}`)).map((row) => String(row.column_name));
      const types = present.flatMap((name) => (columns[name] ? [`"${name}": '${duckDbType(columns[name])}'`] : []));
      const file = this.writeLines(rows, columns);
      await this.admin.run(
        `INSERT INTO ${table} BY NAME SELECT * FROM read_json('${file}', format = 'newline_delimited', columns = {${types}})`,
      );
      rmSync(file);
    }
  }

  async execute(statement: string, timeZone: string): Promise<DuckDBMaterializedResult> {
    const connection = await this.instance.connect();
    try {
      await connection.run(`SET TimeZone = '${timeZone}'`);
      return await connection.run(statement);
    } finally {
      connection.closeSync();
    }
  }

  close(): void {
    this.admin.closeSync();
    this.instance.closeSync();
  }

  private writeLines(rows: Iterable<Cells>, columns: Record<string, string>): string {
    const nested = Object.keys(columns).filter((name) => columns[name].includes('<'));
    const path = join(this.folder, `${randomUUID()}.jsonl`);
    const file = openSync(path, 'w');
    let lines: string[] = [];
    for (const row of rows) {
      const cells = 'usage_date' in columns ? withUsageDates(row) : { ...row };
      for (const name of nested) if (typeof cells[name] === 'string') cells[name] = JSON.parse(cells[name] || 'null');
      if (lines.push(`${JSON.stringify(cells)}\n`) < LINES_PER_WRITE) continue;
      writeSync(file, lines.join(''));
      lines = [];
    }
    writeSync(file, lines.join(''));
    closeSync(file);
    return path;
  }
}

function withUsageDates(row: Cells): Cells {
  const start = row.usage_start_time;
  const day = (start instanceof Date ? start.toISOString() : (start as string | null))?.slice(0, 10);
  return { usage_date: day, ingestion_date: day, ...row };
}
