import { groupBy } from '@/lib/base/collections';
import type { Billionths } from '@/lib/base/money';
import type { Instant } from '@/lib/base/time';
import { WAREHOUSE_SUMS, type PriceRecord, type UsageContext, type UsageRecord } from '@/lib/model/records';
import { builtInPrice } from './built-in-prices';

export interface PriceBasis {
  currency: string;
  /** No price list is loaded, so published prices stand in for it. */
  builtIn: boolean;
  /** Some usage came with prices of its own, which go before the published ones. */
  ownPrices?: boolean;
}

export interface PriceList extends PriceBasis {
  /** The price of one unit of usage that ends at this time. Null when it has none. */
  priceAt(usage: Pick<UsageContext, 'sku' | 'cloud' | 'unit' | 'ownPrice'>, end: Instant): Billionths | null;
}

/** Amounts in two currencies are never added, so one is chosen: USD if listed, otherwise the one with most prices. */
export function choosePriceBasis(counts: { currency: string; prices: number }[]): PriceBasis {
  const [commonest] = counts.toSorted((a, b) => b.prices - a.prices || a.currency.localeCompare(b.currency));
  if (!commonest) return { currency: 'USD', builtIn: true };
  return { currency: counts.some(({ currency }) => currency === 'USD') ? 'USD' : commonest.currency, builtIn: false };
}

/** Takes the records in the order in which they were loaded. */
export function priceList(basis: PriceBasis, records: PriceRecord[]): PriceList {
  const own = (price?: string) => (price !== undefined && basis.currency === 'USD' ? BigInt(price) : null);
  if (basis.builtIn) {
    return {
      ...basis,
      priceAt: ({ sku, cloud, unit, ownPrice }) => own(ownPrice) ?? (unit === 'DBU' ? builtInPrice(sku, cloud) : null),
    };
  }
  const inCurrency = records.filter(({ currency }) => currency === basis.currency);
  const bySku = groupBy(newestFirst(inCurrency), ({ sku }) => sku);
  return {
    ...basis,
    priceAt: ({ sku, cloud, unit, ownPrice }, end) =>
      bySku
        .get(sku)
        ?.find(
          (price) =>
            price.unit === unit &&
            (cloud === null || price.cloud === null || price.cloud === cloud) &&
            price.start <= end &&
            (price.end === null || end < price.end),
        )?.price ?? own(ownPrice),
  };
}

/** A price that has ended replaces its earlier, open copy. Usage that names no cloud meets AWS's price first. */
function newestFirst(records: PriceRecord[]): PriceRecord[] {
  const copies = groupBy(records, ({ sku, cloud, unit, start }) => [sku, cloud, unit, start].join('|'));
  const cloudRank = ({ cloud }: PriceRecord) => (cloud === 'AZURE' ? 2 : cloud === 'GCP' ? 1 : 0);
  return [...copies.values()]
    .map((same) => same.findLast(({ end }) => end !== null) ?? same.at(-1) ?? same[0])
    .sort((a, b) => cloudRank(a) - cloudRank(b) || b.start - a.start);
}

/** Usage takes the price at its end, but the end of a file's summary is already the next day. */
export function pricedAt({ context, end }: Pick<UsageRecord, 'context' | 'end'>): Instant {
  return context.origin === 'summary' && context.form !== WAREHOUSE_SUMS ? end - 1 : end;
}

/** Goes beside every figure. */
export function priceBasisLabel({ currency, builtIn, ownPrices }: PriceBasis): string {
  if (builtIn && ownPrices) return 'The imported files’ prices, USD, or else built-in ones (no price list is loaded)';
  return builtIn ? 'Built-in list prices of April 2026, USD (no price list is loaded)' : `List prices, ${currency}`;
}
