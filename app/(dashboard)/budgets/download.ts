import type { Download } from '@/app/download/download';
import { readBudgetStatuses } from '@/db/cost/budgets';
import { readCurrency } from '@/db/cost/usage-span';
import { readLastAnalysis } from '@/db/findings/stored-analysis';
import { monthOf } from '@/lib/base/time';
import { BUDGET_STATES, conditionsOf, inPresentForm, type IssuedBudgetStatus } from '@/lib/cost/budgets/budget';
import { countingInWords } from '@/lib/cost/budgets/budget-words';
import { exportTable, type ExportTable } from '@/lib/reports/export/table';

export const budgetsDownload: Download = {
  role: 'team-lead',
  period: (store) => {
    const asOf = readLastAnalysis(store)?.days.to;
    return asOf ? monthOf(asOf) : null;
  },
  read({ store }) {
    const asOf = readLastAnalysis(store)?.days.to;
    return exportBudgets(asOf ? readBudgetStatuses(store, asOf) : [], readCurrency(store));
  },
};

/** The currency is for a review that an earlier release issued. */
export function exportBudgets(issued: IssuedBudgetStatus[], currency: string): ExportTable {
  return exportTable(
    issued.map((budget) => inPresentForm(budget, currency)),
    {
      Budget: (budget) => budget.name,
      Covers: (budget) =>
        conditionsOf(budget)
          .map(({ by, key }) => `${by}=${key}`)
          .join(' and ') || 'Everything',
      Month: (budget) => budget.month,
      Amount: (budget) => budget.amount,
      Spent: (budget) => budget.actual,
      Forecast: ({ forecast }) => forecast && Math.round(forecast.expected),
      State: (budget) => BUDGET_STATES[budget.state],
      Period: (budget) => budget.period.key,
      Currency: (budget) => budget.currency,
      Counts: countingInWords,
      'Forecast low': ({ forecast }) => forecast && Math.round(forecast.low),
      'Forecast high': ({ forecast }) => forecast && Math.round(forecast.high),
      Notes: (budget) => budget.caveats.join(' '),
    },
  );
}
