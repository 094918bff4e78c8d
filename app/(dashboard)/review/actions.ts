'use server';

import { requireViewer } from '@/app/access/viewer';
import { attempt, fieldText, saveEdit, type ActionResult } from '@/app/components/action-result';
import { issueReview } from '@/db/reports/review/read-review';
import { UserError } from '@/lib/base/errors';
import { formatCount } from '@/lib/base/format';
import { isDay } from '@/lib/base/time';
import { NEXT_REVIEW } from '@/lib/reports/review/next-review';

export async function issueWeek(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('finops');
  return attempt('Issued a review', form, () => {
    const week = fieldText(form, 'week');
    if (!isDay(week)) throw new UserError('There is no such week. Reload the page.');
    issueReview(store, Date.now(), week);
    return 'Issued.';
  });
}

export async function prepareNextReview(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('finops');
  return attempt('Prepared the next review', form, () => {
    const actions = form.getAll('action').filter((key) => typeof key === 'string');
    saveEdit(store, NEXT_REVIEW, form, NEXT_REVIEW.schema.parse({ actions, total: fieldText(form, 'total') }));
    return actions.length > 0
      ? `The next review to be issued leads with ${formatCount(actions.length, 'chosen action')}.`
      : 'The next review leads with the actions worth most.';
  });
}
