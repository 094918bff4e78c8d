'use server';

import { requireViewer } from '@/app/access/viewer';
import { attempt, fieldText, type ActionResult } from '@/app/components/action-result';
import { issueApiToken, listApiTokens, revokeApiToken } from '@/db/access/api-tokens';
import { TOKEN_LIFETIMES } from '@/lib/access/tokens';
import { UserError } from '@/lib/base/errors';
import { DAY } from '@/lib/base/time';

const LONGEST_NAME = 100;
const MOST_TOKENS = 20;

/** Its message is the token. */
export async function createToken(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { ownStore, viewer } = await requireViewer();
  return attempt('Made an API token', form, () => {
    const name = fieldText(form, 'name');
    const days = TOKEN_LIFETIMES.find((its) => String(its) === fieldText(form, 'days'));
    if (!name || name.length > LONGEST_NAME) throw new UserError(`Give it a name of up to ${LONGEST_NAME} characters.`);
    if (!days) throw new UserError('Choose how long it lasts.');
    if (listApiTokens(ownStore, viewer).filter(({ email }) => email === viewer.email).length >= MOST_TOKENS) {
      throw new UserError(`You have ${MOST_TOKENS} tokens already. Revoke one first.`);
    }
    const createdAt = Date.now();
    return issueApiToken(ownStore, { userId: viewer.id, name, createdAt, expiresAt: createdAt + days * DAY });
  });
}

export async function revokeToken(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { ownStore, viewer } = await requireViewer();
  return attempt('Revoked an API token', form, () => {
    if (!revokeApiToken(ownStore, viewer, fieldText(form, 'id'))) throw new UserError('There is no such token.');
    return 'Revoked.';
  });
}
