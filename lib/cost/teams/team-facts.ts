import type { TeamSettings } from './team-settings';

/** Something that names a team, such as "the budget Q4". The name is as it was stored. */
export interface TeamHolder {
  team: string;
  holder: string;
}

/** What an edit of the teams must know beside their settings. */
export interface TeamFacts {
  /** Each team that has usage or a rule under these settings, with all its own cost. */
  teamsUnder(settings: TeamSettings): Map<string, bigint>;
  /** The values of a tag on any usage, after merges. */
  valuesOf(tagKey: string): string[];
  holders: TeamHolder[];
}

export type TeamEdit = (settings: TeamSettings, facts: TeamFacts) => TeamSettings;
