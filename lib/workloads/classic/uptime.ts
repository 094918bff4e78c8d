import { groupBy, sum } from '@/lib/base/collections';
import { quantile } from '@/lib/base/statistics';
import { floorTo, HOUR, MINUTE, type Instant } from '@/lib/base/time';
import { dbusPerHourOf } from '@/lib/cost/pricing';
import type { BillLine } from '@/lib/model/charge';
import type { Minutes } from '@/lib/model/minutes';
import type { ClassicWorkload } from '@/lib/model/workload';
import { configAt, smallestSize } from './config';
import { nodesAt } from './minute-nodes';
import { LONGEST_STEP_OVER_HOLE } from './minutes';

/** Nodes that live under ten minutes may report nothing, so in an hour with fewer the bill is asked too. */
const TRUSTED_MINUTES = 10;

/** How far machine hours may be from a whole number of nodes. */
const NODE_ROUNDING = 0.05;

export interface HourUp {
  start: Instant;
  /** 60 at most, even where runs overlap. */
  minutes: number;
  basis: 'metrics' | 'dbus' | 'charges';
}

/** From node minutes; else from DBUs against the hourly rate; and only failing that, any charge counts as the hour. */
export function hoursUp(workload: ClassicWorkload): HourUp[] {
  const hours = clusterHours(workload.bill, workload.minutes);
  const usualNodes = nodesWhenUp(hours, workload);
  const holes = holesByHour(workload.minutes);
  return [...groupBy(hours, (hour) => hour.start)].map(([start, clusters]): HourUp => {
    const seen = distinctMinutes(clusters, workload.minutes);
    const billed = clusters.filter((hour) => hour.lines.length > 0);
    if (seen >= TRUSTED_MINUTES || billed.length === 0) {
      return { start, minutes: seen + (holes.get(start) ?? 0), basis: 'metrics' };
    }
    const shares = billed.map((hour) => shareOfHour(hour, workload, usualNodes));
    if (shares.includes(null)) return { start, minutes: chargedMinutes(billed), basis: 'charges' };
    const minutes = Math.min(chargedMinutes(billed), 60 * sum(shares, (share) => share ?? 0));
    return { start, minutes: Math.max(seen, minutes), basis: 'dbus' };
  });
}

function distinctMinutes(clusters: [ClusterHour, ...ClusterHour[]], { time }: Minutes): number {
  if (clusters.length === 1) return clusters[0].minutes.length;
  return new Set(clusters.flatMap((hour) => hour.minutes.map((at) => time[at]))).size;
}

/** How many minutes of each hour went unreported while the cluster was up. */
function holesByHour({ length, time, cluster }: Minutes): Map<Instant, number> {
  const holes = new Map<Instant, number>();
  for (let at = 1; at < length; at += 1) {
    const before = time[at - 1] as number;
    const now = time[at] as number;
    if (cluster[at - 1] !== cluster[at] || now - before > LONGEST_STEP_OVER_HOLE) continue;
    for (let missing = before + MINUTE; missing < now; missing += MINUTE) {
      const hour = floorTo(missing, HOUR);
      holes.set(hour, (holes.get(hour) ?? 0) + 1);
    }
  }
  return holes;
}

function chargedMinutes(hours: ClusterHour[]): number {
  const lines = hours.flatMap((hour) => hour.lines);
  const span = Math.max(...lines.map((line) => line.end)) - Math.min(...lines.map((line) => line.start));
  return span > 0 ? Math.min(60, Math.round(span / MINUTE)) : 60;
}

function shareOfHour(hour: ClusterHour, workload: ClassicWorkload, usualNodes: number | null): number | null {
  const [seen] = hour.minutes;
  const nodes =
    smallestSize(configAt(workload.configHistory, hour.start)) ??
    (seen === undefined ? [] : nodesAt(workload.minutes, seen));
  const rate = dbusPerHourOf(nodes, workload.rates.dbusPerHour);
  // An hour billed before Photon was switched has another rate.
  if (rate && hour.lines.every((line) => line.photon === workload.photon)) {
    return sum(hour.lines, (line) => line.dbus) / rate;
  }
  const used = nodeHours(hour, workload);
  return used && usualNodes ? used / usualNodes : null;
}

function nodeHours({ lines }: ClusterHour, { rates }: ClassicWorkload): number | null {
  const hours = sum(lines, (line) => line.machineHours ?? line.dbus / (rates.dbusPerHour(line.nodeType ?? '') ?? NaN));
  return hours > 0 ? hours : null;
}

/** Without a configuration, the bill's quieter hours tell the size. */
function nodesWhenUp(hours: ClusterHour[], workload: ClassicWorkload): number | null {
  const quiet = quantile(
    hours.map((hour) => nodeHours(hour, workload)).filter((used) => used !== null),
    0.25,
  );
  if (quiet === null) return null;
  // Machine hours are exact, so a fraction means part of an hour. From DBUs, it may only mean an outdated rate.
  const exact = workload.bill.every((line) => line.machineHours !== null);
  return Math.max(1, exact ? Math.ceil(quiet - NODE_ROUNDING) : Math.floor(quiet + NODE_ROUNDING));
}

/** What the bill and the metrics say of one cluster in one clock hour. */
export interface ClusterHour {
  start: Instant;
  clusterId: string | null;
  lines: BillLine[];
  /** Their places. */
  minutes: number[];
}

/** Every hour with a charge or a metric, in time order. */
export function clusterHours(bill: BillLine[], minutes: Minutes): ClusterHour[] {
  const byCluster = new Map<string | null, Map<number, ClusterHour>>();
  let last: ClusterHour | undefined;
  const hourOf = (clusterId: string | null, time: Instant): ClusterHour => {
    const start = floorTo(time, HOUR);
    if (last?.start === start && last.clusterId === clusterId) return last;
    const hours = byCluster.get(clusterId) ?? new Map<number, ClusterHour>();
    last = hours.get(start / HOUR) ?? { start, clusterId, lines: [], minutes: [] };
    byCluster.set(clusterId, hours.set(start / HOUR, last));
    return last;
  };
  for (const line of bill) for (const part of splitByHour(line)) hourOf(part.clusterId, part.start).lines.push(part);
  for (let at = 0; at < minutes.length; at += 1)
    hourOf(minutes.rows.clusterIds[minutes.cluster[at] as number] as string, minutes.time[at] as number).minutes.push(
      at,
    );
  const all: ClusterHour[] = [];
  for (const hours of byCluster.values()) for (const hour of hours.values()) all.push(hour);
  return all.sort((a, b) => a.start - b.start);
}

function splitByHour(line: BillLine): BillLine[] {
  const first = floorTo(line.start, HOUR);
  if (line.end <= first + HOUR) return [line];
  return Array.from({ length: Math.ceil((line.end - first) / HOUR) }, (_, index) => {
    const start = Math.max(line.start, first + index * HOUR);
    const end = Math.min(line.end, first + (index + 1) * HOUR);
    const share = (end - start) / (line.end - line.start);
    const machineHours = line.machineHours === null ? null : line.machineHours * share;
    return { ...line, start, end, dbus: line.dbus * share, cost: line.cost * share, machineHours };
  });
}
