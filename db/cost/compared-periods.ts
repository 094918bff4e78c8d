import type { DayRange } from '@/lib/base/time';
import type { CostSelection } from '@/lib/cost/cost-query';
import { comparablePeriods } from '@/lib/cost/periods';
import type { Store } from '../store';
import { readCountingGaps } from './counting-gaps';
import { readWholeSpan } from './usage-span';

/** Null unless both are stored and have their exchange rates: what is left out of one would pass for a change. */
export function readComparedPeriods(
  store: Store,
  selection: CostSelection & DayRange,
): Record<'now' | 'before', DayRange> | null {
  const span = readWholeSpan(store);
  const periods = span && comparablePeriods(selection, span);
  const lacksRate = (days: DayRange) => readCountingGaps(store, { ...selection, ...days }).missingRates.length > 0;
  return periods && !lacksRate(periods.now) && !lacksRate(periods.before) ? periods : null;
}
