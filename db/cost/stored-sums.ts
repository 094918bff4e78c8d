// The sums by month and the summaries by day. A change removes those that it touches, in its own transaction.
import { and, eq, inArray } from 'drizzle-orm';
import { monthOf, type Day } from '@/lib/base/time';
import type { RollupSource } from '@/lib/cost/day-rollup';
import { VM_PRICES } from '@/lib/cost/nodes/catalog';
import NODE_TABLE from '@/lib/cost/nodes/node-table.json' with { type: 'json' };
import { triplesOf } from '@/lib/cost/packed-quantities';
import { SUMMARIES_BY_TEAM, SUMMARY_NAMES, type SummaryName } from '@/lib/cost/summaries';
import type { TeamSettings } from '@/lib/cost/teams/team-settings';
import { ERASURES } from '@/lib/model/stand-in';
import { digest } from '@/lib/model/subject';
import { OWNER_OVERRIDES } from '@/lib/workloads/descriptor/tags';
import { readWorkspaceNames } from '../ingest/directory';
import { costMonths, costSummaries } from '../schema/cost';
import { readSetting } from '../settings';
import type { Store } from '../store';

export const TABLE_OF_SOURCE = { usage: 'cost_days', cloud: 'cloud_days' };

/** The cloud's charge is that of its bills, and an estimate for the usage that they leave. */
export const READ_FOR_SOURCE: Record<RollupSource, RollupSource[]> = { usage: ['usage'], cloud: ['usage', 'cloud'] };

const NODE_TYPES = `select group_concat(json_array(node_type, cores, memory_mb, gpus)) from node_types`;

/** Gives the sums of a day's groups, or nothing. */
export function dayQuantitiesReader(store: Store, source: RollupSource): (day: Day) => Int32Array[] {
  const quantities = `select quantities from ${TABLE_OF_SOURCE[source]} where day = ?`;
  const quantitiesOf = store.$client.prepare<[Day], Buffer>(quantities).pluck();
  return (day) => quantitiesOf.all(day).map(triplesOf);
}

export function forgetSumsOfDay(store: Store, source: RollupSource, day: Day): void {
  store
    .delete(costMonths)
    .where(and(eq(costMonths.source, source), eq(costMonths.month, monthOf(day))))
    .run();
  const touched = inArray(costSummaries.source, [source, 'cloud']);
  store
    .delete(costSummaries)
    .where(and(touched, inArray(costSummaries.name, SUMMARY_NAMES), eq(costSummaries.day, day)))
    .run();
}

/** For a change that no fingerprint shows: to what is known of workloads' VMs, or to the names that team rules read. */
export function forgetSummaries(store: Store, resting: 'on machine uses' | 'on names'): void {
  const stale =
    resting === 'on names' ? inArray(costSummaries.name, SUMMARIES_BY_TEAM) : eq(costSummaries.source, 'cloud');
  store.delete(costSummaries).where(stale).run();
}

/** Stands for all beside the rollups that a summary is made from. */
export function summaryFingerprint(store: Store, source: RollupSource, name: SummaryName, teams: TeamSettings): string {
  const sortedBy = SUMMARIES_BY_TEAM.includes(name) && [
    { ...teams, splits: null },
    [...readWorkspaceNames(store)],
    readSetting(store, OWNER_OVERRIDES),
  ];
  // A release may bring other prices of VMs.
  const pricedBy = source === 'cloud' && [
    ...[NODE_TABLE, readSetting(store, VM_PRICES)],
    store.$client.prepare(NODE_TYPES).pluck().get(),
  ];
  return digest(JSON.stringify([sortedBy, pricedBy, readSetting(store, ERASURES).length]));
}
