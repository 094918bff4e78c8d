import { deflateSync } from 'node:zlib';
import { notInArray } from 'drizzle-orm';
import type { Analysis, HourOfUse } from '@/lib/analysis/report';
import type { Judge } from '@/lib/findings/absence';
import { fromFloat } from '@/lib/money/billionths';
import type { Instant } from '@/lib/time/day';
import { totalOf, type WorkloadOutline } from '@/lib/workloads/workload';
import { recountSavings } from '../findings/act-on-finding';
import { trackFindings } from '../findings/track-findings';
import { saveJobReports } from '../job-reports/save-job-reports';
import { rowWriter } from '../prepared';
import { analyses, workloadHours, workloadOutlines, workloads } from '../schema/analysis';
import { inTransaction, type Store } from '../store';
import { subjectColumns } from './subject-columns';

const writeWorkload = rowWriter(workloads);
const writeHours = rowWriter(workloadHours);
const writeOutline = rowWriter(workloadOutlines);

/** Saved while the analysis runs, since the details of all workloads do not fit in memory together. */
export function saveWorkloadDetails(store: Store, outline: WorkloadOutline, hours: HourOfUse[]): void {
  const { key } = outline;
  const packed = deflateSync(JSON.stringify(outline), { level: 1 });
  inTransaction(store, () => {
    writeHours(store, { key, hours });
    writeOutline(store, { key, outline: packed });
  });
}

/** Replaces the previous analysis in one transaction, so that pages see one or the other. */
export function saveAnalysis(store: Store, analysis: Analysis, judge: Judge | null, finishedAt: Instant): void {
  const { asOf, coveredDays, coverage } = analysis;
  inTransaction(store, () => {
    for (const table of [analyses, workloads]) store.delete(table).run();
    store.insert(analyses).values({ finishedAt, asOf, coveredDays, coverage }).run();
    for (const report of analysis.workloads) {
      const { compute, gone, sizing } = report;
      const cost = fromFloat(totalOf(report.cost));
      const verdict = sizing?.verdict ?? null;
      writeWorkload(store, { ...subjectColumns(report, 0), compute, gone, verdict, cost, report });
    }
    saveJobReports(store, analysis.jobs);
    trackFindings(store, asOf && judge ? { asOf, judge, found: analysis.findings } : null, finishedAt);
    recountSavings(store);
    for (const table of [workloadHours, workloadOutlines]) {
      store
        .delete(table)
        .where(notInArray(table.key, store.select({ key: workloads.key }).from(workloads)))
        .run();
    }
  });
}
