// What outlives an analysis.
import { index, integer, primaryKey, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import type { FixedFinding } from '@/lib/findings/fix-record';
import type { FindingEvent } from '@/lib/findings/life';
import type { SettingChange } from '@/lib/findings/notice-changes';
import type { Proof } from '@/lib/findings/proof';
import type { Subject } from '@/lib/model/subject';
import { billionths } from './columns';

export const findingEvents = sqliteTable(
  'finding_events',
  {
    id: integer().primaryKey(),
    findingKey: text().notNull(),
    at: integer().notNull(),
    actor: text(),
    kind: text().$type<FindingEvent['kind']>().notNull(),
    note: text(),
  },
  (t) => [index('finding_events_by_finding').on(t.findingKey)],
);

/** What was done to one workload at about the same time. */
export const fixes = sqliteTable('fixes', {
  id: integer().primaryKey(),
  resourceKey: text().notNull(),
  workspaceId: text().notNull(),
  name: text().notNull(),
  owner: text(),
  team: text(),
  fixedOn: text().notNull(),
  /** The workload, and any job whose cost moved out of it. */
  subjects: text({ mode: 'json' }).$type<Subject[]>().notNull(),
  findings: text({ mode: 'json' }).$type<FixedFinding[]>().notNull(),
  /** Those that were noticed, and those that people recorded. */
  changes: text({ mode: 'json' }).$type<SettingChange[]>().notNull().default([]),
  /** A month. */
  promised: billionths().notNull(),
  proof: text({ mode: 'json' }).$type<Proof>().notNull(),
});

/** The team that a finding, a fix, a workload or a job had before a rename or a merge gave it another name. */
export const firstTeams = sqliteTable(
  'first_teams',
  { ofTable: text().notNull(), key: text().notNull(), team: text().notNull() },
  (t) => [primaryKey({ columns: [t.ofTable, t.key] })],
);
