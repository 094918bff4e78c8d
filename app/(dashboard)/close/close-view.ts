import type { View } from '@/app/components/view';
import { readBook } from '@/db/cost/close/book';
import { readDueMonth } from '@/db/cost/close/due-month';
import type { Store } from '@/db/store';
import { isMonth, type Month } from '@/lib/base/time';
import type { Book } from '@/lib/cost/close/book';
import { BOOKING_BASES } from '@/lib/cost/close/entry';

export function closeMonthOf(store: Store, view: View): Month {
  const month = view.text('month') ?? '';
  return isMonth(month) && month < '9999' ? month : readDueMonth(store, Date.now());
}

export function bookOfView(store: Store, view: View): Book {
  return readBook(store, closeMonthOf(store, view), view.choice('basis', BOOKING_BASES));
}
