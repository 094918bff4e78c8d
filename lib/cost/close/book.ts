import { UserError } from '@/lib/base/errors';
import { formatTime } from '@/lib/base/format';
import { formatMonth, type Instant, type Month } from '@/lib/base/time';
import type { ExchangeRate } from '../currencies';
import type { PriceBasis } from '../price-list';
import type { BookingTerms, Entry } from './entry';
import { neededRatesInWords, rateInWords, type NeededRate } from './rates';

/** All that a month's ledger and statements rest on, besides their entries. A close keeps it. */
export interface BookHeading extends BookingTerms {
  prices: PriceBasis;
  /** Contract discounts are set, so the net cost belongs beside the list cost. */
  discounted: boolean;
  /** Those of the month, and of the months that it corrects. */
  rates: ExchangeRate[];
}

export interface Closing {
  at: Instant;
  /** Null from the command line. */
  by: string | null;
  /** What the checklist warned of. */
  accepted: string[];
}

/** A month's entries: as they stand while it is open, and as they were once it is closed. */
export interface Book extends BookHeading {
  month: Month;
  /** False on the statement of an open month whose reader counts Databricks alone. */
  cloud: boolean;
  closing: Closing | null;
  /** None while a rate is missing, since any figure would be too low. */
  entries: Entry[];
  missingRates: NeededRate[];
}

/** For a file, which cannot carry a warning. */
export function requireRates(book: Book): Book {
  if (book.missingRates.length > 0) throw new UserError(neededRatesInWords(book.missingRates));
  return book;
}

function termsInWords({ currency, basis }: BookingTerms): string {
  return `in ${currency}, ${basis === 'net' ? 'net of discounts' : 'at list price'}`;
}

/** Whether its figures can still change, and on which terms they stand. */
export function statusInWords(book: Book): string {
  const { month, closing, rates } = book;
  const status = closing ? `closed on ${formatTime(closing.at)}` : 'open, so its figures can still change';
  const converted = rates.map(
    (rate) => `${rateInWords(rate)}${rate.month === month ? '' : ` for ${formatMonth(rate.month)}`}`,
  );
  return `${formatMonth(month)} ${closing ? 'was' : 'is'} ${status}. Amounts are ${termsInWords(book)}${rates.length ? `, with ${converted.join(' and ')}` : ''}.`;
}
