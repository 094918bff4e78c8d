// A workload's metrics, as columns. An estate has millions of minutes, and an object for each costs more than all the
// arithmetic on them.
import type { ClusterMinuteRecord } from './records';

export const MINUTE_FIGURES = [
  'cpuAvg',
  'cpuMax',
  'waitAvg',
  'memoryAvg',
  'memoryMax',
  'swapMax',
  'networkBytesAvg',
  'networkBytesMax',
  'heapMax',
  'containerBytesAvg',
  'containerBytesMax',
] as const;

export type MinuteFigure = (typeof MINUTE_FIGURES)[number];

/**
 * A row is a driver, or the workers of one node type, in one minute. One cluster comes after another, each in time
 * order. A figure that is not reported is NaN.
 */
export interface MinuteRows extends Record<MinuteFigure | 'minute' | 'nodes', Float64Array> {
  length: number;
  clusterIds: string[];
  /** Each comes once. It is empty where the source does not say. */
  nodeTypes: string[];
  /** Its place in `clusterIds`. */
  cluster: Int32Array;
  /** Its place in `nodeTypes`. */
  nodeType: Int32Array;
  driver: Uint8Array;
}

/** Rows to be filled in, which report no figure yet. */
export function emptyRows(length: number): MinuteRows {
  const unknown = (): Float64Array => new Float64Array(length).fill(NaN);
  return {
    length,
    clusterIds: [],
    nodeTypes: [],
    cluster: new Int32Array(length),
    nodeType: new Int32Array(length),
    driver: new Uint8Array(length),
    minute: new Float64Array(length),
    nodes: new Float64Array(length),
    cpuAvg: unknown(),
    cpuMax: unknown(),
    waitAvg: unknown(),
    memoryAvg: unknown(),
    memoryMax: unknown(),
    swapMax: unknown(),
    networkBytesAvg: unknown(),
    networkBytesMax: unknown(),
    heapMax: unknown(),
    containerBytesAvg: unknown(),
    containerBytesMax: unknown(),
  };
}

export function rowsOf(records: ClusterMinuteRecord[]): MinuteRows {
  const rows = emptyRows(records.length);
  records.forEach((record, row) => {
    rows.cluster[row] = placeIn(rows.clusterIds, record.clusterId);
    rows.nodeType[row] = placeIn(rows.nodeTypes, record.nodeType);
    rows.driver[row] = Number(record.driver);
    rows.minute[row] = record.minute;
    rows.nodes[row] = record.nodes;
    for (const figure of MINUTE_FIGURES) rows[figure][row] = record[figure] ?? NaN;
  });
  return rows;
}

/** Adds the name if it is new. */
export function placeIn(names: string[], name: string): number {
  const place = names.lastIndexOf(name);
  return place >= 0 ? place : names.push(name) - 1;
}
