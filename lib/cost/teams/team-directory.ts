// A name belongs to one team for good. So whatever holds a name, however old, still means the same team, and nothing
// that holds one is rewritten by a rename, a merge or its undoing.
import { tagReader } from './tag-reader';
import type { TeamRecord, TeamSettings } from './team-settings';

export interface Team {
  /** The first name of the team that it now is, or is part of. */
  id: string;
  name: string;
  costCentre: string | null;
}

/** Each takes any name that a team has or had. A name that it has never met is a team of its own. */
export interface TeamDirectory {
  find(name: string): Team;
  nameOf<Name extends string | null>(name: Name): Name | string;
  /** The present names, each once. */
  namesOf(names: string[]): string[];
  /** The team as it would be without any merge. */
  unmerged(name: string): Team;
  /** The name that a value of the team tag gives. */
  ofTag(value: string): string;
}

export function newRecord(name: string): TeamRecord {
  return { names: [name], name, retired: [], mergedInto: null, costCentre: null };
}

export function teamDirectory(settings: TeamSettings): TeamDirectory {
  const { records = [], fallbackTag } = settings;
  const reader = tagReader(settings);
  const byName = new Map(records.flatMap((record) => record.names.map((name) => [name, record])));
  const retired = new Set(records.flatMap((record) => record.retired));
  const recordOf = (name: string) => byName.get(name) ?? newRecord(name);
  const teamOf = ({ names, name, costCentre }: TeamRecord): Team => ({ id: names[0] as string, name, costCentre });

  function mergedInto({ names, mergedInto }: TeamRecord): string | undefined {
    const inTags = names.filter((name) => !retired.has(name));
    const spellings = fallbackTag === null ? [] : inTags.map((name) => reader.valueOf(reader.keyOf(fallbackTag), name));
    return mergedInto ?? spellings.find((spelling) => !names.includes(spelling));
  }

  function survivorOf(name: string): TeamRecord {
    const passed: string[] = [];
    let record = recordOf(name);
    while (!passed.includes(record.name)) {
      passed.push(record.name);
      record = recordOf(mergedInto(record) ?? record.name);
    }
    // Merges of teams and of spellings can form a ring, which must end at one team wherever it is entered.
    return recordOf(passed.slice(passed.indexOf(record.name)).sort()[0] as string);
  }

  const nameOf = <Name extends string | null>(name: Name) => (name === null ? name : survivorOf(name).name);
  return {
    find(name) {
      const team = teamOf(survivorOf(name));
      const merged = records.find((record) => record.costCentre !== null && nameOf(record.name) === team.name);
      return { ...team, costCentre: team.costCentre ?? merged?.costCentre ?? null };
    },
    nameOf,
    namesOf: (names) => [...new Set(names.map(nameOf))],
    unmerged: (name) => teamOf(recordOf(name)),
    ofTag: (value) => (retired.has(value) ? lateTagName(value) : value),
  };
}

export function withPresentTeams<Filter extends { by: string; keys: (string | null)[] }>(
  filters: Filter[],
  { nameOf }: TeamDirectory,
): Filter[] {
  return filters.map((filter) => (filter.by === 'team' ? { ...filter, keys: filter.keys.map(nameOf) } : filter));
}

export function lateTagName(value: string): string {
  return `${value} (tag)`;
}

/** In the letter case of a known team, where that leaves no doubt. */
export function spelledAsKnown(name: string, known: string[]): string {
  const [only, another] = known.filter((team) => team.toLowerCase() === name.toLowerCase());
  return only !== undefined && another === undefined ? only : name;
}
