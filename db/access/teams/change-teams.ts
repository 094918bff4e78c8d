import { UserError } from '@/lib/base/errors';
import { withKeysKept } from '@/lib/cost/teams/merges';
import { splitConflict } from '@/lib/cost/teams/split-draft';
import { teamDirectory } from '@/lib/cost/teams/team-directory';
import { withNamesKept } from '@/lib/cost/teams/team-edits';
import type { TeamEdit, TeamFacts, TeamHolder } from '@/lib/cost/teams/team-facts';
import { TEAM_SETTINGS, type TeamSettings } from '@/lib/cost/teams/team-settings';
import { cachedQuery } from '../../cache';
import { readCostReport } from '../../cost/cost-report';
import { tallyCost } from '../../cost/tally-cost';
import { followTeams } from '../../findings/follow-teams';
import { readSetting, saveSetting } from '../../settings';
import { inTransaction, type Store } from '../../store';

/** The one way to change who the teams are. Returns what became of each team that no longer goes by its name. */
export function changeTeams(store: Store, holders: TeamHolder[], edit: TeamEdit): string[] {
  const facts: TeamFacts = {
    holders,
    teamsUnder: (settings) => new Map(readTeamsUnder(store, settings)),
    valuesOf: (key) => readCostReport(store, { by: `tag:${key}` }).rows.flatMap((row) => row.key ?? []),
  };
  return inTransaction(store, () => {
    const before = readSetting(store, TEAM_SETTINGS);
    const after = TEAM_SETTINGS.schema.parse(withKeysKept(before, edit(before, facts)));
    const conflict = splitConflict(after);
    if (conflict && !splitConflict(before)) throw new UserError(conflict);
    const [was, now] = [teamDirectory(before), teamDirectory(after)];
    const remaining = facts.teamsUnder(after);
    const gone = [...facts.teamsUnder(before).keys()].filter((team) => !remaining.has(team));
    const ended = gone.filter((team) => now.nameOf(team) === team);
    saveSetting(store, TEAM_SETTINGS, withNamesKept(after, ended));
    followTeams(store, was);
    return gone.map((team) => {
      const named = [...new Set(holders.filter((it) => was.nameOf(it.team) === team).map(({ holder }) => holder))];
      const list = named.join(', ');
      return ended.includes(team)
        ? `“${team}” has no usage now${list && `, and is still named by ${list}`}.`
        : `“${team}” now counts as “${now.nameOf(team)}”${list && `, also for ${list}`}.`;
    });
  });
}

const readTeamsUnder = cachedQuery('teams under settings', (store: Store, teams: TeamSettings): [string, bigint][] => {
  const ofRules = teamDirectory(teams).namesOf(teams.rules.map(({ team }) => team));
  const used = tallyCost(store, {}, { teams, reads: ['team'], keyOf: ({ team }) => team?.team ?? null });
  return [
    ...ofRules.map((team): [string, bigint] => [team, 0n]),
    ...used.flatMap(({ key, amounts }): [string, bigint][] => (key === null ? [] : [[key, amounts.cost]])),
  ];
});
