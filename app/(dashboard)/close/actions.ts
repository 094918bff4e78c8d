'use server';

import { requireViewer } from '@/app/access/viewer';
import { attempt, fieldText, type ActionResult } from '@/app/components/action-result';
import { closeMonth, reopenMonth } from '@/db/cost/close/close-month';
import { UserError } from '@/lib/base/errors';
import { isMonth, type Month } from '@/lib/base/time';
import { BOOKING_BASES } from '@/lib/cost/close/entry';

function monthIn(form: FormData): Month {
  const month = fieldText(form, 'month');
  if (!isMonth(month)) throw new UserError('Choose a month.');
  return month;
}

export async function closeTheMonth(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store, viewer } = await requireViewer('finops');
  return attempt('Closed a month', form, () => {
    closeMonth(store, {
      month: monthIn(form),
      basis: BOOKING_BASES.find((basis) => basis === fieldText(form, 'basis')),
      acceptWarnings: form.has('accept'),
      seal: fieldText(form, 'seal'),
      at: Date.now(),
      by: viewer.email,
    });
    return 'Closed.';
  });
}

export async function reopenTheMonth(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store, viewer } = await requireViewer('finops');
  return attempt('Reopened a month', form, () => {
    reopenMonth(store, { month: monthIn(form), reason: fieldText(form, 'reason'), at: Date.now(), by: viewer.email });
    return 'Reopened.';
  });
}
