import { formatCount } from '@/lib/base/format';
import type { Phrase } from '@/lib/model/finding';
import type { Subject } from '@/lib/model/subject';
import { mention } from '../engine/mentions';

export const MOST_NAMED = 3;

/** "a", "b", "c" and 2 more */
export function quoted(names: string[]): string {
  return listed(names.map((name) => `"${name}"`)).join('');
}

/** The same for other workloads. */
export function mentioned(others: Subject[]): Phrase {
  return listed(others.map(mention));
}

function listed<Item>(items: Item[]): (Item | string)[] {
  const shown =
    items.length > MOST_NAMED ? [...items.slice(0, MOST_NAMED), `${items.length - MOST_NAMED} more`] : items;
  return shown.flatMap((item, place) => (place === 0 ? [item] : [place === shown.length - 1 ? ' and ' : ', ', item]));
}

export function duration(minutes: number): string {
  if (minutes < 1) return formatCount(Math.round(minutes * 60), 'second');
  return minutes < 120 ? formatCount(minutes, 'minute') : formatCount(minutes / 60, 'hour');
}
