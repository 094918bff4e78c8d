// Where a tally gets its quantities: Databricks' usage, and the cloud's charge for the same days.
import { between } from 'drizzle-orm';
import { groupBy } from '@/lib/base/collections';
import { fromFloat } from '@/lib/base/money';
import type { Day, DayRange } from '@/lib/base/time';
import { usageOfClusterDay, type StoredClusterDay } from '@/lib/cost/cluster-day';
import type { CostGroup } from '@/lib/cost/cost-group';
import type { Selector } from '@/lib/cost/cost-query';
import type { GroupUsage } from '@/lib/cost/day-rollup';
import { idleVmTariff } from '@/lib/cost/idle-vms';
import { ESTIMATE_CURRENCY } from '@/lib/cost/nodes/catalog';
import { sumByGroup, triplesOf } from '@/lib/cost/packed-quantities';
import { cloudTariff, listTariff, vmPrices, type Tariff } from '@/lib/cost/pricing';
import type { Feed } from '@/lib/cost/tally';
import { cloudDays, idleVmDays } from '../schema/cost';
import type { Store } from '../store';
import { readMachineUses } from './machine-uses';
import { readNodeCatalog } from './price-list';

export interface CloudFeed extends Feed {
  /** Those that may have a cloud charge without usage. */
  days: Day[];
  /** The estimated idle VMs of pools are in no rollup, so their groups have ids below zero. */
  idleGroupOf(id: number): CostGroup;
}

/** With `runs`, each cluster and job that it keeps comes apart. */
export function databricksFeed(whole: Store, runs: Selector | null, tariffOf = listTariff): Feed {
  return { usageOf: rollupReader(whole, runs, 'cost_days', 'cost_cluster_days'), tariffOf };
}

/** With `unpriced`, only the VMs that have no known price, which are otherwise left out. */
export function cloudFeed(whole: Store, range: DayRange, runs: Selector | null, unpriced: boolean): CloudFeed {
  const catalog = readNodeCatalog(whole);
  const uses = readMachineUses(whole);
  const usage = databricksFeed(whole, runs);
  const billedOf = rollupReader(whole, runs, 'cloud_days', 'cloud_days');
  const { day, billedPools } = cloudDays;
  const billed = whole
    .select({ day, billedPools })
    .from(cloudDays)
    .where(between(day, range.from, range.to))
    .all();
  const idle = readIdleEstimates(whole, range, new Map(billed.map((its) => [its.day, its.billedPools])));
  const tariffOf = (group: CostGroup): Tariff | null =>
    group.resource.kind === 'pool' && !group.cloudBill
      ? idleVmTariff(group, vmPrices(catalog, ESTIMATE_CURRENCY))
      : cloudTariff(group, catalog, uses.get(group.resource.key));
  return {
    days: [...billed.map((its) => its.day), ...idle.byDay.keys()],
    idleGroupOf: (id) => JSON.parse(idle.groups[-1 - id] as string) as CostGroup,
    *usageOf(days) {
      yield days.flatMap((its) => idle.byDay.get(its) ?? []);
      // Usage comes with what the bills take back of it, so that the two cancel before anything is rounded.
      for (const some of runs ? days.map((its) => [its]) : [days])
        yield [...usage.usageOf(some), ...billedOf(some)].flat();
    },
    tariffOf(group) {
      const tariff = tariffOf(group);
      return tariff && (tariff.price === null) === unpriced ? tariff : null;
    },
  };
}

function rollupReader(
  { $client: client }: Store,
  runs: Selector | null,
  byGroup: string,
  byRun: string,
): Feed['usageOf'] {
  if (!runs) {
    const quantitiesOf = client.prepare<[Day], Buffer>(`select quantities from ${byGroup} where day = ?`).pluck();
    return (days) => [sumByGroup(days.flatMap((day) => quantitiesOf.all(day).map(triplesOf)))];
  }
  const linesOf = client.prepare<[Day], string>(`select lines from ${byRun} where day = ?`).pluck();
  return function* (days) {
    for (const day of days)
      for (const lines of linesOf.all(day))
        yield usageOfClusterDay(JSON.parse(lines) as StoredClusterDay, runs.keepsRun);
  };
}

function readIdleEstimates(
  whole: Store,
  { from, to }: DayRange,
  billedPools: Map<Day, string[]>,
): { groups: string[]; byDay: Map<Day, GroupUsage[]> } {
  const isBilled = ({ day, attributes }: typeof idleVmDays.$inferSelect) =>
    billedPools.get(day)?.includes((JSON.parse(attributes) as CostGroup).resource.id.toLowerCase());
  const rows = whole
    .select()
    .from(idleVmDays)
    .where(between(idleVmDays.day, from, to))
    .all()
    .filter((row) => !isBilled(row));
  const groups = [...new Set(rows.map(({ attributes }) => attributes))];
  const ids = new Map(groups.map((json, place) => [json, -1 - place]));
  const usageOf = ({ attributes, idleHours }: (typeof rows)[number]): GroupUsage => ({
    ...{ groupId: ids.get(attributes) as number, clusterId: null, jobId: null },
    quantity: fromFloat(idleHours),
  });
  return { groups, byDay: new Map([...groupBy(rows, ({ day }) => day)].map(([day, its]) => [day, its.map(usageOf)])) };
}
