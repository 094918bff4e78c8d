import { asc, count, desc, isNull, sql } from 'drizzle-orm';
import type { JobReport } from '@/lib/findings/analysis/job-reports';
import { matchSubject, type Ordering, type Paging, type SubjectFilter } from '../lists';
import { jobReports } from '../schema/analysis';
import type { Store } from '../store';
import { partOfBilled, partOfCost, readOwnParts } from '../workloads/own-period';

export const JOB_ORDERS = ['cost', 'per-run', 'runs', 'failures', 'start-up', 'name'] as const;

const COLUMN_OF_ORDER = {
  cost: jobReports.cost,
  'per-run': jobReports.costPerRun,
  runs: jobReports.runs,
  failures: jobReports.failures,
  'start-up': jobReports.startUpShare,
  name: sql`lower(${jobReports.name})`,
};

export interface JobQuery extends SubjectFilter {
  ordering: Ordering<(typeof JOB_ORDERS)[number]>;
}

/** What is unknown comes last, whichever way the list is sorted. */
export function listJobs(
  store: Store,
  query: JobQuery,
  { limit, offset }: Paging,
): { rows: JobReport[]; total: number } {
  const match = matchSubject(store, jobReports, query);
  const column = COLUMN_OF_ORDER[query.ordering.by];
  const rows = store
    .select({ report: jobReports.report })
    .from(jobReports)
    .where(match)
    .orderBy(
      isNull(column),
      (query.ordering.descending ? desc : asc)(column),
      desc(jobReports.cost),
      jobReports.resourceKey,
    )
    .limit(limit)
    .offset(offset)
    .all();
  const parts = readOwnParts(
    store,
    rows.map(({ report }) => report.resourceKey),
  );
  return {
    rows: rows.map(({ report }) => {
      const part = parts.get(report.resourceKey);
      return part && report.cost
        ? { ...report, cost: partOfCost(report.cost, part), vmBilled: partOfBilled(report, part) }
        : report;
    }),
    total: store.select({ total: count() }).from(jobReports).where(match).get()?.total ?? 0,
  };
}
