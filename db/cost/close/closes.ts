import { desc, eq, isNull } from 'drizzle-orm';
import { addMonths, type Month } from '@/lib/base/time';
import type { Entry } from '@/lib/cost/close/entry';
import { bookedEntries, monthCloses } from '../../schema/close';
import type { Store } from '../../store';

export type MonthClose = typeof monthCloses.$inferSelect;

/** The months that are closed now, in order. */
export function readClosedMonths(store: Store): Map<Month, MonthClose> {
  const closes = store.select().from(monthCloses).where(isNull(monthCloses.reopenedAt)).orderBy(monthCloses.month);
  return new Map(closes.all().map((close) => [close.month, close]));
}

/** Reopened ones too, the latest month and close first. */
export function listCloses(store: Store): MonthClose[] {
  return store.select().from(monthCloses).orderBy(desc(monthCloses.month), desc(monthCloses.id)).all();
}

/** Where a closed month's adjustments go. */
export function nextOpenMonth(closed: Map<Month, unknown>, month: Month): Month {
  let next = addMonths(month, 1);
  while (closed.has(next)) next = addMonths(next, 1);
  return next;
}

/** What a `period` has booked, or what any period has booked of a `month`. */
export function readBookedEntries(store: Store, of: 'period' | 'month', month: Month): Entry[] {
  const { entry, id } = bookedEntries;
  const rows = store.select({ entry }).from(bookedEntries).where(eq(bookedEntries[of], month)).orderBy(id);
  return rows.all().map((row) => row.entry);
}
