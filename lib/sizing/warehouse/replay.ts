// Replays a warehouse's queries on another shape. Every doubt counts against the change.
import { groupBy, sum } from '@/lib/base/collections';
import { DAY, dayOf, floorTo, HOUR, MINUTE, type Day } from '@/lib/base/time';
import { warehouseSizeNamed, type WarehouseSize } from '@/lib/cost/nodes/warehouses';
import { scaleCost } from '@/lib/model/charge';
import type { StatementGroup } from '@/lib/model/query-records';
import { runTimeOf, type StudiedHour, type WarehouseStudy } from './study';
import type { Objection, WarehouseReplay, WarehouseShape } from './warehouse-sizing';

/** Databricks' figure for classic and Pro. It gives none for serverless. */
export const QUERIES_PER_CLUSTER = 10;

/** Nobody notices a query that takes so much longer. */
const UNNOTICED_MS = 1000;
/** The share of the queries, and of their time, that may slow by more than the limit. */
const SLOWED_SHARE = 0.05;
/** Even those may take only a minute or half as long again, which keeps a size that the month's end needs. */
const WORST_DELAY = { ms: MINUTE, share: 0.5 };
/** One burst in a month does not justify a cluster that is paid for all month. */
const QUEUED_SHARE = 0.01;
/** The rest is for the disk cache and for data that grows when it is unpacked. */
const MEMORY_SHARE = 0.5;
/** The bill's rounding can show a little more than its fewest clusters. */
const SCALED_OUT = 1.02;

/** In percent, as admins set them. */
export interface WarehouseLimits {
  slowdown: number;
  spill: number;
  queue: number;
}

interface Replayed extends Pick<StatementGroup, 'runs' | 'runMs'> {
  group: StatementGroup;
  day: Day;
  addedMs: number;
  totalMs: number;
  waiting: number;
  waitsLonger: boolean;
}

export function replayWarehouse(
  study: WarehouseStudy,
  shape: WarehouseShape,
  limits: WarehouseLimits,
): WarehouseReplay {
  const size = warehouseSizeNamed(shape.size) ?? study.size;
  const groups: Replayed[] = [];
  for (const hour of study.hours) if (hour.groups.length > 0) groups.push(...replayHour(study, hour, shape, size));
  const runs = sum(groups, (group) => group.runs);
  const queuedShare = sum(groups, (group) => group.waiting) / runs;
  const slowestFirst = groups.toSorted((a, b) => b.totalMs - a.totalMs);
  const slowestByDay: Record<Day, number> = {};
  for (const { day, totalMs } of slowestFirst) slowestByDay[day] ??= Math.round(totalMs);
  const clusterHours = clusterHoursOn(study, shape, size) / sum(study.hours, (hour) => hour.clusterHours);
  return {
    shape,
    cores: size.cores,
    memoryGb: size.memoryGb,
    slowestMs: Math.round(slowestFirst[0]?.totalMs ?? 0),
    p95Ms: Math.round(timeAfter(0.05 * runs, slowestFirst)),
    slowestByDay,
    queuedShare,
    monthlyCost: scaleCost(study.clusterHourCost(size), study.monthlyClusterHours * clusterHours),
    objection: objectionTo(groups, size.cores < study.size.cores ? size : null, limits),
  };
}

/** How many of a group waited in the queue: as reported, or else as their number at once suggests. */
export function waitingIn(group: StatementGroup, clusters: number): number {
  return group.queued ?? (group.atOnce > clusters * QUERIES_PER_CLUSTER ? group.runs : 0);
}

/** The clusters that an hour's bill shows. */
export function clustersIn({ clusterHours }: StudiedHour, { minClusters }: WarehouseShape): number {
  return clusterHours > minClusters * SCALED_OUT ? clusterHours : minClusters;
}

/** The clusters that a higher maximum would have added to an hour, with those that it had. Zero where it adds none. */
function raisedClusters(hour: StudiedHour, current: WarehouseShape, shape: WarehouseShape): number {
  const wanted = Math.ceil(hour.mostAtOnce / QUERIES_PER_CLUSTER);
  const queuedAtMost = clustersIn(hour, current) > current.maxClusters - 1 && hour.groups.some(({ queued }) => queued);
  const raised = Math.min(shape.maxClusters, Math.max(wanted, queuedAtMost ? current.maxClusters + 1 : 0));
  return raised > current.maxClusters ? raised : 0;
}

function replayHour(study: WarehouseStudy, hour: StudiedHour, shape: WarehouseShape, size: WarehouseSize): Replayed[] {
  const { current } = study;
  const peak = Math.min(current.maxClusters, Math.ceil(clustersIn(hour, current)));
  // A burst finds only the fewest clusters running, and lasting load finds those that were added for it.
  const changes = [
    { from: current.minClusters, to: shape.minClusters },
    { from: peak, to: Math.min(peak, shape.maxClusters) },
  ];
  // At worst, a query's tasks kept every core busy for a part of its time, and that part grows as the cores shrink.
  const slowerBy = ({ taskMs, crowdTaskMs, atOnce }: StatementGroup): number => {
    const onItsCluster = (clusters: number): number => Math.max(taskMs ?? 0, crowdTaskMs / Math.min(clusters, atOnce));
    let most = 0;
    for (const { from, to } of changes)
      most = Math.max(most, onItsCluster(to) / size.cores - onItsCluster(from) / study.size.cores);
    return most;
  };
  // Queries that take longer overlap more.
  const moreAtOnce = Math.floor(sum(hour.groups, (group) => group.runs * slowerBy(group)) / (hour.activeMs || HOUR));
  const turns = (atOnce: number, clusters: number): number => Math.ceil(atOnce / (clusters * QUERIES_PER_CLUSTER));
  const added = [
    { from: current.minClusters, to: shape.minClusters },
    { from: current.maxClusters, to: raisedClusters(hour, current, shape) },
  ].filter(({ from, to }) => to > from);
  // A wait shrinks with the turns that are ahead of it.
  const waitLeft = (atOnce: number): number => {
    let least = 1;
    for (const { from, to } of added)
      least = Math.min(least, Math.max(0, turns(atOnce + moreAtOnce, to) - 1) / Math.max(1, turns(atOnce, from) - 1));
    return least;
  };
  const day = dayOf(hour.hour);
  return hour.groups.map((group) => {
    const { runs, runMs, queuedMs, atOnce } = group;
    const slower = slowerBy(group);
    let moreTurns = 0;
    for (const { from, to } of changes)
      moreTurns = Math.max(moreTurns, turns(atOnce + moreAtOnce, to) - turns(atOnce, from));
    const left = moreTurns > 0 ? 1 : waitLeft(atOnce);
    const waiting = moreTurns > 0 ? runs : left > 0 ? waitingIn(group, peak) : 0;
    // Whoever waits, waits for queries that have slowed too.
    const addedMs = slower * (waiting > 0 ? turns(atOnce, current.minClusters) : 1) + moreTurns * (runMs + slower);
    const totalMs = runMs + queuedMs * left + addedMs;
    return { group, runs, runMs, day, addedMs, totalMs, waiting, waitsLonger: moreTurns > 0 };
  });
}

/** `smaller` is null where the size stays or grows. */
function objectionTo(groups: Replayed[], smaller: WarehouseSize | null, limits: WarehouseLimits): Objection | null {
  if (smaller && groups.some(({ group }) => group.spilled)) return 'spills';
  const runs = sum(groups, (group) => group.runs);
  const queued = sum(groups, ({ waiting, waitsLonger }) => (smaller || waitsLonger ? waiting : 0));
  if (queued > QUEUED_SHARE * runs) return 'would-queue';
  const slowed = groups.filter(
    ({ addedMs, runMs }) => addedMs > Math.max(UNNOTICED_MS, (runMs * limits.slowdown) / 100),
  );
  if (sum(slowed, (group) => group.runs) > SLOWED_SHARE * runs) return 'slows-many';
  const isFarSlower = ({ addedMs, runMs }: Replayed): boolean =>
    addedMs > Math.max(WORST_DELAY.ms, runMs * WORST_DELAY.share);
  if (runTimeOf(slowed) > SLOWED_SHARE * runTimeOf(groups) || slowed.some(isFarSlower)) return 'slows-heaviest';
  return smaller && groups.some(({ group }) => memoryGbOf(group) > MEMORY_SHARE * smaller.memoryGb)
    ? 'would-spill'
    : null;
}

/** As if it held all that it read and shuffled, and the queries beside it did so in proportion to their work. */
function memoryGbOf({ readBytes, shuffledBytes, taskMs, crowdTaskMs, atOnce }: StatementGroup): number {
  const alike = Math.min(atOnce, QUERIES_PER_CLUSTER, Math.max(1, crowdTaskMs / (taskMs || Infinity)));
  return (((readBytes ?? 0) + (shuffledBytes ?? 0)) * alike) / 1e9;
}

function timeAfter(skippedRuns: number, slowestFirst: Replayed[]): number {
  let seen = 0;
  for (const { runs, totalMs } of slowestFirst) {
    seen += runs;
    if (seen > skippedRuns) return totalMs;
  }
  return 0;
}

/** Slower queries keep it up for longer, as far as the day has hours left. */
function clusterHoursOn(study: WarehouseStudy, shape: WarehouseShape, size: WarehouseSize): number {
  const { current } = study;
  const slower = Math.max(0, 1 / size.cores - 1 / study.size.cores);
  const upHours = (hour: StudiedHour): number => hour.clusterHours / clustersIn(hour, current);
  const clustersFor = (hour: StudiedHour): number => {
    const [billed, wanted] = [clustersIn(hour, current), Math.ceil(hour.mostAtOnce / QUERIES_PER_CLUSTER)];
    const kept = billed > current.minClusters ? billed : Math.min(billed, wanted);
    const most = shape.maxClusters < current.maxClusters ? shape.maxClusters : Infinity;
    return Math.min(most, Math.max(shape.minClusters, kept, raisedClusters(hour, current, shape)));
  };
  return sum(groupBy(study.hours, ({ hour }) => floorTo(hour, DAY)).values(), (day) => {
    const longer = (sum(day, ({ taskMs }) => taskMs) * slower) / HOUR;
    const stopped = Math.max(0, 24 - sum(day, upHours));
    return sum(day, (hour) => upHours(hour) * clustersFor(hour)) + Math.min(longer, stopped * shape.minClusters);
  });
}
