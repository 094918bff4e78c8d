// The sentences about a budget, for pages, the terminal and emails.
import { capitalised, formatRoughMoney } from '@/lib/base/format';
import { titleOf } from '../dimensions';
import type { FiscalPeriod } from '../fiscal-year';
import { periodName, type PeriodSpend } from '../forecast/period-spend';
import { totalInWords, totalNameOf } from '../totals';
import {
  BUDGET_STATES,
  conditionsOf,
  inPresentForm,
  type Budget,
  type BudgetStatus,
  type IssuedBudgetStatus,
} from './budget';

/** "Team analytics and tag env=prod". */
export function scopeInWords(budget: Budget): string {
  const parts = conditionsOf(budget).map(({ by, key }) =>
    by.startsWith('tag:') ? `tag ${by.slice('tag:'.length)}=${key}` : `${titleOf(by).toLowerCase()} ${key}`,
  );
  return capitalised(parts.join(' and ') || 'everything');
}

export function countingInWords({ counting }: Budget): string {
  const prices = totalInWords({ ...counting, cloud: false });
  return `Databricks ${prices}, ${counting.cloud ? 'plus the cloud’s charge' : 'without VMs'}`;
}

type Spend = Omit<PeriodSpend, 'period' | 'caveats'> & { period: Pick<FiscalPeriod, 'key'> };

export function spendInWords({ period, actual, forecast, currency, complete }: Spend): string {
  const rough = (amount: number): string => formatRoughMoney(amount, currency);
  const soFar = `${complete ? '' : 'At least '}${rough(actual)} so far in ${periodName(period)}`;
  if (!forecast) return `${soFar}. A forecast needs two weeks of history.`;
  if (forecast.high === actual) return `${complete ? '' : 'At least '}${rough(actual)} in ${periodName(period)}.`;
  return `${soFar}, heading for ${rough(forecast.expected)} (${rough(forecast.low)} to ${rough(forecast.high)}).`;
}

/** The currency is for a review that an earlier release issued. */
export function describeBudget(issued: IssuedBudgetStatus, currency: string): string {
  const budget = inPresentForm(issued, currency);
  const { name, amount, every, counting, state, caveats } = budget;
  const counted = totalNameOf(counting) === 'net' ? '' : ` ${totalInWords(counting)}`;
  const size = `${formatRoughMoney(amount, budget.currency)} a ${every}${counted}`;
  const spend = state === 'no-usage' ? [] : [spendInWords(budget)];
  return [`${name} (${size}): ${BUDGET_STATES[state].toLowerCase()}.`, ...spend, ...caveats].join(' ');
}

/** The explorer's view of the very usage that it counts. */
export function spendPathOf(budget: BudgetStatus): string {
  const { period, counting } = budget;
  const view = new URLSearchParams({ by: 'workload', from: period.from, to: period.to, total: totalNameOf(counting) });
  for (const { by, key } of conditionsOf(budget)) view.set(by, key);
  return `/cost?${view}`;
}
