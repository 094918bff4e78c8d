'use server';

import { randomUUID } from 'node:crypto';
import { requireViewer } from '@/app/access/viewer';
import { attempt, fieldText, refuseIfStale, type ActionResult } from '@/app/components/action-result';
import { readCurrency } from '@/db/cost/usage-span';
import { changeSetting } from '@/db/settings';
import { UserError } from '@/lib/base/errors';
import { dayOf } from '@/lib/base/time';
import { COMMITMENTS } from '@/lib/cost/commitments/commitment';
import { NEW_COMMITMENT_DRAFT, withCommitment } from '@/lib/cost/commitments/commitment-draft';
import { draftIn } from '../budgets/draft-in';

/** With an id, it edits that commitment. */
export async function saveCommitment(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('finops');
  const id = fieldText(form, 'id');
  return attempt(id ? 'Edited a commitment' : 'Added a commitment', form, () => {
    const setUp = { today: dayOf(Date.now()), currency: readCurrency(store) };
    changeSetting(store, COMMITMENTS, (commitments) => {
      const old = commitments.find((commitment) => commitment.id === id);
      if (old) refuseIfStale(form, old);
      else if (id)
        throw new UserError('This commitment has been removed meanwhile. Add it again if it is still wanted.');
      return withCommitment(commitments, id || randomUUID(), draftIn(form, NEW_COMMITMENT_DRAFT), setUp);
    });
    return 'Saved.';
  });
}

export async function removeCommitment(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('finops');
  return attempt('Removed a commitment', form, () => {
    changeSetting(store, COMMITMENTS, (commitments) => commitments.filter(({ id }) => id !== fieldText(form, 'id')));
    return 'Removed.';
  });
}
