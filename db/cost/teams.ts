import type { CostSelection } from '@/lib/cost/cost-query';
import { teamAssigner } from '@/lib/cost/teams/assign-team';
import { presentSplits } from '@/lib/cost/teams/shared-cost';
import { tagReader } from '@/lib/cost/teams/tag-reader';
import { teamDirectory } from '@/lib/cost/teams/team-directory';
import { REQUIRED_TAGS, TEAM_SETTINGS } from '@/lib/cost/teams/team-settings';
import { isInScope, seesEverything } from '@/lib/model/viewer';
import type { Lookups, WorkloadClues } from '@/lib/workloads/estate/describe';
import { readWorkspaceNames } from '../ingest/directory';
import { readSetting } from '../settings';
import type { Store } from '../store';
import { readTeamDirectory } from '../team-directory';
import { readCostReport } from './cost-report';

/** The teams that have any usage, in alphabetical order. */
export function readTeamNames(store: Store): string[] {
  return readCostReport(store, { by: 'team', unshared: true })
    .rows.flatMap(({ key }) => key ?? [])
    .sort((a, b) => a.localeCompare(b));
}

/** Those too that a rule names, and that have no usage yet. A team lead gets only their own. */
export function readKnownTeams(store: Store): string[] {
  const ofRules = readTeamDirectory(store)
    .namesOf(readSetting(store, TEAM_SETTINGS).rules.map(({ team }) => team))
    .filter((team) => isInScope(store.scope, { team, owner: null }));
  return [...new Set([...readTeamNames(store), ...ofRules])].sort((a, b) => a.localeCompare(b));
}

/** Whether a split gives a team's cost to others. Takes its present name. */
export function isSharedOut(store: Store, team: string | null): boolean {
  return presentSplits(readSetting(store, TEAM_SETTINGS)).some(({ from }) => from === team);
}

/** What to say of each team that a selection names, where it has another name now, is shared out or does not exist. */
export function readTeamNotices(store: Store, { filters = [], unshared }: CostSelection): string[] {
  const named = filters.flatMap(({ by, keys }) => (by === 'team' ? keys.filter((key) => key !== null) : []));
  if (named.length === 0) return [];
  const directory = readTeamDirectory(store);
  // A team may have no usage of its own, and bear shared cost.
  const bearers = readCostReport(store, { by: 'team' }).rows.map(({ key }) => key);
  const known = new Set([...readKnownTeams(store), ...bearers]);
  return named.flatMap((name) => {
    const present = directory.nameOf(name);
    if (!known.has(present)) return `There is no team “${name}”${seesEverything(store.scope) ? '' : ' among yours'}.`;
    return [
      present !== name && `“${name}” now counts as “${present}”.`,
      !unshared &&
        isSharedOut(store, present) &&
        `The cost of “${present}” is shared out, and counts under the teams that bear it.`,
    ].filter((notice) => notice !== false);
  });
}

/** Names a workload's team by the same rules as the cost reports. */
export function readTeamResolvers(store: Store): Pick<Lookups, 'teamOf' | 'unmergedTeamOf'> {
  const settings = readSetting(store, TEAM_SETTINGS);
  const [reader, assign, directory] = [tagReader(settings), teamAssigner(settings), teamDirectory(settings)];
  const workspaceNames = readWorkspaceNames(store);
  const assignmentOf = ({ tags, owner, workspaceId, name }: WorkloadClues) => {
    const workspaceName = workspaceNames.get(workspaceId) ?? null;
    return assign({ tags: reader.read(tags), owner, workspaceId, workspaceName, name: () => name });
  };
  return {
    teamOf: (clues) => assignmentOf(clues)?.team ?? null,
    unmergedTeamOf(clues) {
      const origin = assignmentOf(clues)?.origin;
      return origin === undefined ? null : directory.unmerged(origin);
    },
  };
}

export function readRequiredTags(store: Store): string[] {
  const listed = readSetting(store, REQUIRED_TAGS);
  const { fallbackTag } = readSetting(store, TEAM_SETTINGS);
  return listed.length || fallbackTag === null ? listed : [fallbackTag];
}
