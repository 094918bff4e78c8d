import { daysIn, daysOfMonth, HOUR, periodOf, startOfDay, type Day, type Instant, type Month } from '@/lib/base/time';
import type { UnpricedUsage } from '@/lib/cost/unpriced-notice';
import type { Store } from '../../store';
import { readUnpricedUsage } from '../unpriced-usage';
import { readWholeDays, readUsageSpan } from '../usage-span';

/** What a month's Databricks cost leaves out. */
export interface MonthGaps {
  unpriced: UnpricedUsage[];
  /** Hours of the month that have passed, but lie after the newest usage. */
  pendingHours: number;
  /** Days before the newest usage that have none. */
  emptyDays: Day[];
}

export function readMonthGaps(store: Store, month: Month, now: Instant): MonthGaps {
  const range = daysOfMonth(month);
  const { start, end } = periodOf(range);
  const billedUntil = Math.max(start, readUsageSpan(store)?.newestEnd ?? start);
  const stored = new Set(readWholeDays(store, range));
  return {
    unpriced: readUnpricedUsage(store, range),
    pendingHours: Math.max(0, Math.floor((Math.min(now, end) - billedUntil) / HOUR)),
    emptyDays: daysIn(range).filter((day) => startOfDay(day) < billedUntil && !stored.has(day)),
  };
}
