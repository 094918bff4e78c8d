import { groupBy, sum } from '@/lib/base/collections';
import { quantile } from '@/lib/base/statistics';
import { addDays, type Day } from '@/lib/base/time';
import type { DailyCost } from './daily-cost';

const MONTHS_READ = 4;
const LEAST_MONTHS = 2;
/** The last days of a month go by their distance from its end. */
const CLOSING_DAYS = 5;
/** A date must stand out by this many times the middling day's distance from its usual, and by a tenth of a day. */
const STANDS_OUT = { deviations: 3, share: 0.1 };

/** What a day costs on top of its weekday's usual, for work that came on its date in each of the last months. */
export function monthlyWork(history: DailyCost): (day: Day) => number {
  const extras = history.map(({ day, cost }, index) => {
    const sameWeekday = [-21, -14, -7, 7, 14, 21].flatMap((shift) => history[index + shift]?.cost ?? []);
    return { place: placeInMonth(day), extra: cost - (quantile(sameWeekday, 0.5) ?? cost) };
  });
  const distances = extras.map(({ extra }) => Math.abs(extra));
  const least = Math.max(
    STANDS_OUT.deviations * (quantile(distances, 0.5) ?? 0),
    (STANDS_OUT.share * sum(history, ({ cost }) => Math.abs(cost))) / history.length,
  );
  const usual = new Map<number, number>();
  for (const [place, days] of groupBy(extras, ({ place }) => place)) {
    const recent = days.slice(-MONTHS_READ).map(({ extra }) => extra);
    if (recent.length >= LEAST_MONTHS && recent.every((extra) => extra > least))
      usual.set(place, quantile(recent, 0.5) ?? 0);
  }
  return (day) => usual.get(placeInMonth(day)) ?? 0;
}

/** 1 for the first day, and 0 for the last. */
function placeInMonth(day: Day): number {
  const dateOf = (its: Day): number => Number(its.slice(8));
  const [date, laterDate] = [dateOf(day), dateOf(addDays(day, CLOSING_DAYS))];
  return laterDate < date ? laterDate - CLOSING_DAYS : date;
}
