import { formatMoney } from '@/lib/base/format';
import { ONE, type Billionths } from '@/lib/base/money';
import type { Instant } from '@/lib/base/time';
import type { UsageContext, UsageRecord } from '@/lib/model/records';
import { checkPlausible } from '../rows/plausible';
import type { Row } from '../rows/row';
import { parserFor } from '../rows/source-table';
import { usageTable } from '../tables/usage';
import { impliedPrice, isInDollars, isPriceInForce, statedPrice } from '../tables/usage-query';

const MOST_PRICES_OF_A_CONTEXT = 100;

/** Parses the bill's own rows, each with the price that a join has put beside it. `leaveOut` gets a cost that no price can give. */
export function pricedUsageParser(now: Instant, leaveOut: (cost: Billionths) => void): (row: Row) => UsageRecord[] {
  const parse = parserFor(usageTable, now) as (row: Row) => UsageRecord[];
  const priced = new WeakMap<UsageContext, Map<Billionths, UsageContext>>();
  return (row) =>
    parse(row).map((record) => {
      if (!isInDollars(row) || !isPriceInForce(row, record.end)) return record;
      const cost = row.decimal('list_cost');
      if (cost !== null && record.quantity === 0n) leaveOut(cost);
      const price = statedPrice(row) ?? (cost === null ? null : impliedPrice(cost, record.quantity, false));
      if (price === null) return record;
      checkPlausible('prices', { price }, now);
      const known = priced.get(record.context) ?? new Map<Billionths, UsageContext>();
      const context = known.get(price) ?? { ...record.context, ownPrice: String(price) };
      if (known.size < MOST_PRICES_OF_A_CONTEXT) priced.set(record.context, known.set(price, context));
      return { ...record, context };
    });
}

/** Cost is kept as a quantity and a price, so that a price list can replace the price. */
export function unpricedCostNotices(cost: Billionths): string[] {
  const dollars = Number(cost) / Number(ONE);
  if (Math.abs(dollars) < 0.005) return [];
  return [
    `${formatMoney(dollars, 'USD')} of its cost stands on rows with a quantity of 0, and was left out, since cost is quantity times price. If the quantities were rounded, export them unrounded.`,
  ];
}
