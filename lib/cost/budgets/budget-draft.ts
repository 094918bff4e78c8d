// A budget as its form holds it.
import { isDeepStrictEqual } from 'node:util';
import { UserError } from '@/lib/base/errors';
import { formatNumber } from '@/lib/base/format';
import type { Instant } from '@/lib/base/time';
import { totalNameOf, TOTAL_NAMES, TOTALS } from '../totals';
import { parseTypedAmount } from '../typed-amount';
import { budgetSchema, conditionsOf, type Budget } from './budget';

export const NEW_BUDGET_DRAFT = {
  name: '',
  /** Such as team=analytics. Empty for everything. */
  covers: '',
  /** Such as env=prod. */
  tag: '',
  amount: '',
  every: 'month',
  total: 'net',
  /** Empty for that of Databricks' prices. */
  currency: '',
  recipients: '',
};

export type BudgetDraft = typeof NEW_BUDGET_DRAFT;

export interface BudgetSetUp {
  now: Instant;
  /** That of Databricks' prices. */
  currency: string;
  reportingCurrency: string | null;
}

export function draftOfBudget(budget: Budget): BudgetDraft {
  const conditions = conditionsOf(budget).map(({ by, key }) => `${by}=${key}`);
  return {
    name: budget.name,
    covers: conditions.find((text) => !text.startsWith('tag:')) ?? '',
    tag: conditions.find((text) => text.startsWith('tag:'))?.slice('tag:'.length) ?? '',
    amount: formatNumber(budget.amount, 2),
    every: budget.every,
    total: totalNameOf(budget.counting),
    currency: budget.counting.currency ?? '',
    recipients: budget.recipients.join(', '),
  };
}

export function withAddedBudget(budgets: Budget[], id: string, draft: BudgetDraft, setUp: BudgetSetUp): Budget[] {
  const added = { ...parseDraft(draft, setUp), id, definedAt: setUp.now };
  refuseNamesake(budgets, added.name);
  return [...budgets, added];
}

export function withEditedBudget(budgets: Budget[], id: string, draft: BudgetDraft, setUp: BudgetSetUp): Budget[] {
  const old = budgets.find((budget) => budget.id === id);
  if (!old) throw new UserError('This budget has been removed meanwhile. Add it again if it is still wanted.');
  const edited = parseDraft(draft, setUp, old);
  if (edited.name !== old.name)
    refuseNamesake(
      budgets.filter((budget) => budget !== old),
      edited.name,
    );
  const definitionOf = (budget: Budget) => ({ ...budget, id: null, name: null, recipients: null, definedAt: null });
  const definedAt = isDeepStrictEqual(definitionOf(old), definitionOf(edited)) ? old.definedAt : setUp.now;
  return budgets.map((budget) => (budget === old ? { ...edited, id, definedAt } : budget));
}

function refuseNamesake(others: Budget[], name: string): void {
  const namesake = others.find((other) => other.name.toLowerCase() === name.toLowerCase());
  if (namesake)
    throw new UserError(`There is a budget named “${namesake.name}”. Edit that one, or choose another name.`);
}

function parseDraft(draft: BudgetDraft, setUp: BudgetSetUp, old?: Budget): Budget {
  const total = TOTAL_NAMES.find((name) => name === (draft.total || NEW_BUDGET_DRAFT.total));
  if (!total) throw new UserError('Choose what the budget counts.');
  const { currency } = draft;
  if (!['', setUp.reportingCurrency, old?.counting.currency].includes(currency))
    throw new UserError('The reporting currency has changed. Reload the page, and choose the currency again.');
  if (draft.tag && !/^[^=]+=\s*\S/.test(draft.tag)) throw new UserError('Write a tag as key=value, such as env=prod.');
  const [covers = null, andTag = null] = [draft.covers, draft.tag && `tag:${draft.tag}`].filter(Boolean).map((text) => {
    const [by = '', ...key] = text.split('=');
    return { by: by.trim(), key: key.join('=').trim() };
  });
  return budgetSchema.parse({
    ...{ name: draft.name, covers, andTag, every: draft.every || undefined },
    amount: parseTypedAmount(draft.amount, currency || setUp.currency),
    counting: { ...TOTALS[total], ...(currency && { currency }) },
    recipients: [...new Set(draft.recipients.toLowerCase().match(/[^\s,;]+/g))],
  });
}
