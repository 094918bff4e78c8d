import { DAY, HOUR } from '@/lib/base/time';
import { SYSTEM_TABLES } from '../tables';
import { POOL_EVENTS } from '../tables/pools';
import { nodeReduction } from './node-reduction';
import { querySums } from './query-grouping';
import { instanceReduction, requestReduction, SERVED_REQUESTS } from './service-reductions';
import type { TablePlan } from './table-plan';

type Entry = Omit<TablePlan, 'table'>;

/** A deletion may keep the change time of the row before it. A version that is missed stays wrong, so all are counted. */
const CHANGED = { column: 'change_time', orColumn: 'delete_time' };
const VERSIONS = { dating: [{ ...CHANGED, overlapMs: Infinity }] };
/** A slice is written about an hour after it ends. */
const SLICES = { dating: [{ column: 'period_end_time', overlapMs: DAY }], history: { column: 'period_end_time' } };

const ENTRIES: Record<string, Entry> = {
  'billing.list_prices': { without: "usage is not priced from your account's own price list", accountWide: true },
  'billing.usage': {
    without: 'there is no cost to show',
    essential: true,
    accountWide: true,
    uniqueId: 'record_id',
    // A correction keeps its usage times, however late it comes. Only its ingestion date is new.
    dating: [
      { column: 'ingestion_date', overlapMs: 3 * DAY },
      { column: 'usage_start_time', overlapMs: 3 * DAY },
    ],
    history: { column: 'usage_start_time' },
  },
  'access.workspaces_latest': { without: 'workspaces show by id, and have no links', accountWide: true },
  'compute.clusters': {
    without: 'clusters have no names, owners or settings to judge',
    ...VERSIONS,
    history: {
      ...CHANGED,
      unless: `COALESCE(cluster_source, '') NOT IN ('JOB', 'PIPELINE', 'PIPELINE_MAINTENANCE')`,
      billedAs: 'cluster_id',
    },
  },
  'compute.node_types': { without: 'proposals are not limited to the node types that your account offers' },
  'compute.node_timeline': {
    without: 'there is no sizing, and idle time is only estimated',
    dating: [{ column: 'start_time', overlapMs: 12 * HOUR }],
    history: { column: 'start_time' },
    reduction: nodeReduction,
  },
  'lakeflow.jobs': { without: 'jobs lack owners, tags and schedules, and deleted ones cannot be told', ...VERSIONS },
  'lakeflow.job_run_timeline': { without: 'job runs and their failures are unknown', ...SLICES },
  'lakeflow.job_task_run_timeline': { without: 'jobs on all-purpose clusters go unseen', ...SLICES },
  'lakeflow.pipelines': { without: 'pipelines have no names, owners or tags', ...VERSIONS },
  'lakeflow.pipeline_update_timeline': {
    without: 'the updates of pipelines and materialized views are unknown',
    ...SLICES,
  },
  'compute.warehouses': { without: 'SQL warehouses have no names or settings to judge', ...VERSIONS },
  'compute.warehouse_events': {
    without: 'the running time of SQL warehouses is worked out from the bill',
    dating: [{ column: 'event_time', overlapMs: DAY }],
  },
  // Statements are added up by the hour in which they end, and windows break at whole hours.
  'query.history': {
    without: 'idle warehouses are not priced, and costly queries go unseen',
    dating: [{ column: 'end_time', overlapMs: 6 * HOUR }],
    // Those of serverless notebooks and jobs may be most of the table.
    where: 'compute.warehouse_id IS NOT NULL',
    grouping: querySums,
    firstReadMs: 35 * DAY,
  },
  'serving.served_entities': {
    without: 'serving endpoints have no history of settings, and requests cannot be traced to them',
    dating: [{ column: 'change_time', orColumn: 'endpoint_delete_time', overlapMs: Infinity }],
  },
  'serving.endpoint_usage': {
    without: 'the requests to serving endpoints, and who made them, are unknown',
    dating: [{ column: 'request_time', overlapMs: DAY }],
    firstReadMs: 35 * DAY,
    where: SERVED_REQUESTS,
    reduction: requestReduction,
  },
  'compute.instance_pools': { without: 'pools have no history of settings', ...VERSIONS },
  // All of its past is read, since an instance may have been waiting for months.
  'compute.instance_events': {
    without: "idle instances are estimated from each pool's minimum",
    dating: [{ column: 'event_time', overlapMs: DAY }],
    where: POOL_EVENTS,
    reduction: instanceReduction,
  },
  'storage.predictive_optimization_operations_history': {
    without: 'a table counts as under predictive optimization only where its description says so',
    dating: [{ column: 'start_time', overlapMs: 2 * DAY }],
    firstReadMs: 90 * DAY,
  },
};

/** Every system table, in the order of reading. One without an entry above is read whole. */
export const SYNC_PLAN: TablePlan[] = SYSTEM_TABLES.map((table) => ({
  table,
  without: 'the rules that need it are skipped',
  ...ENTRIES[table.name],
}));

export const USAGE_PLAN = planOf('billing.usage');
export const CLUSTERS_PLAN = planOf('compute.clusters');
export const RUNS_PLAN = planOf('lakeflow.job_run_timeline');
export const JOBS_PLAN = planOf('lakeflow.jobs');

/** In the order of reading. Usage is attributed by clusters and runs, so a day is whole once its usage is in. */
export const HISTORY_PLAN = [
  ...new Set([CLUSTERS_PLAN, RUNS_PLAN, USAGE_PLAN, ...SYNC_PLAN.filter(({ history }) => history)]),
];

function planOf(name: string): TablePlan {
  return SYNC_PLAN.find(({ table }) => table.name === name) as TablePlan;
}
