import { sum } from '@/lib/base/collections';
import { dayOf, HOUR, periodOf, type DayRange, type Instant } from '@/lib/base/time';
import type { ClusterRecord, WarehouseRecord } from '@/lib/model/records';
import type { WorkloadHistory } from '@/lib/model/workload';
import type { SettingEdit, WeekOfUse } from './rise';

type Settings<Version> = Record<string, (version: Version) => string | number | null>;

export const CLUSTER_SETTINGS: Settings<ClusterRecord> = {
  'The number of workers': ({ workerCount, minWorkers, maxWorkers }) =>
    maxWorkers === null ? workerCount : `${minWorkers ?? 0}–${maxWorkers}`,
  'The worker type': ({ workerNodeType }) => workerNodeType,
  'The driver type': ({ driverNodeType }) => driverNodeType,
  'The runtime': ({ runtime }) => runtime,
  'Auto-termination': ({ autoTerminationKnown, autoTerminationMinutes }) =>
    autoTerminationKnown ? timeout(autoTerminationMinutes ?? 0) : null,
  'The choice of spot or on-demand': ({ availability }) => availability,
};

export const WAREHOUSE_SETTINGS: Settings<WarehouseRecord> = {
  'The size': ({ size }) => size,
  'The type': ({ type }) => type,
  'The least number of clusters': ({ minClusters }) => minClusters,
  'The most clusters': ({ maxClusters }) => maxClusters,
  'Auto-stop': ({ autoStopMinutes }) => (autoStopMinutes === null ? null : timeout(autoStopMinutes)),
};

function timeout(minutes: number): string {
  return minutes > 0 ? `${minutes} minutes` : 'off';
}

/** A job has one history for each of its clusters, and they share its runs. */
export function weekOfUse(
  histories: Pick<WorkloadHistory, 'bill' | 'runs'>[],
  days: DayRange,
  isJob: boolean,
): WeekOfUse {
  const { start, end } = periodOf(days);
  const within = (item: { start: Instant }): boolean => item.start >= start && item.start < end;
  const lines = histories.flatMap(({ bill }) => bill.filter(within));
  const timed = new Map(histories.flatMap(({ runs }) => runs.filter(within)).map((run) => [run.runId, run.minutes]));
  const billed = new Set(lines.flatMap(({ jobRunId }) => jobRunId ?? []));
  // A run that crosses midnight is billed in both weeks, so one more than was timed is no sign of a missing timeline.
  const isTimed = timed.size > 0 && timed.size >= billed.size - 1;
  const hours = new Set<number>();
  for (const line of lines)
    for (let hour = Math.floor(line.start / HOUR); hour * HOUR < line.end; hour += 1) hours.add(hour);
  return {
    runs: isJob ? (isTimed ? timed.size : billed.size) : 0,
    runMinutes: isTimed ? sum(timed.values(), (minutes) => minutes) : null,
    billedHours: hours.size,
    dbus: sum(lines, ({ dbus }) => dbus),
  };
}

/** The latest change to each setting within the days. The versions are oldest first. */
export function editsAmong<Version extends { changeTime: Instant }>(
  versions: Version[],
  settings: Settings<Version>,
  days: DayRange,
): SettingEdit[] {
  const { start, end } = periodOf(days);
  return Object.entries(settings).flatMap(([what, read]) => {
    const known = versions.filter((version) => version.changeTime < end && read(version) !== null);
    const place = known.findLastIndex((version, at) => at > 0 && read(version) !== read(known[at - 1] as Version));
    const [earlier, later] = [known[place - 1], known[place]];
    if (!earlier || !later || later.changeTime < start) return [];
    return [{ day: dayOf(later.changeTime), what, before: String(read(earlier)), after: String(read(later)) }];
  });
}
