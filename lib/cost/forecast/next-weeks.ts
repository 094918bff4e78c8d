import { groupBy, sum } from '@/lib/base/collections';
import { quantile } from '@/lib/base/statistics';
import { weekdayOf, type Day } from '@/lib/base/time';
import { weeklyMeans, withoutSpike, type DailyCost, type Projection } from './daily-cost';

const WEEKS_READ = 4;
/** In standard deviations. Four weeks understate the scatter, so this holds about five times in six. */
const RANGE_DEVIATE = 2;

/** Each weekday's recent average, moved to the level of the last week. It needs two weeks. */
export function projectNextWeeks(history: DailyCost): Projection {
  const weeks = Math.min(WEEKS_READ, Math.floor(history.length / 7));
  const recent = history.slice(-7 * weeks);
  const calm = withoutSpike(recent);
  const byWeekday = groupBy(calm, ({ day }) => weekdayOf(day));
  const usual = (day: Day): number => sum(byWeekday.get(weekdayOf(day)) ?? [], ({ cost }) => cost) / weeks;

  // The median, so that one odd day does not move the level. A series with empty days has no level to follow.
  const ratios = calm.slice(-7).flatMap(({ day, cost }) => (usual(day) > 0 ? [cost / usual(day)] : []));
  const daily = calm.slice(0, -7).every(({ day, cost }) => cost > 0 || usual(day) === 0);
  const level = daily ? (quantile(ratios, 0.5) ?? 1) : 1;

  // Days scatter on their own, and the level drifts as it did from week to week.
  const dayVariance = sum(recent, ({ day, cost }) => (cost - usual(day)) ** 2) / (7 * (weeks - 1));
  const weekly = weeklyMeans(calm);
  const drift = sum(weekly.slice(1).entries(), ([week, mean]) => (mean - (weekly[week] ?? 0)) ** 2) / (weeks - 1);
  return {
    costOn: (day) => level * usual(day),
    spreadOver: (days) => RANGE_DEVIATE * Math.sqrt(days * dayVariance + days ** 2 * drift),
  };
}
