import { sum } from '@/lib/base/collections';
import type { Day } from '@/lib/base/time';

/** Complete days in a row, oldest first. */
export type DailyCost = { day: Day; cost: number }[];

/** What one method expects of the coming days. */
export interface Projection {
  costOn(day: Day, daysAhead: number): number;
  /** Half the range of the sum of so many days. */
  spreadOver(days: number): number;
}

/** The costliest day is cut to the second costliest: a one-off should not be forecast every week. */
export function withoutSpike(days: DailyCost): DailyCost {
  const cap = days.map(({ cost }) => cost).sort((a, b) => b - a)[1] ?? 0;
  return days.map(({ day, cost }) => ({ day, cost: Math.min(cost, cap) }));
}

/** The average day of each whole week, counted back from the last day. Oldest first. */
export function weeklyMeans(days: DailyCost): number[] {
  const skipped = days.length % 7;
  return Array.from(
    { length: Math.floor(days.length / 7) },
    (_, week) => sum(days.slice(skipped + 7 * week, skipped + 7 * week + 7), ({ cost }) => cost) / 7,
  );
}
