import { inArray, or, sql, type Column, type SQL } from 'drizzle-orm';
import { findings, workloads } from '../schema/analysis';
import type { Store } from '../store';
import { SCOPE_MARK } from './scoped-store';

interface Owned {
  owner: Column;
  team: Column;
  /** A finding is also seen by an owner to whom it is assigned. */
  assignee?: Column;
}

/** The rows that the store's viewer may see. */
export function inScope(store: Store, table: Owned): SQL | undefined {
  const scope = store.scoped?.scope;
  if (!scope) return undefined;
  const seen = 'teams' in scope ? inArray(table.team, scope.teams) : belongsTo(scope.owner, table);
  return sql`(${sql.raw(SCOPE_MARK)} ${seen})`;
}

/** For one finding by its key. A team lead also opens those that they are emailed, which stay out of their figures. */
export function mayOpenFinding(store: Store): SQL | undefined {
  const scope = store.scoped?.scope;
  const lead = scope && 'teams' in scope ? scope.lead : undefined;
  return or(inScope(store, findings), lead ? belongsTo(lead, findings) : undefined);
}

/** For a table that holds only the key of a workload. */
export function workloadInScope(store: Store, key: Column): SQL | undefined {
  return keyAmong(key, workloads, inScope(store, workloads));
}

export function findingInScope(store: Store, key: Column): SQL | undefined {
  return keyAmong(key, findings, mayOpenFinding(store));
}

function belongsTo(person: string, { owner, assignee }: Owned): SQL {
  return sql`lower(${person}) in (lower(${owner}), lower(${assignee ?? owner}))`;
}

function keyAmong(key: Column, table: typeof workloads | typeof findings, seen: SQL | undefined): SQL | undefined {
  return seen && sql`exists (select 1 from ${table} where ${table.key} = ${key} and ${seen})`;
}
