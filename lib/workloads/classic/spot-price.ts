// Which of a cluster's nodes ask for spot. What they then cost is in lib/cost/nodes/vm-pricing.ts.
import { sum } from '@/lib/base/collections';
import { hourlyCost } from '@/lib/cost/pricing';
import type { Cost } from '@/lib/model/charge';
import type { Minutes } from '@/lib/model/minutes';
import type { ClusterRecord } from '@/lib/model/records';
import type { NodeCount, Shape } from '@/lib/model/shape';
import type { ClassicWorkload } from '@/lib/model/workload';
import { hasDriver, nodesAt } from './minute-nodes';

export const SPOT_FIELDS = ['availability', 'firstOnDemand'] as const;

export function asksForSpot(availability: string): boolean {
  return /SPOT|PREEMPTIBLE/.test(availability);
}

/** How many workers are on demand before any is on spot. A pool decides for its own nodes, which is not known here. */
export function onDemandWorkers(config: ClusterRecord | null): number {
  if (!config?.availability || config.workerPoolId || !asksForSpot(config.availability)) return Infinity;
  // The driver is the first of the nodes that are on demand.
  return Math.max(0, (config.firstOnDemand ?? 1) - 1);
}

/** How many of so many workers are at spot prices. */
export function spotWorkers(config: ClusterRecord | null, workers: number): number {
  const onDemand = onDemandWorkers(config);
  return workers > onDemand ? workers - onDemand : 0;
}

/** So many workers, of which so many ask for spot. */
export function splitBySpot(nodeType: string, nodes: number, spot: number): NodeCount[] {
  if (spot === 0) return [{ nodeType, nodes }];
  return [
    { nodeType, nodes: nodes - spot },
    { nodeType, nodes: spot, spot: true },
  ];
}

/** A driver and its workers, under these settings. */
export function nodesUnder(config: ClusterRecord | null, [driver, ...workers]: (NodeCount | null)[]): NodeCount[] {
  const groups = workers.filter((group) => group !== null);
  const all = sum(groups, ({ nodes }) => nodes);
  const share = all > 0 ? spotWorkers(config, all) / all : 0;
  return [
    ...(driver ? [driver] : []),
    ...groups.flatMap(({ nodeType, nodes }) => splitBySpot(nodeType, nodes, nodes * share)),
  ];
}

export function nodesOfMinute(config: ClusterRecord | null, minutes: Minutes, at: number): NodeCount[] {
  const nodes = nodesAt(minutes, at);
  return nodesUnder(config, hasDriver(minutes, at) ? nodes : [null, ...nodes]);
}

/** An hour of a shape, with its spot workers at their price. */
export function hourlyPaid(
  { rates, config }: Pick<ClassicWorkload, 'rates' | 'config'>,
  { driverNodeType, workerNodeType, maxWorkers }: Shape,
  workers = maxWorkers,
): Cost {
  const nodes = [
    { nodeType: driverNodeType, nodes: 1 },
    { nodeType: workerNodeType, nodes: workers },
  ];
  return hourlyCost(nodesUnder(config, nodes), rates);
}
