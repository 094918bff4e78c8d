import { readComparedPeriods } from '@/db/cost/compared-periods';
import { readPagedCostReport, type CostQuery, type PagedCostReport } from '@/db/cost/cost-report';
import type { Store } from '@/db/store';
import type { DayRange } from '@/lib/base/time';
import { isStep } from '@/lib/cost/dimensions';
import { isKnownOtherwise } from '@/lib/cost/totals';
import { formatRange } from './cost-view';

type Key = string | null;

interface CostChange {
  now: number;
  before: number;
}

export interface Comparison {
  /** The earlier days. */
  label: string;
  total: CostChange;
  /** Part of the change is between billed and estimated VMs, and no change in use. */
  basisDiffers?: boolean;
  /** For the keys that are shown. Null where the rows are days or months. */
  ofKeys: ((keys: Key[]) => (key: Key) => CostChange) | null;
}

export function readComparison(store: Store, query: CostQuery & DayRange, report: PagedCostReport): Comparison | null {
  const periods = readComparedPeriods(store, query);
  if (!periods) return null;
  const now = periods.now.to === query.to ? report : readPagedCostReport(store, { ...query, ...periods.now });
  const before = readPagedCostReport(store, { ...query, ...periods.before });
  const ofKeys = (keys: Key[]) => {
    const costsOf = ({ sheet }: PagedCostReport) => new Map(sheet.rowsOf(keys).map(({ key, cost }) => [key, cost]));
    const [nowCosts, beforeCosts] = [costsOf(now), costsOf(before)];
    return (key: Key) => ({ now: nowCosts.get(key) ?? 0, before: beforeCosts.get(key) ?? 0 });
  };
  return {
    label: formatRange(periods.before),
    total: { now: now.total.cost, before: before.total.cost },
    basisDiffers: isKnownOtherwise(now.total, before.total),
    ofKeys: isStep(query.by ?? 'day') ? null : ofKeys,
  };
}
