import type { View } from '@/app/components/view';
import type { Day, DayRange, Month } from '@/lib/base/time';
import { isDimension } from '@/lib/cost/dimensions';

/** They choose the period or the order, or page through it, and filter nothing. */
const NOT_A_FILTER = /^(from|to|range|month|week|sort|.*page)$/i;
/** Their values explain themselves. */
const UNNAMED = ['name', 'key', 'total'];
const LONGEST_VALUE = 40;
/** File systems take 255 bytes, and a browser may add to a name. */
const MOST_BYTES = 180;

export type FilePeriod = DayRange | Month | { asOf: Day };

/** "brickwatch-cost_2026-03-01-to-2026-03-31_by-workload_team-analytics.csv", of letters, digits, dots and dashes only. */
export function fileNameOf(name: string, format: string, period: FilePeriod, view: View): string {
  const filters = view
    .entries()
    .filter(([parameter]) => !NOT_A_FILTER.test(parameter))
    .flatMap(([parameter, value]) => {
      // An empty search is no filter. Any other empty value stands for usage without one.
      if (value === '' && !isDimension(parameter)) return [];
      const words = value === '' ? 'none' : [...plain(value)].slice(0, LONGEST_VALUE).join('');
      return plain(UNNAMED.includes(parameter) ? words : `${parameter} ${words}`) || [];
    });
  const parts = [`brickwatch-${name}`, periodInWords(period)];
  const fitting = filters.filter(
    (_, place) => Buffer.byteLength([...parts, ...filters.slice(0, place + 1)].join('_')) <= MOST_BYTES,
  );
  const more = filters.length > fitting.length ? [`and-${filters.length - fitting.length}-more`] : [];
  return `${[...parts, ...fitting, ...more].join('_')}.${format}`;
}

/** The header for a name from `fileNameOf`. Other scripts than Latin go in its second form (RFC 6266). */
export function attachmentNamed(fileName: string): string {
  const ascii = fileName
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\w.-]+/g, '-');
  const exact = ascii === fileName ? '' : `; filename*=UTF-8''${encodeURIComponent(fileName)}`;
  return `attachment; filename="${ascii}"${exact}`;
}

function periodInWords(period: FilePeriod): string {
  if (typeof period === 'string') return plain(period);
  if ('asOf' in period) return `as-of-${period.asOf}`;
  return period.from === period.to ? period.from : `${period.from}-to-${period.to}`;
}

function plain(text: string): string {
  return (text.normalize('NFC').match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).join('-');
}
