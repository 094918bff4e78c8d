import { and, gte, lte, max, min } from 'drizzle-orm';
import type { Day, DayRange, Instant } from '@/lib/base/time';
import { costDays } from '../schema/cost';
import type { Store } from '../store';
import { readPriceBasis } from './price-list';
import { readUnreadBefore } from '../ingest/unread-history';

export interface UsageSpan {
  firstDay: Day;
  lastDay: Day;
  /** The end of the last billed period. Later hours are not billed yet. */
  newestEnd: Instant;
}

/** As of the last refresh of the rollups. Null for a store without usage. */
export function readUsageSpan(store: Store): UsageSpan | null {
  const { firstDay, lastDay, newestEnd } =
    store
      .select({ firstDay: min(costDays.day), lastDay: max(costDays.day), newestEnd: max(costDays.newestEnd) })
      .from(costDays)
      .get() ?? {};
  return firstDay && lastDay && newestEnd ? { firstDay, lastDay, newestEnd } : null;
}

export function readCurrency(store: Store): string {
  return readPriceBasis(store).currency;
}

/** The days that have any usage at all, in order. On the others, cost is unknown rather than zero. */
export function readStoredDays(store: Store, { from, to }: Partial<DayRange> = {}): Day[] {
  return store
    .select({ day: costDays.day })
    .from(costDays)
    .where(and(from ? gte(costDays.day, from) : undefined, to ? lte(costDays.day, to) : undefined))
    .orderBy(costDays.day)
    .all()
    .map(({ day }) => day);
}

/** The stored days, less those that a sync has yet to read in full. */
export function readWholeDays(store: Store, range: Partial<DayRange> = {}): Day[] {
  const before = readUnreadBefore(store) ?? '';
  return readStoredDays(store, range).filter((day) => day >= before);
}

/** Likewise. */
export function readWholeSpan(store: Store): UsageSpan | null {
  const [span, before] = [readUsageSpan(store), readUnreadBefore(store) ?? ''];
  return span && span.firstDay < before ? { ...span, firstDay: before } : span;
}
