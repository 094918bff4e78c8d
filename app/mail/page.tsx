import type { ReactNode } from 'react';
import { openOwnStore } from '@/app/access/stores';
import { View, type PageProps } from '@/app/components/view';
import { Doorway } from '@/app/shell/doorway';
import { readLinkAction, type LinkAction } from '@/db/alerts/link-actions';
import { PREVIEW_TOKEN, SNOOZE_DAYS } from '@/lib/alerts/signed-links';
import { formatCount } from '@/lib/base/format';

export const metadata = { title: 'Your emails', robots: { index: false } };

const EMAILS = {
  digest: 'digests of findings',
  budget: 'budget alerts',
  review: 'weekly reviews',
  trial: 'emails about trials',
};

/** Open to anyone with a signed link. It changes nothing, since mail scanners open every link. */
export default async function MailLinkPage({ searchParams }: PageProps): Promise<ReactNode> {
  const token = new View('/mail', await searchParams).text('token') ?? '';
  if (token === PREVIEW_TOKEN) {
    return (
      <Doorway title="This is a preview">
        <p className="text-muted">In the real email, this link snoozes the finding or unsubscribes its reader.</p>
      </Doorway>
    );
  }
  const action = readLinkAction(openOwnStore(), token, Date.now());
  if (!action) {
    return (
      <Doorway title="This link no longer works">
        <p className="text-muted">It has expired, or was not copied whole. Use the link in a newer email.</p>
      </Doorway>
    );
  }
  const { title, text, button } = wordsOf(action);
  return (
    <Doorway title={title}>
      {action.kind === 'snooze' && (
        <p className="rounded-lg bg-sunken p-3 [overflow-wrap:anywhere]">
          <span className="block text-xs text-muted">{action.about}</span>
          <span className="font-medium">{action.heading}</span>
        </p>
      )}
      <p className="text-muted [overflow-wrap:anywhere]">{text}</p>
      {button && (
        <form method="post" action={`/mail/confirm?token=${token}`}>
          <button className="button button-primary w-full">{button}</button>
        </form>
      )}
    </Doorway>
  );
}

function wordsOf(action: LinkAction): { title: string; text: string; button?: string } {
  if (action.kind === 'unsubscribe') {
    const text = `${action.recipient} will get no more ${EMAILS[action.from]}. An admin can undo this.`;
    return action.done ? { title: 'Unsubscribed', text } : { title: 'Unsubscribe?', text, button: 'Unsubscribe' };
  }
  if (action.done) return { title: 'Done', text: 'This finding is snoozed or closed, and is left out of your emails.' };
  const more = action.awake.length - 1;
  const others = more > 0 ? `, with ${formatCount(more, 'other finding')} that the email gave for it` : '';
  return {
    title: 'Snooze this finding?',
    text: `It is left out of lists and emails for ${SNOOZE_DAYS} days${others}, and comes back if it still holds then.`,
    button: `Snooze for ${SNOOZE_DAYS} days`,
  };
}
