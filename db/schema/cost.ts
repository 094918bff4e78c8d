// The cost rollups, which can be made again from the source rows, and what analyses have learnt of VMs.
import { blob, integer, primaryKey, real, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import type { UntaggedVms } from '@/lib/cost/cloud/join-day';
import type { StoredClusterDay } from '@/lib/cost/cluster-day';
import type { DependencyKind } from '@/lib/cost/day-rollup';
import type { IdleVmDay } from '@/lib/cost/idle-vms';
import type { MachineUse } from '@/lib/cost/pricing';

/** Each distinct `CostGroup`, as JSON. A row never changes, so readers keep what they have parsed. */
export const costGroups = sqliteTable('cost_groups', {
  id: integer().primaryKey({ autoIncrement: true }),
  attributes: text().notNull().unique(),
});

/** One row a day, with the quantity of each group packed by `packQuantities`. */
export const costDays = sqliteTable('cost_days', {
  day: text().primaryKey(),
  newestEnd: integer().notNull(),
  /** How much of it comes from a summary by day, which has no hours. Null for none. */
  summarized: text().$type<'part' | 'all'>(),
  quantities: blob({ mode: 'buffer' }).notNull(),
});

/** The same quantities by cluster id and job id, which are new for each run and so too many to be part of a group. */
export const costClusterDays = sqliteTable('cost_cluster_days', {
  day: text().primaryKey(),
  lines: text({ mode: 'json' }).$type<StoredClusterDay>().notNull(),
});

/** Which days were rolled up with the help of each price, cluster, job, pipeline and warehouse. */
export const costDependencies = sqliteTable(
  'cost_dependencies',
  {
    subject: text().$type<DependencyKind>().notNull(),
    id: text().notNull(),
    workspaceId: text().notNull(),
    firstDay: text().notNull(),
    lastDay: text().notNull(),
    fingerprint: text().notNull(),
  },
  (t) => [primaryKey({ columns: [t.subject, t.id, t.workspaceId] })],
);

/** What analyses have learnt of each resource's node hours. It outlasts their window, for earlier days' estimates. */
export const machineUses = sqliteTable('machine_uses', {
  resourceKey: text().primaryKey(),
  use: text({ mode: 'json' }).$type<MachineUse>().notNull(),
});

/** A pool's idle VMs on each day that an analysis has covered, with their `CostGroup` as JSON. */
export const idleVmDays = sqliteTable(
  'idle_vm_days',
  {
    day: text().notNull(),
    resourceKey: text().notNull(),
    idleHours: real().notNull(),
    basis: text().$type<IdleVmDay['basis']>().notNull(),
    attributes: text().notNull(),
  },
  (t) => [primaryKey({ columns: [t.day, t.resourceKey] })],
);

/** A day of the cloud bills, joined to usage. It also takes back the usage whose VMs need no estimate. */
export const cloudDays = sqliteTable('cloud_days', {
  day: text().primaryKey(),
  /** Stands for what it was made from. Emptied when usage near the day changes. */
  fingerprint: text().notNull(),
  /** The pools' instance events on the day. */
  events: integer().notNull(),
  /** The pools whose idle VMs need no estimate. */
  billedPools: text({ mode: 'json' }).$type<string[]>().notNull(),
  untaggedVms: text({ mode: 'json' }).$type<UntaggedVms[]>().notNull(),
  /** These two are as in `cost_days` and `cost_cluster_days`. */
  quantities: blob({ mode: 'buffer' }).notNull(),
  lines: text({ mode: 'json' }).$type<StoredClusterDay>().notNull(),
});
