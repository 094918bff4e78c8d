import {
  addDays,
  addMonths,
  DAY,
  dayOf,
  daysIn,
  daysOfMonth,
  monthOf,
  monthsIn,
  periodOf,
  type Day,
  type DayRange,
  type Instant,
} from '@/lib/base/time';
import type { Step } from './dimensions';

/** Beyond a quarter, a bar for each day is too thin to read. */
const MOST_DAILY_POINTS = 100;
const WEEK_DAYS = 7;

/** A chart's horizontal axis. */
export interface Timeline {
  step: Step;
  /** `stored` is false where no usage at all is loaded. */
  periods: { period: string; stored: boolean }[];
}

const lengthOf = (range: DayRange) => (periodOf(range).end - periodOf(range).start) / DAY;

/** From the first of the stored days to the last. */
export function timelineOf(storedDays: Day[], wanted?: Step): Timeline {
  const [from, to] = [storedDays[0], storedDays.at(-1)];
  if (!from || !to) return { step: 'day', periods: [] };
  const step = wanted ?? (lengthOf({ from, to }) > MOST_DAILY_POINTS ? 'month' : 'day');
  const stored = new Set(step === 'day' ? storedDays : storedDays.map(monthOf));
  const periods = step === 'day' ? daysIn({ from, to }) : monthsIn({ from, to });
  return { step, periods: periods.map((period) => ({ period, stored: stored.has(period) })) };
}

/** The last day that is billed to its end. */
export function lastWholeDay(newestEnd: Instant): Day {
  return addDays(dayOf(newestEnd), -1);
}

/**
 * The one comparison of every page: the whole days of a range, and the days to hold them against. For a calendar month,
 * or what there is of it, those are the same days of the month before. Otherwise they are as many earlier days on the
 * same weekdays. Null unless both are stored.
 */
export function comparablePeriods(
  range: DayRange,
  span: { firstDay: Day; newestEnd: Instant },
): { now: DayRange; before: DayRange } | null {
  const whole = lastWholeDay(span.newestEnd);
  const now = { from: range.from, to: range.to < whole ? range.to : whole };
  if (now.to < now.from || now.from < span.firstDay) return null;
  const month = daysOfMonth(monthOf(now.from));
  const isMonth = now.from === month.from && now.to === (month.to < whole ? month.to : whole);
  const before = isMonth ? inMonthBefore(now, now.to === month.to) : onEarlierWeekdays(now);
  return before.from < span.firstDay ? null : { now, before };
}

function inMonthBefore(days: DayRange, isWhole: boolean): DayRange {
  const { from, to } = daysOfMonth(addMonths(monthOf(days.from), -1));
  const sameDay = addDays(from, lengthOf(days) - 1);
  return { from, to: isWhole || to < sameDay ? to : sameDay };
}

function onEarlierWeekdays(days: DayRange): DayRange {
  const shift = Math.ceil(lengthOf(days) / WEEK_DAYS) * WEEK_DAYS;
  return { from: addDays(days.from, -shift), to: addDays(days.to, -shift) };
}
