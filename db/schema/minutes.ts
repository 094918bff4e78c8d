import { blob, integer, primaryKey, sqliteTable, text } from 'drizzle-orm/sqlite-core';

/** The only copy of the node metrics. Each row is a `MinutePack`. */
export const minutePacks = sqliteTable(
  'minute_packs',
  {
    clusterId: text().notNull(),
    workspaceId: text().notNull(),
    start: integer().notNull(),
    /** Whether it holds rows by role, or rows of single nodes. */
    reduced: integer({ mode: 'boolean' }).notNull(),
    /** A row with several versions counts once. */
    rows: integer().notNull(),
    /** Both in minutes from its start. */
    first: integer().notNull(),
    last: integer().notNull(),
    loads: text().notNull(),
    names: text().notNull(),
    bytes: blob({ mode: 'buffer' }).notNull(),
  },
  (t) => [primaryKey({ columns: [t.clusterId, t.workspaceId, t.start, t.reduced] })],
);
