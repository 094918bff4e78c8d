import { UserError } from '@/lib/base/errors';
import { requestReduction, SERVED_REQUESTS } from '../databricks/service-reductions';
import type { ColumnType, SourceTable } from '../rows/source-table';
import { SYSTEM_TABLES } from '../tables';
import { POOL_EVENTS } from '../tables/pools';

interface ExportQuery {
  /** Such as `billing.usage`. */
  table: string;
  /** What the file adds to Brickwatch. */
  purpose: string;
  sql: string;
}

/** The 30 days that are analysed, and a few for the bill to catch up. */
const RECENT = 'date_sub(current_date(), 35)';

/** Most useful first. A table that is not named here is exported whole. */
const ADVICE: Record<string, { purpose: string; where?: string; query?: typeof plainQuery }> = {
  'billing.usage': {
    purpose: 'Cost by day, team, tag and workload. Start here.',
    where: 'usage_date >= date_sub(current_date(), 365)',
  },
  'billing.list_prices': { purpose: "Your account's list prices, in place of the built-in ones." },
  'compute.clusters': { purpose: 'Names, owners, sizes and timeouts of clusters.' },
  'compute.node_timeline': { purpose: 'CPU and memory by the minute, for idle time and sizing.', query: metricsQuery },
  'compute.node_types': { purpose: 'The node types that your account can use.' },
  'lakeflow.jobs': { purpose: 'Names, owners and tags of jobs.' },
  'lakeflow.job_run_timeline': { purpose: 'Job runs and their results.', where: `period_end_time >= ${RECENT}` },
  'lakeflow.job_task_run_timeline': {
    purpose: 'Which jobs run on which clusters.',
    where: `period_end_time >= ${RECENT}`,
  },
  'lakeflow.pipelines': { purpose: 'Names, owners and tags of pipelines.' },
  'compute.warehouses': { purpose: 'Names, sizes and tags of SQL warehouses.' },
  'query.history': {
    purpose: 'Idle warehouses and costly queries. The file holds the text of queries; only their shapes are stored.',
    where: `end_time >= ${RECENT} AND compute.warehouse_id IS NOT NULL`,
  },
  'compute.warehouse_events': { purpose: 'When SQL warehouses started and stopped.' },
  'serving.served_entities': { purpose: 'Models, capacity and creators of serving endpoints.' },
  'serving.endpoint_usage': { purpose: 'Requests to serving endpoints, by requester and hour.', query: requestsQuery },
  'compute.instance_pools': { purpose: 'Names, minimums and timeouts of pools.' },
  'compute.instance_events': { purpose: 'How long the instances of pools sat idle.', query: instancesQuery },
  'lakeflow.pipeline_update_timeline': {
    purpose: 'Updates of pipelines and materialized views.',
    where: `period_end_time >= ${RECENT}`,
  },
  'storage.predictive_optimization_operations_history': {
    purpose: 'Which tables Databricks already looks after.',
    where: `start_time >= ${RECENT}`,
  },
  'access.workspaces_latest': { purpose: 'Names and links of workspaces.' },
};

/** Statements to paste into Databricks' SQL editor, whose downloads can then be imported. */
export function exportQueries(catalog = 'system'): ExportQuery[] {
  if (/\p{Cc}/u.test(catalog))
    throw new UserError('BRICKWATCH_CATALOG has a line break in it. Set it to the name of a catalog.');
  const prefix = /^[a-z_]\w*$/i.test(catalog) ? catalog : `\`${catalog.replaceAll('`', '``')}\``;
  const rank = ({ name }: SourceTable): number => Object.keys(ADVICE).indexOf(name) + 1 || Infinity;
  return SYSTEM_TABLES.toSorted((a, b) => rank(a) - rank(b)).map((table) => ({
    table: table.name,
    purpose: ADVICE[table.name]?.purpose ?? `The rows of ${table.name}.`,
    sql: (ADVICE[table.name]?.query ?? plainQuery)(`${prefix}.${table.name}`, table),
  }));
}

function plainQuery(source: string, table: SourceTable): string {
  const where = ADVICE[table.name]?.where;
  // Which columns these tables have differs between accounts, and naming one that is absent fails the query.
  const select = table.kind === 'usage' ? namedColumns(table) : ' *';
  return `SELECT${select}\nFROM ${source}${where ? `\nWHERE ${where}` : ''}`;
}

/** Structs go out as JSON without their nulls, which makes the largest download several times smaller. */
function namedColumns({ columns }: SourceTable): string {
  const spell = (name: string, type: ColumnType): string => {
    if (type === 'nested') return `to_json(${name}) AS ${name}`;
    if (type === 'timestamp') return `${withZone(name)} AS ${name}`;
    return type === 'decimal' ? `CAST(${name} AS STRING) AS ${name}` : name;
  };
  return Object.entries(columns)
    .map(([name, type]) => `\n  ${spell(name, type)}`)
    .join(',');
}

/** With its offset, a time is right whatever the session's time zone. */
function withZone(time: string): string {
  return `date_format(${time}, 'yyyy-MM-dd HH:mm:ssXXX')`;
}

/** One row for each cluster, role, node type and minute, where the table has one for each node. */
function metricsQuery(source: string): string {
  const minute = "date_trunc('MINUTE', start_time)";
  const cpu = 'cpu_user_percent + coalesce(cpu_system_percent, 0)';
  const network = 'network_sent_bytes + coalesce(network_received_bytes, 0)';
  return `SELECT
  workspace_id, cluster_id, driver, node_type,
  ${withZone(minute)} AS minute_start,
  count(DISTINCT instance_id) AS nodes,
  avg(${cpu}) AS cpu_avg,
  max(${cpu}) AS cpu_max,
  avg(cpu_wait_percent) AS wait_avg,
  avg(mem_used_percent) AS memory_avg,
  max(mem_used_percent) AS memory_max,
  max(mem_swap_percent) AS swap_max,
  avg(${network}) AS network_bytes_avg,
  max(${network}) AS network_bytes_max
FROM ${source}
WHERE start_time >= ${RECENT}
GROUP BY workspace_id, cluster_id, driver, node_type, ${minute}`;
}

/** As a sync reduces them, so that nothing of a single request leaves the warehouse. */
function requestsQuery(source: string): string {
  const { select, groupBy } = requestReduction;
  const outputs = Object.entries(select(String)).map(([name, value]) => {
    if (name === 'hour_start') return `${withZone(value)} AS ${name}`;
    return value === name ? name : `${value} AS ${name}`;
  });
  return `SELECT
  ${outputs.join(',\n  ')}
FROM ${source}
WHERE request_time >= ${RECENT} AND ${SERVED_REQUESTS}
GROUP BY ${groupBy(String).join(', ')}`;
}

/** The recent events of pools' instances, and the earlier one of each that was waiting then. */
function instancesQuery(source: string, table: SourceTable): string {
  return `SELECT${namedColumns(table)}
FROM (
  SELECT *, lead(event_time) OVER (
    PARTITION BY workspace_id, instance_id ORDER BY event_time, state <> 'INSTANCE_READY'
  ) AS next_time
  FROM ${source}
  WHERE ${POOL_EVENTS}
) AS events
WHERE event_time >= ${RECENT}
  OR (state = 'INSTANCE_READY' AND (next_time IS NULL OR next_time >= ${RECENT}))`;
}
