import type { Instant } from '@/lib/base/time';
import type {
  ClusterEventRecord,
  ClusterSpec,
  LiveSettingsRecord,
  PipelineEventRecord,
  TableDetailRecord,
} from '@/lib/model/activity-records';
import type { QueryHourRecord, QueryShapeRecord } from '@/lib/model/query-records';
import type { IdleInstance, PipelineUpdate, RequestHourRecord, ServedEntityRecord } from '@/lib/model/service-records';
import type { SparkApplication } from '@/lib/model/spark-records';
import type { WorkloadRef } from '@/lib/model/subject';
import type { ClassicOutline, ManagedOutline } from '@/lib/model/workload';
import type { WarehouseUse } from '../warehouse/spells';

/** What the optional sources say about the window. Each part is read when it is asked for. */
export interface Activity {
  warehouseUse(warehouse: WorkloadRef): WarehouseUse;
  queryHours(warehouse: WorkloadRef): QueryHourRecord[];
  queryShape(shapeId: string): QueryShapeRecord | null;
  /** Snapshots have no past, so these two say nothing about a day before the latest. */
  tables(): TableState[];
  liveSettings(workload: ClassicOutline | ManagedOutline): LiveSettingsRecord | null;
  /** In time order. */
  clusterEvents(workload: ClassicOutline): ClusterEventRecord[];
  /** Oldest first. Only the latest few come with their stages. */
  sparkApplications(workload: ClassicOutline): SparkApplication[];
  pipelineEvents(pipeline: WorkloadRef): PipelineEventRecord[];
  /** These three are in time order, and null where their table holds nothing of the workspace in the window. */
  pipelineUpdates(pipeline: WorkloadRef): PipelineUpdate[] | null;
  requestHours(endpoint: WorkloadRef): (RequestHourRecord & { entity: ServedEntityRecord })[] | null;
  /** Cut to the window. `since` is when the events begin, if that is within it. */
  idleInstances(pool: WorkloadRef): { since: Instant; spells: IdleInstance[] } | null;
}

/** With one warehouse's queries read now, since its sizing, its rules and its summary all ask for them. */
export function withQueriesOf(warehouse: WorkloadRef, activity: Activity): Activity {
  const [use, hours] = [activity.warehouseUse(warehouse), activity.queryHours(warehouse)];
  return {
    ...activity,
    warehouseUse: (ref) => (ref === warehouse ? use : activity.warehouseUse(ref)),
    queryHours: (ref) => (ref === warehouse ? hours : activity.queryHours(ref)),
  };
}

/** Which of the clusters in a cluster's, job's or pipeline's settings is this workload. */
export function specOf(
  { compute, jobCluster, ref }: ClassicOutline,
  live: LiveSettingsRecord | null,
): ClusterSpec | null {
  const clusters = live?.settings.clusters ?? [];
  if (compute === 'pipeline') return updateClusterOf(clusters);
  const key = jobCluster && ('clusterKey' in jobCluster ? jobCluster.clusterKey : jobCluster.taskKey);
  const only = clusters.length === 1 && ref.clusterKey === undefined ? clusters[0] : undefined;
  return clusters.find((cluster) => cluster.key === key) ?? only ?? null;
}

/** Settings labelled `default` hold for both of a pipeline's clusters, unless those labelled `updates` say otherwise. */
function updateClusterOf(clusters: ClusterSpec[]): ClusterSpec | null {
  const [base, own] = ['default', 'updates'].map((label) => clusters.find((cluster) => cluster.key === label));
  if (!base || !own) return base ?? own ?? null;
  const sized = own.autoscale || own.workers !== null ? own : base;
  return { ...sized, sparkConf: { ...base.sparkConf, ...own.sparkConf } };
}

/** A table's last description, with its history added up. */
export interface TableState extends TableDetailRecord {
  /** By its own description, or else because predictive optimization has worked on it. */
  predictiveOptimization: boolean | null;
  /** Null without history. */
  history: {
    /** From here on no commit is missing. */
    start: Instant;
    writes: number;
    lastWrite: Instant | null;
    lastOptimize: Instant | null;
    lastAutoCompact: Instant | null;
    lastVacuum: Instant | null;
  } | null;
  /** Those that queries on this table filter by, the most common first. */
  filteredColumns: string[];
}

/** From its settings, or else from its last update cluster, whose row does not say how it scales. */
export function pipelineSize(
  pipeline: ClassicOutline,
  live: LiveSettingsRecord | null,
): Pick<ClusterSpec, 'workers' | 'autoscale'> {
  const spec = specOf(pipeline, live);
  if (spec && (spec.autoscale || spec.workers !== null)) return spec;
  const { config } = pipeline;
  if (!config || config.source === 'PIPELINE_MAINTENANCE') return { workers: null, autoscale: null };
  const { workerCount, minWorkers: min, maxWorkers: max } = config;
  return max === null
    ? { workers: workerCount, autoscale: null }
    : { workers: null, autoscale: { min, max, mode: null } };
}

export function hasFallenShort({ status }: PipelineEventRecord): boolean {
  return status === 'FAILED' || status === 'PARTIALLY_SUCCEEDED';
}
