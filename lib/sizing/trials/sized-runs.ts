import { groupBy, maximum, sum } from '@/lib/base/collections';
import { quantile } from '@/lib/base/statistics';
import { MINUTE, type Instant, type Period } from '@/lib/base/time';
import type { BillLine } from '@/lib/model/charge';
import type { Shape } from '@/lib/model/shape';
import type { SparkApplication } from '@/lib/model/spark-records';
import type { ClassicWorkload } from '@/lib/model/workload';
import { billedCost, nodeHoursOf } from '@/lib/workloads/classic/billed-cost';
import { NO_MINUTES } from '@/lib/workloads/classic/minutes';
import { hourlyPaid } from '@/lib/workloads/classic/spot-price';
import { hasFailed } from '@/lib/workloads/job/runs';
import { currentShape } from '../current-shape';

/** A finished run of one of a job's clusters, with the size that it ran on. */
export interface SizedRun {
  start: Instant;
  shape: Shape;
  minutes: number;
  failed: boolean;
  /** DBUs and VMs, at today's prices. */
  cost: number;
  /** From its event log. */
  inputBytes?: number;
}

/** A cancelled run that had taken this many times as long as a usual one was most likely cancelled for that. */
const GIVEN_UP = 2;

/** Oldest first. One that was cancelled early, or whose bill the window cuts off, tells nothing of its size. */
export function sizedRuns(
  workload: ClassicWorkload,
  window: Period,
  applications: SparkApplication[] = [],
): SizedRun[] {
  const { tasks, rates, ref } = workload;
  const runOfCluster = new Map(tasks.flatMap((task) => task.computeIds.map((id) => [id, task.jobRunId] as const)));
  const linesByRun = groupBy(workload.bill, (line) => line.jobRunId ?? runOfCluster.get(line.clusterId ?? ''));
  const tasksByRun = groupBy(tasks, (task) => task.jobRunId);
  const whole = applications.filter(({ cutOff, missingParts }) => !cutOff && missingParts.length === 0);
  const logsByCluster = groupBy(whole, ({ clusterId }) => clusterId);
  const configs = new Map(workload.configHistory.map((config) => [config.clusterId, config]));
  const usual = quantile(
    workload.runs.flatMap(({ result, minutes }) => (result === 'SUCCEEDED' ? minutes : [])),
    0.5,
  );
  const onDemand = { ...workload, rates: { ...rates, spotShareOf: () => 0 } };
  return workload.runs.flatMap((run) => {
    const lines = linesByRun.get(run.runId);
    const ended =
      run.result === 'SUCCEEDED' ||
      hasFailed(run) ||
      (run.result !== null && run.minutes > GIVEN_UP * (usual ?? Infinity));
    // Photon changes the run time more than most sizes do.
    if (!lines || !ended || run.start < window.start || run.end > window.end || lines[0].photon !== workload.photon)
      return [];
    // Of a job with several clusters, only the tasks on this one are its work.
    const own = ref.clusterKey === undefined ? undefined : tasksByRun.get(run.runId);
    const minutes = own ? ((maximum(own.map(({ end }) => end)) ?? 0) - own[0].start) / MINUTE : run.minutes;
    const config = configs.get(lines[0].clusterId ?? '');
    const shape = (config && currentShape({ config, minutes: NO_MINUTES })) ?? shapeOnBill(workload, lines, minutes);
    if (!shape || minutes <= 0) return [];
    const { dbu, vm } = billedCost(onDemand, lines);
    // An earlier run is priced under today's use of spot, so that only its size tells it from a later one.
    const spotShare = hourlyPaid(workload, shape).vm / hourlyPaid({ rates, config: null }, shape).vm || 1;
    const cost = (rates.dbuPrice === null ? dbu : sum(lines, ({ dbus }) => dbus) * rates.dbuPrice) + vm * spotShare;
    const inputBytes = sum(logsByCluster.get(lines[0].clusterId ?? '') ?? [], (log) => log.inputBytes);
    const failed = (own ?? [run]).some(hasFailed) || run.attempts.some(hasFailed);
    return { start: run.start, shape, minutes, failed, cost, ...(inputBytes ? { inputBytes } : {}) };
  });
}

/** Without its cluster's row: from the node hours that its DBUs stand for. */
function shapeOnBill(workload: ClassicWorkload, lines: BillLine[], minutes: number): Shape | null {
  const byType = groupBy(
    lines.flatMap((line) => (line.nodeType ? nodeHoursOf(workload, line) : [])),
    ({ nodeType }) => nodeType,
  );
  const [workers, driver, third] = [...byType]
    .map(([type, own]) => ({ type, hours: sum(own, ({ nodes }) => nodes) }))
    .sort((a, b) => b.hours - a.hours);
  if (!workers || third) return null;
  // A driver of its own type is up for just as long as the cluster is billed.
  const count = Math.round(driver ? workers.hours / driver.hours : Math.max(0, (60 * workers.hours) / minutes - 1));
  return {
    driverNodeType: (driver ?? workers).type,
    workerNodeType: workers.type,
    minWorkers: count,
    maxWorkers: count,
  };
}
