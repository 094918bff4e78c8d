// How the times of an hour's statements add up.
import type { QueryHourRecord } from '@/lib/model/query-records';

/** No auto-stop is shorter, so a shorter pause says nothing. */
export const SHORTEST_PAUSE_SECONDS = 60;

export function joinSpells(spells: QueryHourRecord['busy']): QueryHourRecord['busy'] {
  const joined: QueryHourRecord['busy'] = [];
  for (const [start, end] of spells.sort((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && start - last[1] < SHORTEST_PAUSE_SECONDS) last[1] = Math.max(last[1], end);
    else joined.push([start, end]);
  }
  return joined;
}

export function addHourly(a: number[], b: number[]): number[] {
  return (a.length > b.length ? a : b).map((_, back) => (a[back] ?? 0) + (b[back] ?? 0));
}
