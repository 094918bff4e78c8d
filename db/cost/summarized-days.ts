import { and, between, isNotNull } from 'drizzle-orm';
import { formatCount, formatDay } from '@/lib/base/format';
import type { Day, DayRange } from '@/lib/base/time';
import { costDays } from '../schema/cost';
import type { Store } from '../store';

/** The days whose cost comes from a summary, in whole or in part. */
export function readSummarizedDays(store: Store, { from = '', to = '9999' }: Partial<DayRange> = {}): Day[] {
  return store
    .select({ day: costDays.day })
    .from(costDays)
    .where(and(between(costDays.day, from, to), isNotNull(costDays.summarized)))
    .orderBy(costDays.day)
    .all()
    .map(({ day }) => day);
}

/** What those days cannot show. Null without any. */
export function readSummaryNotice(store: Store, range: Partial<DayRange> = {}): string | null {
  const days = readSummarizedDays(store, range);
  const [first, last] = [days[0], days.at(-1)];
  if (!first || !last) return null;
  const when =
    first === last
      ? formatDay(first)
      : `${formatCount(days.length, 'day')} from ${formatDay(first)} to ${formatDay(last)}`;
  return `The cost of ${when} comes from a summary. It has no hours, so it cannot show idle time, sizing or savings. It shows teams, workloads and VM cost only as far as its columns name them. Import or sync billing.usage for those days, and it takes over.`;
}
