import { groupBy, sum } from '@/lib/base/collections';
import { fromFloat } from '@/lib/base/money';
import { teamDirectory, type TeamDirectory } from './team-directory';
import type { Split, TeamSettings } from './team-settings';

/** Under the teams' present names. Merged teams have one split at most. */
export function presentSplits(settings: TeamSettings): Split[] {
  const { nameOf } = teamDirectory(settings);
  return [...groupBy(settings.splits, ({ from }) => nameOf(from))].map(([from, splits]) =>
    underPresentNames(splits.find((split) => split.from === from) ?? splits[0], nameOf),
  );
}

/** Merged teams bear their fixed shares together. */
export function underPresentNames({ from, method, among }: Split, nameOf: TeamDirectory['nameOf']): Split {
  const bearers = [...groupBy(among, ({ team }) => nameOf(team))];
  return {
    from: nameOf(from),
    method,
    among: bearers.map(([team, own]) => ({ team, share: sum(own, ({ share }) => share) })),
  };
}

export interface Share {
  team: string;
  weight: bigint;
}

/**
 * Who bears a shared team's cost in a month, given each team's own spend in that month. With nobody to bear it the
 * list is empty, and the cost stays where it is.
 */
export function sharesOf(split: Split, allSplits: Split[], ownSpend: Map<string, bigint>): Share[] {
  const spendOf = (team: string) => ownSpend.get(team) ?? 0n;
  if (split.method === 'fixed') return split.among.map(({ team, share }) => ({ team, weight: fromFloat(share) || 1n }));
  const teams = split.among.length
    ? split.among.map(({ team }) => team)
    : [...ownSpend.keys()].filter((team) => spendOf(team) > 0n && !allSplits.some(({ from }) => from === team)).sort();
  const spenders = split.method === 'proportional' ? teams.filter((team) => spendOf(team) > 0n) : [];
  return spenders.length
    ? spenders.map((team) => ({ team, weight: spendOf(team) }))
    : teams.map((team) => ({ team, weight: 1n }));
}
