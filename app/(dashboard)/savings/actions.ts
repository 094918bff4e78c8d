'use server';

import { requireViewer } from '@/app/access/viewer';
import { attempt, fieldText, type ActionResult } from '@/app/components/action-result';
import { recordOwnFix, removeOwnFix } from '@/db/findings/record-fixes';
import { dayOf } from '@/lib/base/time';

export async function saveOwnFix(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer();
  return attempt('Recorded a fix', form, () => {
    const own = { workloadKey: fieldText(form, 'workload'), on: fieldText(form, 'on'), note: fieldText(form, 'note') };
    recordOwnFix(store, own, dayOf(Date.now()));
    return 'Recorded. It is listed above, with its saving if a whole week of bills follows it.';
  });
}

export async function deleteOwnFix(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer();
  return attempt('Removed a recorded fix', form, () => {
    removeOwnFix(store, {
      resourceKey: fieldText(form, 'workload'),
      on: fieldText(form, 'on'),
      note: fieldText(form, 'note'),
    });
    return 'The fix was removed.';
  });
}
