import { dirname } from 'node:path';
import type Database from 'better-sqlite3';
import { drizzle, type BetterSQLite3Database } from 'drizzle-orm/better-sqlite3';
import { LIST_COST_ALONE, type Counting } from '@/lib/cost/counting';
import { EVERYTHING, type Scope } from '@/lib/model/viewer';
import type { ConfinedConnection } from './confined-connection';

export type Store = BetterSQLite3Database & {
  $client: Database.Database;
  /** What its readers give: see `scopedStore`. */
  scope: Scope;
  /** What its cost queries add up: see `countedAs`. */
  counting: Counting;
  /** The store that a scoped or counted one was made from. */
  whole?: Store;
  /** What the scoped stores made from this one read through. */
  confined?: ConfinedConnection;
};

export function storeOn(client: Database.Database): Store {
  return Object.assign(drizzle({ client, casing: 'snake_case' }), { scope: EVERYTHING, counting: LIST_COST_ALONE });
}

/** 4 MB, a quarter of the driver's own. Each of the server's threads has two connections. */
export function withSmallPageCache(store: Store): Store {
  store.$client.pragma('cache_size = -4000');
  return store;
}

export function folderOf(store: Store): string {
  return dirname(store.$client.name);
}

/** Takes the write lock at the start: a transaction that reads first cannot wait for another writer. */
export function inTransaction<Result>(store: Store, work: () => Result): Result {
  return store.$client.transaction(work).immediate();
}
