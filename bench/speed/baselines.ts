// What a load cannot do without, with none of Brickwatch's own work.
import { createReadStream } from 'node:fs';
import { finished } from 'node:stream/promises';
import { parse } from 'csv-parse';
import type { Environment } from '@/lib/base/settings/paths';
import { readConnections, type Connection } from '@/lib/ingest/databricks/connections';
import { rowsStatement } from '@/lib/ingest/databricks/statements';
import { SYNC_PLAN } from '@/lib/ingest/databricks/sync-plan';
import type { TablePlan } from '@/lib/ingest/databricks/table-plan';

const ROWS_PER_FETCH = 10_000;

/** Returns the number of rows. */
export async function parseBare(path: string): Promise<number> {
  let rows = 0;
  const parser = createReadStream(path).pipe(parse({ from_line: 2 }));
  await finished(parser.on('data', () => (rows += 1)));
  return rows;
}

/** Runs the statement that a sync runs, and returns the number of rows. */
export async function fetchBare(env: Environment): Promise<number> {
  const { default: driver } = await import('@databricks/sql');
  const { origin, httpPath: path, network, catalog } = readConnections(env)[0] as Connection;
  const { hostname: host, port } = new URL(origin);
  const client = new driver.DBSQLClient({ logger: { log() {} } });
  const access = { token: env.DATABRICKS_TOKEN ?? '', customCaCert: network.extraCa ?? undefined };
  await client.connect({ host, port: Number(port), path, telemetryEnabled: false, ...access });
  const plan = SYNC_PLAN.find(({ table }) => table.kind === 'usage') as TablePlan;
  const statement = rowsStatement({ plan, catalog, missingColumns: [] }, []);
  const session = await client.openSession();
  const operation = await session.executeStatement(statement, { maxRows: ROWS_PER_FETCH, useCloudFetch: false });
  let rows = 0;
  do rows += (await operation.fetchChunk({ maxRows: ROWS_PER_FETCH, disableBuffering: true })).length;
  while (await operation.hasMoreRows());
  await client.close();
  return rows;
}
