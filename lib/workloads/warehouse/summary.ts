// What a warehouse's page shows of its queries. The analysis works it out, so that no view reads their hours.
import { groupBy, sum } from '@/lib/base/collections';
import { sumInCents } from '@/lib/base/money';
import { dayOf, daysIn, HOUR, type Day } from '@/lib/base/time';
import { OWN_SHAPE } from '@/lib/ingest/queries/own-statements';
import type { QueryHourRecord } from '@/lib/model/query-records';
import type { Window } from '@/lib/model/window';
import type { BilledWarehouse } from './auto-stop';
import { splitCost, type ShapeCost } from './cost-split';
import { runningHours, workedHours } from './hour-parts';
import { knownTime } from './known-time';
import { idleMsOf } from './running-time';
import { common, spanOf, type WarehouseUse } from './spells';
import { shareCents, spendersBy, spendingOf, tagKeysOf, type Spender, type SpenderKey } from './spenders';

/** What is cheaper than these goes into a remainder, but for a tag, which is then not offered. */
const LISTED = { shapes: 1000, names: 5000, tags: 30 };

/** In parts, which are read one at a time. Amounts are in whole cents. */
export interface WarehouseSummary {
  outline: {
    /** From its first day with query history to its last. */
    days: { day: Day; runningHours: number; idleHours: number }[];
    splits: SpenderKey[];
    /** Brickwatch's own statements, and their exact share of the hours in which they ran. */
    own: { statements: number; cost: number } | null;
  };
  queries: {
    /** Costliest first. As in the split by caller, a share is of the whole charge. */
    shapes: ShapeCost[];
    /** With the shapes, these add up to its charge. */
    rest: { smallQueries: number; idle: number; withoutHistory: number };
  };
  [split: `by ${string}`]: Spender[];
}

export function summaryOf(
  warehouse: BilledWarehouse,
  use: WarehouseUse,
  hours: QueryHourRecord[],
  window: Window,
): WarehouseSummary {
  const running = runningHours(warehouse, use, hours, window);
  const worked = workedHours(warehouse, use, running);
  const spending = spendingOf(warehouse, use, hours, worked);
  const splits: SpenderKey[] = [
    ...(['user', 'source', 'client'] as const),
    ...tagKeysOf(spending)
      .slice(0, LISTED.tags)
      .map((tag) => `tag:${tag}` as const),
  ];

  const span = spanOf(common([window], knownTime(warehouse, use)));
  const runningOn = groupBy(running, ({ start }) => dayOf(start));
  const days = (span ? daysIn({ from: dayOf(span.start), to: dayOf(span.end - 1) }) : []).map((day) => {
    const own = runningOn.get(day) ?? [];
    return { day, runningHours: sum(own, (hour) => hour.runningMs) / HOUR, idleHours: idleMsOf(own) / HOUR };
  });

  const exact = splitCost(hours, worked, LISTED.shapes);
  const shares = exact.map(({ share }) => share);
  const { queries, idle, withoutHistory } = spending;
  const [smallQueries = 0, ...cents] = shareCents(queries, [Math.max(0, 1 - sum(shares, Number)), ...shares]);
  const shapes = exact.map((shape, index) => {
    const cost = cents[index] ?? 0;
    return { ...shape, cost, share: cost / (warehouse.charged || Infinity) };
  });
  return {
    outline: { days, splits, own: ownUse(warehouse, hours) },
    queries: { shapes, rest: { smallQueries, idle, withoutHistory } },
    ...Object.fromEntries(splits.map((key) => [`by ${key}`, fewSpenders(spendersBy(spending, key))])),
  };
}

function ownUse({ bill }: BilledWarehouse, hours: QueryHourRecord[]): WarehouseSummary['outline']['own'] {
  const isOwn = ({ shapeId }: { shapeId: string }): boolean => shapeId === OWN_SHAPE.shapeId;
  const own = hours.some(({ shapes }) => shapes.some(isOwn)) && splitCost(hours, bill).find(isOwn);
  return own ? { statements: own.runs, cost: own.cost } : null;
}

function fewSpenders(all: Spender[]): Spender[] {
  const named = all.filter(({ remainder }) => !remainder);
  const small = named.splice(LISTED.names);
  if (small.length === 0) return all;
  const [runs, cost] = [sum(small, (one) => one.runs ?? 0), sumInCents(small, (one) => one.cost)];
  return [...named, { name: 'All that cost less', remainder: true, runs, cost }, ...all.filter((one) => one.remainder)];
}
