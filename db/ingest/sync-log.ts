import { and, eq } from 'drizzle-orm';
import type { Instant } from '@/lib/base/time';
import type { Connection } from '@/lib/ingest/databricks/connections';
import { workspaceUrl } from '@/lib/ingest/databricks/settings/workspace-address';
import { rewound, type Bookmark } from '@/lib/ingest/databricks/sync-state';
import { syncConnections, syncCoverage, syncTables } from '../schema/sync';
import { inTransaction, type Store } from '../store';

type Address = Pick<Connection, 'name' | 'origin' | 'workspaceId' | 'catalog'>;

/** Connections that are no longer set keep their bookmarks, but leave the status. */
export function startSync(store: Store, connections: Address[], attemptedAt: Instant): void {
  inTransaction(store, () => {
    store.update(syncConnections).set({ active: false }).run();
    for (const connection of connections) {
      const set = { name: connection.name, origin: connection.origin, active: true, attemptedAt };
      store
        .insert(syncConnections)
        .values({ key: keyOf(connection), ...set })
        .onConflictDoUpdate({ target: syncConnections.key, set })
        .run();
    }
  });
}

/** What the store remembers of one connection. Call `startSync` first. */
export class SyncLog {
  private readonly key: string;

  constructor(
    private readonly store: Store,
    connection: Address,
  ) {
    this.key = keyOf(connection);
  }

  allDaysReconciledAt(): Instant | null {
    const row = this.store.select().from(syncConnections).where(eq(syncConnections.key, this.key)).get();
    return row?.allDaysReconciledAt ?? null;
  }

  update(change: Partial<typeof syncConnections.$inferInsert>): void {
    this.store.update(syncConnections).set(change).where(eq(syncConnections.key, this.key)).run();
  }

  bookmarkOf(table: string): Bookmark | null {
    const itsRow = and(eq(syncTables.connection, this.key), eq(syncTables.name, table));
    return this.store.select().from(syncTables).where(itsRow).get()?.bookmark ?? null;
  }

  rewind(): void {
    for (const { name, bookmark } of this.store
      .select()
      .from(syncTables)
      .where(eq(syncTables.connection, this.key))
      .all())
      this.updateTable(name, { bookmark: bookmark && rewound(bookmark) });
    this.update({ allDaysReconciledAt: null });
  }

  updateTable(name: string, change: Partial<typeof syncTables.$inferInsert>): void {
    this.store
      .insert(syncTables)
      .values({ connection: this.key, name, state: 'pending', grants: [], rowsAdded: 0, ...change })
      .onConflictDoUpdate({ target: [syncTables.connection, syncTables.name], set: change })
      .run();
  }

  readCovered(): Set<string> {
    const rows = this.store.select().from(syncCoverage).where(eq(syncCoverage.connection, this.key)).all();
    return new Set(rows.map(({ workspaceId }) => workspaceId));
  }

  cover(workspaceId: string): void {
    this.store.insert(syncCoverage).values({ connection: this.key, workspaceId }).onConflictDoNothing().run();
  }
}

function keyOf(address: Address): string {
  return `${workspaceUrl(address)}/${address.catalog}`;
}
