import { addDays, daysIn, daysOfMonth, monthOf, type Day, type DayRange } from '@/lib/base/time';
import { BUDGETS, budgetStatus, type BudgetStatus, type MonthToDate } from '@/lib/cost/budgets/budget';
import type { DailyCost } from '@/lib/cost/forecast/daily-cost';
import { daysOfHistoryFor, forecastCost } from '@/lib/cost/forecast/forecast';
import type { CostSelection } from '@/lib/cost/cost-query';
import { seesEverything } from '@/lib/model/viewer';
import { gapsBetween } from '@/lib/model/window';
import { costDays } from '../schema/cost';
import { readSetting } from '../settings';
import type { Store } from '../store';
import { readCostReport } from './cost-report';

/** The range's days since the last gap in the data. A stored day without usage costs zero. */
export function readDailyCost(store: Store, selection: CostSelection & DayRange, basis: 'cost' | 'net'): DailyCost {
  const stored = store
    .select({ day: costDays.day })
    .from(costDays)
    .orderBy(costDays.day)
    .all()
    .map(({ day }) => day);
  const lastGap = [...gapsBetween(stored)].findLast((day) => day <= selection.to);
  const start = lastGap ? addDays(lastGap, 1) : stored[0];
  const end = stored.at(-1);
  if (!start || !end) return [];
  const range = { from: start > selection.from ? start : selection.from, to: end < selection.to ? end : selection.to };
  const costs = new Map(readCostReport(store, { ...selection, ...range }).rows.map((row) => [row.key, row[basis]]));
  return daysIn(range).map((day) => ({ day, cost: costs.get(day) ?? 0 }));
}

/** The month of a complete day: its spend up to that day, and where it will end. */
export function readMonthToDate(store: Store, asOf: Day, selection: CostSelection = {}): MonthToDate {
  const month = monthOf(asOf);
  const { from, to } = daysOfMonth(month);
  const actual = readCostReport(store, { ...selection, from, to: asOf, cents: true }).total.net;
  const history = readDailyCost(store, { ...selection, from: addDays(asOf, 1 - daysOfHistoryFor(0)), to: asOf }, 'net');
  const rest = forecastCost(history, daysIn({ from: addDays(asOf, 1), to }));
  const forecast = rest && { expected: actual + rest.expected, low: actual + rest.low, high: actual + rest.high };
  return { month, actual, forecast };
}

/** The fullest first. With a scope, only the budgets of its teams. */
export function readBudgetStatuses(store: Store, asOf: Day): BudgetStatus[] {
  const { scope } = store;
  const teams = seesEverything(scope) ? null : 'teams' in scope ? scope.teams : [];
  return readSetting(store, BUDGETS)
    .filter(({ covers }) => !teams || (covers?.by === 'team' && teams.includes(covers.key)))
    .map((budget) => {
      const filters = budget.covers ? [{ by: budget.covers.by, keys: [budget.covers.key] }] : [];
      return budgetStatus(budget, readMonthToDate(store, asOf, { filters }));
    })
    .sort((a, b) => b.actual / b.amount - a.actual / a.amount);
}
