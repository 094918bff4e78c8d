import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { and, eq, ne } from 'drizzle-orm';
import { PLACEHOLDER_ADMIN } from '@/lib/base/email-address';
import { UserError } from '@/lib/base/errors';
import type { Instant } from '@/lib/base/time';
import { ROLE_NAMES, type Grant, type Role } from '@/lib/model/viewer';
import { users } from '../schema/auth';
import { inTransaction, type Store } from '../store';

export type User = typeof users.$inferSelect;

export function readUser(store: Store, by: { id: string } | { email: string }): User | null {
  const match = 'id' in by ? eq(users.id, by.id) : eq(users.email, by.email);
  return store.select().from(users).where(match).get() ?? null;
}

export function listUsers(store: Store): User[] {
  return store.select().from(users).orderBy(users.email).all();
}

/** By hand. What is not given stays as it is, and a new address without a role becomes an admin. */
export function saveUser(store: Store, email: string, role?: Role, teams?: string[]): User {
  const known = readUser(store, { email });
  if (known && !role && !teams) return known;
  return grantAccess(store, email, {
    role: role ?? known?.role ?? 'admin',
    teams: teams ?? known?.teams ?? [],
    grantedBy: 'hand',
  });
}

export function grantAccess(store: Store, email: string, { role, teams, grantedBy }: Grant): User {
  const grant = { role, teams: role === 'team-lead' ? [...new Set(teams)].sort() : [], grantedBy };
  return store
    .insert(users)
    .values({ id: randomUUID(), email, ...grant })
    .onConflictDoUpdate({ target: users.email, set: grant })
    .returning()
    .get();
}

/** The placeholder does not count as another admin, since nobody gets its mail. */
export function isLastAdmin(store: Store, user: User): boolean {
  const others = and(eq(users.role, 'admin'), ne(users.id, user.id), ne(users.email, PLACEHOLDER_ADMIN));
  return user.role === 'admin' && !store.select().from(users).where(others).get();
}

export function recordSignIn(store: Store, id: string, now: Instant): void {
  store.update(users).set({ lastSignInAt: now }).where(eq(users.id, id)).run();
}

export function addUser(store: Store, email: string, role: Role, teams: string[]): User {
  return inTransaction(store, () => {
    const known = readUser(store, { email });
    if (known)
      throw new UserError(
        `${email} is a user already (${ROLE_NAMES[known.role]}). To change that, choose Edit beside them.`,
      );
    return saveUser(store, email, role, teams);
  });
}

/** From a page, where nobody could put a lost admin back. Saving what they have changes nothing, not even who set it. */
export function changeUser(store: Store, email: string, role: Role, teams: string[]): User {
  return inTransaction(store, () => {
    const known = readUser(store, { email });
    if (!known) throw new UserError(`${email} has been removed meanwhile. Add them again.`);
    if (role !== 'admin' && isLastAdmin(store, known)) {
      throw new UserError(`${email} is the last admin. Make someone else an admin first.`);
    }
    const isSame = role === known.role && isDeepStrictEqual(new Set(teams), new Set(known.teams));
    return isSame ? known : saveUser(store, email, role, teams);
  });
}

/** Their sessions, links and API tokens stop working with it. Returns whether there was such a user. */
export function removeUser(store: Store, email: string): boolean {
  return inTransaction(store, () => {
    const user = readUser(store, { email });
    if (!user) return false;
    if (isLastAdmin(store, user)) throw new UserError(`${email} is the last admin. Make someone else an admin first.`);
    store.delete(users).where(eq(users.id, user.id)).run();
    return true;
  });
}
