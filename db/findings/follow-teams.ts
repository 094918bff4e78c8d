import type { TeamDirectory } from '@/lib/cost/teams/team-directory';
import type { Store } from '../store';
import { readTeamDirectory } from '../team-directory';

/** The tables that are scoped by a team's name, each with its key and the place of that name in its JSON. */
const NAMING_TABLES = [
  { table: 'findings', key: 'key', json: 'finding', path: '$.subject.team' },
  { table: 'workloads', key: 'key', json: 'report', path: '$.team' },
  { table: 'job_reports', key: 'resource_key', json: 'report', path: '$.team' },
  { table: 'fixes', key: 'id', json: 'subjects', path: '$[0].team' },
];

interface Named {
  id: string | number;
  team: string;
  first: string | null;
}

/**
 * Gives stored rows their team's present name at once: closed findings and fixes are never analysed again. The name
 * that a row had is noted, so that undoing a merge gives it back. `before` is the directory that they were named by.
 */
export function followTeams(store: Store, before?: TeamDirectory): void {
  const client = store.$client;
  const now = readTeamDirectory(store);
  const note = client.prepare('insert or replace into first_teams (of_table, key, team) values (?, ?, ?)');
  for (const { table, key, json, path } of NAMING_TABLES) {
    const rows = client.prepare<[string], Named>(`
      select named.${key} id, named.team, first_teams.team first from ${table} named
      left join first_teams on of_table = ? and first_teams.key = cast(named.${key} as text) where named.team is not null`);
    const update = client.prepare(
      `update ${table} set team = @team, ${json} = json_replace(${json}, '${path}', @team) where ${key} = @id`,
    );
    for (const { id, team, first } of rows.all(table)) {
      // An analysis may have given it to another team since the note was made.
      const own = first !== null && (before ?? now).nameOf(first) === team ? first : team;
      const present = now.nameOf(own);
      if (present !== team) update.run({ id, team: present });
      if (own !== first && (present !== team || first !== null)) note.run(table, String(id), own);
    }
  }
}
