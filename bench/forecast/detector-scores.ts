import { sum } from '@/lib/base/collections';
import { type Day } from '@/lib/base/time';
import { findSpikes } from '@/lib/cost/budgets/anomalies';
import type { DailyCost } from '@/lib/cost/forecast/daily-cost';
import type { Series } from './series';

const FIRST_JUDGED = 28;

const totalOf = (days: DailyCost): number => sum(days, ({ cost }) => cost);

export const DETECTORS: Record<string, (days: DailyCost) => Day[]> = {
  Brickwatch: (days) => findSpikes(days).map(({ day }) => day),
  'Over the 28-day mean by 2 deviations': (days) =>
    days.flatMap(({ day, cost }, index) => {
      const earlier = days.slice(Math.max(0, index - 28), index);
      const mean = totalOf(earlier) / earlier.length;
      return cost > mean + 2 * Math.sqrt(sum(earlier, (other) => (other.cost - mean) ** 2) / earlier.length)
        ? [day]
        : [];
    }),
};

export function scoreDetector(
  all: Series[],
  detect: (days: DailyCost) => Day[],
): { found: number; falseAlarmsAYear: number } {
  const results = all.map(({ days, spikes }) => {
    const judged = days.slice(FIRST_JUDGED).map(({ day }) => day);
    const flagged = new Set(detect(days));
    const count = (planted: boolean): number =>
      judged.filter((day) => flagged.has(day) && spikes.has(day) === planted).length;
    return {
      days: judged.length,
      planted: judged.filter((day) => spikes.has(day)).length,
      found: count(true),
      wrong: count(false),
    };
  });
  return {
    found: sum(results, ({ found }) => found) / sum(results, ({ planted }) => planted),
    falseAlarmsAYear: (365 * sum(results, ({ wrong }) => wrong)) / sum(results, ({ days }) => days),
  };
}
