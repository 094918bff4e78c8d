import { UserError } from '@/lib/base/errors';

/** Cents are exact up to here. */
const LARGEST = 1e12;
/** Plain, in thousands with one kind of separator, or in lakhs. A third decimal may be a thousand written with a dot. */
const AMOUNT = /^(?:\d+|[1-9]\d{0,2}([,\s'’])\d{3}(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d\d?)?$/;
const SHOWN_CHARACTERS = 40;

/** Reads 12000, 12,000.50 or $12,000. What could be read in two ways is refused, as is another currency's sign. */
export function parseTypedAmount(text: string, currency: string): number {
  const typed = text.trim();
  if (typed === '') throw new UserError('Enter an amount, such as 12,000.');
  const bare = signsOf(currency).reduce(withoutSign, typed);
  const amount = AMOUNT.test(bare) ? Number(bare.replace(/[^\d.]/g, '')) : null;
  if (amount !== null && amount <= LARGEST) return amount;
  const remedy =
    amount !== null
      ? 'It is too large.'
      : /^[\d.,\s]+(k|m|mm|b|bn|thousand|million)$/i.test(bare)
        ? 'Write it out in full, such as 12,000.'
        : 'Write digits, with a dot before any cents, such as 12,000 or 12000.50.';
  throw new UserError(`“${typed.slice(0, SHOWN_CHARACTERS)}” cannot be taken as an amount in ${currency}. ${remedy}`);
}

function signsOf(currency: string): string[] {
  return (['code', 'symbol', 'narrowSymbol'] as const).flatMap((currencyDisplay) =>
    new Intl.NumberFormat('en-US', { style: 'currency', currency, currencyDisplay })
      .formatToParts(1)
      .flatMap(({ type, value }) => (type === 'currency' ? value.toUpperCase() : [])),
  );
}

function withoutSign(text: string, sign: string): string {
  if (text.toUpperCase().startsWith(sign)) return text.slice(sign.length).trim();
  return text.toUpperCase().endsWith(sign) ? text.slice(0, -sign.length).trim() : text;
}
