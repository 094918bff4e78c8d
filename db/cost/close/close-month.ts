import { and, eq, ne } from 'drizzle-orm';
import { StaleEdit, UserError } from '@/lib/base/errors';
import { formatMonth, type Instant, type Month } from '@/lib/base/time';
import { versionOf } from '@/lib/base/version';
import type { Book } from '@/lib/cost/close/book';
import { problemsOf, type CloseCheck } from '@/lib/cost/close/checklist';
import { sumOfParts, totalOfParts, type BookingBasis } from '@/lib/cost/close/entry';
import { tryLock } from '../../runs';
import { bookedEntries, monthCloses } from '../../schema/close';
import { bumpRevision } from '../../settings';
import { inTransaction, type Store } from '../../store';
import { catchUpRollups } from '../refresh-rollups';
import { readBook } from './book';
import { readChecklist } from './checklist';
import { readClosedMonths } from './closes';

const LONGEST_REASON = 300;

interface Act {
  month: Month;
  at: Instant;
  /** Null from the command line. */
  by: string | null;
}

interface CloseRequest extends Act {
  basis?: BookingBasis;
  acceptWarnings: boolean;
  /** The `sealOf` what the person has looked at. */
  seal?: string;
  /** Called in the transaction, so that no close goes unrecorded. */
  record?(book: Book): void;
}

/** Changes whenever a figure, a name or the outcome of a check does. */
export function sealOf({ entries, currency, basis }: Book, checks: CloseCheck[]): string {
  return versionOf([entries, currency, basis, checks.map(({ state }) => state)]);
}

/** Freezes a month with the adjustments that it shows, whole or not at all. Returns its book. */
export function closeMonth(store: Store, request: CloseRequest): Book {
  const release = catchUpRollups(store) && tryLock(store, 'data');
  if (!release) throw new UserError('Data is being loaded, so the figures may change. Close when that has finished.');
  try {
    return inTransaction(store, () => {
      const book = freeze(store, request);
      request.record?.(book);
      return book;
    });
  } finally {
    release();
  }
}

function freeze(store: Store, { month, at, by, basis, acceptWarnings, seal }: CloseRequest): Book {
  const book = readBook(store, month, basis);
  const refusal = (why: string[]) => new UserError([`${formatMonth(month)} was not closed.`, ...why].join('\n'));
  if (book.closing) throw new UserError(`${formatMonth(month)} is closed already. Reopen it to close it afresh.`);
  const checks = readChecklist(store, book, at);
  const [blocking, accepted] = [problemsOf(checks, 'blocking'), problemsOf(checks, 'warning')];
  if (blocking.length > 0) throw refusal(blocking);
  if (seal !== undefined && seal !== sealOf(book, checks))
    throw new StaleEdit(`${formatMonth(month)} was not closed: its figures have changed since this page was shown.`);
  if (accepted.length > 0 && !acceptWarnings) throw refusal([...accepted, 'Mend these, or accept the warnings.']);
  const { currency, prices, discounted, rates, entries } = book;
  const heading = { currency, basis: book.basis, prices, discounted, rates };
  const total = totalOfParts(sumOfParts(entries));
  store.insert(monthCloses).values({ month, heading, total, accepted, closedAt: at, closedBy: by }).run();
  for (const entry of entries)
    store
      .insert(bookedEntries)
      .values({ period: month, month: entry.corrects?.month ?? month, entry })
      .run();
  bumpRevision(store);
  return readBook(store, month);
}

/** The later months that have booked adjustments of this one, the latest first. */
export function readAdjustingMonths(store: Store, month: Month): Month[] {
  const { period } = bookedEntries;
  const adjusting = and(eq(bookedEntries.month, month), ne(period, month));
  const rows = store.selectDistinct({ period }).from(bookedEntries).where(adjusting).orderBy(period).all();
  return rows.map((row) => row.period).reverse();
}

export function whyNotReopen(month: Month, adjusting: Month[]): string {
  const later = adjusting.map(formatMonth).join(' and ');
  return `Adjustments of ${formatMonth(month)} are booked in ${later}, and would count twice. Reopen ${later} first.`;
}

/** Takes back all that the month booked. The adjustments among it are due again. */
export function reopenMonth(store: Store, { month, at, by, reason: typed }: Act & { reason: string }): void {
  const reason = typed.trim();
  if (reason === '') throw new UserError('Say why the month is reopened. The reason is kept with it.');
  if (reason.length > LONGEST_REASON) throw new UserError(`Keep the reason to ${LONGEST_REASON} characters.`);
  inTransaction(store, () => {
    const close = readClosedMonths(store).get(month);
    if (!close) throw new UserError(`${formatMonth(month)} is not closed, so there is nothing to reopen.`);
    const adjusting = readAdjustingMonths(store, month);
    if (adjusting.length > 0) throw new UserError(whyNotReopen(month, adjusting));
    store.update(monthCloses).set({ reopenedAt: at, reopenedBy: by, reason }).where(eq(monthCloses.id, close.id)).run();
    store.delete(bookedEntries).where(eq(bookedEntries.period, month)).run();
    bumpRevision(store);
  });
}
