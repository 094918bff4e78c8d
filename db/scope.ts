import type { Counting } from '@/lib/cost/counting';
import { seesEverything, type Scope } from '@/lib/model/viewer';
import { ConfinedConnection } from './confined-connection';
import { storeOn, type Store } from './store';
import { readTeamDirectory } from './team-directory';

/**
 * The store as one person may read it. SQLite itself leaves out the rows of others and refuses writes, so a reader
 * needs no condition of its own, and cannot forget one.
 */
export function scopedStore(store: Store, granted: Scope): Store {
  if (seesEverything(granted)) return store;
  const whole = wholeStore(store);
  const scope = 'teams' in granted ? { ...granted, teams: readTeamDirectory(whole).namesOf(granted.teams) } : granted;
  whole.confined ??= new ConfinedConnection(whole.$client);
  return Object.assign(storeOn(whole.confined.clientFor(scope)), { scope, whole, counting: store.counting });
}

/** The same store, on which every cost query counts this way. `wholeStore` gives Databricks' list prices again. */
export function countedAs(store: Store, counting: Counting): Store {
  return Object.assign(storeOn(store.$client), { scope: store.scope, whole: wholeStore(store), counting });
}

/** For a write, or a query that needs all rows to work out the viewer's own and gives only those away. */
export function wholeStore(store: Store): Store {
  return store.whole ?? store;
}

/** A team lead may open more findings than their `findings` holds. */
export function mayOpenFinding(store: Store, key: string): boolean {
  if (seesEverything(store.scope)) return true;
  return store.$client.prepare('select 1 from openable_findings where key = ?').get(key) !== undefined;
}

/** For a store with a scope. */
export function openableFindingKeys(store: Store): string[] {
  return store.$client
    .prepare<[], { key: string }>('select key from openable_findings')
    .all()
    .map(({ key }) => key);
}
