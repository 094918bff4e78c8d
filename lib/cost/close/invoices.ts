import { z } from 'zod';
import { UserError } from '@/lib/base/errors';
import { formatMoney } from '@/lib/base/format';
import { divideRounded } from '@/lib/base/money';
import type { StoredSetting } from '@/lib/base/settings/stored-setting';
import type { Month } from '@/lib/base/time';
import { providerName } from '@/lib/model/cloud-bill';
import type { Exchange } from '../currencies';
import { parseTypedAmount } from '../typed-amount';
import { amountsIn, decimalsOf, exactUnitOf, toMinorUnits } from './minor-units';
import type { NeededRate } from './rates';

/** The subject of an invoice for all of Databricks' usage. */
export const ALL_OF_DATABRICKS = 'databricks';

const invoice = z.object({
  month: z.string(),
  /** What it is the invoice for: see `subjectKey`. */
  subject: z.string(),
  amount: z.number(),
  currency: z.string(),
});

export type Invoice = z.infer<typeof invoice>;

const onePerMonth = z
  .record(z.string(), invoice.pick({ amount: true, currency: true }))
  .transform((byMonth) =>
    Object.entries(byMonth).map(([month, its]) => ({ month, subject: ALL_OF_DATABRICKS, ...its })),
  );

/** What was invoiced for a month, as typed in. Stores of formats 1 and 2 hold one a month. */
export const INVOICES: StoredSetting<Invoice[]> = {
  key: 'invoices',
  schema: z.union([z.array(invoice), onePerMonth]),
  fallback: [],
};

/** Databricks' usage on a cloud or in an account, or a cloud's own bill by provider, currency and account. */
export function subjectKey(...parts: ['cloud' | 'account', string] | ['bill', string, string, string]): string {
  return parts.map(encodeURIComponent).join('/');
}

export function isForDatabricks({ subject }: Invoice): boolean {
  return !subject.startsWith('bill/');
}

/** Our figure for a cloud is its whole export, tax rows included. */
export function amountWantedFor(subject: string): string {
  return subject.startsWith('bill/')
    ? 'the whole invoice, with tax if the export has it (AWS’s does)'
    : 'the usage charge before tax';
}

export function subjectInWords(subject: string): string {
  const [kind, name = '', , account] = subject.split('/').map(decodeURIComponent);
  if (kind === 'cloud') return `Databricks on ${name ? providerName(name) : 'a cloud that is not named'}`;
  if (kind === 'account') return name ? `Databricks account ${name}` : 'Databricks usage of no one account';
  return kind === 'bill' ? `${providerName(name)} bill${account ? ` of ${account}` : ''}` : 'Databricks';
}

/** In the billionths of billionths of a tally. */
export interface ExactMoney {
  amount: bigint;
  currency: string;
}

/** What somebody else says against what we say, in their currency. */
export interface Reconciliation {
  currency: string;
  theirs: number | null;
  /** Null where nothing is loaded, or a rate is missing. */
  ours: number | null;
  /** Theirs less ours. */
  gap: number | null;
  missingRate: NeededRate | null;
}

export function reconcile(
  theirs: { amount: number | null; currency: string },
  ours: ExactMoney | null,
  month: Month,
  exchange: Exchange,
): Reconciliation {
  const { amount, currency } = theirs;
  const unknown = { currency, theirs: amount, ours: null, gap: null, missingRate: null };
  if (!ours) return unknown;
  const conversion = exchange(ours.currency, currency, month);
  if (!conversion) return { ...unknown, missingRate: { month, from: ours.currency, to: currency } };
  const units = Number(divideRounded(conversion.of(ours.amount), exactUnitOf(currency)));
  const amountOf = amountsIn(currency);
  const gap = amount === null ? null : amountOf(toMinorUnits(amount, currency) - units);
  return { ...unknown, ours: amountOf(units), gap };
}

/** Null where the two agree, or nothing was typed in. */
export function gapInWords({ theirs, gap, currency, missingRate }: Reconciliation): string | null {
  if (theirs === null || gap === 0) return null;
  if (gap !== null) return `is ${formatMoney(Math.abs(gap), currency)} ${gap > 0 ? 'above' : 'below'} our figure`;
  return missingRate
    ? `cannot be checked without a rate from ${missingRate.from} to ${missingRate.to}`
    : 'has nothing loaded to be checked against';
}

/** Takes any letter case. */
export function parseCurrency(text: string): string {
  const code = text.trim().toUpperCase();
  if (Intl.supportedValuesOf('currency').includes(code)) return code;
  throw new UserError(`"${text}" is not a currency. Write its three letters, such as EUR or JPY.`);
}

export function parseInvoiceAmount(text: string, currency: string): number {
  const amount = parseTypedAmount(text, currency);
  if (decimalsOf(currency) === 0 && !Number.isInteger(amount))
    throw new UserError(`${currency} has no cents. Write a whole amount, such as 12,345.`);
  return amount;
}
