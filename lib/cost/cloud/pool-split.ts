import { sumOf } from '@/lib/base/apportion';
import { groupBy, sum } from '@/lib/base/collections';
import { toFloat } from '@/lib/base/money';
import { HOUR, type Period } from '@/lib/base/time';
import type { InstanceEventRecord } from '@/lib/model/service-records';
import type { CostGroup } from '../cost-group';
import type { Payer } from './day-usage';

/** What a pool's instance events show of one day. */
export interface PoolTime {
  idleHours: number;
  /** By cluster. Null holds the time whose cluster is not named. */
  placedHours: Map<string | null, number>;
}

/** The weights by which a pool's charge is divided. They add up to more than zero. */
export interface PoolSplit {
  users: { payer: Payer; weight: number }[];
  idle: number;
  /** In use, by clusters that the usage does not show. */
  unknown: number;
}

/** Events that account for the billed hours this nearly are taken to be whole. */
const EVENT_TOLERANCE = 0.1;

/** Each state lasts until the instance's next event, or else to the end of the period. Takes events in order of time. */
export function poolTimeOf(events: InstanceEventRecord[], { start, end }: Period): PoolTime {
  const time: PoolTime = { idleHours: 0, placedHours: new Map() };
  for (const own of groupBy(events, ({ instanceId }) => instanceId).values()) {
    own.forEach(({ state, clusterId, time: from }, place) => {
      const hours = (Math.min(own[place + 1]?.time ?? end, end) - Math.max(from, start)) / HOUR;
      if (hours <= 0) return;
      if (state === 'INSTANCE_READY') time.idleHours += hours;
      if (state === 'INSTANCE_PLACED') time.placedHours.set(clusterId, (time.placedHours.get(clusterId) ?? 0) + hours);
    });
  }
  return time;
}

interface PoolDay {
  users: Payer[];
  /** Null where the node type has no known rate. */
  nodeHoursOf(payer: Payer): number | null;
  /** Zero where the bill does not count them. */
  billedHours: number;
  time: PoolTime;
  /** Without any usage on the day, nothing shows that a VM was idle. */
  hasUsage: boolean;
}

/**
 * By the time that instances were placed and ready, where events show it all. Otherwise by the node hours behind each
 * user's DBUs, and what the bill has beyond those was idle.
 */
export function splitPool({ users, nodeHoursOf, billedHours, time, hasUsage }: PoolDay): PoolSplit {
  const hours = users.map(nodeHoursOf);
  const inHours = hours.every((its) => its !== null);
  const byUsage = users.map((payer, place) => ({
    payer,
    weight: inHours ? (hours[place] as number) : toFloat(payer.dbus),
  }));
  const used = weightOf(byUsage);
  const seen = time.idleHours + sum(time.placedHours.values(), (its) => its);
  const isWhole = billedHours <= 0 || Math.abs(seen - billedHours) <= EVENT_TOLERANCE * billedHours;
  if (seen > 0 && (isWhole || !inHours || !hasUsage)) return splitByEvents(byUsage, time);
  if (used === 0) return { users: [], idle: Number(hasUsage), unknown: Number(!hasUsage) };
  return { users: byUsage, idle: inHours ? Math.max(0, billedHours - used) : 0, unknown: 0 };
}

function splitByEvents(byUsage: PoolSplit['users'], { idleHours, placedHours }: PoolTime): PoolSplit {
  const byCluster = groupBy(byUsage, ({ payer }) => payer.clusterId);
  const unnamed = byUsage.filter(({ payer }) => payer.clusterId === null || !placedHours.has(payer.clusterId));
  const split: PoolSplit = { users: [], idle: idleHours, unknown: 0 };
  for (const [clusterId, hours] of placedHours) {
    const its = clusterId === null ? (unnamed.length > 0 ? unnamed : byUsage) : (byCluster.get(clusterId) ?? []);
    const total = weightOf(its);
    if (total === 0) split.unknown += hours;
    else split.users.push(...its.map(({ payer, weight }) => ({ payer, weight: (hours * weight) / total })));
  }
  return split;
}

const weightOf = (users: PoolSplit['users']): number => sum(users, ({ weight }) => weight);

/** The owner and each tag that have over half of a pool's use. */
export function mostOf(users: Payer[]): Pick<CostGroup, 'owner' | 'inheritedTags'> {
  const total = sumOf(users.map(({ dbus }) => dbus));
  const prevailing = <Value>(valuesOf: (group: CostGroup) => Value[]): Value[] =>
    [
      ...groupBy(
        users.flatMap(({ group, dbus }) => valuesOf(group).map((value) => ({ value, dbus }))),
        ({ value }) => JSON.stringify(value),
      ).values(),
    ]
      .filter((its) => 2n * sumOf(its.map(({ dbus }) => dbus)) > total)
      .map(([{ value }]) => value);
  return {
    owner: prevailing(({ owner }) => [owner])[0] ?? null,
    inheritedTags: Object.fromEntries(
      prevailing(({ tags, inheritedTags }) => Object.entries({ ...inheritedTags, ...tags })),
    ),
  };
}
