import { addDays, addMonths, daysIn, type Day, type DayRange } from '@/lib/base/time';
import type { CostSelection } from '@/lib/cost/cost-query';
import { FISCAL_YEAR, fiscalPeriodOf, type PeriodLength } from '@/lib/cost/fiscal-year';
import type { DailyCost } from '@/lib/cost/forecast/daily-cost';
import { daysOfHistoryFor, forecastCost } from '@/lib/cost/forecast/forecast';
import { missingDays, missingDaysInWords, type PeriodSpend } from '@/lib/cost/forecast/period-spend';
import { unpricedNotice } from '@/lib/cost/unpriced-notice';
import { gapsBetween } from '@/lib/model/window';
import { countedAs } from '../scope';
import { readSetting } from '../settings';
import type { Store } from '../store';
import { readCostReport } from './cost-report';
import { readCountingGaps } from './counting-gaps';
import { readUnpricedUsage } from './unpriced-usage';
import { readWholeDays } from './usage-span';

/** Of the DBUs. Free usage has no price either, and should not mark every budget. */
const UNPRICED_SHARE_TOLD = 0.01;

/** The range's days since the last gap in the data. */
export function readUnbrokenDays(store: Store, { from, to }: DayRange): Day[] {
  const stored = readWholeDays(store);
  const lastGap = [...gapsBetween(stored)].findLast((day) => day <= to);
  const [start, end] = [lastGap ? addDays(lastGap, 1) : stored[0], stored.at(-1)];
  return start && end ? daysIn({ from: start > from ? start : from, to: end < to ? end : to }) : [];
}

/** Of those days. One without usage costs zero. */
export function readDailyCost(store: Store, selection: CostSelection & DayRange): DailyCost {
  const days = readUnbrokenDays(store, selection);
  if (days.length === 0) return [];
  const { rows } = readCostReport(store, { ...selection, from: days[0], to: days.at(-1) });
  const costs = new Map(rows.map(({ key, cost }) => [key, cost]));
  return days.map((day) => ({ day, cost: costs.get(day) ?? 0 }));
}

/** The period of a complete day, counted as the store counts: its spend up to that day, and where it will end. */
export function readPeriodSpend(
  store: Store,
  asOf: Day,
  length: PeriodLength,
  selection: CostSelection = {},
): PeriodSpend {
  const period = fiscalPeriodOf(asOf, length, readSetting(store, FISCAL_YEAR).firstMonth);
  const soFar = { ...selection, from: period.from, to: asOf };
  const { currency, total } = readCostReport(store, { ...soFar, cents: true });
  const actual = total.cost;
  const coming = daysIn({ from: addDays(asOf, 1), to: period.to });
  const rest = forecastCost(readHistory(store, selection, asOf, daysOfHistoryFor(coming.length)), coming);

  const missing = missingDaysInWords(missingDays(readWholeDays(store), soFar));
  const { missingRates, sentences } = readCountingGaps(store, soFar);
  const unpriced = readUnpricedCaveat(store, soFar);
  return {
    ...{ period, currency, actual },
    forecast: rest && { expected: actual + rest.expected, low: actual + rest.low, high: actual + rest.high },
    complete: !missing && missingRates.length === 0 && !(unpriced && actual === 0),
    caveats: [missing && `${missing}, so what was spent then is left out.`, ...sentences, unpriced].filter(
      (caveat) => caveat !== null,
    ),
  };
}

/** Null where usage without a price is too little to matter. */
export function readUnpricedCaveat(store: Store, selection: CostSelection): string | null {
  const { dbus, unpricedDbus } = readCostReport(countedAs(store, { cloud: false, net: false }), selection).total;
  const unpriced = readUnpricedUsage(store, selection);
  const matters = unpricedDbus >= UNPRICED_SHARE_TOLD * dbus || unpriced.some(({ unit }) => unit !== 'DBU');
  return matters ? unpricedNotice(unpriced) : null;
}

/** A month without its exchange rate would pass for a cheap one, so the history starts after it. */
function readHistory(store: Store, selection: CostSelection, asOf: Day, days: number): DailyCost {
  const read = { ...selection, from: addDays(asOf, 1 - days), to: asOf };
  const unrated = readCountingGaps(store, read).missingRates.map(({ month }) => month);
  const last = unrated.sort().at(-1);
  return readDailyCost(store, last ? { ...read, from: `${addMonths(last, 1)}-01` } : read);
}
