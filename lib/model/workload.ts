// What a person can change, by the compute that it runs on. Each kind of workload adds its own settings to these.
import type { Instant, Period } from '@/lib/base/time';
import type { BillLine, Cost, Rates } from './charge';
import type { Minutes } from './minutes';
import type { Cloud, ClusterRecord, Tags } from './records';
import type { Subject } from './subject';

/** One attempt of a task, with its slices joined. */
export interface TaskRun extends Period {
  job: Subject;
  jobId: string;
  jobRunId: string | null;
  taskKey: string | null;
  computeIds: string[];
  result: string | null;
  setupSeconds: number | null;
}

/** One job run, with its slices and retries joined. */
export interface JobRun extends Period {
  jobId: string;
  runId: string;
  /** The sum of its slices, which leaves out the time between attempts. */
  minutes: number;
  /** Of the last attempt; null while it runs. */
  result: string | null;
  terminationCode: string | null;
  triggerType: string | null;
  attempts: (Period & { result: string | null; terminationCode: string | null })[];
}

/** What every workload has, whatever its kind. */
interface Basics extends Subject {
  /** Deleted, or no longer part of its job. It keeps its past cost, and gets no advice. */
  gone: boolean;
  /** It has not run since it was paused, so no change to it would save anything. */
  paused: boolean;
  /** When the settings in force on the as-of day were saved. Null where they are not known. */
  editedAt: Instant | null;
  cloud: Cloud | null;
  photon: boolean;
  tags: Tags;
  /** Databricks' charge over the window, added up exactly, as in the cost reports. */
  charged: number;
  /** The cloud's charge over the window for VMs that bill no DBUs, such as a pool's idle ones. */
  cloudCost?: number;
  /** The same for a month, at its present rate. */
  monthlyCloudCost?: number;
  dbus: number;
  /** The end of its latest billed period. */
  billedUntil: Instant | null;
}

/** Clusters in the account's own cloud, whose nodes somebody chooses. */
export interface ClassicOutline extends Basics {
  compute: 'all-purpose' | 'job' | 'pipeline';
  /** Where a job cluster is defined: under a cluster key, or inside a task. */
  jobCluster: { clusterKey: string } | { taskKey: string } | null;
  /** In force on the as-of day. For a job or pipeline, that of its latest cluster. */
  config: ClusterRecord | null;
  clusterIds: string[];
}

/** Databricks chooses the nodes. */
export interface ManagedOutline extends Basics {
  compute: 'serverless' | 'warehouse' | 'other';
}

export type Compute = (ClassicOutline | ManagedOutline)['compute'];

/** What a workload did in the window, in time order. That of a whole estate does not fit in memory. */
export interface WorkloadHistory {
  bill: BillLine[];
  /** Billed beside its compute: upkeep that Databricks sizes itself, storage and network. */
  aside: BillLine[];
  /** The tasks that ran on its clusters, or on it. */
  tasks: TaskRun[];
  /** The runs of its job. */
  runs: JobRun[];
  /** Of its classic clusters, from the one in force at the start of the window to `config`. */
  configHistory: ClusterRecord[];
}

interface Judged extends WorkloadHistory {
  /** Set to run continuously, running one task for days, or evenly busy around the clock. */
  streaming: boolean;
  /** Its cost over the window, scaled to a month, without the idle time that a timeout has since put an end to. */
  monthlyCost: Cost;
}

export interface ClassicWorkload extends ClassicOutline, Judged {
  minutes: Minutes;
  rates: Rates;
}

export interface ManagedWorkload extends ManagedOutline, Judged {}

export const CLASSIC = ['all-purpose', 'job', 'pipeline'] as const;

export function isClassic<Some extends { compute: Compute }>(
  some: Some,
): some is Some & { compute: ClassicOutline['compute'] } {
  return (CLASSIC as readonly Compute[]).includes(some.compute);
}
