import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { readViewer } from '@/app/access/viewer';
import { CodeBlock } from '@/app/components/code-block';
import { TextField } from '@/app/components/fields';
import { Notice } from '@/app/components/notice';
import { View, type PageProps } from '@/app/components/view';
import { Doorway } from '@/app/shell/doorway';
import { localPath } from '@/lib/access/local-path';
import { readSignInSettings } from '@/lib/access/sign-in-settings';
import { SingleSignOnButton } from './single-sign-on-button';

export const metadata = { title: 'Sign in' };

const FAILURES = new Map([
  ['Verification', ['That link no longer works.', 'It has been used, or it has expired.']],
  ['address', ['That is not an email address.', 'Write one address, such as name@example.com.']],
  ['unknown', ['You have no access.', 'Ask an admin to add you, or to put you in a group that has a role here.']],
  ['unverified', ['Your address is not verified.', 'The sign-in provider did not vouch for it. Tell an admin.']],
  ['too-many-groups', ['Your groups did not arrive.', 'You are in more than the provider sends. Tell an admin.']],
]);
const OTHER_FAILURE = ['Signing in failed.', 'Try again. If it fails again, the server’s log tells an admin why.'];

export default async function SignInPage({ searchParams }: PageProps): Promise<ReactNode> {
  const view = new View('/sign-in', await searchParams);
  const [error, next] = [view.text('error'), localPath(view.text('next'))];
  if (!error && (await readViewer())) redirect(next);
  const [failure, remedy] = error ? (FAILURES.get(error) ?? OTHER_FAILURE) : [];
  const { singleSignOn, emailedLinks } = readSignInSettings(process.env);
  return (
    <Doorway title="Sign in">
      {failure && (
        <Notice tone="warn" title={failure}>
          {remedy}
        </Notice>
      )}
      {view.text('sent') && (
        <Notice tone="good" title="Check your inbox.">
          If that address may sign in by email, a link is on its way. If none comes within a few minutes, you may not be
          a user yet: ask an admin to invite you.
        </Notice>
      )}
      {singleSignOn && <SingleSignOnButton next={next} />}
      {emailedLinks && (
        <form method="post" action="/sign-in/email" className={`space-y-3 ${singleSignOn ? 'border-t pt-4' : ''}`}>
          <input type="hidden" name="next" value={next} />
          <TextField label="Email address" name="email" type="email" autoComplete="email" required />
          <button className={`button w-full ${singleSignOn ? '' : 'button-primary'}`}>Email me a link</button>
        </form>
      )}
      {!singleSignOn && !emailedLinks && (
        <>
          <p className="text-muted">
            Brickwatch has no passwords: you sign in with a one-time link. The first start prints one in the terminal.
            For a new one, ask your admin, or run this where Brickwatch is installed.
          </p>
          <CodeBlock label="Command" code="npx brickwatch login-link you@example.com" />
        </>
      )}
    </Doorway>
  );
}
