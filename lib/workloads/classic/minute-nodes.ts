// Reads the nodes of a minute, which is known by its place, and chooses among minutes.
import { firstPlace, pickPlaces, placesWhere, stretchOf } from '@/lib/base/columns';
import type { Instant } from '@/lib/base/time';
import { STATE, type MinuteRows, type Minutes } from '@/lib/model/minutes';
import type { NodeCount } from '@/lib/model/shape';

export function hasDriver({ firstRow, workersRow }: Minutes, at: number): boolean {
  return firstRow[at] !== workersRow[at];
}

export function hasWorkers({ workersRow, endRow }: Minutes, at: number): boolean {
  return workersRow[at] !== endRow[at];
}

/** The rows of some of each minute's nodes: those of the minute at a place run from `from[at]` up to `to[at]`. */
export interface RowRanges {
  from: Int32Array;
  to: Int32Array;
}

export function rowsOfRole({ firstRow, workersRow, endRow }: Minutes, role: 'driver' | 'workers' | 'all'): RowRanges {
  return { from: role === 'workers' ? workersRow : firstRow, to: role === 'driver' ? workersRow : endRow };
}

export function sumRows({ from, to }: RowRanges, at: number, valueOf: (row: number) => number): number {
  let total = 0;
  for (let row = from[at] as number; row < (to[at] as number); row += 1) total += valueOf(row);
  return total;
}

export function workerCount({ rows, workersRow, endRow }: Minutes, at: number): number {
  let count = 0;
  for (let row = workersRow[at] as number; row < (endRow[at] as number); row += 1) count += rows.nodes[row] as number;
  return count;
}

export function nodeTypeOf({ nodeTypes, nodeType }: MinuteRows, row: number): string {
  return nodeTypes[nodeType[row] as number] as string;
}

/** The driver first, if it reports. */
export function nodesAt({ rows, firstRow, endRow }: Minutes, at: number): NodeCount[] {
  const nodes: NodeCount[] = [];
  for (let row = firstRow[at] as number; row < (endRow[at] as number); row += 1)
    nodes.push({ nodeType: nodeTypeOf(rows, row), nodes: rows.nodes[row] as number });
  return nodes;
}

/** Whether two minutes had as many nodes of the same types, whatever their roles. */
export function sameNodes({ rows, firstRow, endRow }: Minutes, one: number, other: number): boolean {
  const end = endRow[one] as number;
  let row = firstRow[one] as number;
  let its = firstRow[other] as number;
  if (end - row !== (endRow[other] as number) - its) return false;
  for (; row < end; row += 1, its += 1)
    if (rows.nodes[row] !== rows.nodes[its] || rows.nodeType[row] !== rows.nodeType[its]) return false;
  return true;
}

/** Nodes seldom change from one minute to the next, so what rests on them alone need not be worked out again. */
export function keepsNodes(minutes: Minutes, at: number): boolean {
  return at > 0 && hasDriver(minutes, at) === hasDriver(minutes, at - 1) && sameNodes(minutes, at, at - 1);
}

/** The minutes of each node type, in the order in which the types first ran. A driver is one node. */
export function nodeMinutesByType({ length, rows, firstRow, workersRow, endRow }: Minutes): Map<string, number> {
  const totals = new Float64Array(rows.nodeTypes.length).fill(NaN);
  const seen: number[] = [];
  for (let at = 0; at < length; at += 1) {
    for (let row = firstRow[at] as number; row < (endRow[at] as number); row += 1) {
      const type = rows.nodeType[row] as number;
      if (Number.isNaN(totals[type])) seen.push(type);
      totals[type] = (totals[type] || 0) + (row < (workersRow[at] as number) ? 1 : (rows.nodes[row] as number));
    }
  }
  return new Map(seen.map((type) => [rows.nodeTypes[type] as string, totals[type] as number]));
}

/** The place of the first minute from then on. */
export function placeOfTime({ length, time }: Minutes, start: Instant): number {
  return firstPlace(length, (at) => (time[at] as number) >= start);
}

export function minutesSince(minutes: Minutes, start: Instant): Minutes {
  return stretchOf(minutes, placeOfTime(minutes, start));
}

export function minutesIn(minutes: Minutes, state: keyof typeof STATE): Minutes {
  const wanted = STATE[state];
  return pickPlaces(
    minutes,
    placesWhere(minutes.length, (at) => minutes.state[at] === wanted),
  );
}

export function countOfState({ state }: Minutes, name: keyof typeof STATE): number {
  const wanted = STATE[name];
  let count = 0;
  for (let at = 0; at < state.length; at += 1) if (state[at] === wanted) count += 1;
  return count;
}

/** The places of each cluster's minutes, by its id, in the order in which the clusters began. */
export function placesByCluster({ length, rows, cluster }: Minutes): Map<string, number[]> {
  const places = new Map<string, number[]>();
  let own: number[] = [];
  for (let at = 0; at < length; at += 1) {
    if (at === 0 || cluster[at] !== cluster[at - 1]) {
      const id = rows.clusterIds[cluster[at] as number] as string;
      places.set(id, (own = places.get(id) ?? []));
    }
    own.push(at);
  }
  return places;
}
