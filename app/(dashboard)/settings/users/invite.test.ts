import { expect, it } from 'vitest';
import { readLink } from '@/db/access/sign-in-links';
import { addUser, changeUser, grantAccess, readUser, saveUser } from '@/db/access/users';
import { readLockedOut } from '@/db/alerts/due-messages';
import { alertBench } from '@/e2e/fixtures/alerts';
import { testContext } from '@/e2e/fixtures/store';
import { hashLinkToken } from '@/lib/access/tokens';
import { invite } from './invite';

const BY_AN_ADMIN = { role: 'Owner', by: 'boss@example.com' };

it('warns of an owner who is no user, and invites them with a link that works', async () => {
  const { store, env, mail, notices, send, context } = await alertBench();
  await send();
  expect(notices.join()).toContain('etl@example.com cannot open the findings in their digest');
  expect(readLockedOut(store, { ...env, BRICKWATCH_ALLOWED_DOMAINS: 'example.com' }, context.clock())).toEqual([]);

  const user = addUser(store, 'etl@example.com', 'owner', []);
  expect(await invite(store, env, user, BY_AN_ADMIN)).toBe('An invitation is on its way.');
  const { recipients, text } = mail.received.at(-1);
  expect([recipients, text]).toEqual([['etl@example.com'], expect.stringContaining('boss@example.com has added you')]);
  const token = new URL(/https:\S+token=[\w-]+/.exec(text)[0]).searchParams.get('token');
  expect(readLink(store, hashLinkToken(token), Date.now()).email).toBe('etl@example.com');
  expect(readLockedOut(store, env, context.clock())).toEqual([]);
});

it('warns of a contact who does not lead the team', async () => {
  const { store, env, set, context } = await alertBench({ etl: { owned_by: '827aca35' } });
  set({ contacts: [{ team: 'data', address: 'contact@example.com' }] });
  saveUser(store, 'contact@example.com', 'owner');
  const lockedOut = () => readLockedOut(store, env, context.clock());
  expect(lockedOut()).toEqual([{ address: 'contact@example.com', isUser: true, findings: 1, teams: ['data'] }]);
  saveUser(store, 'contact@example.com', 'team-lead', ['data']);
  expect(lockedOut()).toEqual([]);
});

it('says why no invitation went out', async () => {
  const { store, env, mail } = await alertBench();
  const user = addUser(store, 'gone@example.com', 'owner', []);
  mail.refuse(user.email);
  expect(await invite(store, env, user, BY_AN_ADMIN)).toContain('not sent. The mail server refused gone@example.com');
  expect(await invite(store, {}, user, BY_AN_ADMIN)).toContain('brickwatch login-link gone@example.com');
});

it('mails nothing to the placeholder admin', async () => {
  const { store, send, reached, notices } = await alertBench({ etl: { owned_by: '827aca35' } });
  saveUser(store, 'admin@localhost', 'admin');
  await send();
  expect([reached(), notices.join()]).toEqual([[], expect.stringContaining('Set BRICKWATCH_ADMIN_EMAIL')]);
});

it('changes nobody by adding them again, or by saving what they have', () => {
  const { store } = testContext();
  const lead = grantAccess(store, 'lead@example.com', { role: 'team-lead', teams: ['a', 'b'], grantedBy: 'groups' });
  expect(() => addUser(store, lead.email, 'owner', [])).toThrow('is a user already (Team lead)');
  changeUser(store, lead.email, 'team-lead', ['b', 'a']);
  expect(readUser(store, lead)).toEqual(lead);
  expect(() => changeUser(store, 'nobody@example.com', 'owner', [])).toThrow('has been removed');
});
