'use server';

import { requireViewer } from '@/app/access/viewer';
import { attempt, fieldText, type ActionResult } from '@/app/components/action-result';
import { saveSetting } from '@/db/settings';
import { FISCAL_YEAR } from '@/lib/cost/fiscal-year';

export async function saveFiscalYear(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Set the fiscal year', form, () => {
    saveSetting(store, FISCAL_YEAR, { firstMonth: Number(fieldText(form, 'firstMonth')) });
    return 'Saved.';
  });
}
