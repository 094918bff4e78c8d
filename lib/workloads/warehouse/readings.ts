// An hour is stored again whenever it is read with other statements: in part and then whole, or in two parts.
import { sum } from '@/lib/base/collections';
import type { QueryHourRecord } from '@/lib/model/query-records';

export function runsIn({ shapes }: QueryHourRecord): number {
  return sum(shapes, ({ runs }) => runs);
}

/** Whether it was busy whenever the part was. */
export function spans(whole: QueryHourRecord, part: QueryHourRecord): boolean {
  return part.busy.every(([from, to]) => whole.busy.some(([start, end]) => start <= from && to <= end));
}

/** Of one hour's readings, leaves out those whose statements have been read again, with more of them or more detail. */
export function withoutSuperseded(readings: QueryHourRecord[]): QueryHourRecord[] {
  if (readings.length === 1) return readings;
  return readings.filter((part) => !readings.some((whole) => whole.load && supersedes(whole, part)));
}

function supersedes(whole: QueryHourRecord, part: QueryHourRecord): boolean {
  if (!part.load) return runsIn(whole) >= runsIn(part);
  if (runsIn(whole) <= runsIn(part) || !spans(whole, part)) return false;
  const runsOf = new Map(whole.shapes.map(({ shapeId, runs }) => [shapeId, runs]));
  // In a crowded hour, a shape that the part names may since have fallen among the rest.
  return part.shapes.every(
    ({ shapeId, runs }) => shapeId === '' || (runsOf.get(shapeId) ?? runsOf.get('') ?? 0) >= runs,
  );
}
