import { runCheck, type Check } from '@/lib/base/check';
import { formatCount } from '@/lib/base/format';
import { goesThrough } from '@/lib/base/network/proxy';
import type { Connection } from './connections';
import { listTables } from './describe-tables';
import { REST_SCOPES, WAREHOUSE_SCOPE } from './failures/scopes';
import { failedWith, isTableFailure } from './failures/warehouse-error';
import { RestClient, RestError } from './rest-client';
import { selectStatement } from './statements';
import { probeTable } from './survey';
import { SYNC_PLAN, USAGE_PLAN } from './sync-plan';
import type { TablePlan } from './table-plan';
import { describeProblem } from './table-problem';
import { RECENT_DAYS } from './table-reader';
import { Warehouse, type WarehouseOptions } from './warehouse';
import { WITHOUT_REST } from './workspace-reader';

const ROWS_WORTH_SUMMING = 10_000_000;

/** How a sync would read it, unless one has already read all its rows. */
export type HistoryState = 'detailed' | 'summed' | 'stored';

const SCOPES_NEEDED = `Credentials with scopes need ${WAREHOUSE_SCOPE} for the tables, and ${REST_SCOPES.join(',')} for the REST API.`;

/** Runs a real query, then asks for each source. It only counts rows, but it does start a stopped warehouse. */
export async function checkConnection(
  connection: Connection,
  schemas: string[],
  options: WarehouseOptions & { history: HistoryState },
): Promise<Check[]> {
  const warehouse = new Warehouse(connection, options);
  const sources: Check[] = [];
  try {
    const connected = await runCheck(`Connection ${connection.name}`, async () => {
      await warehouse.connect();
      for (const plan of SYNC_PLAN) sources.push(await checkTable(warehouse, plan));
      sources.push(...(await checkSize(warehouse, options.history)));
      for (const schema of schemas) sources.push(await checkSchema(warehouse, schema));
      sources.push(await checkRestApi(connection, options));
      const signIn = warehouse.tokens.credentials?.words;
      const { origin, httpPath, network } = connection;
      const { hostname, port } = new URL(origin);
      const proxy = network.proxy && goesThrough(network.proxy, hostname, Number(port) || 443) ? network.proxy : null;
      const route = proxy ? ` through the proxy ${proxy.url.host}` : '';
      return `Ran a query on ${origin}${httpPath}${route}, signed in with ${signIn}.`;
    });
    return [connected, ...sources];
  } finally {
    await warehouse.close();
  }
}

async function checkTable(warehouse: Warehouse, plan: TablePlan): Promise<Check> {
  const { name } = plan.table;
  try {
    const { missingColumns } = await probeTable(warehouse, plan);
    const lacks = missingColumns.length > 0 ? `, without the optional ${missingColumns.join(', ')}` : '';
    return { name, status: 'ok', message: `Readable${lacks}.`, grants: [] };
  } catch (error) {
    if (!isTableFailure(error)) throw error;
    const { state, message, grants } = describeProblem(warehouse, plan, error);
    return { name, status: plan.essential || state === 'failed' ? 'failed' : 'warning', message, grants };
  }
}

/** Nothing where the bill cannot be read, which its own check has said. */
async function checkSize(warehouse: Warehouse, history: HistoryState): Promise<Check[]> {
  const source = { plan: USAGE_PLAN, catalog: warehouse.catalog, missingColumns: [] };
  let rows = Infinity;
  try {
    const [counted] = await warehouse.rows(selectStatement(source, { row_count: 'COUNT(*)' }, []));
    rows = Number(counted?.row_count);
  } catch (error) {
    if (!isTableFailure(error)) throw error;
    if (!failedWith(error, 'too-much-data')) return [];
  }
  const size = `billing.usage has ${rows === Infinity ? 'too many rows to count at once' : formatCount(rows, 'row')}.`;
  const shouldSum = history === 'detailed' && rows >= ROWS_WORTH_SUMMING;
  const advice = {
    stored: 'Its history is in the store row by row.',
    summed: `Its history before the first ${RECENT_DAYS} days read is summed on the warehouse.`,
    detailed: shouldSum
      ? `Set BRICKWATCH_HISTORY=summed, and the warehouse sums all but the newest ${RECENT_DAYS} days. Totals and teams stay exact, and far less is sent and stored.`
      : 'That is few enough to read row by row.',
  };
  return [
    {
      name: 'Size of the bill',
      status: shouldSum ? 'warning' : 'ok',
      message: `${size} ${advice[history]}`,
      grants: [],
    },
  ];
}

/** One call stands for all, since they share the host and the credentials. */
export async function checkRestApi(connection: Connection, options: WarehouseOptions): Promise<Check> {
  const check = { name: 'REST API', grants: [] };
  const client = new RestClient(connection, options);
  try {
    const { clusters } = await client.read({ path: '/api/2.1/clusters/list', parameters: { page_size: 1 } });
    const message =
      Array.isArray(clusters) && clusters.length > 0
        ? 'Lists clusters.'
        : 'Answers, but lists no cluster. It shows only the clusters, jobs and pipelines that this principal may view.';
    return { ...check, status: 'ok', message: `${message} ${SCOPES_NEEDED}` };
  } catch (error) {
    if (!(error instanceof RestError)) throw error;
    const message = `Clusters could not be listed: ${error.message}. ${WITHOUT_REST} ${SCOPES_NEEDED}`;
    return { ...check, status: 'warning', message };
  } finally {
    client.close();
  }
}

/** For a schema whose tables a sync describes. */
export async function checkSchema(warehouse: Warehouse, schema: string): Promise<Check> {
  const check = { name: `Schema ${schema}`, grants: [] };
  const remedy = 'Check its name under Settings, Tables, and grant USE CATALOG, USE SCHEMA and SELECT.';
  try {
    const { length } = await listTables(warehouse, schema);
    return length > 0
      ? { ...check, status: 'ok', message: `Lists ${formatCount(length, 'table')}.` }
      : { ...check, status: 'warning', message: `It lists no table. ${remedy}` };
  } catch (error) {
    if (!isTableFailure(error)) throw error;
    return { ...check, status: 'warning', message: `Its tables could not be listed. ${error.message} ${remedy}` };
  }
}
