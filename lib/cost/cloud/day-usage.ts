import { groupBy } from '@/lib/base/collections';
import type { Billionths } from '@/lib/base/money';
import type { CostGroup } from '../cost-group';
import type { RunIds } from '../day-rollup';
import { runsOnOwnMachines } from '../pricing';
import type { RunLine } from '../run-columns';

/** A line of a day's rollups. */
export interface UsageLine extends RunLine {
  group: CostGroup;
}

type Id = 'warehouseId' | 'poolId' | 'clusterId' | 'jobId' | 'pipelineId';

/** The usage of one day that ran on the account's own machines, by each id that a cloud bill may tag it with. */
export interface DayUsage {
  all: UsageLine[];
  withId(name: Id, id: string | null): UsageLine[];
}

/** `poolsOf` gives the pools that a cluster's configuration names: the bill names one at most. */
export function dayUsageOf(lines: UsageLine[], poolsOf: (line: UsageLine) => (string | null)[]): DayUsage {
  const all = lines.filter(({ group }) => group.unit === 'DBU' && runsOnOwnMachines(group));
  const idsOf: Record<Id, (line: UsageLine) => (string | null | undefined)[]> = {
    warehouseId: ({ group }) => [group.warehouseId],
    poolId: (line) => [line.group.poolId, ...poolsOf(line)],
    clusterId: ({ clusterId }) => [clusterId],
    jobId: ({ jobId }) => [jobId],
    pipelineId: ({ group: { resource } }) => [resource.kind === 'pipeline' ? resource.id : null],
  };
  const indexes = new Map<Id, Map<string, { line: UsageLine }[]>>();
  // Google's labels are in lower case.
  const indexOf = (name: Id) =>
    groupBy(
      all.flatMap((line) => [...new Set(idsOf[name](line))].flatMap((id) => (id ? { id, line } : []))),
      ({ id }) => id.toLowerCase(),
    );
  return {
    all,
    withId(name, id) {
      if (id === null) return [];
      if (!indexes.has(name)) indexes.set(name, indexOf(name));
      return (
        indexes
          .get(name)
          ?.get(id.toLowerCase())
          ?.map(({ line }) => line) ?? []
      );
    },
  };
}

/** One that a charge can fall on: usage with its corrections, at whatever price. */
export interface Payer extends RunIds {
  group: CostGroup;
  dbus: Billionths;
}

/** Those whose usage was not all retracted. */
export function payersAmong(lines: UsageLine[]): Payer[] {
  const payers = new Map<string, Payer>();
  for (const { group: priced, clusterId, jobId, quantity } of lines) {
    if (priced.measure === 'machine-hours') continue;
    const group: CostGroup = { ...priced, price: null, correction: false, measure: 'billed' };
    const name = lines.length > 1 ? JSON.stringify([group, clusterId, jobId]) : '';
    payers.set(name, { group, clusterId, jobId, dbus: (payers.get(name)?.dbus ?? 0n) + quantity });
  }
  // Sorted, so that the odd billionth of a split does not depend on the order of loading.
  return [...payers].sort(([a], [b]) => (a < b ? -1 : 1)).flatMap(([, payer]) => (payer.dbus > 0n ? payer : []));
}
