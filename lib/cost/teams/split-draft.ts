import { sum } from '@/lib/base/collections';
import { UserError } from '@/lib/base/errors';
import { formatNumber } from '@/lib/base/format';
import { presentSplits } from './shared-cost';
import { spelledAsKnown, teamDirectory } from './team-directory';
import type { TeamEdit } from './team-facts';
import type { Split, TeamSettings } from './team-settings';

export const SPLIT_METHODS: Record<Split['method'], string> = {
  proportional: 'In proportion to spend',
  even: 'Evenly',
  fixed: 'By fixed shares',
};

/** Lets thirds be written as 33.33. */
const PERCENT_TOLERANCE = 0.05;

/** Replaces any earlier split of the same team. `lines` has a team on each line, with `= 60` for a fixed share. */
export function withSplit(
  splits: Split[],
  { from, method }: Omit<Split, 'among'>,
  lines: string,
  spell = (name: string) => name,
): Split[] {
  const among = lines
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean)
    .map((line) => recipientOf(line, method))
    .map(({ team, share }) => ({ team: spell(team), share }));
  const total = sum(among, ({ share }) => share);
  if (method === 'fixed' && Math.abs(total - 100) > PERCENT_TOLERANCE) {
    throw new UserError(`The shares add up to ${formatNumber(total, 2)}%. Make them 100%.`);
  }
  const teams = among.map(({ team }) => team);
  if (new Set(teams).size < teams.length) throw new UserError('Name each team once.');
  const others = splits.filter((split) => split.from !== from);
  const passedOn = others.some(
    (other) => other.among.some(({ team }) => team === from) || teams.some((team) => team === other.from),
  );
  if (passedOn) throw new UserError('Cost is shared out only once: a shared team cannot bear a share of another.');
  return [...others, { from, method, among }];
}

/** Takes teams by any of their names, and refuses one that does not exist. */
export function savingSplit({ from, method }: Omit<Split, 'among'>, lines: string): TeamEdit {
  return (settings, facts) => {
    const { nameOf } = teamDirectory(settings);
    const known = [...facts.teamsUnder(settings).keys()];
    const spell = (name: string) => {
      const team = nameOf(spelledAsKnown(name, known));
      if (known.includes(team)) return team;
      throw new UserError(`There is no team “${name}”. Check its spelling, or first give it usage with a rule.`);
    };
    const shared = from === null ? null : spell(from);
    const split = withSplit(presentSplits(settings), { from: shared, method }, lines, spell).at(-1) as Split;
    return { ...settings, splits: [...settings.splits.filter((other) => nameOf(other.from) !== shared), split] };
  };
}

/** Why the splits cannot all hold under the teams' present names, if they cannot. */
export function splitConflict(settings: TeamSettings): string | null {
  const { nameOf } = teamDirectory(settings);
  const shared = settings.splits.map(({ from }) => nameOf(from));
  const twice = shared.find((team, place) => shared.indexOf(team) < place);
  if (twice) return `The cost of “${twice}” would be shared out in two ways. Remove one of the splits first.`;
  const bearers = presentSplits(settings).flatMap(({ from, among }) => among.filter(({ team }) => team !== from));
  const both = bearers.find(({ team }) => shared.includes(team));
  return both ? `“${both.team}” would be shared out, and bear a share of another team. Change the splits first.` : null;
}

function recipientOf(line: string, method: Split['method']): Split['among'][number] {
  const [, team, share] = /^(.+)=\s*(\d+(?:\.\d+)?)\s*%?$/.exec(line) ?? [];
  if (method !== 'fixed') {
    if (share) throw new UserError(`"${line}" gives a share. Choose fixed shares, or name only the team.`);
    return { team: line, share: 1 };
  }
  if (!team) throw new UserError(`"${line}" has no share. Write a line such as: analytics = 60`);
  return { team: team.trim(), share: Number(share) };
}

export function describeRecipients({ method, among }: Split): string {
  if (among.length === 0) return 'Every team with spend of its own';
  return among.map(({ team, share }) => (method === 'fixed' ? `${team} ${share}%` : team)).join(', ');
}
