import { valuesOf } from '@/lib/base/columns';
import { quantile } from '@/lib/base/statistics';
import { DAY, MINUTE } from '@/lib/base/time';
import type { RateBasis } from '@/lib/cost/nodes/vm-pricing';
import { addCosts, scaleCost, type Cost } from '@/lib/model/charge';
import { placeIn, type MinuteRows, type Minutes } from '@/lib/model/minutes';
import { ownWindow, type Window } from '@/lib/model/window';
import { isClassic, type ClassicOutline, type WorkloadHistory } from '@/lib/model/workload';
import { billedCost } from '../classic/billed-cost';
import { configAt } from '../classic/config';
import { minutesIn, minutesSince, rowsOfRole, sumRows } from '../classic/minute-nodes';
import { minutesTouched, spreadSamples, toMinutes } from '../classic/minutes';
import { shareUnderPresentTimeout } from '../classic/present-cost';
import { ratesOf } from '../classic/rates';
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
  minutesOf: (outline: ClassicOutline) => MinuteRows,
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
  const typed = withConfiguredTypes(minutesOf(recorded), recorded);
  const minutes = toMinutes(spreadSamples(typed), recorded.tasks, recorded.compute === 'job');
  const streaming = declared || looksLikeStream(minutes, recorded);
  const measured = { ...recorded, minutes, streaming, rates: ratesOf(recorded, minutes, basis) };
  const workload = { ...measured, monthlyCost: monthly(billedCost(measured)) };
  return { ...workload, monthlyCost: scaleCost(workload.monthlyCost, shareUnderPresentTimeout(workload, window)) };
}

function withConfiguredTypes(rows: MinuteRows, { configHistory }: WorkloadHistory): MinuteRows {
  const none = rows.nodeTypes.indexOf('');
  if (none < 0) return rows;
  const nodeTypes = [...rows.nodeTypes];
  const nodeType = rows.nodeType.map((type, row) => {
    if (type !== none) return type;
    const config = configAt(configHistory, rows.minute[row] as number);
    return placeIn(nodeTypes, (rows.driver[row] ? config?.driverNodeType : null) ?? config?.workerNodeType ?? '');
  });
  return { ...rows, nodeTypes, nodeType };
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
function looksLikeStream(minutes: Minutes, { tasks }: WorkloadHistory): boolean {
  const least = (STREAM_BUSY_SHARE * STREAM_LENGTH) / MINUTE;
  if (minutes.length < least) return false;
  const since = (minutes.time.at(-1) as number) - STREAM_LENGTH;
  const recent = minutesIn(minutesSince(minutes, since + 1), 'active');
  const [{ nodes, cpuAvg }, all, last] = [minutes.rows, rowsOfRole(recent, 'all'), minutes.cluster.at(-1)];
  const loadOf = (row: number): number => (nodes[row] as number) * (cpuAvg[row] || 0);
  const load = valuesOf(recent.length, (at) => (recent.cluster[at] === last ? sumRows(all, at, loadOf) : NaN));
  if (load.length < least || minutesTouched(tasks.filter((task) => task.end > since)).size > load.length / 2)
    return false;
  return (quantile(load, 0.98) ?? 0) <= STREAM_SWING * (quantile(load, 0.1) ?? 0);
}
