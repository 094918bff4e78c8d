import { teamDirectory, type TeamDirectory } from '@/lib/cost/teams/team-directory';
import { TEAM_SETTINGS } from '@/lib/cost/teams/team-settings';
import { readSetting } from './settings';
import type { Store } from './store';

export function readTeamDirectory(store: Store): TeamDirectory {
  return teamDirectory(readSetting(store, TEAM_SETTINGS));
}
