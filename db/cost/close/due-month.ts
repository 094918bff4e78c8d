import { addMonths, dayOf, monthOf, type Instant, type Month } from '@/lib/base/time';
import type { Store } from '../../store';
import { readUsageSpan } from '../usage-span';

/** The latest month with usage that is over, or else the first with any. */
export function readDueMonth(store: Store, now: Instant): Month {
  const [span, lastOver] = [readUsageSpan(store), addMonths(monthOf(dayOf(now)), -1)];
  if (!span) return lastOver;
  const [first, last] = [monthOf(span.firstDay), monthOf(span.lastDay)];
  return last < lastOver ? last : first > lastOver ? first : lastOver;
}
