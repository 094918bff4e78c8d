import type { Billionths } from '@/lib/base/money';
import type { Day, Instant, Month } from '@/lib/base/time';
import type { Tags } from './records';

/** `aws`, `azure`, `gcp`, or in lower case the name of another provider in a FOCUS file. */
export type CloudProvider = string;

/** An actual-cost export shows a reservation when it is bought, and nothing on the hours that it covers. */
export type CostKind = 'amortized' | 'actual';

/** Where a bill's money went. The four parts add up to the total. */
export interface BillParts {
  total: Billionths;
  /** Tagged with a cluster, job, pipeline, warehouse or pool. */
  workloads: Billionths;
  /** Databricks' resources that belong to no workload. */
  overhead: Billionths;
  /** DBUs that the cloud invoices. They are in Databricks' usage too, so they are never added to it. */
  databricksCharge: Billionths;
  /** Not Databricks. */
  other: Billionths;
}

/** One month of one account's bill, as it stood when it was exported. */
export interface CloudDelivery extends BillParts {
  /** Never used again, and higher for a later delivery. */
  id: number;
  provider: CloudProvider;
  /** The billing account. Empty when the export names none. */
  account: string;
  month: Month;
  currency: string;
  costKind: CostKind;
  rows: number;
  /** Of its usage, within the month. */
  firstDay: Day;
  lastDay: Day;
  /** The newest end of its usage, where rows have hours. */
  through: Instant | null;
  /** Databricks' tags that the export lacks, so that VMs which need them count as `overhead` or `other`. */
  missingTags: string[];
}

export type CloudPart = 'workloads' | 'overhead' | 'databricksCharge';
export type CloudCategory = 'vm' | 'disk' | 'network' | 'storage' | 'other';
/** `committed` is covered by a reservation, a savings plan or a committed use discount. */
export type CloudPricing = 'on-demand' | 'spot' | 'committed';

/** What the tags of a row say it ran for. On a pool's row the cluster, job and pipeline are null. */
export interface CloudSubject {
  warehouseId: string | null;
  poolId: string | null;
  clusterId: string | null;
  jobId: string | null;
  pipelineId: string | null;
  workspaceId: string | null;
  clusterName: string | null;
  /** The user's own, for a row that matches no usage. CUR 2.0 and Google spell them in lower case. */
  tags: Tags;
}

/** The rows of one UTC day that none of these fields tells apart. A delivery's lines add up to its three parts. */
export interface CloudLine extends CloudSubject {
  /** A late charge can lie before its delivery's month. */
  day: Day;
  part: CloudPart;
  category: CloudCategory;
  nodeType: string | null;
  pricing: CloudPricing;
  /** VM hours, or DBUs on a line of `databricksCharge`. Zero where the bill does not count them. */
  hours: number;
  /** Effective cost, in the delivery's currency. */
  cost: Billionths;
}

export const NO_SUBJECT: CloudSubject = {
  warehouseId: null,
  poolId: null,
  clusterId: null,
  jobId: null,
  pipelineId: null,
  workspaceId: null,
  clusterName: null,
  tags: {},
};

const PROVIDER_NAMES = new Map([
  ['aws', 'AWS'],
  ['azure', 'Azure'],
  ['gcp', 'Google Cloud'],
]);

export function providerName(provider: CloudProvider): string {
  return PROVIDER_NAMES.get(provider) ?? provider.charAt(0).toUpperCase() + provider.slice(1);
}
