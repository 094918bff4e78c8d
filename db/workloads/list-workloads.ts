import { and, asc, count, desc, eq, inArray, sql, type SQL } from 'drizzle-orm';
import { toAmount } from '@/lib/base/money';
import type { WorkloadReport } from '@/lib/findings/analysis/report';
import type { Verdict } from '@/lib/sizing/sizing';
import { listed, matchSubject, type Ordering, type Paging, type SubjectFilter } from '../lists';
import { jobReports, workloads } from '../schema/analysis';
import { exactly } from '../schema/columns';
import { holdsWords } from '../search-functions';
import type { Store } from '../store';
import { inOwnPeriod, readOwnParts } from './own-period';

export const WORKLOAD_ORDERS = ['saving', 'cost', 'name'] as const;

const COLUMN_OF_ORDER = { saving: workloads.monthlySaving, cost: workloads.cost, name: sql`lower(${workloads.name})` };

export interface WorkloadQuery extends SubjectFilter {
  computes?: WorkloadReport['compute'][];
  kind?: WorkloadReport['ref']['kind'];
  verdict?: Verdict;
  gone?: boolean;
  ordering: Ordering<(typeof WORKLOAD_ORDERS)[number]>;
}

export interface ListedWorkload extends WorkloadReport {
  /** Of all its fixes together. */
  monthlySaving: number;
}

/** A job on an all-purpose cluster is no workload, so its name finds that cluster. */
function runsJobNamed(search: string): SQL {
  return sql`${workloads.key} in (select ${jobReports.report} ->> '$.computeKey' from ${jobReports} where ${holdsWords(search, [jobReports.name])})`;
}

export function listWorkloads(
  store: Store,
  query: WorkloadQuery,
  { limit, offset }: Paging,
): { rows: ListedWorkload[]; total: number } {
  const { computes, verdict, gone, ordering } = query;
  const match = and(
    matchSubject(store, workloads, query, { found: runsJobNamed }),
    computes && inArray(workloads.compute, computes),
    query.kind ? eq(workloads.kind, query.kind) : undefined,
    verdict && eq(workloads.verdict, verdict),
    gone === undefined ? undefined : eq(workloads.gone, gone),
  );
  const order = [(ordering.descending ? desc : asc)(COLUMN_OF_ORDER[ordering.by]), desc(workloads.cost), workloads.key];
  const rows = store
    .select({ report: workloads.report, saving: exactly(workloads.monthlySaving) })
    .from(workloads)
    .where(listed(workloads, match, { order, limit, offset }))
    .orderBy(...order)
    .all();
  const parts = readOwnParts(
    store,
    rows.map(({ report }) => report.key),
  );
  return {
    rows: rows.map(({ report, saving }) => ({ ...inOwnPeriod(report, parts), monthlySaving: toAmount(saving) })),
    total: store.select({ total: count() }).from(workloads).where(match).get()?.total ?? 0,
  };
}

/** Those of which the latest analysis has any. */
export function readWorkloadKinds(store: Store): string[] {
  return store
    .selectDistinct({ kind: workloads.kind })
    .from(workloads)
    .all()
    .map(({ kind }) => kind);
}
