import { formatNumber } from '@/lib/base/format';

/** A fixed size has equal bounds. A single node has both 0, and is its driver. */
export interface Shape {
  driverNodeType: string;
  workerNodeType: string;
  minWorkers: number;
  maxWorkers: number;
}

export function singleNode(nodeType: string): Shape {
  return { driverNodeType: nodeType, workerNodeType: nodeType, minWorkers: 0, maxWorkers: 0 };
}

export function isSingleNode(shape: Shape): boolean {
  return shape.maxWorkers === 0;
}

export function isRange(shape: Shape): boolean {
  return shape.maxWorkers > shape.minWorkers;
}

export function sameWorkers(a: Shape, b: Shape): boolean {
  const sameCount = a.minWorkers === b.minWorkers && a.maxWorkers === b.maxWorkers;
  return sameCount && (isSingleNode(a) || a.workerNodeType === b.workerNodeType);
}

export function sameShape(a: Shape, b: Shape): boolean {
  return a.driverNodeType === b.driverNodeType && sameWorkers(a, b);
}

/** "4", or "between 2 and 8", which still reads well after "to" or "on". */
export function describeWorkerCount(shape: Shape): string {
  const most = formatNumber(shape.maxWorkers);
  return isRange(shape) ? `between ${formatNumber(shape.minWorkers)} and ${most}` : most;
}

/** "between 2 and 8 m5d.2xlarge workers" */
export function describeWorkers(shape: Shape): string {
  const count = describeWorkerCount(shape);
  return `${count} ${shape.workerNodeType} ${count === '1' ? 'worker' : 'workers'}`;
}

/** "4 m5d.2xlarge workers with m5d.xlarge as the driver", or "a single m5d.xlarge node". */
export function describeShape(shape: Shape): string {
  if (isSingleNode(shape)) return `a single ${shape.driverNodeType} node`;
  return `${describeWorkers(shape)} with ${shape.driverNodeType} as the driver`;
}

/** So many nodes of one type, or so many hours of them. */
export interface NodeCount {
  nodeType: string;
  nodes: number;
  /** They ask for spot. */
  spot?: boolean;
}
