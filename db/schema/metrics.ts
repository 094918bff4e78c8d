import { blob, integer, primaryKey, sqliteTable, text } from 'drizzle-orm/sqlite-core';

/** The recent metrics of each cluster and day in one row, which is read several times faster than the source rows. */
export const packedMinutes = sqliteTable(
  'packed_minutes',
  {
    clusterId: text().notNull(),
    workspaceId: text().notNull(),
    dayStart: integer().notNull(),
    /** These two are a `MinutePack`. */
    nodeTypes: text().notNull(),
    figures: blob({ mode: 'buffer' }).notNull(),
  },
  (t) => [primaryKey({ columns: [t.clusterId, t.workspaceId, t.dayStart] })],
);
