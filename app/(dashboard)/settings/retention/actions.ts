'use server';

import { requireViewer } from '@/app/access/viewer';
import { attempt, fieldText, saveEdit, type ActionResult } from '@/app/components/action-result';
import { parseKeptDays, prunesAnything, RETENTION } from '@/lib/ingest/loads/retention';

export async function saveRetention(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Set the retention', form, () => {
    const retention = {
      metricDays: parseKeptDays(fieldText(form, 'metricDays')),
      usageDays: parseKeptDays(fieldText(form, 'usageDays')),
    };
    saveEdit(store, RETENTION, form, retention);
    return prunesAnything(retention) ? 'Saved. Older rows go with the next daily prune.' : 'Saved. Everything is kept.';
  });
}
