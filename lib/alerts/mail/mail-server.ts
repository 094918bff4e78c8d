import { createTransport, type Transporter } from 'nodemailer';
import addressparser from 'nodemailer/lib/addressparser';
import SMTPTransport from 'nodemailer/lib/smtp-transport';
import { parseEmailAddress } from '@/lib/base/email-address';
import { UserError } from '@/lib/base/errors';
import { isLoopback } from '@/lib/base/network/loopback';
import type { Environment } from '@/lib/base/settings/paths';
import { readAdminEmail } from '@/lib/base/settings/server-settings';
import { readExtraCa, trustedCertificates } from '@/lib/base/settings/trust';
import { oneLine } from './letter';

/** Nodemailer's own limits run to ten minutes. */
const TIMEOUTS = { connectionTimeout: 15_000, greetingTimeout: 15_000, socketTimeout: 60_000 };

export interface MailServer {
  /** With its port, and without credentials. */
  host: string;
  transport: Transporter;
  sender: Sender;
  /** Makes the server's words fit to show: it may repeat the password. */
  redact(text: string): string;
}

/** The server in SMTP_URL, or null when that is not set. */
export function openMailServer(env: Environment): MailServer | null {
  const text = env.SMTP_URL?.trim();
  if (!text) return null;
  const url = URL.parse(text);
  const password = url && decoded(url.username) !== null ? decoded(url.password) : null;
  const hasHost = url !== null && URL.canParse(`http://${url.hostname}`);
  if (!hasHost || !['smtp:', 'smtps:'].includes(url.protocol) || password === null) {
    throw new UserError(
      'Set SMTP_URL to an address such as smtp://user:password@mail.example.com:587, with any special characters in the password percent-encoded.',
    );
  }
  const ca = readExtraCa(env);
  const tls = ca ? { ca: trustedCertificates(ca) } : {};
  // A password waits for STARTTLS. The address wins over this, so `?requireTLS=false` sends it in the clear.
  const requireTLS = url.username + url.password !== '' && !isLoopback(url);
  return {
    host: url.host,
    transport: createTransport(new SMTPTransport({ url: text, tls, requireTLS, ...TIMEOUTS })),
    sender: readSender(env, decoded(url.username) ?? ''),
    redact: (said) => (password ? said.replaceAll(password, '[hidden]') : said),
  };
}

function decoded(part: string): string | null {
  try {
    return decodeURIComponent(part);
  } catch {
    return null;
  }
}

export interface Sender {
  name: string;
  address: string;
}

/** Without the setting, the address that a server is likeliest to accept: the account's, or one in the admin's domain. */
export function readSender(env: Environment, account: string): Sender {
  const text = env.BRICKWATCH_MAIL_FROM?.trim();
  if (!text) {
    const address = parseEmailAddress(account) ?? `brickwatch@${readAdminEmail(env)?.split('@')[1] ?? 'localhost'}`;
    return { name: 'Brickwatch', address };
  }
  const [first, ...others] = addressparser(text, { flatten: true });
  const address = first && others.length === 0 ? parseEmailAddress(first.address) : null;
  if (!address) {
    throw new UserError(
      `BRICKWATCH_MAIL_FROM is "${oneLine(text)}". Set it to one address, such as brickwatch@example.com or "FinOps <finops@example.com>".`,
    );
  }
  return { name: oneLine(first?.name ?? '') || 'Brickwatch', address };
}
