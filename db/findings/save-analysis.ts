import { fromFloat } from '@/lib/base/money';
import type { Instant } from '@/lib/base/time';
import type { Judge } from '@/lib/findings/absence';
import type { JobReport } from '@/lib/findings/analysis/job-reports';
import { verdictOf, type Analysis, type HourOfUse } from '@/lib/findings/analysis/report';
import { totalOf } from '@/lib/model/charge';
import type { RecordedWorkload } from '@/lib/workloads/estate/complete-workload';
import { saveMachineUses } from '../cost/machine-uses';
import { subjectColumns } from '../lists';
import { rowWriter } from '../prepared';
import { analyses, jobReports, workloadHours, workloadOutlines, workloads } from '../schema/analysis';
import type { Store } from '../store';
import { packOutline } from '../workloads/packed-outline';
import { followTeams } from './follow-teams';
import { heedDecisions } from './share-again';
import { trackFindings } from './track-findings';

const writeWorkload = rowWriter(workloads);

/** Holds the details of an analysis that is still running, which do not fit in memory, where no page can see them. */
export function stageDetails(store: Store): (workload: RecordedWorkload, hours: HourOfUse[]) => void {
  store.$client.exec('drop table if exists temp.staged; create temp table staged (key, hours, outline)');
  const insert = store.$client.prepare('insert into staged values (?, ?, ?)');
  return (workload, hours) => void insert.run(workload.key, JSON.stringify(hours), packOutline(workload));
}

/** Replaces the previous analysis with this one and its staged details. Call it in a transaction. */
export function saveAnalysis(store: Store, analysis: Analysis, judge: Judge | null, finishedAt: Instant): void {
  const { asOf, coveredDays, coverage, examined } = analysis;
  for (const table of [analyses, workloads, workloadHours, workloadOutlines]) store.delete(table).run();
  store.insert(analyses).values({ finishedAt, asOf, coveredDays, coverage, examined }).run();
  for (const report of analysis.workloads) {
    const { compute, gone } = report;
    const cost = fromFloat(totalOf(report.cost));
    const verdict = verdictOf(report)?.verdict ?? null;
    writeWorkload(store, { ...subjectColumns(report, 0), kind: report.ref.kind, compute, gone, verdict, cost, report });
  }
  store.$client.exec(`
    insert into workload_hours (key, hours) select key, hours from staged;
    insert into workload_outlines (key, outline) select key, outline from staged;
    drop table temp.staged`);
  saveMachineUses(store, analysis.machineUses);
  saveJobReports(store, analysis.jobs);
  trackFindings(
    store,
    asOf && judge ? { asOf, judge, found: analysis.findings, claims: analysis.claims } : null,
    finishedAt,
  );
  heedDecisions(store);
  // A team may have been renamed while the analysis ran.
  followTeams(store);
}

const writeReport = rowWriter(jobReports);

/** Replaces them all. Call it in the transaction that saves the analysis. */
export function saveJobReports(store: Store, reports: JobReport[]): void {
  store.delete(jobReports).run();
  for (const report of reports) {
    const { resourceKey, ref, owner, team, cost, costPerRun, runs, failedRuns, retriedRuns, startUpShare } = report;
    writeReport(store, {
      ...{ resourceKey, workspaceId: ref.workspaceId, name: ref.name, owner, team, runs, startUpShare, report },
      cost: cost && fromFloat(cost.dbu),
      costPerRun: costPerRun === null ? null : fromFloat(costPerRun),
      failures: failedRuns === null ? null : failedRuns + (retriedRuns ?? 0),
    });
  }
}
