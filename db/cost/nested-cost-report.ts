import { groupBy } from '@/lib/base/collections';
import { UserError } from '@/lib/base/errors';
import { formatNumber } from '@/lib/base/format';
import { CENT_PLACES, mapAmounts, roundTogether, type Amounts, type ExactAmounts } from '@/lib/cost/amounts';
import type { CostRow } from '@/lib/cost/cost-sheet';
import {
  facetOf,
  isStep,
  labelWithout,
  periodKey,
  titleOf,
  type Attribute,
  type Dimension,
} from '@/lib/cost/dimensions';
import { FISCAL_YEAR } from '@/lib/cost/fiscal-year';
import { tagReader } from '@/lib/cost/teams/tag-reader';
import { TEAM_SETTINGS } from '@/lib/cost/teams/team-settings';
import { cachedQuery } from '../cache';
import { readSetting } from '../settings';
import type { Store } from '../store';
import { readCostReport, type CostQuery, type CostReport } from './cost-report';
import { readTally } from './tally-cost';

type Key = string | null;

export interface NestedCostQuery extends CostQuery {
  by: Dimension;
  thenBy: Dimension;
}

export interface NestedCostRow extends CostRow {
  /** They add up to it. The costliest first, or periods in order. */
  rows: CostRow[];
}

export interface NestedCostReport extends CostReport {
  rows: NestedCostRow[];
}

/** A year by day and then by each run's cluster would not fit in memory. */
const MOST_ROWS = 200_000;

/** The rows of the report by `by`, each divided by `thenBy`. */
export const readNestedCostReport = cachedQuery('nested cost report', nestedCostReport);

function nestedCostReport(store: Store, { thenBy, ...query }: NestedCostQuery): NestedCostReport {
  const { by, cents } = query;
  if (thenBy === by) throw new UserError(`Both groupings are ${titleOf(by)}. Choose another for the second.`);
  const report = readCostReport(store, query);
  const parts = groupBy(readParts(store, query, thenBy), ({ outer }) => outer);
  return {
    ...report,
    rows: report.rows.map((row) => {
      const its = (parts.get(row.key) ?? []).sort((a, b) =>
        isStep(thenBy) ? a.label.localeCompare(b.label) : Number(b.amounts.cost - a.amounts.cost),
      );
      // What is inherited or shared depends on the grouping, so the outer row has no total of it.
      const whole = { ...row, inheritedCost: undefined, sharedCost: undefined };
      const { rows } = roundTogether(
        its.map(({ amounts }) => amounts),
        cents ? CENT_PLACES : undefined,
        whole,
      );
      return { ...row, rows: its.map(({ key, label }, place) => ({ key, label, ...(rows[place] as Amounts) })) };
    }),
  };
}

interface Part {
  outer: Key;
  key: Key;
  label: string;
  amounts: ExactAmounts;
}

function readParts(store: Store, { by, ...selection }: Omit<NestedCostQuery, 'thenBy'>, thenBy: Dimension): Part[] {
  const reader = tagReader(readSetting(store, TEAM_SETTINGS));
  const { firstMonth } = readSetting(store, FISCAL_YEAR);
  const [outer, inner] = [by, thenBy].map((its) => (isStep(its) ? undefined : facetOf(its, reader)));
  const steps = [by, thenBy].filter(isStep);
  const { tallied, lineOf } = readTally(store, selection, {
    by: [by, thenBy].filter((its): its is Attribute => !isStep(its)),
    step: steps.length > 1 ? 'day' : steps[0],
    reads: [],
    keyOf: (line) => JSON.stringify([outer?.keyOf(line) ?? null, inner?.keyOf(line) ?? null]),
    inherited: inner?.inherited,
  });
  const used = tallied.used();
  if (used.length > MOST_ROWS) {
    throw new UserError(
      `These two groupings give over ${formatNumber(MOST_ROWS)} rows. Choose fewer days, or add a filter.`,
    );
  }
  const parts = new Map<string, Part>();
  for (const row of used) {
    const period = tallied.periods[row] as string;
    const keys = JSON.parse(tallied.keys[row] as string) as Key[];
    const [outerKey = null, key = null] = [by, thenBy].map((its, place) =>
      isStep(its) ? (steps.length > 1 ? periodKey(its, period, firstMonth) : period) : keys[place],
    );
    const name = JSON.stringify([outerKey, key]);
    const before = parts.get(name)?.amounts;
    const label =
      key === null ? labelWithout(thenBy) : (inner?.nameOf?.(lineOf(tallied.groupIds[row] as number)) ?? key);
    const amounts = mapAmounts((measure) => tallied.amount(row, measure) + (before?.[measure] ?? 0n));
    parts.set(name, { outer: outerKey, key, label, amounts });
  }
  return [...parts.values()];
}
