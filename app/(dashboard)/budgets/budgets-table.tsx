import type { ReactNode } from 'react';
import { DataTable, type Column } from '@/app/components/data-table';
import { Link } from '@/app/components/link';
import { Meter } from '@/app/components/meter';
import { Badge } from '@/app/components/tone';
import { formatPercent, formatRoughMoney } from '@/lib/base/format';
import { BUDGET_STATES, inPresentForm, type BudgetStatus, type IssuedBudgetStatus } from '@/lib/cost/budgets/budget';
import { countingInWords, scopeInWords, spendPathOf } from '@/lib/cost/budgets/budget-words';
import { periodName } from '@/lib/cost/forecast/period-spend';

const TONES = {
  over: 'bad',
  'heading-over': 'warn',
  near: 'warn',
  'no-usage': 'warn',
  incomplete: 'warn',
  within: 'good',
} as const;

interface Props {
  budgets: IssuedBudgetStatus[];
  /** Of a review that an earlier release issued. */
  currency: string;
  /** The data is old, so no budget is known to be safe today. */
  stale?: boolean;
  /** Stands beneath a budget's scope. */
  noteOn?(budget: BudgetStatus): ReactNode;
  more?: Column<BudgetStatus>[];
}

export function BudgetsTable({ budgets, currency, stale, noteOn, more = [] }: Props): ReactNode {
  return (
    <DataTable<BudgetStatus>
      label="Budgets"
      rows={budgets.map((budget) => inPresentForm(budget, currency))}
      columns={[
        {
          title: 'Budget',
          cell: (budget) => (
            <div className="max-w-xl space-y-1">
              <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
                <Link href={spendPathOf(budget)} className="font-medium hover:text-accent hover:underline">
                  {budget.name}
                </Link>
                <Badge tone={stale && budget.state === 'within' ? 'neutral' : TONES[budget.state]}>
                  {BUDGET_STATES[budget.state]}
                </Badge>
              </div>
              <p className="text-xs text-muted">
                {scopeInWords(budget)}, {periodName(budget.period)}. {countingInWords(budget)}. {noteOn?.(budget)}
              </p>
              {budget.caveats.length > 0 && <p className="text-xs text-warn">{budget.caveats.join(' ')}</p>}
            </div>
          ),
        },
        {
          title: 'Used',
          folds: true,
          cell: ({ actual, amount, state }) => (
            <div className="md:w-28 xl:w-40">
              <Meter share={actual / amount} tone={TONES[state]} />
            </div>
          ),
        },
        { title: 'Spent', numeric: true, cell: spentOf },
        { title: 'Forecast', numeric: true, secondary: true, cell: forecastOf },
        ...more,
      ]}
    />
  );
}

function spentOf({ actual, amount, currency, state }: BudgetStatus): ReactNode {
  const whole = formatRoughMoney(amount, currency);
  if (state === 'no-usage') return twoLines('Nothing', `of ${whole}`);
  return twoLines(formatRoughMoney(actual, currency), `${formatPercent(actual / amount)} of ${whole}`);
}

function forecastOf({ forecast, currency, state }: BudgetStatus): ReactNode {
  const rough = (amount: number): string => formatRoughMoney(amount, currency);
  if (state === 'no-usage') return <span className="text-muted">None</span>;
  if (!forecast) return <span className="text-muted">Too little history</span>;
  return twoLines(rough(forecast.expected), `${rough(forecast.low)} to ${rough(forecast.high)}`);
}

function twoLines(first: string, second: string): ReactNode {
  return (
    <>
      <p>{first}</p>
      <p className="text-xs text-muted">{second}</p>
    </>
  );
}
