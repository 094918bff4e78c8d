import { z } from 'zod';
import { divideRounded } from '@/lib/base/money';
import type { StoredSetting } from '@/lib/base/settings/stored-setting';
import { isMonth, type Month } from '@/lib/base/time';

const RATE_PLACES = 12;
const RATE = 'Enter a rate between 0.000001 and 1,000,000.';

const code = z.string().regex(/^[A-Z]{3}$/, 'Write a currency as its three letters, such as EUR.');

const exchangeRate = z
  .object({
    month: z.string().refine(isMonth, 'Write a month as YYYY-MM.'),
    from: code,
    to: code,
    /** One unit of `from` is this many of `to`. Both are kept, so that a new reporting currency misreads no rate. */
    rate: z.number(RATE).min(1e-6, RATE).max(1e6, RATE),
  })
  .refine(({ from, to }) => from !== to, 'Choose two different currencies.');

const schema = z.object({
  /** Null stands for the currency of Databricks' prices. */
  reporting: code.nullable(),
  rates: z.array(exchangeRate),
});

export type ExchangeRate = z.infer<typeof exchangeRate>;

export const CURRENCIES: StoredSetting<z.infer<typeof schema>> = {
  key: 'currencies',
  schema,
  fallback: { reporting: null, rates: [] },
};

export interface Conversion {
  /** For estimates, which are floats. */
  rate: number;
  /** For an exact amount, in any unit. */
  of(amount: bigint): bigint;
}

/** Null without a rate of that very month. */
export type Exchange = (from: string, to: string, month: Month) => Conversion | null;

type Ratio = [times: bigint, over: bigint];

export const UNCONVERTED: Conversion = { rate: 1, of: (amount) => amount };

/** A rate serves both ways, and two rates of a month that share a currency serve between the other two. */
export function exchangeOf(rates: ExchangeRate[]): Exchange {
  return (from, to, month) => {
    if (from === to) return UNCONVERTED;
    const ofMonth = rates.filter((rate) => rate.month === month);
    const ratio = ratioOf(ofMonth, from, to) ?? ratioThroughAThird(ofMonth, from, to);
    if (!ratio) return null;
    const [times, over] = ratio;
    return { rate: Number(times) / Number(over), of: (amount) => divideRounded(amount * times, over) };
  };
}

function ratioOf(rates: ExchangeRate[], from: string, to: string): Ratio | null {
  const one = 10n ** BigInt(RATE_PLACES);
  const exactly = ({ rate }: ExchangeRate) => BigInt(rate.toFixed(RATE_PLACES).replace('.', ''));
  const forward = rates.findLast((rate) => rate.from === from && rate.to === to);
  if (forward) return [exactly(forward), one];
  const backward = rates.findLast((rate) => rate.from === to && rate.to === from);
  return backward ? [one, exactly(backward)] : null;
}

function ratioThroughAThird(rates: ExchangeRate[], from: string, to: string): Ratio | null {
  for (const third of new Set(rates.toReversed().flatMap((rate) => [rate.to, rate.from]))) {
    const [there, onward] = [ratioOf(rates, from, third), ratioOf(rates, third, to)];
    if (there && onward) return [there[0] * onward[0], there[1] * onward[1]];
  }
  return null;
}
