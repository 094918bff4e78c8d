// The job ids that may be submitted runs, sorted into workloads. All of it can be made again from the source rows.
import { index, integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import type { FamilyGrouping, RunForm } from '@/lib/workloads/job/group-submissions';

export const runFamilies = sqliteTable(
  'run_families',
  {
    id: integer().primaryKey(),
    workspaceId: text().notNull(),
    /** Empty for none. */
    identity: text().notNull(),
    stem: text().notNull(),
    /** Its runs have changed since they were grouped. */
    stale: integer({ mode: 'boolean' }).notNull(),
    grouping: text({ mode: 'json' }).$type<FamilyGrouping>(),
  },
  // Not unique, since an erasure may make two alike.
  (t) => [index('run_families_by_stem').on(t.stem, t.identity, t.workspaceId)],
);

export const runForms = sqliteTable(
  'run_forms',
  {
    id: integer().primaryKey(),
    familyId: integer().notNull(),
    form: text({ mode: 'json' }).$type<RunForm>().notNull(),
    /** The whole name of one of its runs. */
    example: text().notNull(),
  },
  (t) => [index('run_forms_by_family').on(t.familyId)],
);

export const oneOffRuns = sqliteTable(
  'one_off_runs',
  {
    id: integer().primaryKey(),
    jobId: text().notNull(),
    workspaceId: text().notNull(),
    /** Null for a job id that the bill shows with several runs. */
    formId: integer(),
    start: integer().notNull(),
    /** In days since 1970: the usage that this row rests on. For several runs, only as much as shows that. */
    firstDay: integer(),
    lastDay: integer(),
    /** These two are as in `OneOffRun`. */
    numbered: text(),
    stamp: integer(),
    /** Where the job id stands for several runs that the warehouse has summed. */
    lastStart: integer(),
  },
  (t) => [
    index('one_off_runs_by_job').on(t.jobId),
    index('one_off_runs_by_form').on(t.formId, t.start),
    index('one_off_runs_by_day').on(t.lastDay),
  ],
);
