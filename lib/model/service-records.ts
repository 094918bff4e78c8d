// The records of serving, pools and pipeline updates. A null is unknown, never zero.
import type { Instant, Period } from '@/lib/base/time';
import type { Tags } from './records';

/** One version of one model or feature spec that an endpoint serves. */
export interface ServedEntityRecord {
  workspaceId: string;
  servedEntityId: string;
  endpointId: string | null;
  endpointName: string | null;
  changeTime: Instant;
  /** Of its endpoint. */
  deleteTime: Instant | null;
  configVersion: number | null;
  /** Its name within the endpoint's configuration. */
  name: string | null;
  entityType: string | null;
  /** The model. */
  entityName: string | null;
  creator: string | null;
  computeType: string | null;
  minConcurrency: number | null;
  maxConcurrency: number | null;
  /** Provisioned tokens a second. */
  minThroughput: number | null;
  maxThroughput: number | null;
}

/** One version of an endpoint's configuration, put together from its served entities. */
export interface EndpointVersion {
  changeTime: Instant;
  deleteTime: Instant | null;
  name: string | null;
  owner: string | null;
  /** The table has none, so they are empty. */
  tags: Tags;
  entities: ServedEntityRecord[];
}

/** One requester's requests to one served entity in one hour. */
export interface RequestHourRecord {
  workspaceId: string;
  servedEntityId: string;
  hour: Instant;
  /** Empty where the table does not say. */
  requester: string;
  requests: number;
  inputTokens: number | null;
  outputTokens: number | null;
  /** The minutes of the hour, from 0 to 59, in which any came. In order. */
  minutes: number[];
}

/** One version of an instance pool's settings. */
export interface PoolRecord {
  workspaceId: string;
  poolId: string;
  changeTime: Instant;
  deleteTime: Instant | null;
  name: string | null;
  nodeType: string | null;
  minIdle: number | null;
  maxCapacity: number | null;
  /** Zero means at once, and it never touches the minimum. */
  idleTimeoutMinutes: number | null;
  availability: string | null;
  tags: Tags;
}

/** A change of state of one of a pool's instances. */
export interface InstanceEventRecord {
  workspaceId: string;
  poolId: string;
  instanceId: string;
  time: Instant;
  /** The cluster in which it was placed. */
  clusterId: string | null;
  /** INSTANCE_READY, INSTANCE_PLACED or INSTANCE_TERMINATED. */
  state: string;
}

/** A time in which one of a pool's instances was up and in no cluster. */
export interface IdleInstance extends Period {
  /** A cluster took it at the end. Otherwise it was terminated, or is still waiting. */
  taken: boolean;
}

/** One update of a pipeline, with its slices joined. */
export interface PipelineUpdate extends Period {
  updateId: string;
  type: string | null;
  triggerType: string | null;
  /** Null while it runs. */
  result: string | null;
  /** The job that started it, and that job's mode. */
  jobId: string | null;
  performanceTarget: string | null;
}

/** At most an hour of an update. Only its last slice has a result. */
export interface UpdateSliceRecord extends PipelineUpdate {
  workspaceId: string;
  pipelineId: string;
}

export interface ServiceRecords {
  servedEntities: ServedEntityRecord;
  requestHours: RequestHourRecord;
  pools: PoolRecord;
  instanceEvents: InstanceEventRecord;
  updateSlices: UpdateSliceRecord;
}
