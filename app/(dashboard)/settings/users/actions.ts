'use server';

import { requireViewer, type Access } from '@/app/access/viewer';
import { attempt, fieldText, refuseIfStale, type ActionResult } from '@/app/components/action-result';
import { addUser, changeUser, readUser, removeUser } from '@/db/access/users';
import { readTeamNames } from '@/db/cost/teams';
import { inTransaction } from '@/db/store';
import { readTeamDirectory } from '@/db/team-directory';
import { spellTeams } from '@/lib/access/team-spelling';
import { parseEmailAddress } from '@/lib/base/email-address';
import { UserError } from '@/lib/base/errors';
import { describeRole, parseRole } from '@/lib/model/viewer';
import { invite } from './invite';

/** What a form asks for. */
function accountOf({ store, ownStore }: Access, form: FormData) {
  const [email, role] = [parseEmailAddress(fieldText(form, 'email')), parseRole(fieldText(form, 'role'))];
  if (!email) throw new UserError('Write one address, such as analyst@example.com.');
  if (!role) throw new UserError('Choose a role.');
  const directory = readTeamDirectory(store);
  const typed = role === 'team-lead' ? fieldText(form, 'teams').split('\n') : [];
  const held = readUser(ownStore, { email })?.teams ?? [];
  const { teams, warning } = spellTeams(typed, readTeamNames(store), directory, held);
  const described = describeRole({ role, teams: directory.namesOf(teams).sort() });
  return { email, role, teams, described, outcome: `${email} is now: ${described}. ${warning ?? ''}`.trim() };
}

export async function addAccount(_: ActionResult, form: FormData): Promise<ActionResult> {
  const access = await requireViewer('admin');
  return attempt('Added a user', form, async () => {
    const { email, role, teams, described, outcome } = accountOf(access, form);
    const user = addUser(access.ownStore, email, role, teams);
    if (access.demo) return `${outcome} The demo sends no invitation.`;
    return `${outcome} ${await invite(access.ownStore, process.env, user, { role: described, by: access.viewer.email })}`;
  });
}

export async function saveAccount(_: ActionResult, form: FormData): Promise<ActionResult> {
  const access = await requireViewer('admin');
  return attempt('Saved a user', form, () => {
    const { email, role, teams, outcome } = accountOf(access, form);
    inTransaction(access.ownStore, () => {
      const stored = readUser(access.ownStore, { email });
      if (stored) refuseIfStale(form, [stored.role, readTeamDirectory(access.store).namesOf(stored.teams).sort()]);
      changeUser(access.ownStore, email, role, teams);
    });
    return outcome;
  });
}

export async function removeAccount(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { ownStore } = await requireViewer('admin');
  return attempt('Removed a user', form, () => {
    if (!removeUser(ownStore, fieldText(form, 'email'))) throw new UserError('They have been removed already.');
    return 'Removed.';
  });
}
