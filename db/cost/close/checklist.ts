import { daysOfMonth, monthsIn, type Instant } from '@/lib/base/time';
import type { Book } from '@/lib/cost/close/book';
import { checklistOf, type CloseCheck } from '@/lib/cost/close/checklist';
import type { Store } from '../../store';
import { readCountingGaps } from '../counting-gaps';
import { readSummaries, wantedTagsInWords } from '../summarized-days';
import { countingIn } from './book';
import { readClosedMonths } from './closes';
import { readMonthGaps } from './month-gaps';
import { readBillsOf, readDbuChargeChecks, readInvoiceChecks } from './reconcile';
import { readUnreadNotice } from '../../ingest/unread-history';

/** What speaks against closing an open month with this book. */
export function readChecklist(store: Store, book: Book, now: Instant): CloseCheck[] {
  const { month, currency } = book;
  const range = daysOfMonth(month);
  const closed = readClosedMonths(store);
  const [first = month] = closed.keys();
  const since = first < month ? monthsIn({ from: daysOfMonth(first).from, to: range.to }) : [];
  const { sentences } = readCountingGaps(countingIn(store, currency, true), range);
  const { ofFiles, runTags } = readSummaries(store, range);
  return checklistOf({
    ...{ book, now },
    ...readMonthGaps(store, month, now),
    unread: readUnreadNotice(store, range.from),
    summarizedDays: ofFiles,
    unsummedTags: wantedTagsInWords(store, runTags),
    cloudGaps: sentences,
    bills: readBillsOf(store, month),
    invoices: readInvoiceChecks(store, month),
    dbuCharges: readDbuChargeChecks(store, month),
    skipped: since.filter((its) => its < month && !closed.has(its)),
  });
}
