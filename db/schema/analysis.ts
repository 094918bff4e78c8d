// The latest analysis. All but the life of its findings can be made again from the source rows.
import { sql } from 'drizzle-orm';
import { blob, index, integer, primaryKey, real, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import type { RateMap } from '@/lib/cost/nodes/account-rates';
import type { TotalName } from '@/lib/cost/totals';
import type { CostCoverage, Examined } from '@/lib/findings/analysis/examined';
import type { JobReport } from '@/lib/findings/analysis/job-reports';
import type { HourOfUse, WorkloadReport } from '@/lib/findings/analysis/report';
import type { Decision, FindingState } from '@/lib/findings/life';
import type { Finding, StoredFinding } from '@/lib/model/finding';
import type { ReviewSpend } from '@/lib/reports/review/review';
import type { StoredReview } from '@/lib/reports/review/stored-review';
import type { StoredClaim } from '@/lib/rules/engine/overlap';
import type { RuleCoverage } from '@/lib/rules/engine/rule-run';
import { billionths } from './columns';

const subject = () => ({
  key: text().primaryKey(),
  resourceKey: text().notNull(),
  workspaceId: text().notNull(),
  name: text().notNull(),
  owner: text(),
  team: text(),
  monthlySaving: billionths().notNull(),
});

/** SQLite reads it from an index only where a query words it alike. Damaged JSON must not stop the check for damage. */
const indexedPart = <Value>(column: string, part: string) =>
  sql<Value>`${sql.raw(`(case when json_valid(${column}) then ${column} ${part} end)`)}`;

/** As JSON. */
export const FINDING_PARTS = {
  saving: indexedPart<string>('finding', "-> 'saving'"),
  buys: indexedPart<string | null>('finding', "-> 'buys'"),
  standaloneSaving: indexedPart<string>('finding', "-> 'standaloneSaving'"),
};

export const WORKLOAD_PARTS = {
  id: indexedPart<string>('report', "->> '$.ref.id'"),
  cloud: indexedPart<WorkloadReport['cloud']>('report', "->> 'cloud'"),
};

/** Holds one row. */
export const analyses = sqliteTable('analyses', {
  finishedAt: integer().primaryKey(),
  asOf: text(),
  coveredDays: integer().notNull(),
  coverage: text({ mode: 'json' }).$type<RuleCoverage[]>().notNull(),
  /** Null in an analysis of format 2. */
  examined: text({ mode: 'json' }).$type<Examined>(),
  /** At list price, in cents. Null without usage, and in an analysis of format 2. */
  costCoverage: text({ mode: 'json' }).$type<CostCoverage>(),
});

/** Closed findings stay, with their history. Lists select with `isOpen`. */
export const findings = sqliteTable(
  'findings',
  {
    ...subject(),
    rule: text().notNull(),
    subjectKey: text().notNull(),
    workloadKey: text().notNull(),
    lever: text().$type<Finding['lever']>(),
    confidence: text().$type<Finding['confidence']>().notNull(),
    minor: integer({ mode: 'boolean' }).notNull(),
    /** As it was last seen. */
    finding: text({ mode: 'json' }).$type<StoredFinding>().notNull(),
    /** The settings that its fix would change, as they were last seen. */
    settings: text(),
    /** Null where it prices no saving, and until a store of format 2 is analysed again. */
    claim: text({ mode: 'json' }).$type<StoredClaim>(),
    state: text().$type<FindingState>().notNull(),
    decision: text().$type<Decision>(),
    assignee: text(),
    snoozedUntil: text(),
    dueOn: text(),
    link: text(),
    openedOn: text().notNull(),
    lastSeenOn: text().notNull(),
    closedOn: text(),
    unconfirmed: integer({ mode: 'boolean' }).notNull(),
  },
  (t) => [
    index('findings_by_workload').on(t.workloadKey),
    // All that lists filter, sort and add up by, in a tenth of the table's pages: see `listed`.
    index('findings_by_subject').on(
      t.subjectKey,
      ...[t.state, t.decision, t.monthlySaving, t.minor, t.key, t.rule, t.team, t.owner, t.assignee, t.lever],
      ...[t.confidence, t.name, t.resourceKey, t.workspaceId, t.workloadKey, t.snoozedUntil, t.dueOn, t.link],
      ...[t.openedOn, t.closedOn, t.unconfirmed],
      ...Object.values(FINDING_PARTS),
    ),
    index('findings_by_snooze').on(t.snoozedUntil),
  ],
);

export const workloads = sqliteTable(
  'workloads',
  {
    ...subject(),
    kind: text().notNull().default(''),
    compute: text().$type<WorkloadReport['compute']>().notNull(),
    gone: integer({ mode: 'boolean' }).notNull(),
    verdict: text(),
    /** DBUs and VMs over the window, for sorting. */
    cost: billionths().notNull(),
    report: text({ mode: 'json' }).$type<WorkloadReport>().notNull(),
  },
  (t) => [
    // As for findings.
    index('workloads_by_resource').on(
      t.resourceKey,
      ...[t.key, t.kind, t.compute, t.gone, t.verdict, t.monthlySaving, t.cost, t.name, t.owner, t.team, t.workspaceId],
      ...Object.values(WORKLOAD_PARTS),
    ),
  ],
);

export const workloadHours = sqliteTable('workload_hours', {
  key: text().primaryKey(),
  hours: text({ mode: 'json' }).$type<HourOfUse[]>().notNull(),
});

/** Each workload's bill, runs and settings over the window, so that its page need not scan raw usage. */
export const workloadOutlines = sqliteTable('workload_outlines', {
  key: text().primaryKey(),
  /** From `packOutline`. */
  outline: blob({ mode: 'buffer' }).notNull(),
});

/** The jobs of the latest analysis. The figures beside each report are for sorting, and null where unknown. */
export const jobReports = sqliteTable('job_reports', {
  resourceKey: text().primaryKey(),
  workspaceId: text().notNull(),
  name: text().notNull(),
  owner: text(),
  team: text(),
  cost: billionths(),
  costPerRun: billionths(),
  runs: integer(),
  failures: integer(),
  startUpShare: real(),
  report: text({ mode: 'json' }).$type<JobReport>().notNull(),
});

/** An issued review never changes. */
export const reviews = sqliteTable('reviews', {
  /** Its Monday. */
  week: text().primaryKey(),
  issuedAt: integer().notNull(),
  review: text({ mode: 'json' }).$type<StoredReview>().notNull(),
  /** Under the other totals. Null in a review of format 2. */
  spends: text({ mode: 'json' }).$type<Partial<Record<TotalName, ReviewSpend>>>(),
  /** The total in its messages, but to readers who have chosen their own. */
  sentAs: text().$type<TotalName>(),
});

/** Minutes of all-purpose clusters, kept from each analysis so that the trend outlasts its window. */
export const idleDays = sqliteTable('idle_days', {
  day: text().primaryKey(),
  idleMinutes: integer().notNull(),
  activeMinutes: integer().notNull(),
});

/** The `AccountRates` that the analysis learnt, so that a page about one workload need not read the whole cloud bill. */
export const accountRates = sqliteTable(
  'account_rates',
  { map: text().$type<RateMap>().notNull(), key: text().notNull(), value: text({ mode: 'json' }).notNull() },
  (t) => [primaryKey({ columns: [t.map, t.key] })],
);
