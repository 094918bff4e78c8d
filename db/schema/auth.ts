import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import type { TotalName } from '@/lib/cost/totals';
import type { Grant, Role } from '@/lib/model/viewer';

export const users = sqliteTable('users', {
  /** Random, so that the sessions of a removed user never fit a later one. */
  id: text().primaryKey(),
  email: text().notNull().unique(),
  role: text().$type<Role>().notNull(),
  /** Empty but for a team lead. */
  teams: text({ mode: 'json' }).$type<string[]>().notNull(),
  grantedBy: text().$type<Grant['grantedBy']>().notNull(),
  lastSignInAt: integer(),
  /** The total that they last chose on a page. */
  total: text().$type<TotalName>(),
});

export const signInLinks = sqliteTable('sign_in_links', {
  tokenHash: text().primaryKey(),
  /** Null for someone of an allowed domain, who becomes a user only by using the link. */
  userId: text().references(() => users.id, { onDelete: 'cascade' }),
  /** Only where there is no user. */
  email: text(),
  expiresAt: integer().notNull(),
});

export const apiTokens = sqliteTable('api_tokens', {
  id: text().primaryKey(),
  tokenHash: text().notNull().unique(),
  userId: text()
    .notNull()
    .references(() => users.id, { onDelete: 'cascade' }),
  name: text().notNull(),
  createdAt: integer().notNull(),
  expiresAt: integer().notNull(),
});

export const auditEvents = sqliteTable('audit_events', {
  id: integer().primaryKey(),
  at: integer().notNull(),
  /** An address, or null for the command line. */
  actor: text(),
  action: text().notNull(),
  detail: text().notNull(),
});
