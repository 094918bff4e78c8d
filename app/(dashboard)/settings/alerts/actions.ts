'use server';

import { requireViewer } from '@/app/access/viewer';
import { attempt, fieldText, type ActionResult } from '@/app/components/action-result';
import { followJob } from '@/app/following/followed-jobs';
import { readLinkOrigin } from '@/db/alerts/link-actions';
import { changeSetting } from '@/db/settings';
import { ALERT_SETTINGS } from '@/lib/alerts/alert-settings';
import type { Letter } from '@/lib/alerts/mail/letter';
import { NO_OWN_ADDRESS, sendLetterNow } from '@/lib/alerts/mail/send-letter';
import { PLACEHOLDER_ADMIN } from '@/lib/base/email-address';
import { UserError } from '@/lib/base/errors';

const TEST_LETTER: Letter = {
  subject: 'Brickwatch can send email',
  title: 'Brickwatch can send email',
  intro: ['If the link below opens Brickwatch, so will those in the digests. If not, set BRICKWATCH_URL.'],
  sections: [],
  links: [{ label: 'Open Brickwatch', href: '/settings/alerts' }],
  footer: 'You get this because you asked for a test.',
};

export async function switchDigests(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Switched scheduled digests', form, () => {
    const scheduled = fieldText(form, 'digests') === 'on';
    changeSetting(store, ALERT_SETTINGS, (settings) => ({ ...settings, scheduled }));
    return 'Saved.';
  });
}

export async function sendDueMessages(): Promise<ActionResult> {
  const { store, demo } = await requireViewer('admin');
  return attempt('Sent what was due', null, () => {
    if (demo) throw new UserError('The demo never sends.');
    return followJob(store, ['alerts']);
  });
}

export async function sendTestMail(): Promise<ActionResult> {
  const { store, viewer, demo } = await requireViewer('admin');
  return attempt('Sent a test email', null, async () => {
    if (demo) throw new UserError('The demo never sends.');
    if (viewer.email === PLACEHOLDER_ADMIN) throw new UserError(NO_OWN_ADDRESS);
    await sendLetterNow(process.env, TEST_LETTER, { to: viewer.email, origin: readLinkOrigin(store, process.env) });
    return `Sent to ${viewer.email}.`;
  });
}
