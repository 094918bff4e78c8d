// Which part of a warehouse's bill its queries answer for.
import { sum } from '@/lib/base/collections';
import { HOUR, type Instant } from '@/lib/base/time';
import type { QueryHourRecord } from '@/lib/model/query-records';
import type { Window } from '@/lib/model/window';
import { autoStopOf, billedHours, linesIn, type BilledWarehouse } from './auto-stop';
import { knownTime } from './known-time';
import { withRunningTime, type RunningHour } from './running-time';
import { common, lengthOf, type WarehouseUse } from './spells';

/** Databricks' charge for an hour, or for a part of it. */
export interface HourCost {
  start: Instant;
  cost: number;
}

/** The billed hours of the days with query history. */
export function runningHours(
  workload: BilledWarehouse,
  use: WarehouseUse,
  hours: QueryHourRecord[],
  window: Window,
): RunningHour[] {
  const known = common([window], knownTime(workload, use));
  return withRunningTime(billedHours(workload, use, known, autoStopOf(workload.warehouse) ?? Infinity), hours);
}

/** Each of those hours, less its idle time. Clusters beyond the fewest were there for the queries. */
export function workedHours(workload: BilledWarehouse, use: WarehouseUse, running: RunningHour[]): HourCost[] {
  const { minClusters, maxClusters } = workload.warehouse ?? {};
  const scales = !minClusters || maxClusters !== minClusters;
  return running.map((hour) => {
    // Without events, a fixed warehouse's DBUs tell its running time better than today's auto-stop does.
    const byBill = scales || use.events.length > 0 ? 0 : (hour.dbus / (hour.restingDbus ?? Infinity)) * HOUR;
    const upMs = Math.min(hour.end - hour.start, Math.max(lengthOf(hour.up), byBill));
    const idleHours = (upMs - hour.runningMs) / HOUR;
    return { start: hour.start, cost: hour.cost.dbu * Math.max(0, 1 - idleHours * hour.idleFactor) };
  });
}

export function costWithoutHistory(workload: BilledWarehouse, use: WarehouseUse): number {
  const known = new Set(linesIn(workload.bill, ...knownTime(workload, use)));
  return sum(workload.bill, (line) => (known.has(line) ? 0 : line.cost));
}
