import { groupBy } from '@/lib/base/collections';
import { addDays, addWeeks, type Day, type DayRange } from '@/lib/base/time';
import { roughCost } from '@/lib/cost/amounts';
import { DAYS_COMPARED } from '@/lib/cost/budgets/anomalies';
import { LIST_COST_ALONE } from '@/lib/cost/counting';
import type { Review, ReviewCosts, ReviewSpend } from '@/lib/reports/review/review';
import { largestRiseAmong } from '@/lib/reports/review/rise';
import { explainChange, pairWorkloads, type WeekSpend } from '@/lib/reports/review/spend-change';
import { cachedQuery } from '../../cache';
import { readMonthToDate } from '../../cost/budgets';
import { withCloudApart } from '../../cost/cloud-cost';
import { readCostReport } from '../../cost/cost-report';
import { readCountingGaps } from '../../cost/counting-gaps';
import { tallyCost } from '../../cost/tally-cost';
import { readAnomalies } from '../../cost/unusual-days';
import { countedAs } from '../../scope';
import type { Store } from '../../store';
import { readRise } from './largest-rise';
import { readTrends } from './trends';

/** Exact amounts are in billionths of billionths. */
const EXACT_ONE = 1e18;

export type ReviewedWeek = Pick<Review, 'from' | 'to' | 'comparedUntil' | 'previousComplete'>;

/** The week's whole days, and the same weekdays of the week before. */
function comparedDays({ from, comparedUntil }: ReviewedWeek): Record<'before' | 'now', DayRange> | null {
  if (comparedUntil === null) return null;
  return { now: { from, to: comparedUntil }, before: { from: addDays(from, -7), to: addDays(comparedUntil, -7) } };
}

export function readReviewCosts(store: Store, week: ReviewedWeek): ReviewCosts {
  const costOf = ({ from, to }: DayRange): number => readCostReport(store, { from, to }).total.cost;
  const compared = comparedDays(week);
  return { cost: costOf(week), previousCost: compared ? costOf(compared.before) : 0 };
}

/** As the store counts. `lastDay` is the week's last whole day, and null for a week outside the data. */
export function readReviewSpend(asked: Store, week: ReviewedWeek, lastDay: Day | null): ReviewSpend {
  const gaps = readCountingGaps(asked, { from: addWeeks(week, -1).from, to: week.to });
  // Left out of one week alone, the cloud's charge would pass for a change in prices.
  const lacksRate = gaps.missingRates.length > 0;
  const store = lacksRate ? countedAs(asked, { ...asked.counting, cloud: false }) : asked;
  const days = { from: week.from, to: week.to };
  const compared = comparedDays(week);
  const { change, risen } = compared ? readChange(store, compared) : { change: explainChange([]), risen: null };
  const costs = readReviewCosts(store, week);
  const { cloudBilled, cloudEstimated } = readCostReport(withCloudApart(store), { ...days, cents: true }).total;
  return {
    ...costs,
    cloud: { cloudBilled, cloudEstimated },
    gaps: [...gaps.sentences, ...(lacksRate ? ['Without that rate, both weeks count Databricks alone.'] : [])],
    change,
    largestRise:
      compared && risen && costs.previousCost > 0 ? readRise(store, risen, compared, week.previousComplete) : null,
    trends: readTrends(store, days),
    monthToDate: lastDay === null ? null : readMonthToDate(countedAs(store, { ...store.counting, net: true }), lastDay),
    ...(lastDay === null
      ? { anomalies: [], partAnomalies: [], anomaliesCountCloud: store.counting.cloud }
      : readUnusualDays(store, { from: week.from, to: lastDay })),
  };
}

/** The first billed day among estimated ones would stand out, though nothing was used differently. */
function readUnusualDays(store: Store, days: DayRange) {
  const looked = { from: addDays(days.from, -DAYS_COMPARED), to: days.to };
  const { rows, total } = readCostReport(store, looked);
  const allBilled = total.cloudEstimated === 0 && rows.every(({ cloudBilled }) => cloudBilled !== 0);
  const cloud = store.counting.cloud && (total.cloudBilled === 0 || allBilled);
  return { ...readAnomalies(countedAs(store, { ...store.counting, cloud }), days), anomaliesCountCloud: cloud };
}

const readChange = cachedQuery('spend change', (store: Store, { before, now }: Record<'before' | 'now', DayRange>) => {
  const pairs = pairWorkloads(readWeekSpend(store, before), readWeekSpend(store, now));
  return { change: explainChange(pairs), risen: largestRiseAmong(pairs) };
});

function readWeekSpend(store: Store, week: DayRange): WeekSpend {
  const bySku = tallyCost(countedAs(store, { ...store.counting, cloud: false }), week, {
    keyOf: ({ workloadKey, group }) => `${workloadKey} ${group.sku} ${group.unit}`,
  });
  const byWorkload = groupBy(bySku, ({ line }) => line.workloadKey);
  const rowsIn = (counted: Store) => readCostReport(counted, { ...week, by: 'workload', cents: true }).rows;
  const listCosts = new Map(rowsIn(countedAs(store, LIST_COST_ALONE)).map(({ key, cost }) => [key, cost]));
  return {
    billedDays: readCostReport(store, week).rows.filter(({ cloudBilled }) => cloudBilled !== 0).length,
    workloads: rowsIn(store).map(({ key, label, cost, cloudBilled, cloudEstimated }) => ({
      key,
      name: label,
      cost,
      listCost: listCosts.get(key) ?? 0,
      cloud: { billed: cloudBilled, estimated: cloudEstimated },
      skus: (byWorkload.get(key) ?? []).map(({ line: { group }, amounts }) => ({
        sku: group.sku,
        unit: group.unit,
        quantity: Number(amounts.quantity) / EXACT_ONE,
        cost: roughCost(amounts),
      })),
    })),
  };
}
