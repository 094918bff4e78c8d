export interface NeededData {
  label: string;
  tables: string[];
  /** What to do, where a grant on its tables is not the answer. */
  remedy?: string;
}

/** What a rule can lack, with the tables that would supply it. */
export const NEEDS = {
  configuration: { label: 'Cluster settings', tables: ['compute.clusters'] },
  metrics: { label: 'Enough CPU and memory metrics', tables: ['compute.node_timeline'] },
  'gpu-metrics': { label: 'GPU metrics, which Databricks does not record', tables: [] },
  usage: { label: 'More days of usage in a row', tables: ['billing.usage'] },
  hours: {
    label: 'Usage by the hour, which a summary lacks',
    tables: ['billing.usage'],
    remedy: 'Import billing.usage with the query from "brickwatch export-queries", or connect a workspace.',
  },
  history: { label: 'More days of history, or more days since its last change', tables: [] },
  runs: { label: 'Job runs', tables: ['lakeflow.job_run_timeline'] },
  tasks: { label: 'Task runs', tables: ['lakeflow.job_task_run_timeline'] },
  prices: { label: 'A price for its SKU or node type', tables: ['billing.list_prices'] },
  queries: { label: 'Query history', tables: ['query.history'] },
  'warehouse-settings': { label: 'Warehouse settings', tables: ['compute.warehouses'] },
  'query-details': {
    label: 'Each query’s user, task time and wait',
    tables: ['query.history'],
    remedy: 'Import it again with all the columns of its export query, or run "brickwatch sync --full".',
  },
  requests: { label: 'Serving requests', tables: ['serving.served_entities', 'serving.endpoint_usage'] },
  pools: { label: 'Pool settings', tables: ['compute.instance_pools'] },
  'instance-events': { label: 'Instance events', tables: ['compute.instance_events'] },
  updates: { label: 'Pipeline updates', tables: ['lakeflow.pipeline_update_timeline'] },
  mode: { label: 'The performance mode of its usage', tables: ['billing.usage'] },
  'search-queries': { label: 'Queries to vector search, which Brickwatch does not read', tables: [] },
  environment: {
    label: 'An env tag',
    tables: [],
    remedy: 'Add a tag such as env=prod or env=dev through a usage policy, to say what is in production.',
  },
  'live-settings': {
    label: 'Spark settings and pipeline autoscaling',
    tables: [],
    remedy: 'Connect to its workspace with CAN VIEW on it, or import a saved answer of the REST API.',
  },
  'event-logs': {
    label: 'Spark event logs',
    tables: [],
    remedy: 'Turn on log delivery for its cluster, and import the log folder or set BRICKWATCH_EVENT_LOGS.',
  },
  'table-details': {
    label: 'Table details',
    tables: [],
    remedy: 'List schemas under Settings, Tables, or import the result of DESCRIBE DETAIL.',
  },
} satisfies Record<string, NeededData>;

export type Need = keyof typeof NEEDS;

/** A grant or a file supplies it, and not only time. */
export function isLoadable(need: Need): boolean {
  const { tables, remedy }: NeededData = NEEDS[need];
  return tables.length > 0 || remedy !== undefined;
}
