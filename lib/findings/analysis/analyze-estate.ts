import { sum } from '@/lib/base/collections';
import type { MinuteRows } from '@/lib/model/minutes';
import { subjectOf } from '@/lib/model/subject';
import { isClassic, type ClassicOutline, type ClassicWorkload } from '@/lib/model/workload';
import { RULES } from '@/lib/rules';
import type { Estate } from '@/lib/rules/engine/rule';
import { RuleRun } from '@/lib/rules/engine/rule-run';
import { limitsOf, type ThresholdSettings } from '@/lib/rules/engine/thresholds';
import { warehouseSize } from '@/lib/rules/warehouse-size';
import { riskFor, type RiskSetting } from '@/lib/sizing/risk';
import type { Sizing } from '@/lib/sizing/sizing';
import { studyWorkload, type Declined, type Study } from '@/lib/sizing/study';
import type { StartedTuning } from '@/lib/sizing/trials/heed-trials';
import { sizeWarehouse } from '@/lib/sizing/warehouse/size-warehouse';
import type { WarehouseSizing } from '@/lib/sizing/warehouse/warehouse-sizing';
import { vmTermsOf, windowCost } from '@/lib/workloads/classic/billed-cost';
import { hoursUp } from '@/lib/workloads/classic/uptime';
import { withQueriesOf, type Activity } from '@/lib/workloads/estate/activity';
import { completeWorkload, type RecordedWorkload } from '@/lib/workloads/estate/complete-workload';
import { MachineUses } from '@/lib/workloads/estate/machine-use';
import { readTimeline } from '@/lib/workloads/estate/timelines';
import type { Workload } from '@/lib/workloads/kinds';
import { adviseSize, sizingLimitsOf } from './advise-size';
import { examinedBy } from './examined';
import { hoursOfUse } from './hours-of-use';
import { jobReports, jobUsesOf, type JobUse } from './job-reports';
import type { Analysis, HourOfUse, WorkloadReport } from './report';

interface AnalysisInput {
  estate: Estate;
  thresholds: ThresholdSettings;
  risks: RiskSetting;
  /** By workload key. */
  tunings?: Map<string, StartedTuning>;
  minutesOf(outline: ClassicOutline): MinuteRows;
}

/** Sizes every workload and runs every rule. `onWorkload` gets what is too large to keep for all of them. */
export function analyzeEstate(
  { estate, thresholds, risks, tunings, minutesOf }: AnalysisInput,
  onWorkload?: (workload: RecordedWorkload, hours: HourOfUse[], activity?: Activity) => void,
): Analysis {
  const { window, catalog } = estate;
  const run = new RuleRun(RULES, estate, thresholds);
  const machineUses = new MachineUses();
  const jobUses: JobUse[] = [];
  const limits = sizingLimitsOf(thresholds);
  const size = (workload: Workload & ClassicWorkload, study: Study | Declined): Sizing => {
    const own = { risk: riskFor(risks, workload.key), started: tunings?.get(workload.key) };
    const applications = estate.activity?.sparkApplications(workload) ?? [];
    const events = estate.activity?.clusterEvents(workload) ?? [];
    return adviseSize(workload, { window, catalog, applications, events, ...limits, ...own }, study);
  };
  const workloads = estate.workloads.map((outline) => {
    const job = estate.jobs.get(outline.resourceKey);
    const timeline = job && readTimeline(job);
    const recorded = { ...outline, ...estate.readHistory(outline, timeline) };
    const workload = completeWorkload(recorded, minutesOf, estate);
    const study = isClassic(workload) && !workload.gone ? studyWorkload(workload, estate) : null;
    const sizing = study && isClassic(workload) ? size(workload, study) : null;
    const activity =
      estate.activity && workload.kind === 'warehouse' ? withQueriesOf(workload.ref, estate.activity) : estate.activity;
    const warehouseSizing = adviseWarehouseSize(workload, { ...estate, activity }, thresholds);
    run.check(workload, sizing, study, warehouseSizing, timeline?.tasks, activity);
    machineUses.add(workload);
    for (const use of jobUsesOf(workload, estate, timeline)) jobUses.push(use);
    const hours = isClassic(workload) ? hoursOfUse(hoursUp(workload), workload.minutes, catalog) : [];
    onWorkload?.(recorded, hours, activity);
    return { ...reportOf(workload, hours, sizing), ...(warehouseSizing && { warehouseSizing }) };
  });
  const results = run.finish();
  const examined = examinedBy({ workloads, outcomes: results.outcomes });
  for (const report of workloads) {
    const own = examined[report.resourceKey];
    if (own?.share === 0 && own.otherwise !== 'ended') report.unjudged = own.needs;
  }
  const jobs = jobReports(jobUses, estate.jobs);
  return {
    asOf: window.asOf,
    coveredDays: window.coveredDays,
    workloads,
    examined,
    jobs,
    machineUses: machineUses.finish(),
    ...results,
  };
}

/** Null for anything but a SQL warehouse that still exists. */
export function adviseWarehouseSize(
  workload: Workload,
  estate: Estate,
  thresholds: ThresholdSettings,
): WarehouseSizing | null {
  if (workload.kind !== 'warehouse' || workload.gone) return null;
  return sizeWarehouse(workload, estate, limitsOf(warehouseSize, thresholds));
}

function reportOf(workload: Workload, hours: HourOfUse[], sizing: Sizing | null): WorkloadReport {
  const { compute, gone, cloud, photon, tags } = workload;
  const classic = isClassic(workload) ? workload : null;
  return {
    ...subjectOf(workload),
    ...{ compute, gone, cloud, photon, tags, sizing },
    submitted: workload.kind === 'job' && workload.submitted,
    jobCluster: classic?.jobCluster ?? null,
    config: classic?.config ?? null,
    dbus: sum([...workload.bill, ...workload.aside], (line) => line.dbus),
    cost: windowCost(workload),
    vmTerms: vmTermsOf(workload) ?? undefined,
    upHours: classic && sum(hours, (hour) => hour.activeMinutes + hour.idleMinutes + hour.unknownMinutes) / 60,
    idleHours: classic?.minutes.length ? sum(hours, (hour) => hour.idleMinutes) / 60 : null,
  };
}
