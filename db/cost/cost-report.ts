import { CENT_PLACES, type Amounts } from '@/lib/cost/amounts';
import type { CostSelection } from '@/lib/cost/cost-query';
import { CostSheet, type CostRow } from '@/lib/cost/cost-sheet';
import { facetOf, isStep, type Dimension, type Facet } from '@/lib/cost/dimensions';
import type { PriceBasis } from '@/lib/cost/price-list';
import { Shelf } from '@/lib/cost/shelf';
import type { Store } from '../store';
import { readCostRules } from './cost-rules';
import { keepingAnswers } from './kept-answers';
import { readTally } from './tally-cost';
import { atOneMoment, untilChanged } from './until-changed';

export type { CostRow };

export interface CostQuery extends CostSelection {
  /** By day unless given. */
  by?: Dimension;
  /** Rounds money to cents, not to six decimals, so that what a page prints adds up. */
  cents?: boolean;
}

interface CostBasis extends PriceBasis {
  /** Contract discounts are set, so `net` belongs beside `cost`. */
  discounted: boolean;
  total: Amounts;
}

export interface CostReport extends CostBasis {
  /** The costliest first, or days and months in order. A key without usage has no row. */
  rows: CostRow[];
}

export interface PagedCostReport extends CostBasis {
  sheet: CostSheet;
}

/** About 80 MB, and enough for a year of the clusters of 5,000 workloads. */
const MOST_KEPT_SHEET_ROWS = 1_100_000;
const ROWS_COUNTED_FOR_A_SHEET = 2000;

const keptSheets = untilChanged(
  () => new Shelf<PagedCostReport>(MOST_KEPT_SHEET_ROWS, ({ sheet }) => sheet.count + ROWS_COUNTED_FOR_A_SHEET),
);

export const readCostReport = keepingAnswers((store: Store, query: CostQuery = {}): CostReport => {
  const { sheet, ...basis } = addUp(store, query);
  return { ...basis, rows: sheet.rows() };
});

/** The same report, for those who show a few of its rows or write them out one by one. */
export function readPagedCostReport(store: Store, query: CostQuery): PagedCostReport {
  const key = JSON.stringify([store.scoped?.scope, query]);
  return atOneMoment(store, () => keptSheets(store).keep(key, () => addUp(store, query)));
}

function addUp(store: Store, query: CostQuery): PagedCostReport {
  const { by = 'day' } = query;
  const { reader, basis } = readCostRules(store);
  const facet: Facet = isStep(by) ? { keyOf: () => null } : facetOf(by, reader);
  const tally = readTally(store, query, { ...facet, ...(isStep(by) ? { step: by } : { by }), keptAs: by });
  const sheet = new CostSheet(tally, by, facet.nameOf, query.cents ? CENT_PLACES : undefined);
  return { ...basis, total: sheet.total, sheet };
}
