import type { ReactNode } from 'react';
import { Link } from '@/app/components/link';
import { Section } from '@/app/components/section';
import type { View } from '@/app/components/view';
import { readMessage } from '@/db/alerts/outbox';
import type { Store } from '@/db/store';
import { letterHtml } from '@/lib/alerts/mail/letter-html';
import { slotOf, type DraftMessage } from '@/lib/alerts/message';
import { PREVIEW_TOKEN, withSignedLinks } from '@/lib/alerts/signed-links';

interface Props {
  store: Store;
  origin: string;
  drafts: DraftMessage[];
  view: View;
}

/** The draft, or the message of the outbox, that the URL names. Its links are not signed. */
export async function PreviewSection({ store, origin, drafts, view }: Props): Promise<ReactNode> {
  const shown =
    drafts.find((draft) => slotOf(draft) === view.text('draft')) ?? readMessage(store, view.text('message') ?? '');
  if (!shown) return null;
  const isEmail = shown.channel === 'email';
  const { letter, unsubscribeUrl } = isEmail
    ? withSignedLinks(shown, origin, () => PREVIEW_TOKEN)
    : { letter: shown.letter };
  const html = await letterHtml(letter, { origin, unsubscribeUrl });
  // No page of Brickwatch may be framed, so the links open in a tab of their own.
  return (
    <Section
      id="preview"
      title={letter.subject}
      description={`To ${shown.recipient}.${isEmail ? '' : ' It is posted as a card, which is shorter.'}`}
      actions={
        <Link className="button" href={view.href({ draft: null, message: null })}>
          Close
        </Link>
      }
    >
      <iframe
        title="The message"
        sandbox="allow-popups allow-popups-to-escape-sandbox"
        srcDoc={html.replace('<head>', '<head><base target="_blank">')}
        className="h-[70vh] w-full rounded-xl border"
      />
    </Section>
  );
}
