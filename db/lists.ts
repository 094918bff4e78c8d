import { and, eq, or, sql, type Column, type SQL, type SQLWrapper } from 'drizzle-orm';
import { fromFloat } from '@/lib/base/money';
import type { Subject } from '@/lib/model/subject';
import type { findings, jobReports, workloads } from './schema/analysis';
import type { fixes } from './schema/findings';
import { holdsWords } from './search-functions';
import type { Store } from './store';
import { readTeamDirectory } from './team-directory';

export interface Paging {
  limit: number;
  offset: number;
}

export interface Ordering<Key extends string = string> {
  by: Key;
  descending: boolean;
}

/** What findings and workloads can both be narrowed by. */
export interface SubjectFilter {
  /** Words of anything that a list shows by name: see `matcherOf`. */
  search?: string;
  owner?: string;
  team?: string;
  workspaceId?: string;
}

export function matchSubject(
  store: Store,
  table: typeof findings | typeof workloads | typeof fixes | typeof jobReports,
  filter: SubjectFilter,
  also: { fields?: SQLWrapper[]; found?: (search: string) => SQL } = {},
): SQL | undefined {
  const { search, owner, team, workspaceId } = filter;
  const workspaceName = sql`(select group_concat(name) from workspaces where workspaces.workspace_id = ${table.workspaceId})`;
  const shown = [
    table.name,
    table.resourceKey,
    table.owner,
    sql`owner_label(${table.owner})`,
    table.team,
    workspaceName,
  ];
  return and(
    search ? or(holdsWords(search, [...shown, ...(also.fields ?? [])]), also.found?.(search)) : undefined,
    owner ? eq(table.owner, owner) : undefined,
    team ? eq(table.team, readTeamDirectory(store).nameOf(team)) : undefined,
    workspaceId ? eq(table.workspaceId, workspaceId) : undefined,
  );
}

type Columns = Pick<
  typeof workloads.$inferSelect,
  'key' | 'resourceKey' | 'workspaceId' | 'name' | 'owner' | 'team' | 'monthlySaving'
>;

/** What findings and workloads are both searched and sorted by. */
export function subjectColumns({ key, resourceKey, ref, owner, team }: Subject, saving: number): Columns {
  return {
    key,
    resourceKey,
    workspaceId: ref.workspaceId,
    name: ref.name,
    owner,
    team,
    monthlySaving: fromFloat(saving),
  };
}

/** For any number of values, which SQLite would refuse as parameters. */
export function isAmong(column: Column, values: string[]): SQL {
  return sql`${column} in (select value from json_each(${JSON.stringify(values)}))`;
}

/**
 * Chooses rows from their table's wide index, which holds all but their JSON. Given the same conditions and order
 * outright, SQLite would read every page of the table. Order the chosen rows again.
 */
export function listed(
  table: typeof findings | typeof workloads,
  match: SQL | undefined,
  page?: Paging & { order: SQLWrapper[] },
): SQL {
  const paged = page && sql` order by ${sql.join(page.order, sql`, `)} limit ${page.limit} offset ${page.offset}`;
  return sql`rowid in (select rowid from ${table} where ${match ?? sql`true`}${paged})`;
}
