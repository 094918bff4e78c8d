// What the bill shows and the metrics do not.
import { groupBy, maximum, sum } from '@/lib/base/collections';
import { placesWhere } from '@/lib/base/columns';
import { quantile } from '@/lib/base/statistics';
import { DAY, floorTo, type Instant } from '@/lib/base/time';
import type { ClassicWorkload } from '@/lib/model/workload';
import { placeOfTime, placesByCluster, rowsOfRole } from '@/lib/workloads/classic/minute-nodes';

/** Runs of one size differ by less than this. */
const LARGER_RUN = 1.2;

/** Metrics miss the start of every run, so a run counts as measured from this share of the usual cover. */
const LEAST_COVER = 0.5;

export interface UnmeasuredRun {
  runId: string | null;
  start: Instant;
  /** Its DBUs against those of the largest run that was measured. */
  times: number;
}

/** The largest run without metrics, where it is larger than any with them. */
export function largerUnmeasuredRun(workload: ClassicWorkload): UnmeasuredRun | null {
  const { compute, streaming, bill, minutes, rates } = workload;
  if (compute === 'all-purpose' || streaming) return null;
  const [placesOf, all, { rows }] = [placesByCluster(minutes), rowsOfRole(minutes, 'all'), minutes];
  const dbusPerHour = rows.nodeTypes.map((nodeType) => rates.dbusPerHour(nodeType) ?? 0);
  const runs = [...groupBy(bill, (line) => line.clusterId ?? line.jobRunId).values()].map((lines) => {
    const [{ clusterId, jobRunId, start }] = lines;
    const end = lines.at(-1)?.end ?? start;
    const own = clusterId
      ? (placesOf.get(clusterId) ?? [])
      : placesWhere(
          minutes.length,
          (at) => (minutes.time[at] as number) >= start && (minutes.time[at] as number) < end,
        );
    let seen = 0;
    for (const at of own) {
      for (let row = all.from[at] as number; row < (all.to[at] as number); row += 1)
        seen += (rows.nodes[row] as number) * (dbusPerHour[rows.nodeType[row] as number] as number);
    }
    const dbus = sum(lines, (line) => line.dbus);
    return { runId: jobRunId, start, dbus, cover: dbus > 0 ? seen / dbus : 0 };
  });
  const usualCover = quantile(
    runs.map(({ cover }) => cover).filter((cover) => cover > 0),
    0.5,
  );
  if (usualCover === null) return null;
  const largestMeasured = maximum(runs.map(({ cover, dbus }) => (cover >= LEAST_COVER * usualCover ? dbus : null)));
  const [largest] = runs.sort((a, b) => b.dbus - a.dbus);
  if (!largest || !largestMeasured || largest.dbus < LARGER_RUN * largestMeasured) return null;
  return { runId: largest.runId, start: largest.start, times: largest.dbus / largestMeasured };
}

/** On how many days it has metrics, and on how many it has either those or a charge. */
export function daysMeasured({ minutes, bill }: ClassicWorkload): { measured: number; used: number } {
  const days = new Set<Instant>();
  for (let at = 0; at < minutes.length;) {
    const day = floorTo(minutes.time[at] as number, DAY);
    days.add(day);
    at = placeOfTime(minutes, day + DAY);
  }
  const measured = days.size;
  for (const { start } of bill) days.add(floorTo(start, DAY));
  return { measured, used: days.size };
}
