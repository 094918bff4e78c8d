import { formatCount, formatDay } from '@/lib/base/format';
import { addDays, daysIn, formatMonth, isMonth, type Day, type DayRange } from '@/lib/base/time';
import { gapsBetween } from '@/lib/model/window';
import type { FiscalPeriod } from '../fiscal-year';
import type { Forecast } from './forecast';

/** No account rests for longer, even one that often does. */
const LONGEST_REST_DAYS = 7;

/** A month, quarter or year, up to a day within it. */
export interface PeriodSpend {
  period: FiscalPeriod;
  currency: string;
  actual: number;
  /** Of the whole period. Null while there is too little history. */
  forecast: Forecast | null;
  /** False where days or exchange rates are missing, so that the figures are too low. */
  complete: boolean;
  /** What a reader must know before trusting them. */
  caveats: string[];
}

/** "March 2026", "2026 Q1" or "FY2027". */
export function periodName({ key }: Pick<FiscalPeriod, 'key'>): string {
  return isMonth(key) ? formatMonth(key) : key.replace('-', ' ');
}

/** The days of the range whose cost is unknown, rather than zero. `stored` holds every day with usage, in order. */
export function missingDays(stored: Day[], range: DayRange): Day[] {
  const gaps = gapsBetween(stored);
  stored.forEach((day, index) => {
    const silence = daysIn({ from: addDays(day, 1), to: addDays(stored[index + 1] ?? day, -1) });
    if (silence.length > LONGEST_REST_DAYS) for (const silent of silence) gaps.add(silent);
  });
  const [first] = stored;
  return daysIn(range).filter((day) => !first || day < first || gaps.has(day));
}

/** Null for no days. */
export function missingDaysInWords(days: Day[]): string | null {
  const [first, last] = [days[0], days.at(-1)];
  if (!first || !last) return null;
  if (first === last) return `No usage is stored for ${formatDay(first)}`;
  return `No usage is stored for ${formatCount(days.length, 'day')} from ${formatDay(first)} to ${formatDay(last)}`;
}
