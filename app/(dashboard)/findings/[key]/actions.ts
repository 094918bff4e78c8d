'use server';

import { redirect } from 'next/navigation';
import { requireViewer } from '@/app/access/viewer';
import { attempt, fieldText, type ActionResult } from '@/app/components/action-result';
import { actOnFinding } from '@/db/findings/act-on-finding';
import { readFinding } from '@/db/findings/read-finding';
import { UserError } from '@/lib/base/errors';
import type { LifeChange } from '@/lib/findings/decide';

export async function workOnFinding(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store, viewer } = await requireViewer();
  const key = fieldText(form, 'key');
  const result = await attempt('Worked on a finding', form, () => {
    actOnFinding(store, key, actionOf(form), { actor: viewer.email, at: Date.now() });
    return '';
  });
  // Who saw it only as its assignee, and has handed it on, can no longer open its page.
  if (result?.ok && !readFinding(store, key)) redirect('/findings');
  return result;
}

function actionOf(form: FormData): LifeChange {
  const kind = fieldText(form, 'kind');
  if (kind === 'acknowledge' || kind === 'restore') return { kind };
  if (kind === 'assign') return { kind, assignee: fieldText(form, 'assignee') };
  if (kind === 'snooze') return { kind, until: fieldText(form, 'until') };
  if (kind === 'dismiss') return { kind, reason: fieldText(form, 'reason') };
  throw new UserError('There is no such action. Reload the page.');
}
