import { issueLink } from '@/db/access/sign-in-links';
import type { User } from '@/db/access/users';
import { readLinkOrigin } from '@/db/alerts/link-actions';
import type { Store } from '@/db/store';
import { readSignInSettings } from '@/lib/access/sign-in-settings';
import { LINK_LIFETIME, signInLink } from '@/lib/access/tokens';
import { sendLetterNow } from '@/lib/alerts/mail/send-letter';
import { PLACEHOLDER_ADMIN } from '@/lib/base/email-address';
import { UserError } from '@/lib/base/errors';
import type { Environment } from '@/lib/base/settings/paths';
import { MINUTE } from '@/lib/base/time';

interface Invitation {
  /** In words. */
  role: string;
  by: string;
}

/** Tells a new user how to get in, and returns what to tell the admin. It skips the outbox, which would keep the link. */
export async function invite(store: Store, env: Environment, user: User, { role, by }: Invitation): Promise<string> {
  const { emailedLinks, singleSignOn } = readSignInSettings(env);
  const byHand = `Give them a link from “brickwatch login-link ${user.email}”.`;
  if (!env.SMTP_URL?.trim()) {
    return `No mail server is set up, so they get no invitation. ${singleSignOn ? 'They can use single sign-on.' : byHand}`;
  }
  if (!emailedLinks && !singleSignOn) return `Emailed links are off, so they get no invitation. ${byHand}`;
  const origin = readLinkOrigin(store, env);
  const signInPage = { label: 'Go to the sign-in page', href: '/sign-in' };
  const letter = {
    subject: 'You are invited to Brickwatch',
    title: 'You are invited to Brickwatch',
    intro: [
      `${by === PLACEHOLDER_ADMIN ? 'An admin' : by} has added you to Brickwatch, which shows what Databricks costs and what could be saved. Your role: ${role}.`,
      ...(emailedLinks
        ? [
            `The first link signs you in once, within ${LINK_LIFETIME / MINUTE} minutes. Later, ask for a new one on the sign-in page.`,
          ]
        : []),
    ],
    sections: [],
    links: emailedLinks
      ? [{ label: 'Sign in', href: signInLink(origin, issueLink(store, user.id, Date.now())) }, signInPage]
      : [signInPage],
    footer: 'Do not pass this email on.',
  };
  try {
    await sendLetterNow(env, letter, { to: user.email, origin });
    return 'An invitation is on its way.';
  } catch (error) {
    if (error instanceof UserError) return `The invitation was not sent. ${error.message}`;
    throw error;
  }
}
