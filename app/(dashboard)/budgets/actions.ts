'use server';

import { randomUUID } from 'node:crypto';
import { requireViewer } from '@/app/access/viewer';
import { attempt, fieldText, refuseIfStale, type ActionResult } from '@/app/components/action-result';
import { readBudgetStatuses } from '@/db/cost/budgets';
import { readCurrency } from '@/db/cost/usage-span';
import { changeSetting, readSetting } from '@/db/settings';
import type { Store } from '@/db/store';
import { readAnalysedDay } from '@/db/workloads/window';
import { BUDGETS } from '@/lib/cost/budgets/budget';
import { NEW_BUDGET_DRAFT, withAddedBudget, withEditedBudget } from '@/lib/cost/budgets/budget-draft';
import { CURRENCIES } from '@/lib/cost/currencies';
import { draftIn } from './draft-in';

export async function saveBudget(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('finops');
  return attempt('Added a budget', form, () => save(store, randomUUID(), form, withAddedBudget));
}

export async function editBudget(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('finops');
  return attempt('Edited a budget', form, () => save(store, fieldText(form, 'id'), form, withEditedBudget));
}

export async function removeBudget(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('finops');
  return attempt('Removed a budget', form, () => {
    changeSetting(store, BUDGETS, (budgets) => budgets.filter(({ id }) => id !== fieldText(form, 'id')));
    return 'Removed.';
  });
}

function save(store: Store, id: string, form: FormData, change: typeof withAddedBudget): string {
  const reportingCurrency = readSetting(store, CURRENCIES).reporting;
  const setUp = { now: Date.now(), currency: readCurrency(store), reportingCurrency };
  changeSetting(store, BUDGETS, (budgets) => {
    const old = budgets.find((budget) => budget.id === id);
    if (old) refuseIfStale(form, old);
    return change(budgets, id, draftIn(form, NEW_BUDGET_DRAFT), setUp);
  });
  const asOf = readAnalysedDay(store);
  const saved = asOf ? readBudgetStatuses(store, asOf).find((budget) => budget.id === id) : null;
  return saved?.state === 'no-usage' ? 'Saved, but it matches no usage. Check what it covers.' : 'Saved.';
}
