import { sql } from 'drizzle-orm';
import { index, integer, sqliteTable, text, uniqueIndex } from 'drizzle-orm/sqlite-core';
import type { BookHeading } from '@/lib/cost/close/book';
import type { Entry } from '@/lib/cost/close/entry';

/** Each time that a month was closed. A row stays when its month is reopened. */
export const monthCloses = sqliteTable(
  'month_closes',
  {
    id: integer().primaryKey({ autoIncrement: true }),
    month: text().notNull(),
    heading: text({ mode: 'json' }).$type<BookHeading>().notNull(),
    /** In minor units of its currency. */
    total: integer().notNull(),
    accepted: text({ mode: 'json' }).$type<string[]>().notNull(),
    closedAt: integer().notNull(),
    /** These two are null from the command line. */
    closedBy: text(),
    reopenedBy: text(),
    reopenedAt: integer(),
    reason: text(),
  },
  (t) => [
    uniqueIndex('one_close_in_force')
      .on(t.month)
      .where(sql`reopened_at is null`),
  ],
);

/** What the closed months have booked. */
export const bookedEntries = sqliteTable(
  'booked_entries',
  {
    id: integer().primaryKey(),
    /** The month that booked it. */
    period: text().notNull(),
    /** The month whose cost it is: an earlier one for an adjustment. */
    month: text().notNull(),
    entry: text({ mode: 'json' }).$type<Entry>().notNull(),
  },
  (t) => [index('entries_by_period').on(t.period), index('entries_by_month').on(t.month)],
);
