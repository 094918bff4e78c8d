import type { Billionths } from '@/lib/base/money';
import { quote, type Row } from '../rows/row';
import type { RecordBatch } from '../rows/source-table';
import { isMoneyColumn } from '../tables/own-query-names';
import { isInDollars, PRICE_COLUMNS } from '../tables/usage-query';
import type { CellPlan } from './cell-plan';
import type { ReadOptions } from './formats/sheet';
import { pricedUsageParser, unpricedCostNotices } from './priced-usage';
import type { OwnQuery } from './own-query';
import type { Summaries } from './summaries';

export interface SummaryReading extends ReadOptions {
  summaries: Summaries;
}

export interface OwnQueryReader {
  /** Null for a row of subtotals. A summary's records come at the end of the import. */
  parse(row: Row, cells: unknown[]): RecordBatch['records'] | null;
  notices(): string[];
}

export function ownQueryReader(
  sheet: string,
  { hasRecords, hasIds }: OwnQuery,
  plan: CellPlan,
  { summaries, now }: SummaryReading,
): OwnQueryReader {
  const tally = hasRecords ? null : summaries.tallyOf(sheet, plan.paths);
  let unpricedCost: Billionths = 0n;
  const parseRecord = pricedUsageParser(now, (cost) => (unpricedCost += cost));
  const currencies = { dollars: false, other: false };
  return {
    parse(row, cells) {
      if (tally?.takeSubtotal(row)) return null;
      currencies[isInDollars(row) ? 'dollars' : 'other'] = true;
      if (!tally) return parseRecord(row);
      tally.add(row, hasIds, cells);
      return [];
    },
    notices() {
      const columns = PRICE_COLUMNS.filter((column) => plan.has(column)).map((column) => quote(plan.headerOf(column)));
      if (columns.length === 0) return [];
      if (currencies.other && !currencies.dollars)
        return ['its prices are not in US dollars, and were not read. Import billing.list_prices.'];
      return [
        `its list prices were taken from ${columns.join(', ')}. Those of billing.list_prices replace them.`,
        ...unpricedCostNotices(unpricedCost),
      ];
    },
  };
}

/** For a sheet of usage whose total may differ from the one that Brickwatch shows. */
export function unreadMoneyNotices(headers: string[], plan: CellPlan): string[] {
  return headers.flatMap((header, index) =>
    plan.typeAt(index) === undefined && isMoneyColumn(header)
      ? `column ${quote(header)} was not read: only list prices in US dollars are, from one column named list_cost or list_price. For another currency, import billing.list_prices. For a contract, see Settings, Discounts.`
      : [],
  );
}
