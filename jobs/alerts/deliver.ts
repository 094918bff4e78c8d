import { readLinkOrigin } from '@/db/alerts/link-actions';
import { recordFailure, recordSent } from '@/db/alerts/outbox';
import { folderOf } from '@/db/store';
import { chatCard } from '@/lib/alerts/chat-cards';
import type { MailServer } from '@/lib/alerts/mail/mail-server';
import { NO_MAIL_SERVER, SendFailure, sendLetter } from '@/lib/alerts/mail/send-letter';
import type { OutboxMessage } from '@/lib/alerts/message';
import { readLinkSecret, signClaim, withSignedLinks } from '@/lib/alerts/signed-links';
import { postWebhook, type Webhook } from '@/lib/alerts/webhooks';
import { UserError } from '@/lib/base/errors';
import type { Environment } from '@/lib/base/settings/paths';
import type { JobContext } from '../run-job';

interface Outlets {
  env: Environment;
  server: MailServer | null;
  webhooks: Webhook[];
}

/** One at a time, each recorded before the next, so that a kill repeats at most one. Returns why each failure failed. */
export async function deliver(
  { store, clock, report }: JobContext,
  messages: OutboxMessage[],
  { env, server, webhooks }: Outlets,
): Promise<Map<string, string>> {
  const [origin, secret] = [readLinkOrigin(store, env), readLinkSecret(folderOf(store))];
  const errors = new Map<string, string>();
  let outage = server ? null : new SendFailure(NO_MAIL_SERVER, 'server');

  async function send(message: OutboxMessage): Promise<void> {
    const { id, channel, recipient } = message;
    if (channel !== 'email') {
      const webhook = webhooks.find((one) => one.recipient === recipient);
      if (!webhook) throw new UserError(`There is no webhook for ${recipient} any more.`);
      return postWebhook(webhook, chatCard(channel, message.letter, origin), env);
    }
    if (outage || !server) throw outage;
    const tokenFor = (findingKey: string | null): string => signClaim({ messageId: id, findingKey }, secret, clock());
    const { letter, unsubscribeUrl } = withSignedLinks(message, origin, tokenFor);
    return sendLetter(server, letter, { to: recipient, id, origin, unsubscribeUrl });
  }

  for (const [index, message] of messages.entries()) {
    report.progress('Sending', index, messages.length);
    try {
      await send(message);
      recordSent(store, message, clock());
    } catch (error) {
      if (!(error instanceof SendFailure)) throw error;
      if (error.blame === 'server') outage = error;
      errors.set(message.id, error.message);
      recordFailure(store, message, { error: error.message, refused: error.blame === 'address', attemptedAt: clock() });
    }
  }
  return errors;
}
