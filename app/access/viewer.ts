import { headers } from 'next/headers';
import { redirect } from 'next/navigation';
import { cache } from 'react';
import { readUser } from '@/db/access/users';
import { wakeSnoozedUnlessBusy } from '@/db/findings/act-on-finding';
import { scopedStore } from '@/db/scope';
import type { Store } from '@/db/store';
import { readTeamDirectory } from '@/db/team-directory';
import { leadingTo } from '@/lib/access/local-path';
import { PATH_HEADER } from '@/lib/access/request-headers';
import { hasRole, scopeOf, type Role, type Viewer } from '@/lib/model/viewer';
import { readSessionUserId } from './auth-options';
import { openOwnStore, openShownStore } from './stores';

export interface Access {
  viewer: Viewer;
  /** What the pages show: the user's own store, or the demo's. Its queries give only what the viewer may see. */
  store: Store;
  /** Holds the accounts, and takes uploads. It differs from `store` only in the demo. */
  ownStore: Store;
  demo: boolean;
}

/** The cookie only names the user. They are read on each request, so a removal or a new role counts at once. */
export const readViewer = cache(async (): Promise<Viewer | null> => {
  const store = openOwnStore();
  const id = await readSessionUserId(store);
  const user = id ? readUser(store, { id }) : null;
  return user && { id: user.id, email: user.email, role: user.role, teams: user.teams };
});

/** The only way to a store. Every page, route and server action calls it first, with the least role that it needs. */
export async function requireViewer(least: Role = 'owner'): Promise<Access> {
  const viewer = await readViewer();
  if (!viewer) redirect(await signInPath());
  if (!hasRole(viewer, least)) redirect('/not-allowed');
  return accessOf(viewer);
}

export function accessOf(viewer: Viewer): Access {
  const [shown, own, scope] = [openShownStore(), openOwnStore(), scopeOf(viewer)];
  // No job need be running on the day on which a snooze ends.
  wakeSnoozedUnlessBusy(shown, Date.now());
  const teams = viewer.teams.length > 0 ? readTeamDirectory(shown).namesOf(viewer.teams) : [];
  return {
    viewer: { ...viewer, teams },
    store: scopedStore(shown, scope),
    ownStore: scopedStore(own, scope),
    demo: shown !== own,
  };
}

/** Someone who opens a link from an email comes back to it after signing in. */
async function signInPath(): Promise<string> {
  const request = await headers();
  const query = new URLSearchParams(
    request.get('accept')?.includes('text/html') ? leadingTo(request.get(PATH_HEADER)) : {},
  );
  return query.size > 0 ? `/sign-in?${query}` : '/sign-in';
}
