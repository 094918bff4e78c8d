// A workload's metrics, as columns. An estate has millions of minutes, and an object for each costs more than all the
// arithmetic on them.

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
 * order, and in a minute the driver comes first. A figure that is not reported is NaN.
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

/** Adds the name if it is new. */
export function placeIn(names: string[], name: string): number {
  const place = names.lastIndexOf(name);
  return place >= 0 ? place : names.push(name) - 1;
}

/** A minute is unknown when its nodes report no CPU. */
export const STATE = { active: 0, idle: 1, unknown: 2 } as const;

/** The minutes in which a cluster was up, in time order. A job's runs may overlap, so a time can come once for each cluster. */
export interface Minutes {
  length: number;
  rows: MinuteRows;
  time: Float64Array;
  /** Its place in `rows.clusterIds`. */
  cluster: Int32Array;
  state: Uint8Array;
  /** A minute's rows run from `firstRow` up to `endRow`. The one before `workersRow`, if any, is its driver's. */
  firstRow: Int32Array;
  workersRow: Int32Array;
  endRow: Int32Array;
}
