// The cost rollups, which can be made again from the source rows, and what analyses have learnt of VMs.
import { sql } from 'drizzle-orm';
import { blob, index, integer, primaryKey, real, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import type { UntaggedVms } from '@/lib/cost/cloud/join-day';
import type { RollupSource } from '@/lib/cost/day-rollup';
import type { IdleVmDay } from '@/lib/cost/idle-vms';
import type { MachineUse } from '@/lib/cost/pricing';
import type { RunColumn } from '@/lib/cost/run-columns';
import type { SummaryName } from '@/lib/cost/summaries';

/** Each distinct `BareGroup` with the ids of its two `cost_tags`, as JSON. A row never changes, so readers keep what they have parsed. */
export const costGroups = sqliteTable(
  'cost_groups',
  { id: integer().primaryKey({ autoIncrement: true }), attributes: text().notNull().unique() },
  (t) => [index('cost_groups_by_resource').on(sql`${t.attributes} ->> '$.resource.key'`)],
);

/** Each distinct `TagKeys`, and each distinct list of their values, as JSON. */
export const costTags = sqliteTable(
  'cost_tags',
  { id: integer().primaryKey({ autoIncrement: true }), hash: integer().notNull(), list: text().notNull() },
  (t) => [index('cost_tags_by_hash').on(t.hash)],
);

/** One row a day, with the quantity of each group packed by `packQuantities`. */
export const costDays = sqliteTable('cost_days', {
  day: text().primaryKey(),
  newestEnd: integer().notNull(),
  /** How much of it comes from a summary by day, which has no hours. Null for none. */
  summarized: text().$type<'part' | 'all'>(),
  quantities: blob({ mode: 'buffer' }).notNull(),
});

/** The same quantities line by line, with the ids and tags that are new for each run: too many to be part of a group. */
export const costRuns = sqliteTable(
  'cost_runs',
  {
    day: text().notNull(),
    source: text().$type<RollupSource>().notNull(),
    name: text().$type<RunColumn>().notNull(),
    packed: blob({ mode: 'buffer' }).notNull(),
  },
  (t) => [primaryKey({ columns: [t.source, t.day, t.name] })],
);

/** The sums of a month's days. This table and the next only save time: without a row, a tally reads the days. */
export const costMonths = sqliteTable(
  'cost_months',
  {
    month: text().notNull(),
    source: text().$type<RollupSource>().notNull(),
    firstDay: text().notNull(),
    lastDay: text().notNull(),
    quantities: blob({ mode: 'buffer' }).notNull(),
  },
  (t) => [primaryKey({ columns: [t.source, t.month] })],
);

/** Each `DaySummary`. Those of the cloud hold its bills and its estimates. */
export const costSummaries = sqliteTable(
  'cost_summaries',
  {
    day: text().notNull(),
    source: text().$type<RollupSource>().notNull(),
    name: text().$type<SummaryName>().notNull(),
    /** Stands for the settings that it was made under. */
    fingerprint: text().notNull(),
    quantities: blob({ mode: 'buffer' }).notNull(),
    money: blob({ mode: 'buffer' }).notNull(),
    dust: blob({ mode: 'buffer' }).notNull(),
  },
  (t) => [primaryKey({ columns: [t.source, t.name, t.day] })],
);

/** The prices, clusters, jobs and the like that each day was rolled up with, as `PackedDependencies`. */
export const costDayDependencies = sqliteTable('cost_day_dependencies', {
  day: text().primaryKey(),
  workspaceIds: text({ mode: 'json' }).$type<string[]>().notNull(),
  hashes: blob({ mode: 'buffer' }).notNull(),
  facts: blob({ mode: 'buffer' }).notNull(),
});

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
  /** As in `cost_days`. */
  quantities: blob({ mode: 'buffer' }).notNull(),
});
