import type { Day } from '@/lib/base/time';
import type { Scope } from '@/lib/model/viewer';
import type { RunIds } from './day-rollup';
import { facetOf, runIdOf, type Attribute, type CostLine } from './dimensions';
import type { TagReader } from './teams/tag-reader';

/** Keeps usage that has one of the keys. Null stands for usage without one. */
export interface CostFilter {
  by: Attribute;
  keys: (string | null)[];
}

/** Which usage a report covers. The default is everything in the store's scope. */
export interface CostSelection {
  from?: Day;
  to?: Day;
  filters?: CostFilter[];
  /** Leaves shared cost with the team that ran it up. */
  unshared?: boolean;
  /** Keeps the part of a pooled workload that is this team's, or was before a merge. Null stands for no team. */
  partOf?: string | null;
}

export interface Selector {
  /** Every test but that of the team, which must wait until shared cost is split. */
  keeps(line: CostLine): boolean;
  keepsTeam(team: string | null): boolean;
  /** The tests of cluster and job alone, which need no line. */
  keepsRun(run: RunIds): boolean;
}

export function selectorOf(filters: CostFilter[], scope: Scope, reader: TagReader, origin?: string | null): Selector {
  const teamLists = filters.filter(({ by }) => by === 'team').map(({ keys }) => keys);
  if ('teams' in scope) teamLists.push(scope.teams);
  const tests = filters
    .filter(({ by }) => by !== 'team')
    .map(({ by, keys }) => {
      const facet = facetOf(by, reader);
      return (line: CostLine) =>
        keys.includes(facet.keyOf(line)) || (facet.aliasOf !== undefined && keys.includes(facet.aliasOf(line)));
    });
  if (origin !== undefined) tests.push(({ team }) => (team?.origin ?? null) === origin);
  if ('owner' in scope) tests.push(({ group }) => group.owner?.toLowerCase() === scope.owner.toLowerCase());
  const runTests = filters.flatMap(({ by, keys }) => {
    const runId = runIdOf(by);
    return runId ? [(run: RunIds) => keys.includes(run[runId])] : [];
  });
  return {
    keepsRun: (run) => runTests.every((test) => test(run)),
    keeps: (line) => tests.every((test) => test(line)),
    keepsTeam: (team) => teamLists.every((teams) => teams.includes(team)),
  };
}
