import { quantile } from '@/lib/base/statistics';
import { isWeekend, weekdayOf, type Day } from '@/lib/base/time';
import type { DailyCost } from '../forecast/daily-cost';

export const DAYS_COMPARED = 28;
const LEAST_DAYS = 14;
/** In standard deviations, estimated from the median deviation so that earlier spikes do not hide this one. */
const DEVIATIONS = 4;
const DEVIATION_PER_MEDIAN = 1.4826;
/** A rise under a fifth, or under this much money, is not worth anyone's morning. */
const LEAST_RISE = { share: 0.2, amount: 5 };

export interface Spike {
  day: Day;
  cost: number;
  usual: number;
}

/** The days that cost far more than the weekdays, or the weekend days, of the four weeks before them. */
export function findSpikes(history: DailyCost): Spike[] {
  return history.flatMap(({ day, cost }, index) => {
    if (index < LEAST_DAYS) return [];
    const earlier = history.slice(Math.max(0, index - DAYS_COMPARED), index);
    const alike = earlier.filter((other) => isWeekend(other.day) === isWeekend(day)).map((other) => other.cost);
    const sameWeekday = earlier.filter((other) => weekdayOf(other.day) === weekdayOf(day)).map((other) => other.cost);
    const middle = quantile(alike, 0.5) ?? 0;
    const deviation =
      quantile(
        alike.map((other) => Math.abs(other - middle)),
        0.5,
      ) ?? 0;
    // A weekly job makes its own weekday dear.
    const usual = Math.max(middle, quantile(sameWeekday, 0.5) ?? 0);
    const rise = Math.max(DEVIATIONS * DEVIATION_PER_MEDIAN * deviation, LEAST_RISE.share * usual, LEAST_RISE.amount);
    // After a few days at a new level, that level is no longer news.
    const seenBefore = cost <= (quantile(alike, 0.9) ?? 0) * (1 + LEAST_RISE.share / 2);
    return cost > usual + rise && !seenBefore ? [{ day, cost, usual }] : [];
  });
}
