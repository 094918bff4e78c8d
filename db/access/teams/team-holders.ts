import { readSignInSettings } from '@/lib/access/sign-in-settings';
import { ALERT_SETTINGS } from '@/lib/alerts/alert-settings';
import { tryWebhooks } from '@/lib/alerts/webhooks';
import { groupBy } from '@/lib/base/collections';
import type { Environment } from '@/lib/base/settings/paths';
import { BUDGETS } from '@/lib/cost/budgets/budget';
import type { TeamHolder } from '@/lib/cost/teams/team-facts';
import { TEAM_SETTINGS } from '@/lib/cost/teams/team-settings';
import { readKnownTeams } from '../../cost/teams';
import { readSetting } from '../../settings';
import { folderOf, type Store } from '../../store';
import { readTeamDirectory } from '../../team-directory';
import { listUsers } from '../users';

/** All that names a team. In the demo, the accounts are in a store of their own. */
export function readTeamHolders(store: Store, env: Environment, accounts = store): TeamHolder[] {
  const named = (holder: string, teams: (string | null | undefined)[]) =>
    teams.flatMap((team) => (team ? { team, holder } : []));
  const groups = readSignInSettings(env).singleSignOn?.groups ?? [];
  return [
    ...listUsers(accounts).flatMap(({ email, teams }) => named(`the lead ${email}`, teams)),
    ...groups.flatMap(({ group, teams }) => named(`the sign-in group ${group}`, teams)),
    ...readSetting(store, BUDGETS).flatMap(({ name, covers }) =>
      named(`the budget “${name}”`, [covers?.by === 'team' ? covers.key : null]),
    ),
    ...readSetting(store, TEAM_SETTINGS).splits.flatMap(({ from, among }) =>
      named('a split of shared cost', [from, ...among.map(({ team }) => team)]),
    ),
    ...readSetting(store, ALERT_SETTINGS).contacts.flatMap(({ team, address }) =>
      named(`the contact ${address}`, [team]),
    ),
    ...tryWebhooks(env, folderOf(store)).webhooks.flatMap(({ team }) => named('a webhook', [team])),
  ];
}

export interface MissingTeam {
  team: string;
  holders: string[];
}

/** The teams that something names, and that have neither usage nor a rule. */
export function readMissingTeams(store: Store, holders: TeamHolder[]): MissingTeam[] {
  const [{ nameOf }, known] = [readTeamDirectory(store), new Set(readKnownTeams(store))];
  return [...groupBy(holders, ({ team }) => nameOf(team))].flatMap(([team, own]) =>
    known.has(team) ? [] : { team, holders: [...new Set(own.map(({ holder }) => holder))] },
  );
}
