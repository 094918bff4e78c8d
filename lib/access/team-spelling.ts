import { spelledAsKnown, type TeamDirectory } from '@/lib/cost/teams/team-directory';

interface SpelledTeams {
  teams: string[];
  warning: string | null;
}

/**
 * The teams to store for a lead, with a warning of those that do not exist or go by another name. A team that they
 * `held` under an older name keeps that one, so that undoing a merge gives them back their own.
 */
export function spellTeams(typed: string[], known: string[], { nameOf }: TeamDirectory, held: string[]): SpelledTeams {
  const names = typed.flatMap((name) => name.trim() || []).map((name) => spelledAsKnown(name, known));
  const teams = names.flatMap((name) => {
    const kept = held.filter((team) => nameOf(team) === name);
    return kept.length > 0 ? kept : name;
  });
  const unknown = names.filter((name) => !known.includes(nameOf(name))).map((name) => `"${name}"`);
  const warnings = [
    ...names.flatMap((name) => (nameOf(name) === name ? [] : `"${name}" now counts as "${nameOf(name)}".`)),
    ...(unknown.length > 0 ? [`No usage belongs to ${unknown.join(' or ')} yet.`] : []),
  ];
  return { teams, warning: warnings.join(' ') || null };
}
