import { formatDay, formatPercent, formatRoughMoney } from '@/lib/base/format';
import type { Day } from '@/lib/base/time';
import { BUDGET_STATES, type BudgetStatus } from '@/lib/cost/budgets/budget';
import { countingInWords, scopeInWords, spendInWords, spendPathOf } from '@/lib/cost/budgets/budget-words';
import { periodName } from '@/lib/cost/forecast/period-spend';
import type { Audience } from './digests';
import type { Letter } from './mail/letter';
import { byEmail, type DraftMessage } from './message';

/** Once for each budget, state and period. A new amount or a new definition starts afresh, and a new name does not. */
export function draftBudgetAlerts(
  budgets: BudgetStatus[],
  { book, isNews }: Audience,
  { asOf }: { asOf: Day },
): DraftMessage[] {
  return budgets.flatMap((budget) => {
    const { id, amount, period, state, definedAt } = budget;
    if (state === 'within') return [];
    const news = ['budget', period.key, state, amount, id, definedAt ?? []].flat().join(' ');
    const alert = { kind: 'budget' as const, topic: news, letter: budgetLetter(budget, asOf), news: [news] };
    return book
      .budgetReaders(budget)
      .filter((address) => book.wants(address, 'budget') && isNews(address, news))
      .map((address) => ({ ...byEmail(address), ...alert }));
  });
}

function budgetLetter(budget: BudgetStatus, asOf: Day): Letter {
  const { name, amount, actual, period, every, state, currency, caveats } = budget;
  const title = `${BUDGET_STATES[state]}: ${name}`;
  const spend = { label: 'See where it went', href: spendPathOf(budget) };
  const matches = state !== 'no-usage';
  return {
    subject: `Databricks budget, ${periodName(period)}. ${title}`,
    title,
    intro: [],
    sections: [
      {
        about: `Up to ${formatDay(asOf < period.to ? asOf : period.to)}`,
        heading: matches
          ? `${formatPercent(actual / amount)} of ${formatRoughMoney(amount, currency)} is spent`
          : 'This budget cannot warn you of anything',
        lines: [
          ...(matches ? [{ text: spendInWords(budget) }] : []),
          ...caveats.map((text) => ({ text })),
          { label: 'Covers', text: scopeInWords(budget) },
          { label: 'Counts', text: countingInWords(budget) },
        ],
        links: [matches ? spend : { label: 'See the budgets', href: '/budgets' }],
      },
    ],
    links: [],
    footer: `You get this because you answer for this budget. Each warning comes once a ${every} at most.`,
  };
}
