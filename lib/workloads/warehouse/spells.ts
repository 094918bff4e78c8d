// Sets of time, as periods in order that do not touch.
import { sum } from '@/lib/base/collections';
import type { Instant, Period } from '@/lib/base/time';
import type { QueryHourRecord, WarehouseEventRecord } from '@/lib/model/query-records';

export function unite(periods: Period[]): Period[] {
  const united: Period[] = [];
  for (const { start, end } of periods.toSorted((a, b) => a.start - b.start)) {
    const last = united.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else united.push({ start, end });
  }
  return united;
}

/** The time that lies in all the sets. */
export function common(first: Period[], ...others: Period[][]): Period[] {
  return others.reduce((left, right) => {
    const shared: Period[] = [];
    for (let i = 0, j = firstAfter(right, left[0]?.start ?? Infinity); ;) {
      const a = left[i];
      const b = right[j];
      if (!a || !b) return shared;
      const start = Math.max(a.start, b.start);
      const end = Math.min(a.end, b.end);
      if (start < end) shared.push({ start, end });
      if (a.end < b.end) i += 1;
      else j += 1;
    }
  }, first);
}

/** The index of the first that ends after a time. */
export function firstAfter(spells: Period[], time: Instant): number {
  let [low, high] = [0, spells.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((spells[middle] as Period).end > time) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function outside(spells: Period[]): Period[] {
  return [...spells, null].map((next, index) => ({
    start: spells[index - 1]?.end ?? -Infinity,
    end: next?.start ?? Infinity,
  }));
}

export function lengthOf(spells: Period[]): number {
  return sum(spells, ({ start, end }) => end - start);
}

/** From the start of the first to the end of the last. */
export function spanOf(spells: Period[]): Period | null {
  const [first, last] = [spells.at(0), spells.at(-1)];
  return first && last ? { start: first.start, end: last.end } : null;
}

export interface WarehouseUse {
  /** The whole days for which its workspace has query history. `knownTime` gives those that cover this warehouse. */
  history: Period | null;
  /** When any query ran. */
  busy: Period[];
  /** From the last one before the window on. */
  events: Pick<WarehouseEventRecord, 'time' | 'type'>[];
  /** When its auto-stop was last changed, if ever. */
  autoStopSince: Instant | null;
  /** When it was made, or last changed its type, size or clusters. */
  sizeSince?: Instant | null;
}

export function busySpells(hours: Pick<QueryHourRecord, 'hour' | 'busy'>[]): Period[] {
  const spells: Period[] = [];
  for (const { hour, busy } of hours)
    for (const spell of busy) spells.push({ start: hour + spell[0] * 1000, end: hour + spell[1] * 1000 });
  return unite(spells);
}

/** When its events say that it was stopped. */
export function stoppedSpells(events: WarehouseUse['events']): Period[] {
  const stops = events.flatMap(({ time, type }, index) => {
    if (type !== 'STOPPING' && type !== 'STOPPED') return [];
    return { start: time, end: events[index + 1]?.time ?? Infinity };
  });
  const [first] = events;
  return unite(first?.type === 'STARTING' ? [{ start: -Infinity, end: first.time }, ...stops] : stops);
}
