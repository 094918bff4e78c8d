import { and, eq, or, sql, type Column, type SQL } from 'drizzle-orm';
import { fromFloat } from '@/lib/base/money';
import type { Subject } from '@/lib/model/subject';
import type { findings, jobReports, workloads } from './schema/analysis';
import type { fixes } from './schema/findings';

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
  /** Part of a name, an id, an owner or a team, in any letter case. */
  search?: string;
  owner?: string;
  team?: string;
  workspaceId?: string;
}

export function matchSubject(
  table: typeof findings | typeof workloads | typeof fixes | typeof jobReports,
  filter: SubjectFilter,
  alsoFound?: (holdsSearch: (column: Column) => SQL) => SQL,
): SQL | undefined {
  const { search, owner, team, workspaceId } = filter;
  const searched = [table.name, table.resourceKey, table.owner, table.team];
  const holdsSearch = (column: Column): SQL => sql`instr(lower(${column}), lower(${search})) > 0`;
  return and(
    search ? or(...searched.map(holdsSearch), alsoFound?.(holdsSearch)) : undefined,
    owner ? eq(table.owner, owner) : undefined,
    team ? eq(table.team, team) : undefined,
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
