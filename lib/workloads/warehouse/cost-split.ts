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
interface Worked<Use = Pick<ShapeUse, 'runs' | 'taskMs'>> {
  hour: Instant;
  use: Use;
}

/** Splits each hour's cost among the statements that ran in it, by their task time. Costliest first. */
export function splitCost(hours: QueryHourRecord[], bill: HourCost[], most = Infinity): ShapeCost[] {
  const priced = priceUses(shapesOf(hours), bill);
  const total = sum(priced, ({ cost }) => cost);
  const shapes = groupBy(priced, ({ one }) => one.use.shapeId);
  shapes.delete('');
  return Array.from(shapes, ([shapeId, group]) => ({ shapeId, group, cost: sum(group, (it) => it.cost) }))
    .sort((a, b) => b.cost - a.cost || (a.shapeId < b.shapeId ? -1 : 1))
    .slice(0, most)
    .map(({ shapeId, group, cost }): ShapeCost => {
      const own = group.map(({ one }) => one.use);
      const { user } = group[0].one.use;
      return {
        ...(own as ShapeTotals[]).reduce(addTotals),
        shapeId,
        cost,
        share: total > 0 ? cost / total : 0,
        taskMs: sum(own, (use) => sum(use.taskMs, Number)),
        user: own.every((use) => use.user === user) ? user : null,
      };
    });
}

/** Leaves out those that ran in none of these hours. */
export function priceUses<One extends Worked>(uses: One[], bill: HourCost[]): { one: One; cost: number }[] {
  const billed = new Map<Instant, { cost: number; taskMs: number }>();
  for (const [hour, lines] of groupBy(bill, (line) => floorTo(line.start, HOUR)))
    billed.set(hour, { cost: sum(lines, (line) => line.cost), taskMs: 0 });
  for (const { hour, use } of uses) {
    use.taskMs.forEach((ms, back) => {
      const whole = billed.get(hour - back * HOUR);
      if (whole) whole.taskMs += ms;
    });
  }
  const priced: { one: One; cost: number }[] = [];
  for (const one of uses) {
    let cost: number | null = null;
    one.use.taskMs.forEach((ms, back) => {
      const whole = billed.get(one.hour - back * HOUR);
      if (whole) cost = (cost ?? 0) + ms * (whole.cost / (whole.taskMs || Infinity));
    });
    if (cost !== null) priced.push({ one, cost });
  }
  return priced;
}

/** Each shape of each hour, once. */
export function shapesOf(hours: QueryHourRecord[]): Worked<ShapeUse>[] {
  return fullest(
    hours,
    ({ shapes }) => shapes,
    ({ shapeId }) => shapeId,
  );
}

/** An hour may have been read more than once, in parts that overlap. */
export function fullest<Use extends Worked['use']>(
  hours: QueryHourRecord[],
  usesOf: (reading: QueryHourRecord) => Use[],
  nameOf: (use: Use) => string,
): Worked<Use>[] {
  const all: Worked<Use>[] = [];
  for (const [hour, readings] of groupBy(hours, (reading) => reading.hour)) {
    const once = (uses: Use[]): Use[] =>
      Array.from(groupBy(uses, nameOf).values(), (copies) => copies.reduce((a, b) => (b.runs > a.runs ? b : a)));
    for (const use of readings.length > 1 ? once(readings.flatMap(usesOf)) : usesOf(readings[0]))
      all.push({ hour, use });
  }
  return all;
}
