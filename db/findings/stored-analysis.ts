import { sql } from 'drizzle-orm';
import { addDays, type DayRange } from '@/lib/base/time';
import type { Examined } from '@/lib/findings/analysis/examined';
import type { Analysis } from '@/lib/findings/analysis/report';
import type { Life, Status } from '@/lib/findings/life';
import type { Finding } from '@/lib/model/finding';
import { seesEverything } from '@/lib/model/viewer';
import { WINDOW_DAYS } from '@/lib/model/window';
import { byMoney, type RuleCoverage } from '@/lib/rules/engine/rule-run';
import { analyses, findings, workloads } from '../schema/analysis';
import type { Store } from '../store';
import { FINDING_WITH_LIFE, hasStatus, tracked } from './is-open';

/** Only the findings of the latest analysis have a life. */
export type StoredAnalysis = Omit<
  Analysis,
  'outcomes' | 'examined' | 'findings' | 'claims' | 'jobs' | 'machineUses'
> & {
  findings: (Finding & { life?: Life })[];
  /** Null within a scope, and in an analysis of format 2. */
  examined: Examined | null;
};

/** The whole of the latest analysis. Null before the first. */
export function readStoredAnalysis(store: Store, status: Status = 'open'): StoredAnalysis | null {
  return store.transaction(() => {
    const analysis = store.select().from(analyses).get();
    if (!analysis) return null;
    const found = store.select(FINDING_WITH_LIFE).from(findings).where(hasStatus(status)).all();
    const reports = store
      .select()
      .from(workloads)
      .orderBy(sql`rowid`)
      .all();
    return {
      ...analysis,
      examined: seesEverything(store.scope) ? analysis.examined : null,
      coverage: !seesEverything(store.scope) ? [] : analysis.coverage,
      findings: found.map((row) => tracked(store, row)).sort(byMoney),
      workloads: reports.map(({ report }) => report),
    };
  });
}

interface LastAnalysis {
  /** The days of its window that the store covers. They end on the as-of day. */
  days: DayRange;
  coveredDays: number;
  /** It counts the whole estate, so it is empty within a scope. */
  coverage: RuleCoverage[];
}

/** Null until usage has been loaded and analysed. */
export function readLastAnalysis(store: Store): LastAnalysis | null {
  const columns = { asOf: analyses.asOf, coveredDays: analyses.coveredDays, coverage: analyses.coverage };
  const { asOf, coveredDays = WINDOW_DAYS, coverage = [] } = store.select(columns).from(analyses).get() ?? {};
  if (!asOf) return null;
  const days = { from: addDays(asOf, 1 - Math.max(1, coveredDays)), to: asOf };
  return { days, coveredDays, coverage: !seesEverything(store.scope) ? [] : coverage };
}

/** An earlier release made it, so it lacks what this one judges. */
export function isAnalysisOutdated(store: Store): boolean {
  return store.select({ examined: analyses.examined }).from(analyses).get()?.examined === null;
}
