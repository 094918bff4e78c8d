import { CENT_PLACES, type Amounts } from '@/lib/cost/amounts';
import type { CostSelection } from '@/lib/cost/cost-query';
import { costliestFirst, CostSheet, type CostRow } from '@/lib/cost/cost-sheet';
import { facetOf, isStep, labelWithout, type Dimension } from '@/lib/cost/dimensions';
import { DISCOUNTS } from '@/lib/cost/discounts';
import type { PriceBasis } from '@/lib/cost/price-list';
import { tagReader } from '@/lib/cost/teams/tag-reader';
import { TEAM_SETTINGS } from '@/lib/cost/teams/team-settings';
import { cachedQuery } from '../cache';
import { readSetting } from '../settings';
import type { Store } from '../store';
import { ROLLUP_STATE } from './rollup-state';
import { readCountedCurrency, readTally } from './tally-cost';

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
  /** The costliest first, or periods in order. A key without usage has no row. */
  rows: CostRow[];
}

export interface PagedCostReport extends CostBasis {
  sheet: CostSheet;
}

export function readCostReport(store: Store, query: CostQuery = {}): CostReport {
  const { sheet, ...basis } = readPagedCostReport(store, query);
  return { ...basis, rows: sheet.rows() };
}

/** The same report, for a page that shows a few of its rows. */
export const readPagedCostReport = cachedQuery('cost report', (store: Store, query: CostQuery): PagedCostReport => {
  const sheet = readSheet(store, query);
  const discounted = readSetting(store, DISCOUNTS).length > 0;
  const { builtIn, ownPrices } = readSetting(store, ROLLUP_STATE);
  return { currency: readCountedCurrency(store), builtIn, ownPrices, discounted, total: sheet.total, sheet };
});

function readSheet(store: Store, { by = 'day', cents, ...selection }: CostQuery): CostSheet {
  const places = cents ? CENT_PLACES : undefined;
  if (isStep(by)) {
    const { tallied } = readTally(store, selection, { step: by, reads: [], keyOf: () => null });
    const rows = tallied.used();
    const periods = rows.map((row) => tallied.periods[row] as string);
    return new CostSheet(tallied, rows, periods, periods, places);
  }
  const facet = facetOf(by, tagReader(readSetting(store, TEAM_SETTINGS)));
  const { tallied, lineOf } = readTally(store, selection, { ...facet, by, reads: [] });
  const rows = costliestFirst(tallied);
  const keys = rows.map((row) => tallied.keys[row] ?? null);
  // A million clusters belong to a few thousand groups.
  const names = new Map<number, string | null>();
  const labels = rows.map((row) => {
    const [key, groupId] = [tallied.keys[row] ?? null, tallied.groupIds[row] as number];
    if (key === null) return labelWithout(by);
    if (facet.nameOf && !names.has(groupId)) names.set(groupId, facet.nameOf(lineOf(groupId)));
    return names.get(groupId) ?? key;
  });
  return new CostSheet(tallied, rows, keys, labels, places);
}
