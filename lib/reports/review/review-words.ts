// The sentences of a review, for its page, the terminal and its email.
import { formatDay, formatMoney, formatPercent, formatRoughMoney } from '@/lib/base/format';
import { formatMonth } from '@/lib/base/time';
import type { MonthToDate } from '@/lib/cost/budgets/budget';
import type { Anomaly } from '@/lib/cost/budgets/unusual-days';
import type { Review, ShownReview } from './review';

export { describeBudget } from '@/lib/cost/budgets/budget-words';

export const CHANGE_PARTS = [
  { part: 'new', label: 'New workloads' },
  { part: 'gone', label: 'Workloads that stopped' },
  { part: 'price', label: 'Changed prices' },
  { part: 'volume', label: 'More or less use' },
] as const;

export const FINDING_GROUPS = [
  { group: 'new', label: 'New' },
  { group: 'ageing', label: 'Open for over two weeks' },
  { group: 'fixed', label: 'Fixed' },
] as const;

export function formatChange(amount: number, currency: string): string {
  return `${amount > 0 ? '+' : ''}${formatMoney(amount, currency)}`;
}

export function describeSpend({ cost, previousCost, change, currency }: Review): string {
  const spent = `${formatMoney(cost, currency)} at list price`;
  if (previousCost <= 0) return `${spent}, with no spend in the week before.`;
  if (change.total === 0) return `${spent}, the same as the week before.`;
  const size = `${formatMoney(Math.abs(change.total), currency)} (${formatPercent(Math.abs(change.total) / previousCost, 1)})`;
  return `${spent}, ${change.total > 0 ? 'up' : 'down'} ${size} on the week before.`;
}

/** What a reader must know before trusting its figures. */
export function caveatsOf({ complete, previousComplete, corrected, currency }: ShownReview): string[] {
  return [
    !complete && 'The store does not hold all of this week, so its figures are partial.',
    complete && !previousComplete && 'The store does not hold all of the week before, so the change is overstated.',
    corrected &&
      `The bill was corrected after this review was issued. The week now stands at ${formatMoney(corrected.cost, currency)}, and the one before at ${formatMoney(corrected.previousCost, currency)}.`,
  ].filter((caveat) => typeof caveat === 'string');
}

export function describeForecast({ month, actual, forecast }: MonthToDate, currency: string): string {
  const rough = (amount: number): string => formatRoughMoney(amount, currency);
  const soFar = `${rough(actual)} so far in ${formatMonth(month)}`;
  if (!forecast) return `${soFar}. A forecast needs two weeks of history.`;
  if (forecast.high === actual) return `${rough(actual)} in ${formatMonth(month)}.`;
  return `${soFar}, heading for ${rough(forecast.expected)} (${rough(forecast.low)} to ${rough(forecast.high)}).`;
}

export function describeAnomaly({ day, cost, usual, workloads, of }: Anomaly, currency: string): string {
  const rough = (amount: number): string => formatRoughMoney(amount, currency);
  const behind = workloads.map(({ name, extra }) => `${name} (+${rough(extra)})`).join(', ');
  const who = of ? `On ${formatDay(day)}, ${of.by === 'team' ? 'team ' : ''}${of.name}` : formatDay(day);
  const figures = `${who} cost ${rough(cost)}, against a usual ${rough(usual)}.`;
  return of?.by === 'workload'
    ? figures
    : `${figures} ${behind ? `Behind it: ${behind}.` : 'No one workload stands out.'}`;
}
