// Turns percentages into cores and gigabytes, which stay comparable when a node type changes.
import { pickPlaces, placesWhere } from '@/lib/base/columns';
import type { NodeCatalog, NodeSpec } from '@/lib/cost/nodes/catalog';
import { STATE, type MinuteRows, type Minutes } from '@/lib/model/minutes';
import type { Shape } from '@/lib/model/shape';
import type { ClassicWorkload } from '@/lib/model/workload';
import { lastChange, SHAPE_FIELDS } from '@/lib/workloads/classic/config';
import { placesByCluster, rowsOfRole } from '@/lib/workloads/classic/minute-nodes';
import { USUAL_REST } from '@/lib/workloads/classic/resting';
import { swapsForMemory } from '@/lib/workloads/classic/strain';

const BYTES_PER_GB = 2 ** 30;

/** The operating system and Databricks' own services live outside Spark's container. */
const OUTSIDE_CONTAINER_GB = 2;

/** A trace of swap shows in nearly every minute of a healthy estate. */
const SWAP_PERCENT = 1;
const FULL_HEAP_PERCENT = 90;

/** A worker under this CPU does no work beside a busy driver, whatever data it moves. */
const STILL_WORKER_PERCENT = 5;

/** What the driver, or all the workers together, used in each minute. Where the role does not report, it used 0. */
export interface RoleDemand {
  length: number;
  reports: Uint8Array;
  nodes: Float64Array;
  cores: Float64Array;
  coresCapacity: Float64Array;
  busiestNodeCores: Float64Array;
  /** NaN when no node reports any. */
  memoryGb: Float64Array;
  memoryCapacityGb: Float64Array;
  fullestNodeGb: Float64Array;
  swapping: Uint8Array;
  heapFull: Uint8Array;
  /** The share of CPU time spent waiting for I/O. */
  wait: Float64Array;
  /** For each node. */
  networkBytes: Float64Array;
}

/** A workload's minutes, one cluster after another, each in time order. */
export interface Demand extends Record<NodeRole, RoleDemand> {
  length: number;
  time: Float64Array;
  /** A job has one for each run. */
  cluster: Int32Array;
  active: Uint8Array;
  /** It ran on the shape that is in force now. */
  onCurrentShape: Uint8Array;
  /** The workers did none of this minute's work. */
  workersRest: Uint8Array;
}

export type NodeRole = 'driver' | 'workers';

/** Nodes of a type that the catalog lacks are left out. */
export function demandOf(workload: ClassicWorkload, current: Shape, catalog: NodeCatalog): Demand {
  const minutes = byCluster(workload.minutes);
  const { length, rows, time, cluster, state, firstRow, workersRow, endRow } = minutes;
  const specs = rows.nodeTypes.map((nodeType) => catalog.get(nodeType));
  const [driver, workers] = [roleDemand(minutes, 'driver', specs), roleDemand(minutes, 'workers', specs)];
  const changedAt = lastChange(workload, SHAPE_FIELDS) ?? -Infinity;
  const [driverSpec, workerSpec] = [catalog.get(current.driverNodeType), catalog.get(current.workerNodeType)];
  const [active, onCurrentShape, workersRest] = [
    new Uint8Array(length),
    new Uint8Array(length),
    new Uint8Array(length),
  ];
  for (let at = 0; at < length; at += 1) {
    let same = (time[at] as number) >= changedAt && (workers.nodes[at] as number) <= current.maxWorkers;
    let driverWorks = false;
    let rest = true;
    for (let row = firstRow[at] as number; row < (endRow[at] as number); row += 1) {
      const isDriver = row < (workersRow[at] as number);
      same &&= specs[rows.nodeType[row] as number] === (isDriver ? driverSpec : workerSpec);
      if (isDriver) driverWorks = (rows.cpuMax[row] as number) > USUAL_REST.driver.cpuMax;
      else rest &&= workerRests(rows, row, driverWorks);
    }
    active[at] = Number(state[at] === STATE.active);
    onCurrentShape[at] = Number(same);
    workersRest[at] = Number(rest);
  }
  return { length, time, cluster, active, onCurrentShape, workersRest, driver, workers };
}

export function demandWhere(demand: Demand, holds: (at: number) => boolean): Demand {
  const places = placesWhere(demand.length, holds);
  const [driver, workers] = [pickPlaces(demand.driver, places), pickPlaces(demand.workers, places)];
  return { ...pickPlaces(demand, places), driver, workers };
}

export function activeMinutesOf({ length, active }: Demand): number {
  let count = 0;
  for (let at = 0; at < length; at += 1) count += active[at] as number;
  return count;
}

function byCluster(minutes: Minutes): Minutes {
  if (minutes.rows.clusterIds.length === 1) return minutes;
  const places = new Int32Array(minutes.length);
  let filled = 0;
  for (const own of placesByCluster(minutes).values()) for (const at of own) places[filled++] = at;
  return pickPlaces(minutes, places);
}

/** Quiet workers that move data while the driver rests are the ones doing the work. */
function workerRests({ cpuMax, networkBytesMax }: MinuteRows, row: number, driverWorks: boolean): boolean {
  return (networkBytesMax[row] as number) > USUAL_REST.workers.networkBytesMax
    ? driverWorks && (cpuMax[row] as number) <= STILL_WORKER_PERCENT
    : (cpuMax[row] as number) <= USUAL_REST.workers.cpuMax;
}

function roleDemand(minutes: Minutes, role: NodeRole, specs: (NodeSpec | null)[]): RoleDemand {
  const { length, rows } = minutes;
  const [amounts, flags] = [() => new Float64Array(length), () => new Uint8Array(length)];
  const use: RoleDemand = {
    length,
    reports: flags(),
    nodes: amounts(),
    cores: amounts(),
    coresCapacity: amounts(),
    busiestNodeCores: amounts(),
    memoryGb: amounts().fill(NaN),
    memoryCapacityGb: amounts(),
    fullestNodeGb: amounts(),
    swapping: flags(),
    heapFull: flags(),
    wait: amounts(),
    networkBytes: amounts(),
  };
  const { from, to } = rowsOfRole(minutes, role);
  for (let at = 0; at < length; at += 1) {
    for (let row = from[at] as number; row < (to[at] as number); row += 1) {
      const spec = specs[rows.nodeType[row] as number];
      if (spec) addNodes(use, at, rows, row, spec);
    }
  }
  return use;
}

function addNodes(use: RoleDemand, at: number, rows: MinuteRows, row: number, spec: NodeSpec): void {
  const nodes = rows.nodes[row] as number;
  const before = use.nodes[at] as number;
  const heap = rows.heapMax[row] as number;
  const average = nodeMemoryGb(spec, rows.memoryAvg[row] as number, rows.containerBytesAvg[row] as number, heap);
  const fullest = nodeMemoryGb(spec, rows.memoryMax[row] as number, rows.containerBytesMax[row] as number, heap);
  const wait = shareOf(rows.waitAvg[row] as number);
  const network = rows.networkBytesAvg[row] || 0;
  const isFirst = !use.reports[at];
  use.reports[at] = 1;
  use.nodes[at] = before + nodes;
  (use.cores[at] as number) += nodes * shareOf(rows.cpuAvg[row] as number) * spec.cores;
  (use.coresCapacity[at] as number) += nodes * spec.cores;
  (use.memoryCapacityGb[at] as number) += nodes * spec.memoryGb;
  use.busiestNodeCores[at] = Math.max(
    use.busiestNodeCores[at] as number,
    shareOf(rows.cpuMax[row] as number) * spec.cores,
  );
  if (!Number.isNaN(average)) use.memoryGb[at] = (use.memoryGb[at] || 0) + nodes * average;
  if (fullest > (use.fullestNodeGb[at] as number)) use.fullestNodeGb[at] = fullest;
  if (swapsForMemory(rows, row, SWAP_PERCENT)) use.swapping[at] = 1;
  if (heap >= FULL_HEAP_PERCENT) use.heapFull[at] = 1;
  use.wait[at] = isFirst ? wait : ((use.wait[at] as number) * before + wait * nodes) / (before + nodes);
  use.networkBytes[at] = isFirst
    ? network
    : ((use.networkBytes[at] as number) * before + network * nodes) / (before + nodes);
}

/**
 * The node's own figure is an upper bound, and the container's replaces it. The heap alone cannot: Python and Photon
 * work outside it. A heap grows and shrinks with its node, so its share of its limit is a share of the node.
 */
function nodeMemoryGb(spec: NodeSpec, percent: number, containerBytes: number, heapPercent: number): number {
  if (Number.isNaN(percent)) return NaN;
  const node = shareOf(percent) * spec.memoryGb;
  const needed = containerBytes ? Math.min(node, containerBytes / BYTES_PER_GB + OUTSIDE_CONTAINER_GB) : node;
  return Math.max(needed, shareOf(heapPercent) * spec.memoryGb);
}

/** User and system time are sampled apart, so their sum can pass 100. */
function shareOf(percent: number): number {
  return percent > 100 ? 1 : percent > 0 ? percent / 100 : 0;
}
