import type { Tags } from '@/lib/model/records';
import type { Resource } from '@/lib/model/subject';
import type { UsageClass } from './usage-class';

/** Whose usage it is, before any of the admin's rules apply. */
export interface Attribution extends UsageClass {
  workspaceId: string;
  sku: string;
  cloud: string | null;
  unit: string;
  nodeType: string | null;
  /** Its name is the bill's: a rename does not touch the rollups. Submitted runs have no one id, so theirs is empty. */
  resource: Resource;
  warehouseId: string | null;
  /** Left out for usage that took no nodes from a pool. */
  poolId?: string;
  /** The model or AI function, where the bill names one. */
  model?: string;
  /** As in its rows, so that it outlasts their pruning. */
  ownPrice?: string;
  /** It comes from a summary by day, which no rule has seen. */
  summarized?: true;
  owner: string | null;
  tags: Tags;
  /** Those of its pipeline, job, warehouse or cluster, which fill in for tags that the bill lacks. */
  inheritedTags: Tags;
}

/** Usage that no report tells apart. The price is part of it, so a cost is an exact sum times a price. */
export interface CostGroup extends Attribution {
  /** In billionths. Null for usage without a price. */
  price: string | null;
  correction: boolean;
  /** These two are of a pool's idle VMs. Where no rule gives it a team, it has that of the workload named here. */
  usedBy?: string;
  spot?: boolean;
  /** Rows with machine hours are counted twice over: their billed quantity in one group, their hours in another. */
  measure: 'billed' | 'billed-with-hours' | 'machine-hours';
  /** Its quantity is money from a cloud bill, and the rest of it is that of the usage which ran up the charge. */
  cloudBill?: { currency: string; part?: 'idle' | 'overhead' };
}

/** As a tally has it. Its tags are read apart. */
export type BareGroup = Omit<CostGroup, 'tags' | 'inheritedTags'>;
