// The records of the optional sources. A null is unknown, never zero.
import type { Instant } from '@/lib/base/time';
import type { QueryHourRecord, QueryShapeRecord, WarehouseEventRecord } from './query-records';
import type { WarehouseRecord } from './records';

/** One operation of predictive optimization. */
export interface OptimizationRecord {
  tableName: string;
  time: Instant;
  type: string;
}

/** Of a snapshot, only the latest is kept. Both fields are null for one from a file. */
interface Snapshot {
  /** The address of the workspace that it was read through. */
  origin: string | null;
  readAt: Instant | null;
}

export interface TableDetailRecord extends Snapshot {
  /** `catalog.schema.table`, in lower case and without quotes. */
  tableName: string;
  format: string | null;
  modifiedAt: Instant | null;
  files: number | null;
  bytes: number | null;
  partitionColumns: string[];
  clusteringColumns: string[];
  autoCompact: boolean | null;
  predictiveOptimization: boolean | null;
  /** The pipeline that writes it. */
  pipelineId?: string | null;
}

export interface TableCommitRecord {
  tableName: string;
  version: number;
  time: Instant;
  kind: 'write' | 'optimize' | 'auto-compact' | 'vacuum' | 'other';
}

/** A cluster as the REST API describes it: on its own, or inside a job or a pipeline. */
export interface ClusterSpec {
  /** A job's cluster key or task key, or a pipeline's label. */
  key: string | null;
  workers: number | null;
  autoscale: { min: number | null; max: number | null; mode: string | null } | null;
  /** Only Spark's own tuning settings with plain values. */
  sparkConf: Record<string, string>;
  poolId: string | null;
  policyId: string | null;
}

export interface ServedSettings {
  name: string;
  entityName: string | null;
  scaleToZero: boolean | null;
  workloadSize: string | null;
  workloadType: string | null;
  minThroughput: number | null;
}

export interface LiveSettings {
  name: string | null;
  state: string | null;
  clusters: ClusterSpec[];
  /** Of a cluster: its latest start, and why it last stopped. */
  startedAt?: Instant | null;
  stopReason?: string | null;
  /** Of a pipeline. */
  serverless?: boolean | null;
  continuous?: boolean | null;
  /** Of a pool. */
  availability?: string | null;
  idleNodes?: number | null;
  nodeType?: string | null;
  minIdle?: number | null;
  maxCapacity?: number | null;
  idleTimeoutMinutes?: number | null;
  /** Of a pool, an endpoint, an app or a warehouse. */
  tags?: Record<string, string>;
  creator?: string | null;
  /** Of a pipeline: it is in development mode. */
  development?: boolean | null;
  /** Of a job. */
  performanceTarget?: string | null;
  /** Of a job or a pipeline: the metadata file of the bundle that deployed it. */
  bundlePath?: string;
  /** Of a serving endpoint. */
  served?: ServedSettings[];
  usageTracked?: boolean | null;
  /** Of a vector search endpoint. */
  indexes?: number | null;
  /** Of an app. */
  computeSize?: string | null;
  /** Of a warehouse, in the codes of `compute.warehouses`. */
  warehouse?: Pick<WarehouseRecord, 'type' | 'size' | 'minClusters' | 'maxClusters' | 'autoStopMinutes'> & {
    spotPolicy: string | null;
  };
}

export interface LiveSettingsRecord extends Snapshot {
  resource: 'cluster' | 'job' | 'pipeline' | 'pool' | 'policy' | 'endpoint' | 'app' | 'warehouse';
  id: string;
  /** Empty when the answer does not say. */
  workspaceId: string;
  settings: LiveSettings;
}

export interface ClusterEventRecord {
  clusterId: string;
  time: Instant;
  kind: 'nodes-lost' | 'out-of-memory' | 'garbage-collection';
}

/** One step of a resize by a pipeline's enhanced autoscaling. */
export interface PipelineEventRecord {
  pipelineId: string;
  eventId: string;
  time: Instant;
  /** RESIZING, SUCCEEDED, PARTIALLY_SUCCEEDED or FAILED. */
  status: string;
  requestedWorkers: number | null;
  /** What it would ask for without a minimum or a maximum. */
  optimalWorkers: number | null;
}

export interface ActivityRecords {
  warehouseEvents: WarehouseEventRecord;
  queryHours: QueryHourRecord;
  queryShapes: QueryShapeRecord;
  optimizations: OptimizationRecord;
  tableDetails: TableDetailRecord;
  tableCommits: TableCommitRecord;
  liveSettings: LiveSettingsRecord;
  clusterEvents: ClusterEventRecord;
  pipelineEvents: PipelineEventRecord;
}
