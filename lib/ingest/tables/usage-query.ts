// The result of someone's own query on billing.usage: joined to prices, grouped, or without its record ids.
import { divideRounded, ONE, type Billionths } from '@/lib/base/money';
import type { Instant } from '@/lib/base/time';
import type { Row } from '../rows/row';
import type { SourceTable } from '../rows/source-table';
import { pricesTable } from './prices';
import { usageTable } from './usage';

/** A cost is taken to be known to this, so that rounding does not give every row a price of its own. */
const COST_ROUNDING = ONE / 20_000n;

/** The columns under the names that `namesOfOwnQuery` gives them. */
export const usageQueryTable: SourceTable<'usage'> = {
  ...usageTable,
  columns: {
    ...pricesTable.columns,
    ...usageTable.columns,
    usage_date: 'date',
    unit_price: 'decimal',
    list_cost: 'decimal',
    tag_key: 'string',
    tag_value: 'string',
  },
  fields: { ...usageTable.fields, ...pricesTable.fields },
};

/** What an import lists such rows as, where they have no id or no hour. */
export const usageSummaryTable = { name: 'billing.usage_summary', kind: 'usage' } as const;

export const PRICE_COLUMNS = ['pricing', 'unit_price', 'list_cost'];

/** False where a join without dates has paired the row with a price of another time. */
export function isPriceInForce(row: Row, time: Instant): boolean {
  return (row.time('price_start_time') ?? time) <= time && time < (row.time('price_end_time') ?? Infinity);
}

export function isInDollars(row: Row): boolean {
  return (row.code('currency_code') ?? 'USD') === 'USD';
}

export function statedPrice(row: Row): Billionths | null {
  const stated = row.decimal('pricing.effective_list.default') ?? row.decimal('unit_price');
  // The plain default leaves promotions out, which a cost beside it may not.
  return stated ?? (row.decimal('list_cost') === null ? row.decimal('pricing.default') : null);
}

/** The price with the fewest digits that gives this cost, or with `exact` the nearest. */
export function impliedPrice(cost: Billionths, quantity: Billionths, exact: boolean): Billionths | null {
  if (quantity === 0n) return null;
  const [money, units] = quantity < 0n ? [-cost, -quantity] : [cost, quantity];
  const price = divideRounded(money * ONE, units);
  for (let step = exact ? 1n : ONE / 100n; step > 1n; step /= 10n) {
    const rounded = divideRounded(price, step) * step;
    const gap = divideRounded(rounded * units, ONE) - money;
    if (gap <= COST_ROUNDING && -gap <= COST_ROUNDING) return rounded;
  }
  return price;
}
