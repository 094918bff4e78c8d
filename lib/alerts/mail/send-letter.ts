import { PLACEHOLDER_ADMIN } from '@/lib/base/email-address';
import { messageOf, UserError } from '@/lib/base/errors';
import type { Environment } from '@/lib/base/settings/paths';
import { letterText, oneLine, type Letter, type LetterOptions } from './letter';
import { letterHtml } from './letter-html';
import { openMailServer, type MailServer } from './mail-server';

const LONGEST_SUBJECT = 150;
const LONGEST_REASON = 300;

export const NO_MAIL_SERVER =
  'No mail server is set up, so no email was sent. Set SMTP_URL to an address such as smtp://user:password@mail.example.com:587.';

export const NO_OWN_ADDRESS = `${PLACEHOLDER_ADMIN} is a placeholder, which gets no mail. Add your own address under Settings, Users, and sign in with it.`;

interface Envelope extends LetterOptions {
  to: string;
  /** The same on every attempt, so that mail programs can drop a repeat. */
  id?: string;
}

/** `address`: the server will not take this recipient. `server`: nothing else would get through either. */
export class SendFailure extends UserError {
  constructor(
    message: string,
    readonly blame: 'address' | 'message' | 'server',
  ) {
    super(message);
  }
}

/** Sends one email at once, past the outbox. Throws a UserError that says what to check. */
export async function sendLetterNow(env: Environment, letter: Letter, envelope: Envelope): Promise<void> {
  const server = openMailServer(env);
  if (!server) throw new UserError(NO_MAIL_SERVER);
  try {
    await sendLetter(server, letter, envelope);
  } finally {
    server.transport.close();
  }
}

export async function sendLetter(server: MailServer, letter: Letter, envelope: Envelope): Promise<void> {
  const { to, id, unsubscribeUrl } = envelope;
  const unsubscribing = unsubscribeUrl && {
    'List-Unsubscribe': { prepared: true, value: `<${unsubscribeUrl}>` },
    'List-Unsubscribe-Post': 'List-Unsubscribe=One-Click',
  };
  const mail = {
    from: server.sender,
    to: { name: '', address: to },
    subject: oneLine(letter.subject, LONGEST_SUBJECT),
    messageId: id && `<${id}@${server.sender.address.split('@')[1]}>`,
    headers: { 'Auto-Submitted': 'auto-generated', ...unsubscribing },
    text: letterText(letter, envelope),
    html: await letterHtml(letter, envelope),
  };
  try {
    await server.transport.sendMail(mail);
  } catch (error) {
    throw await failureOf(error, server, to);
  }
}

async function failureOf(error: unknown, { host, transport, redact }: MailServer, to: string): Promise<SendFailure> {
  const { command, responseCode = 0 } = error as { command?: string; responseCode?: number };
  const said = oneLine(redact(messageOf(error)), LONGEST_REASON);
  if (command === 'RCPT TO' && responseCode >= 500) {
    return new SendFailure(`The mail server refused ${to} (${said}).`, 'address');
  }
  if (command === 'MAIL FROM') {
    return new SendFailure(`The mail server refused the sender (${said}). Check BRICKWATCH_MAIL_FROM.`, 'server');
  }
  if (command === 'RCPT TO' || (await transport.verify().catch(() => false))) {
    return new SendFailure(`The mail server did not take the email to ${to} (${said}).`, 'message');
  }
  const remedy = /certificate/i.test(said)
    ? 'Set BRICKWATCH_CA_FILE to the certificate of its authority.'
    : 'Check the host, port, user and password in SMTP_URL.';
  return new SendFailure(`The mail server ${host} cannot be used (${said}). ${remedy}`, 'server');
}
