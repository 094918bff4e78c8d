import { refreshCloudDays } from '@/db/cost/cloud-days';
import { saveIdleVmDays } from '@/db/cost/idle-vm-days';
import { refreshRollups } from '@/db/cost/refresh-rollups';
import { refreshSums } from '@/db/cost/refresh-sums';
import { readSummaryNotice } from '@/db/cost/summarized-days';
import { readCurrency } from '@/db/cost/usage-span';
import { wakeSnoozed } from '@/db/findings/act-on-finding';
import { saveCostCoverage } from '@/db/findings/cost-coverage';
import { listFindings } from '@/db/findings/list-findings';
import { proveFixes } from '@/db/findings/prove-fixes';
import { retractFixes, saveNoticedChanges } from '@/db/findings/record-fixes';
import { saveAnalysis, stageDetails } from '@/db/findings/save-analysis';
import { readStoredAnalysis, type StoredAnalysis } from '@/db/findings/stored-analysis';
import { readDirectory } from '@/db/ingest/directory';
import { areRowsChecked, removeImplausibleRows } from '@/db/ingest/implausible-rows';
import { missPrunedDays } from '@/db/ingest/pruned-days';
import { readUnreadNotice, settleUnreadHistory } from '@/db/ingest/unread-history';
import { addIdleHours, saveIdleDays, type IdleDays } from '@/db/reports/review/idle-days';
import { tryLock } from '@/db/runs';
import { readSetting } from '@/db/settings';
import { inTransaction } from '@/db/store';
import { saveAccountRates } from '@/db/workloads/account-catalog';
import { withBilledVms } from '@/db/workloads/billed-vms';
import { readEstate, type StoredEstate } from '@/db/workloads/estate';
import { readStartedTunings, rememberTrialRuns } from '@/db/workloads/tunings';
import { stageWarehouseSummaries } from '@/db/workloads/warehouse-summaries';
import { readStrayDays, readWindow } from '@/db/workloads/window';
import { minutesReader } from '@/db/workloads/workload-minutes';
import { UserError } from '@/lib/base/errors';
import { formatCount, formatDay, formatRoughMoney } from '@/lib/base/format';
import { dayOf, type Day } from '@/lib/base/time';
import { absenceJudge } from '@/lib/findings/absence';
import { analyzeEstate } from '@/lib/findings/analysis/analyze-estate';
import type { Analysis, HourOfUse } from '@/lib/findings/analysis/report';
import type { Status } from '@/lib/findings/life';
import { noticeChanges, type SettingChange } from '@/lib/findings/notice-changes';
import { subjectOf, type Subject } from '@/lib/model/subject';
import type { Window } from '@/lib/model/window';
import { RULE_THRESHOLDS } from '@/lib/rules/engine/thresholds';
import { SIZING_RISK } from '@/lib/sizing/risk';
import type { Activity } from '@/lib/workloads/estate/activity';
import type { RecordedWorkload } from '@/lib/workloads/estate/complete-workload';
import type { JobContext } from './run-job';

const NOTHING: Analysis = {
  asOf: null,
  coveredDays: 0,
  findings: [],
  claims: new Map(),
  workloads: [],
  jobs: [],
  machineUses: new Map(),
  coverage: [],
  outcomes: [],
  examined: {},
};

/** Brings rollups, findings and sizing up to date with the source rows. Call it under the data lock. */
export function analyze(context: JobContext, asOf?: Day): string {
  const { store, clock, report } = context;
  for (const notice of removeImplausibleRows(store, clock())) report.notice(notice);
  refreshRollups(store, (done, total) => report.progress('Adding up cost', done, total), report.notice);
  settleUnreadHistory(store);
  for (const day of readStrayDays(store))
    report.notice(
      `The one usage row of ${formatDay(day)} lies far from all others. It counts as cost, but is not analysed.`,
    );
  const idleDays: IdleDays = new Map();
  const stage = stageDetails(store);
  const summaries = stageWarehouseSummaries(store);
  const directory = readDirectory(store);
  const noticed = new Map<Subject, SettingChange[]>();
  const { analysis, estate } = runAnalysis(context, asOf, (workload, hours, window, activity) => {
    const changes = noticeChanges(workload, directory, window);
    if (changes.length > 0) noticed.set(subjectOf(workload), changes);
    stage(workload, hours);
    if (activity) summaries.add(workload, { activity, window });
    if (workload.compute === 'all-purpose') addIdleHours(idleDays, hours);
  });
  // In one transaction, so that pages see the previous analysis or this one, and never a part of each.
  inTransaction(store, () => {
    saveAnalysis(store, analysis, estate && absenceJudge(estate, analysis), clock());
    saveAccountRates(store, estate?.catalog.account);
    summaries.save();
    saveIdleVmDays(store, estate?.workloads ?? [], estate?.window ?? null);
    // An analysis of an earlier day does not mean that the later ones are gone.
    if (asOf === undefined) retractFixes(store, analysis.asOf);
    if (!estate) return;
    saveNoticedChanges(store, noticed, estate.window);
    saveCostCoverage(store);
    saveIdleDays(store, idleDays, estate.window);
    rememberTrialRuns(store);
    wakeSnoozed(store, clock());
    proveFixes(store, estate.window.asOf);
  });
  // The analysis has told who pays for each pool's idle VMs.
  refreshCloudDays(store);
  refreshSums(store);
  if (analysis.asOf === null) return 'There is no usage to analyse yet.';
  const open = listFindings(store, {}, { limit: 0, offset: 0 });
  const worth = ` worth ${formatRoughMoney(open.monthlySaving, readCurrency(store))} a month`;
  const found = `${formatCount(open.total, 'finding')}${open.monthlySaving > 0 ? worth : ''}`;
  return `${found}, from ${formatCount(analysis.workloads.length, 'workload')} analysed, as of ${formatDay(analysis.asOf)}.`;
}

/** The stored analysis of an earlier release may rest on a row that cannot be true. A job that is running sees to it. */
export function mendStoredAnalysis(context: JobContext): void {
  const release = !areRowsChecked(context.store) && tryLock(context.store, 'data');
  if (!release) return;
  try {
    const notices = removeImplausibleRows(context.store, context.clock());
    for (const notice of notices) context.report.notice(notice);
    if (notices.length > 0) analyze(context);
  } finally {
    release();
  }
}

/** The latest analysis, or that of another day, which is worked out now and not stored. */
export function analysisAsOf(context: JobContext, asOf?: Day, status?: Status): StoredAnalysis {
  wakeSnoozed(context.store, context.clock());
  const stored = readStoredAnalysis(context.store, status);
  if (stored && (asOf === undefined || asOf === stored.asOf)) return stored;
  return runAnalysis(context, asOf).analysis;
}

/** Without `keep`, it writes nothing. */
function runAnalysis(
  { store, clock, report }: JobContext,
  asOf: Day | undefined,
  keep?: (workload: RecordedWorkload, hours: HourOfUse[], window: Window, activity?: Activity) => void,
): { analysis: Analysis; estate: StoredEstate | null } {
  const window = readWindow(store, clock(), asOf);
  if (!window) return { analysis: { ...NOTHING, asOf: asOf ?? null }, estate: null };
  const range = { from: dayOf(window.start), to: window.asOf };
  const pruned = missPrunedDays(store, range, `Findings and sizing as of ${formatDay(window.asOf)} need`);
  if (pruned && asOf) throw new UserError(pruned);
  if (pruned) report.notice(pruned);
  const unread = asOf && readUnreadNotice(store, range.from);
  if (unread) throw new UserError(`${unread} Choose a later day until then.`);
  const summarized = asOf && readSummaryNotice(store, range);
  if (summarized) report.notice(summarized);
  const estate = readEstate(store, window);
  let done = 0;
  const analysis = analyzeEstate(
    {
      estate,
      thresholds: readSetting(store, RULE_THRESHOLDS),
      risks: readSetting(store, SIZING_RISK),
      tunings: readStartedTunings(store),
      minutesOf: minutesReader(store, window),
    },
    (workload, hours, activity) => {
      keep?.(workload, hours, window, activity);
      report.progress('Analysing workloads', (done += 1), estate.workloads.length);
    },
  );
  return { analysis: withBilledVms(store, analysis, window), estate };
}
