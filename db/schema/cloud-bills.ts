import { blob, integer, primaryKey, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import type { Breakdown } from '@/lib/ingest/cloud-bills/breakdown';
import type { CostKind } from '@/lib/model/cloud-bill';
import { billionthsAsText } from './columns';

/** Those that a later one has replaced stay for a while, so that an undo brings them back. */
export const cloudDeliveries = sqliteTable('cloud_deliveries', {
  id: integer().primaryKey({ autoIncrement: true }),
  loadId: integer().notNull(),
  provider: text().notNull(),
  account: text().notNull(),
  members: text({ mode: 'json' }).$type<string[]>().notNull(),
  month: text().notNull(),
  currency: text().notNull(),
  costKind: text().$type<CostKind>().notNull(),
  isKindKnown: integer({ mode: 'boolean' }).notNull(),
  rows: integer().notNull(),
  total: billionthsAsText().notNull(),
  workloads: billionthsAsText().notNull(),
  overhead: billionthsAsText().notNull(),
  databricksCharge: billionthsAsText().notNull(),
  other: billionthsAsText().notNull(),
  firstDay: text().notNull(),
  lastDay: text().notNull(),
  through: integer(),
  missingTags: text({ mode: 'json' }).$type<string[]>().notNull(),
  breakdown: text({ mode: 'json' }).$type<Breakdown>().notNull(),
});

/** A delivery's lines of one day, as deflated JSON. */
export const cloudBillDays = sqliteTable(
  'cloud_bill_days',
  {
    deliveryId: integer()
      .notNull()
      .references(() => cloudDeliveries.id, { onDelete: 'cascade' }),
    day: text().notNull(),
    lines: blob({ mode: 'buffer' }).notNull(),
  },
  (t) => [primaryKey({ columns: [t.deliveryId, t.day] })],
);
