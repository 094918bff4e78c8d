import { blob, integer, primaryKey, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import type { DependencyKind } from '@/lib/cost/day-rollup';
import type { RecordKind } from '@/lib/model/records';

/** What an import brought of one source table, in records. */
export interface ImportedTable {
  table: string;
  added: number;
  /** Already in the store, from this import or another load. */
  repeated: number;
  /** A file had exactly as many rows as a download's limit. Cleared when someone says that it is whole. */
  cutOff?: boolean;
}

/** One file, folder or archive that was imported. Its id is the load id of its rows. */
export const imports = sqliteTable('imports', {
  id: integer().primaryKey({ autoIncrement: true }),
  name: text().notNull(),
  importedAt: integer().notNull(),
  /** False while it loads and while it is being undone. The next data job removes what is left in that state. */
  whole: integer({ mode: 'boolean' }).notNull(),
  tables: text({ mode: 'json' }).$type<ImportedTable[]>().notNull(),
  /** While it loads: the context shapes after this one are its own. */
  lastShapeId: integer(),
});

/** Rows that an import holds but that are stored under another's id. They stay when that other import is undone. */
export const rowClaims = sqliteTable(
  'row_claims',
  {
    kind: text().notNull(),
    rowId: integer().notNull(),
    loadId: integer().notNull(),
    /** This import's own values by column, as JSON. Null when they equal the stored row's. */
    version: text(),
  },
  (t) => [primaryKey({ columns: [t.kind, t.rowId, t.loadId] })],
);

/** The size and span of each kind of record, kept up by every write so that no page has to count. */
export const recordTotals = sqliteTable('record_totals', {
  kind: text().$type<RecordKind>().primaryKey(),
  rows: integer().notNull(),
  firstTime: integer(),
  lastTime: integer(),
});

/** What has changed since the cost rollups were last brought up to date. */
export const pendingChanges = sqliteTable(
  'pending_changes',
  {
    subject: text().$type<'day' | DependencyKind>().notNull(),
    id: text().notNull(),
    /** The earliest time of the rows that came or went. */
    since: integer().notNull(),
  },
  (t) => [primaryKey({ columns: [t.subject, t.id] })],
);

/** What is left of a day whose usage rows were pruned. Its rollups are made from this and from any later rows. */
export const prunedDays = sqliteTable('pruned_days', {
  day: text().primaryKey(),
  newestEnd: integer().notNull(),
  /** Eight bytes of each row's key, so that a row that comes again is known. */
  keys: blob({ mode: 'buffer' }).notNull(),
  /** The source that was counted for each workspace and hour, as deflated JSON. */
  hours: blob({ mode: 'buffer' }).notNull(),
  /** The lines of its rollup, as deflated JSON. */
  lines: blob({ mode: 'buffer' }).notNull(),
  /** The loads that held its rows. */
  loadIds: text({ mode: 'json' }).$type<number[]>().notNull(),
});

export type RunOutcome = 'running' | 'done' | 'failed' | 'interrupted';

export const runs = sqliteTable('runs', {
  id: integer().primaryKey({ autoIncrement: true }),
  job: text().notNull(),
  /** Of its process, by which the page that started it finds it. */
  pid: integer(),
  startedAt: integer().notNull(),
  finishedAt: integer(),
  outcome: text().$type<RunOutcome>().notNull(),
  /** The latest progress line while it runs; then its summary or its error. */
  message: text(),
  notices: text({ mode: 'json' }).$type<string[]>().notNull(),
});

/** Rows of an earlier release that cannot be true, as they were. Nothing reads them, but none is lost. */
export const setAsideRows = sqliteTable('set_aside_rows', {
  id: integer().primaryKey(),
  kind: text().$type<RecordKind>().notNull(),
  /** By column, as JSON. */
  row: text().notNull(),
});
