import type { Billionths } from '@/lib/base/money';
import type { Day, Instant } from '@/lib/base/time';
import type { ActivityRecords } from './activity-records';
import type { ServiceRecords } from './service-records';
import type { SparkRecords } from './spark-records';

export type Tags = Record<string, string>;

/** Stands for the workspace of account-level rows, since ids are part of keys and cannot be null there. */
export const NO_WORKSPACE = '';

/** Starts the id that is made for a row of someone's own query. */
export const SUMMARY_ID = 'summary-';

/** The `form` of the summaries that a sync has the warehouse make. They are exact, and whole for their workspace and day. */
export const WAREHOUSE_SUMS = 'warehouse';

/** In those, it stands for every value of a tag that is new for each run. */
export const EACH_RUN = '(each run)';

/** What many usage rows have in common. It is stored once for all of them. */
export interface UsageContext {
  /**
   * `legacy` rows come from the account console's CSV, and give way to system-table rows for the same hour. The last two
   * come from someone's own query, and give way to both: `unkeyed` rows have their hour, and a `summary` only its day.
   */
  origin: 'system' | 'legacy' | 'unkeyed' | 'summary';
  /** Of those two: the same for all queries that group by the same columns. */
  form?: string;
  /** Of a warehouse's sum without its clusters' ids: their owner, and those of their tags that the bill lacks. */
  runCluster?: { tags: Tags; owner: string | null };
  /**
   * Of a warehouse's sum of runs that each had a job id of their own, and like names. The job id and name are those of
   * one of them. They are confirmed if the run timeline says that they were submitted.
   */
  oneOffRuns?: { several: boolean; confirmed: boolean };
  /** The list price that its file gave, in billionths of a US dollar. */
  ownPrice?: string;
  accountId: string | null;
  workspaceId: string;
  sku: string;
  cloud: string | null;
  unit: string;
  product: string | null;
  usageType: string | null;
  serverless: boolean | null;
  photon: boolean | null;
  jobId: string | null;
  jobName: string | null;
  warehouseId: string | null;
  pipelineId: string | null;
  pipelineMaintenance: boolean;
  poolId: string | null;
  nodeType: string | null;
  endpointName: string | null;
  appName: string | null;
  /** These are left out where the bill has none, and in rows that were stored in format 2 or before. */
  endpointId?: string;
  /** The endpoint, in rows of the AI gateway. */
  gatewayName?: string;
  /** The model or the AI function. */
  model?: string;
  appId?: string;
  notebookId?: string;
  notebookPath?: string;
  /** Of a database instance, or of a Lakebase project. */
  databaseId?: string;
  projectId?: string;
  branchId?: string;
  /** `catalog.schema.table` of a materialized view or a streaming table. */
  tableName?: string;
  /** The table or schema that a monitor watches. */
  monitoredId?: string;
  performanceTarget?: string;
  servingType?: string;
  /** Who runs, owns or created the resource, as the bill has it. */
  identity: string | null;
  /** Keys are sorted. */
  tags: Tags;
}

export interface UsageRecord {
  recordId: string;
  recordType: 'ORIGINAL' | 'RETRACTION' | 'RESTATEMENT';
  day: Day;
  start: Instant;
  end: Instant;
  ingestionDay: Day | null;
  quantity: Billionths;
  clusterId: string | null;
  jobRunId: string | null;
  /** Legacy rows only. */
  clusterName: string | null;
  /** Legacy rows only: summed over the nodes. */
  machineHours: number | null;
  context: UsageContext;
}

export interface PriceRecord {
  sku: string;
  cloud: string | null;
  currency: string;
  unit: string;
  start: Instant;
  end: Instant | null;
  /** The effective list price, promotions included. */
  price: Billionths;
}

/** One version of a cluster's configuration. A null is unknown, never zero. */
export interface ClusterRecord {
  workspaceId: string;
  clusterId: string;
  changeTime: Instant;
  createTime: Instant | null;
  deleteTime: Instant | null;
  name: string | null;
  owner: string | null;
  source: string | null;
  driverNodeType: string | null;
  workerNodeType: string | null;
  workerCount: number | null;
  minWorkers: number | null;
  maxWorkers: number | null;
  autoTerminationMinutes: number | null;
  /** False when an export left the column out, so that a null timeout does not mean "never". */
  autoTerminationKnown: boolean;
  availability: string | null;
  firstOnDemand: number | null;
  localSsdCount: number | null;
  driverPoolId: string | null;
  workerPoolId: string | null;
  runtime: string | null;
  securityMode: string | null;
  policyId: string | null;
  /** False on catalogs and exports without the policy column. */
  policyKnown: boolean;
  tags: Tags;
}

export interface NodeTypeRecord {
  nodeType: string;
  cores: number | null;
  memoryMb: number | null;
  gpus: number | null;
}

/** One node in one minute, from a file of raw rows. Percentages run from 0 to 100. */
export interface NodeMinuteRecord {
  workspaceId: string;
  clusterId: string;
  minute: Instant;
  instanceId: string;
  driver: boolean;
  nodeType: string;
  /** User plus system. */
  cpu: number | null;
  wait: number | null;
  memory: number | null;
  swap: number | null;
  /** Sent plus received. */
  networkBytes: number | null;
  /** Of the JVM's heap limit. */
  heap: number | null;
  containerBytes: number | null;
}

/** A cluster's driver, or its workers of one type, in one minute. Averages and maxima are over the nodes. */
export interface ClusterMinuteRecord {
  workspaceId: string;
  clusterId: string;
  minute: Instant;
  driver: boolean;
  /** Empty when the source does not say. */
  nodeType: string;
  nodes: number;
  cpuAvg: number | null;
  cpuMax: number | null;
  waitAvg: number | null;
  memoryAvg: number | null;
  memoryMax: number | null;
  swapMax: number | null;
  networkBytesAvg: number | null;
  networkBytesMax: number | null;
  heapMax: number | null;
  containerBytesAvg: number | null;
  containerBytesMax: number | null;
}

/** One version of a job's definition. */
export interface JobRecord {
  workspaceId: string;
  jobId: string;
  changeTime: Instant;
  deleteTime: Instant | null;
  name: string | null;
  runAsId: string | null;
  runAsName: string | null;
  creatorName: string | null;
  triggerType: string | null;
  cron: string | null;
  timeZone: string | null;
  paused: boolean | null;
  timeoutSeconds: number | null;
  /** The metadata file of the bundle that deployed it. */
  bundlePath: string | null;
  tags: Tags;
}

/** At most an hour of a job run. Only the last slice of an attempt has a result. */
export interface JobRunSliceRecord {
  workspaceId: string;
  jobId: string;
  runId: string;
  start: Instant;
  end: Instant;
  result: string | null;
  terminationCode: string | null;
  triggerType: string | null;
  runType: string | null;
  runName: string | null;
}

/** At most an hour of a task run. */
export interface TaskRunSliceRecord {
  workspaceId: string;
  jobId: string;
  taskRunId: string;
  jobRunId: string | null;
  start: Instant;
  end: Instant;
  taskKey: string | null;
  /** Job clusters, all-purpose clusters and warehouses, mixed. */
  computeIds: string[];
  result: string | null;
  terminationCode: string | null;
  setupSeconds: number | null;
}

/** One version of a pipeline's definition. */
export interface PipelineRecord {
  workspaceId: string;
  pipelineId: string;
  changeTime: Instant;
  deleteTime: Instant | null;
  name: string | null;
  type: string | null;
  owner: string | null;
  continuous: boolean | null;
  serverless: boolean | null;
  photon: boolean | null;
  tags: Tags;
}

/** One version of a SQL warehouse's configuration. */
export interface WarehouseRecord {
  workspaceId: string;
  warehouseId: string;
  changeTime: Instant;
  deleteTime: Instant | null;
  name: string | null;
  type: string | null;
  size: string | null;
  minClusters: number | null;
  maxClusters: number | null;
  autoStopMinutes: number | null;
  owner: string | null;
  tags: Tags;
}

export interface WorkspaceRecord {
  workspaceId: string;
  name: string;
  url: string | null;
  status: string | null;
}

/** The load id of synced rows. They belong to no import, so no undo removes them. */
export const SYNCED = 0;

/** Every kind of record that can be stored. */
export interface Records extends ActivityRecords, ServiceRecords, SparkRecords {
  usage: UsageRecord;
  prices: PriceRecord;
  clusters: ClusterRecord;
  nodeTypes: NodeTypeRecord;
  nodeMinutes: NodeMinuteRecord;
  clusterMinutes: ClusterMinuteRecord;
  jobs: JobRecord;
  jobRunSlices: JobRunSliceRecord;
  taskRunSlices: TaskRunSliceRecord;
  pipelines: PipelineRecord;
  warehouses: WarehouseRecord;
  workspaces: WorkspaceRecord;
}

export type RecordKind = keyof Records;

export type Cloud = 'AWS' | 'AZURE' | 'GCP';

export const CLOUDS: Cloud[] = ['AWS', 'AZURE', 'GCP'];
