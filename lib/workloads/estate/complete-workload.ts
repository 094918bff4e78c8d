import { sum } from '@/lib/base/collections';
import { quantile } from '@/lib/base/statistics';
import { DAY, MINUTE } from '@/lib/base/time';
import type { RateBasis } from '@/lib/cost/nodes/vm-pricing';
import { addCosts, scaleCost, type Cost } from '@/lib/model/charge';
import type { ClusterMinuteRecord } from '@/lib/model/records';
import { ownWindow, type Window } from '@/lib/model/window';
import { isClassic, type ClassicOutline, type Minute, type WorkloadHistory } from '@/lib/model/workload';
import { billedCost } from '../classic/billed-cost';
import { minutesTouched, nodeGroupsOf, spreadSamples, toMinutes } from '../classic/minutes';
import { shareUnderPresentTimeout } from '../classic/present-cost';
import { ratesOf } from '../classic/rates';
import { versionAt } from '../descriptor/directory';
import { findKind, type Workload, type WorkloadOutline } from '../kinds';
import { warehouseVmPricing } from '../warehouse/vm-prices';

/** Batch work that runs this long without a break is rare. */
const STREAM_LENGTH = 2 * DAY;
const STREAM_BUSY_SHARE = 0.95;
/** A stream's busy minutes use at most this many times the CPU of its quiet ones. */
const STREAM_SWING = 2.5;

/** A workload before its metrics are read. */
export type RecordedWorkload = WorkloadOutline & WorkloadHistory;

/** Adds the metrics of its clusters, and what follows from them. */
export function completeWorkload(
  recorded: RecordedWorkload,
  minutesOf: (outline: ClassicOutline) => ClusterMinuteRecord[],
  basis: RateBasis & { window: Window },
): Workload {
  const window = ownWindow(basis.window, recorded);
  const monthly = (billed: Cost) =>
    addCosts([scaleCost(billed, window.toMonthly), { dbu: 0, vm: recorded.monthlyCloudCost ?? 0 }]);
  const declared = isDeclaredStream(recorded);
  if (!isClassic(recorded)) {
    const priced = recorded.kind === 'warehouse' ? { ...recorded, ...warehouseVmPricing(recorded, basis) } : recorded;
    return { ...priced, streaming: declared, monthlyCost: monthly(billedCost(priced)) };
  }
  const typed = minutesOf(recorded).map((record) => (record.nodeType ? record : withConfiguredType(record, recorded)));
  const minutes = toMinutes(spreadSamples(typed), recorded.tasks, recorded.compute === 'job');
  const streaming = declared || looksLikeStream(minutes, recorded);
  const measured = { ...recorded, minutes, streaming, rates: ratesOf(recorded, minutes, basis) };
  const workload = { ...measured, monthlyCost: monthly(billedCost(measured)) };
  return { ...workload, monthlyCost: scaleCost(workload.monthlyCost, shareUnderPresentTimeout(workload, window)) };
}

function withConfiguredType(record: ClusterMinuteRecord, { configHistory }: ClassicOutline): ClusterMinuteRecord {
  const config = versionAt(configHistory, record.minute);
  return { ...record, nodeType: (record.driver ? config?.driverNodeType : null) ?? config?.workerNodeType ?? '' };
}

function isDeclaredStream(workload: RecordedWorkload): boolean {
  const { kind, runs, tasks } = workload;
  return (
    findKind(kind)?.runsContinuously?.(workload) ||
    runs.at(-1)?.triggerType === 'CONTINUOUS' ||
    [...runs, ...tasks].some(({ start, end }) => end - start >= STREAM_LENGTH)
  );
}

/** One cluster that has been evenly busy for its last two days, and not with a string of short tasks. */
function looksLikeStream(minutes: Minute[], { tasks }: WorkloadHistory): boolean {
  const last = minutes.at(-1);
  if (!last) return false;
  const scheduled = minutesTouched(tasks.filter((task) => task.end > last.time - STREAM_LENGTH));
  const busy = minutes.filter(
    ({ time, clusterId, state }) =>
      time > last.time - STREAM_LENGTH && clusterId === last.clusterId && state === 'active',
  );
  if (busy.length < (STREAM_BUSY_SHARE * STREAM_LENGTH) / MINUTE || scheduled.size > busy.length / 2) return false;
  const load = busy.map((minute) => sum(nodeGroupsOf(minute), (group) => group.nodes * (group.cpuAvg ?? 0)));
  return (quantile(load, 0.98) ?? 0) <= STREAM_SWING * (quantile(load, 0.1) ?? 0);
}
