// Exchange rates as people type and read them.
import { UserError } from '@/lib/base/errors';
import { formatMoney } from '@/lib/base/format';
import { formatMonth } from '@/lib/base/time';
import type { ExchangeRate } from '../currencies';

export type NeededRate = Omit<ExchangeRate, 'rate'>;

const EXAMPLE_AMOUNT = 1000;

/** Null unless it is a number above zero with a decimal point. A comma may be either separator, so it is never read. */
export function readRate(text: string): number | null {
  return /^\d*\.?\d+$/.test(text.trim()) ? Number(text) || null : null;
}

export function parseRate(text: string): number {
  const rate = readRate(text);
  if (rate === null)
    throw new UserError('Write the rate as a number above 0, with a decimal point and no comma, such as 0.92.');
  return rate;
}

/** A month has one rate between two currencies, whichever way round, so that no two contradict each other. */
export function withRate(rates: ExchangeRate[], added: ExchangeRate): ExchangeRate[] {
  const pairOf = ({ month, from, to }: ExchangeRate) => [month, ...[from, to].sort()].join();
  return [...rates.filter((rate) => pairOf(rate) !== pairOf(added)), added];
}

export function rateInWords({ from, to, rate }: ExchangeRate): string {
  return `1 ${from} = ${rate} ${to}`;
}

export function rateByExample({ from, to, rate }: Omit<ExchangeRate, 'month'>): string {
  return `${formatMoney(EXAMPLE_AMOUNT, from)} counts as ${formatMoney(EXAMPLE_AMOUNT * rate, to)}`;
}

/** In order, and once for each month and two currencies. */
export function distinctRates(rates: NeededRate[]): NeededRate[] {
  const byPair = new Map<string, NeededRate>();
  for (const { month, from, to } of rates.toReversed())
    byPair.set([month, ...[from, to].sort()].join(), { month, from, to });
  return [...byPair].sort(([a], [b]) => a.localeCompare(b)).map(([, rate]) => rate);
}

export function neededRatesInWords(rates: NeededRate[]): string {
  const pairs = rates.map(({ month, from, to }) => `from ${from} to ${to} for ${formatMonth(month)}`);
  return `There is no rate ${pairs.join(', nor ')}. An admin enters rates under Settings, Currencies.`;
}
