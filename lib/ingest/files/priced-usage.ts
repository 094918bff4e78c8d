import type { Billionths } from '@/lib/base/money';
import type { Instant } from '@/lib/base/time';
import type { UsageContext, UsageRecord } from '@/lib/model/records';
import { checkPlausible } from '../rows/plausible';
import type { Row } from '../rows/row';
import { parserFor } from '../rows/source-table';
import { usageTable } from '../tables/usage';
import { impliedPrice, isInDollars, isPriceInForce, statedPrice } from '../tables/usage-query';

const MOST_PRICES_OF_A_CONTEXT = 100;

/** Parses the bill's own rows, each with the price that a join has put beside it. */
export function pricedUsageParser(now: Instant): (row: Row) => UsageRecord[] {
  const parse = parserFor(usageTable, now) as (row: Row) => UsageRecord[];
  const priced = new WeakMap<UsageContext, Map<Billionths, UsageContext>>();
  return (row) =>
    parse(row).map((record) => {
      if (!isInDollars(row) || !isPriceInForce(row, record.end)) return record;
      const cost = row.decimal('list_cost');
      const price = statedPrice(row) ?? (cost === null ? null : impliedPrice(cost, record.quantity, false));
      if (price === null) return record;
      checkPlausible('prices', { price }, now);
      const known = priced.get(record.context) ?? new Map<Billionths, UsageContext>();
      const context = known.get(price) ?? { ...record.context, ownPrice: String(price) };
      if (known.size < MOST_PRICES_OF_A_CONTEXT) priced.set(record.context, known.set(price, context));
      return { ...record, context };
    });
}
