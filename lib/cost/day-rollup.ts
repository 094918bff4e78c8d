import type { Billionths } from '@/lib/base/money';
import type { Instant } from '@/lib/base/time';
import type { CostGroup } from './cost-group';

/** Databricks' usage, or the cloud bills with the usage whose VMs they pay for taken back. */
export type RollupSource = 'usage' | 'cloud';

/** These ids are new for each run, so only the lines of a day have them, and groups do not. */
export interface RunIds {
  clusterId: string | null;
  jobId: string | null;
}

/** What a reader has asked for of one line. */
export interface LineRun extends RunIds {
  /** The value of a tag that is new for each run, by its key as it is spelled. */
  tagOf?(spelling: string): string | null;
}

/** A quantity as it is read from the rollups. */
export interface GroupUsage extends RunIds {
  groupId: number;
  quantity: Billionths;
}

export interface DayRollup {
  /** A group comes once for each cluster id, and at times more often. */
  lines: {
    group: CostGroup;
    clusterId: string | null;
    jobId: string | null;
    quantity: Billionths;
    /** When its first and last rows ended, by which it is priced once they are pruned. */
    firstEnd: Instant;
    lastEnd: Instant;
  }[];
  /** One may come several times. */
  dependencies: Dependency[];
}

export type DependencyKind = 'sku' | 'cluster' | 'job' | 'pipeline' | 'warehouse' | 'endpoint';

/** Something besides usage that a day's rollup was made from. */
export interface Dependency {
  subject: DependencyKind;
  id: string;
  workspaceId: string;
  /** Of a cluster: its usage names a job, which may be a run that has its owner and team from the cluster. */
  ofJob?: boolean;
}
