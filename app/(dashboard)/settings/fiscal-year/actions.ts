'use server';

import { requireViewer } from '@/app/access/viewer';
import { attempt, fieldText, saveEdit, type ActionResult } from '@/app/components/action-result';
import { FISCAL_YEAR } from '@/lib/cost/fiscal-year';

export async function saveFiscalYear(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Set the fiscal year', form, () => {
    saveEdit(store, FISCAL_YEAR, form, { firstMonth: Number(fieldText(form, 'firstMonth')) });
    return 'Saved.';
  });
}
