import { HOUR, MINUTE, type Instant } from '@/lib/base/time';

const ISO =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:Z|UTC|GMT|(?:UTC|GMT)?([+-])(\d\d)(?::?(\d\d))?)?)?$/i;
/** A date, or a time in UTC, as Databricks writes them: each part has its place. */
const USUAL = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d:\d\d(?:\.\d{3})?(?:Z|\+00:00)?)?$/;
const SHORTEST_MONTH = 28;

/** A value without a zone is UTC, as in the system tables. */
export function parseTimestamp(text: string): Instant | null {
  if (USUAL.test(text)) {
    const midnight = midnightOf(digitsAt(text, 0, 4), digitsAt(text, 5, 2), digitsAt(text, 8, 2));
    if (text.length === 10) return midnight;
    const clock = clockOf(digitsAt(text, 11, 2), digitsAt(text, 14, 2), digitsAt(text, 17, 2));
    return midnight === null || clock === null
      ? null
      : midnight + clock + (text[19] === '.' ? digitsAt(text, 20, 3) : 0);
  }
  const parts = ISO.exec(text);
  if (!parts) return null;
  const part = (index: number): number => Number(parts[index] ?? 0);
  const [midnight, clock] = [midnightOf(part(1), part(2), part(3)), clockOf(part(4), part(5), part(6))];
  if (midnight === null || clock === null || part(9) > 18 || part(10) > 59) return null;
  const milliseconds = Number((parts[7] ?? '').padEnd(3, '0').slice(0, 3));
  const offset = (parts[8] === '-' ? -1 : 1) * (part(9) * HOUR + part(10) * MINUTE);
  return midnight + clock + milliseconds - offset;
}

function midnightOf(year: number, month: number, day: number): Instant | null {
  if (year < 1000 || month < 1 || month > 12 || day < 1) return null;
  const midnight = Date.UTC(year, month - 1, day);
  return day <= SHORTEST_MONTH || midnight < Date.UTC(year, month) ? midnight : null;
}

function clockOf(hours: number, minutes: number, seconds: number): number | null {
  return hours > 23 || minutes > 59 || seconds > 59 ? null : hours * HOUR + minutes * MINUTE + seconds * 1000;
}

function digitsAt(text: string, start: number, count: number): number {
  let value = 0;
  for (let at = start; at < start + count; at++) value = 10 * value + text.charCodeAt(at) - 0x30;
  return value;
}
