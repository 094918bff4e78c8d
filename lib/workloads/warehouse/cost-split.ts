import { groupBy, sum } from '@/lib/base/collections';
import { floorTo, HOUR, type Instant } from '@/lib/base/time';
import { addTotals } from '@/lib/ingest/queries/hour-shapes';
import type { QueryHourRecord, ShapeTotals, ShapeUse } from '@/lib/model/query-records';
import type { HourCost } from './hour-parts';

export interface ShapeCost extends ShapeTotals {
  shapeId: string;
  cost: number;
  /** Of what all its queries cost. */
  share: number;
  taskMs: number;
  /** Null unless one user ran them all. */
  user: string | null;
}

/** What some statements that ended in one hour did. */
interface Worked {
  hour: Instant;
  use: Pick<ShapeUse, 'runs' | 'taskMs'>;
}

/** Splits each hour's cost among the statements that ran in it, by their task time. Costliest first. */
export function splitCost(hours: QueryHourRecord[], bill: HourCost[]): ShapeCost[] {
  const uses = hours.flatMap(({ hour, shapes }) => shapes.map((use) => ({ hour, use })));
  const priced = priceUses(
    fullest(uses, ({ use }) => use.shapeId),
    bill,
  );
  const total = sum(priced, ({ cost }) => cost);
  return [...groupBy(priced, ({ use }) => use.shapeId)]
    .filter(([shapeId]) => shapeId !== '')
    .map(([shapeId, group]): ShapeCost => {
      const own = group.map(({ use }) => use);
      const { user } = group[0].use;
      const cost = sum(group, (it) => it.cost);
      return {
        ...(own as ShapeTotals[]).reduce(addTotals),
        shapeId,
        cost,
        share: total > 0 ? cost / total : 0,
        taskMs: sum(own, (use) => sum(use.taskMs, Number)),
        user: own.every((use) => use.user === user) ? user : null,
      };
    })
    .sort((a, b) => b.cost - a.cost || a.shapeId.localeCompare(b.shapeId));
}

/** Leaves out those that ran in none of these hours. */
export function priceUses<Use extends Worked>(uses: Use[], bill: HourCost[]): (Use & { cost: number })[] {
  const taskMsIn = new Map<Instant, number>();
  for (const { hour, use } of uses) {
    use.taskMs.forEach((ms, back) => taskMsIn.set(hour - back * HOUR, (taskMsIn.get(hour - back * HOUR) ?? 0) + ms));
  }
  const billed = groupBy(bill, (line) => floorTo(line.start, HOUR));
  const costOfMs = (hour: Instant): number =>
    sum(billed.get(hour) ?? [], (line) => line.cost) / (taskMsIn.get(hour) || Infinity);
  return uses
    .filter(({ hour, use }) => use.taskMs.some((_, back) => billed.has(hour - back * HOUR)))
    .map((one) => ({
      ...one,
      cost: sum(one.use.taskMs.entries(), ([back, ms]) => ms * costOfMs(one.hour - back * HOUR)),
    }));
}

/** An hour may have been read more than once, in part and then whole. */
export function fullest<Use extends Worked>(uses: Use[], nameOf: (one: Use) => string): Use[] {
  const kept = new Map<string, Use>();
  for (const one of uses) {
    const key = `${one.hour} ${nameOf(one)}`;
    if (one.use.runs > (kept.get(key)?.use.runs ?? 0)) kept.set(key, one);
  }
  return [...kept.values()];
}
