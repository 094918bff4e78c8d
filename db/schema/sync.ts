import { integer, primaryKey, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import type { Bookmark, Reconciliation } from '@/lib/ingest/databricks/sync-state';

export const syncConnections = sqliteTable('sync_connections', {
  /** The host and the catalog: when either changes, reading starts afresh. */
  key: text().primaryKey(),
  name: text().notNull(),
  origin: text().notNull(),
  /** Whether the latest sync's settings had it. */
  active: integer({ mode: 'boolean' }).notNull(),
  attemptedAt: integer().notNull(),
  syncedAt: integer(),
  error: text(),
  reconciliation: text({ mode: 'json' }).$type<Reconciliation>(),
  allDaysReconciledAt: integer(),
});

export const syncTables = sqliteTable(
  'sync_tables',
  {
    connection: text().notNull(),
    name: text().notNull(),
    /** `pending` until it has been read to its end once. */
    state: text().$type<'pending' | 'ok' | 'missing' | 'denied' | 'failed'>().notNull(),
    message: text(),
    grants: text({ mode: 'json' }).$type<string[]>().notNull(),
    syncedAt: integer(),
    /** By the latest sync that read it to its end. */
    rowsAdded: integer().notNull(),
    bookmark: text({ mode: 'json' }).$type<Bookmark>(),
  },
  (t) => [primaryKey({ columns: [t.connection, t.name] })],
);

/** The workspaces that have appeared in a connection's regional tables. */
export const syncCoverage = sqliteTable(
  'sync_coverage',
  { connection: text().notNull(), workspaceId: text().notNull() },
  (t) => [primaryKey({ columns: [t.connection, t.workspaceId] })],
);

/** What the warehouse's sums of one workspace and day were made from. They are made again when that changes. */
export const summedDays = sqliteTable(
  'summed_days',
  {
    day: text().notNull(),
    /** The workspace's id, or the account for usage without one. */
    part: text().notNull(),
    rows: integer().notNull(),
    quantity: text().notNull(),
    /** A digest of what they keep apart. */
    basis: text().notNull(),
    /** How many tables of definitions and runs the warehouse could join. */
    joined: integer().notNull(),
    /** The keys of the tags whose values were left behind. */
    runTags: text({ mode: 'json' }).$type<string[]>().notNull(),
    /** The ids of some clusters were left behind, so a cloud bill cannot be joined to them. */
    lostClusters: integer({ mode: 'boolean' }).notNull(),
  },
  (t) => [primaryKey({ columns: [t.day, t.part] })],
);
