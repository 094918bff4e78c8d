import { DAY, dayOf, type Day } from '@/lib/base/time';
import { FieldError, quote } from '../rows/row';
import { parseTimestamp } from '../rows/timestamp';
import type { DateOrder } from './formats/sheet';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');

const ALREADY_ISO = /^\d{4}-\d\d-\d\d(?:$|[T ][\d:.+Z-]+$)/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i;
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)(.*)$/;
const COMPACT = /^(20\d\d)(\d\d)(\d\d)(?:T(\d\d)(\d\d)(\d\d)(.*))?$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)(.*)$/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[- /]?([a-z]{3,9})[.,]?[- /]?(\d{4}|\d\d)(?!\d)(.*)$/i;
const NAME_THEN_DAY = /^([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})(.*)$/i;
const CLOCK = /^(?:T|,? (?:at )?)(\d\d?)((?::\d\d){1,2}(?:[.,]\d+)?) ?(?:([ap])\.?m\.?)? ?(.*)$/i;
/** Seconds since 1970, or their thousandths, millionths or billionths. */
const EPOCH = /^([1-4]\d{9})(?:\.(\d+)|(\d{3})(?:\d{3}){0,2}(?:\.0+)?)?$/;
const SERIAL = /^\d{5}([.,]\d+)?$/;

/** The order of day and month that a value proves its file to use; `either` when it depends on the file. */
export function orderOf(text: string): DateOrder | 'either' | null {
  const [, first, separator, second] = YEAR_LAST.exec(tidy(text)) ?? [];
  if (first === undefined || Number(first) === Number(second)) return null;
  if (Number(second) > 12) return 'mdy';
  // Nobody writes the month first with dots.
  return Number(first) > 12 || separator === '.' ? 'dmy' : 'either';
}

/** Rewrites a date or time as ISO 8601. What it cannot read is left for the table's parser to refuse. */
export function respellTime(text: string, order: DateOrder | undefined, column: string): string {
  if (ALREADY_ISO.test(text)) return text;
  const time = tidy(text);
  const epoch = EPOCH.exec(time);
  if (epoch) return new Date(Number(epoch[1] + (epoch[2] ?? epoch[3] ?? '').padEnd(3, '0').slice(0, 3))).toISOString();
  if (SERIAL.test(time)) {
    throw new FieldError(column, `${quote(text)} is a spreadsheet's day number. Format the column as a date and time.`);
  }
  const own = orderOf(time);
  if (own === 'either' && !order) {
    throw new FieldError(
      column,
      `${quote(text)} could have the day or the month first. Write dates as 2026-03-01, or import with --date-order dmy or --date-order mdy.`,
    );
  }
  const [year = '', month = '', day = '', rest = ''] = partsOf(time, order ?? (own === 'dmy' ? 'dmy' : 'mdy'));
  const iso = `${year.padStart(4, '20')}-${month.padStart(2, '0')}-${day.padStart(2, '0')}${clockOf(rest)}`;
  return parseTimestamp(iso) === null ? text : iso;
}

/** Spreadsheets count days from 1899, and Spark from 1970. For the years 2013 to 2065 their numbers do not overlap. */
export function dayOfNumber(value: unknown): Day | null {
  const text = typeof value === 'object' ? '' : String(value).trim();
  const days = /^\d{5}([.,]0+)?$/.test(text) ? parseInt(text, 10) : NaN;
  if (days >= 15_706 && days < 35_000) return dayOf(days * DAY);
  return days >= 41_275 && days < 60_569 ? dayOf(Date.UTC(1899, 11, 30) + days * DAY) : null;
}

function tidy(text: string): string {
  return text.trim().replace(/\s+/g, ' ').replace(WEEKDAY, '');
}

/** Year, month, day, and what follows them. */
function partsOf(time: string, order: DateOrder): (string | undefined)[] {
  let parts;
  if ((parts = YEAR_FIRST.exec(time))) return parts.slice(1);
  if ((parts = COMPACT.exec(time)))
    return [...parts.slice(1, 4), parts[4] && `T${parts.slice(4, 7).join(':')}${parts[7]}`];
  if ((parts = DAY_THEN_NAME.exec(time))) return [parts[3], monthOf(parts[2]), parts[1], parts[4]];
  if ((parts = NAME_THEN_DAY.exec(time))) return [parts[3], monthOf(parts[1]), parts[2], parts[4]];
  const [, first, , second, year, rest] = YEAR_LAST.exec(time) ?? [];
  return order === 'dmy' ? [year, second, first, rest] : [year, first, second, rest];
}

function monthOf(name = ''): string {
  return String(MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1);
}

function clockOf(rest: string): string {
  const [, hour, minutes, half, zone] = CLOCK.exec(rest) ?? [];
  if (hour === undefined || (half && Number(hour) > 12)) return rest;
  return `T${half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour}${minutes}${zone}`;
}
