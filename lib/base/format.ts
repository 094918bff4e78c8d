// How figures are written for people, on pages, in the terminal and in advice.
import type { Day, Instant } from './time';

const LOCALE = 'en-US';

/** Making a format takes far longer than using one, and a page writes hundreds of figures. */
const NUMBER_FORMATS = new Map<string, Intl.NumberFormat>();

function written(value: number, options: Intl.NumberFormatOptions): string {
  const key = JSON.stringify(options);
  const format = NUMBER_FORMATS.get(key) ?? new Intl.NumberFormat(LOCALE, options);
  NUMBER_FORMATS.set(key, format);
  return format.format(value);
}

/** To the cent. */
export function formatMoney(amount: number, currency = 'USD'): string {
  return written(amount, { style: 'currency', currency, signDisplay: 'negative' });
}

/** For estimates and headlines: whole units from 100 up. */
export function formatRoughMoney(amount: number, currency = 'USD'): string {
  if (Math.abs(amount) < 100) return formatMoney(amount, currency);
  return written(amount, { style: 'currency', currency, maximumFractionDigits: 0 });
}

/** For an axis: "$2.85M". */
export function formatShortMoney(amount: number, currency = 'USD'): string {
  return written(amount, { style: 'currency', currency, notation: 'compact', maximumSignificantDigits: 3 });
}

export function formatNumber(value: number, maximumFractionDigits = 0): string {
  return written(value, { maximumFractionDigits, signDisplay: 'negative' });
}

/** From a share between 0 and 1. */
export function formatPercent(share: number, maximumFractionDigits = 0): string {
  return `${formatNumber(share * 100, maximumFractionDigits)}%`;
}

/** For a sentence, in which "0%" would say that there is none. */
export function formatSmallPercent(share: number): string {
  return share < 0.01 ? 'under 1%' : formatPercent(share);
}

/** Always with one decimal, so that a column of them lines up. */
export function formatShare(share: number): string {
  return `${written(share * 100, { minimumFractionDigits: 1, maximumFractionDigits: 1, signDisplay: 'negative' })}%`;
}

export function formatCount(count: number, singular: string, plural = `${singular}s`): string {
  const number = formatNumber(count, Math.abs(count) < 10 ? 1 : 0);
  return `${number} ${number === '1' ? singular : plural}`;
}

/** "once", "twice", "3 times" */
export function formatTimes(count: number): string {
  const times = formatCount(count, 'time');
  return times === '1 time' ? 'once' : times === '2 times' ? 'twice' : times;
}

export function capitalised(words: string): string {
  return words.charAt(0).toUpperCase() + words.slice(1);
}

const DAY_FORMAT = new Intl.DateTimeFormat('en-GB', {
  day: 'numeric',
  month: 'short',
  year: 'numeric',
  timeZone: 'UTC',
});

export function formatDay(day: Day): string {
  const date = new Date(day);
  // British English gives September alone four letters.
  return Number.isNaN(date.getTime()) ? String(date) : DAY_FORMAT.format(date).replace('Sept', 'Sep');
}

export function formatTime(time: Instant): string {
  const iso = new Date(time).toISOString();
  return `${formatDay(iso.slice(0, 10))}, ${iso.slice(11, 16)} UTC`;
}

export function formatBytes(bytes: number): string {
  const units = ['bytes', 'kB', 'MB', 'GB', 'TB', 'PB'];
  const step = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  const amount = bytes / 1000 ** step;
  return `${formatNumber(amount, amount < 10 ? 1 : 0)} ${units[step]}`;
}
