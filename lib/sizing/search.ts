// Finds the shapes that hold a workload's demand. Prices by the hour prune the list, and only the best are replayed.
import { largestOf } from '@/lib/base/columns';
import type { NodeSpec } from '@/lib/cost/nodes/catalog';
import { isOld } from '@/lib/cost/nodes/family';
import { hourlyCost } from '@/lib/cost/pricing';
import { totalOf } from '@/lib/model/charge';
import { isRange, isSingleNode, singleNode } from '@/lib/model/shape';
import { needOf, type Requirement } from './need';
import {
  holds,
  LARGEST_WORKER_GB,
  nodeChoices,
  nodesFor,
  preferring,
  SMALLEST_DRIVER,
  SMALLEST_WORKER_CORES,
  type NodeChoice,
} from './node-choices';
import { oneNodeNeed } from './one-node';
import { replayShape } from './replay';
import type { Margins } from './risk';
import type { Replay } from './sizing';
import type { Study } from './study';
import { isStarved, lacksMemory, type RoleSummary } from './summary';
import { fewestWorkers, gainsFromRange, mayAutoscale } from './worker-range';

/** A driver that costs so little of the whole is not worth a second change. */
const LEAST_DRIVER_SAVING = 0.04;

/** The next family up has twice the memory a core. This tells it from rounding between generations. */
const ROOMIER = 1.25;

/** Hourly prices that agree to six decimals are a tie. */
const PRICE_PRECISION = 1e6;

/** How many node types are replayed in full. */
const FINALISTS = 4;

/**
 * The best first. Each fits the memory peak. Node types are ranked by their price at full size, which does not depend
 * on the demand, so that more demand never leads to a smaller cluster.
 */
export function searchShapes(study: Study, margins: Margins, finalists = FINALISTS): Replay[] {
  const fitting = (replays: Replay[]): Replay[] => replays.filter((replay) => replay.fitsMemory);
  const oneNode = fitting(oneNodeOptions(study, margins, finalists));
  const clusters = isSingleNode(study.current) ? [] : fitting(clusterOptions(study, margins, finalists));
  return costOf(oneNode[0]) < costOf(clusters[0]) ? [...oneNode, ...clusters] : [...clusters, ...oneNode];
}

/** The cheapest type that holds the driver's demand beside workers. A driver that is not measured stays. */
export function bestDriver(study: Study, margins: Margins): string {
  const { driver, driverSpec, current } = study;
  if (!driver) return current.driverNodeType;
  const need = needOf(driver, driverSpec, 1, margins);
  if (need.settled && holds(driverSpec, SMALLEST_DRIVER)) return current.driverNodeType;
  const choices = nodeChoices(study, 'driver').filter(({ spec }) => holds(spec, need) && holds(spec, SMALLEST_DRIVER));
  const [best] = cheapest(choices, (choice) => choice.price);
  return best && best.spec !== driverSpec ? best.spec.name : current.driverNodeType;
}

/** Workers that leave an old family take their driver along. Null where no newer type holds it. */
function newerDriver(study: Study, margins: Margins): string | null {
  const { driver, driverSpec } = study;
  const need = driver ? needOf(driver, driverSpec, 1, margins) : driverSpec;
  const choices = nodeChoices(study, 'driver').filter(
    ({ spec }) => !isOld(spec) && holds(spec, need) && holds(spec, SMALLEST_DRIVER),
  );
  return cheapest(choices, (choice) => choice.price)[0]?.spec.name ?? null;
}

/** Work that waits for I/O gets a local SSD, where a type with one is on offer. */
function suitingDisks<Choice extends NodeChoice>({ profile }: Study, choices: Choice[]): Choice[] {
  return preferring(choices, ({ spec }) => profile.stress === 'io-heavy' && spec.localDisk === true);
}

function oneNodeOptions(study: Study, margins: Margins, finalists: number): Replay[] {
  const { driver, driverSpec, current } = study;
  const need = oneNodeNeed(study, margins);
  if (!driver || !need) return [];
  const stays = isSingleNode(current) && needOf(driver, driverSpec, 1, margins).settled;
  const choices = nodeChoices(study, 'driver').filter(
    ({ spec }) => holds(spec, need) && (!stays || spec === driverSpec),
  );
  return cheapest(suitingDisks(study, choices), (choice) => choice.price)
    .slice(0, finalists)
    .flatMap(
      ({ spec }) => replayShape(study, singleNode(spec === driverSpec ? current.driverNodeType : spec.name)) ?? [],
    );
}

function clusterOptions(study: Study, margins: Margins, finalists: number): Replay[] {
  const { workers, workerSpec, current } = study;
  if (!workers) return [];
  const need = workerNeed(study, workers, margins);
  const driver = bestDriver(study, margins);
  const sized = nodeChoices(study, 'workers').map((choice) => ({ ...choice, count: nodesFor(need, choice.spec) }));
  // More nodes than today mean more shuffling over the network, so only starved workers may grow in number.
  // A worker that is too large counts as the nodes that it should be split into.
  const pieces = Math.ceil(workerSpec.memoryGb / LARGEST_WORKER_GB);
  const mostNodes = Math.max(pieces, isStarved(workers) ? 2 : 1) * current.maxWorkers;
  const largestGb = Math.max(
    LARGEST_WORKER_GB,
    workerSpec.memoryGb,
    2 * need.node.memoryGb * Number(lacksMemory(workers)),
  );
  const suitable = sized.filter(
    ({ spec, count }) =>
      holds(spec, need.node) &&
      (spec === workerSpec || (!need.settled && count <= mostNodes && spec.memoryGb <= largestGb)),
  );
  // Each core runs a task, so workers that lack memory need more of it for each core. Failing that, a larger node or
  // more nodes of the present type still spread the data.
  const roomier = suitable.filter(
    ({ spec }) => lacksMemory(workers) && gbPerCore(spec) > ROOMIER * gbPerCore(workerSpec),
  );
  const fitting = [roomier, suitable].find((list) => list.length > 0) ?? sized.slice(0, 1);
  const candidates = preferring(suitingDisks(study, fitting), ({ spec }) => spec.memoryGb <= LARGEST_WORKER_GB);
  // The sizes of a family cost the same for each core, and then the count that is nearest today's wins.
  const nearestFirst = candidates.toSorted(
    (a, b) => Math.abs(a.count - current.maxWorkers) - Math.abs(b.count - current.maxWorkers),
  );
  const best = cheapest(nearestFirst, ({ price, count }) => price * count).slice(0, finalists);

  return best.flatMap(({ spec, count, price }) => {
    const leavesOld = isOld(workerSpec) && isOld(study.driverSpec) && !isOld(spec);
    const driverNodeType =
      (leavesOld ? newerDriver(study, margins) : null) ??
      (isWorthChanging(study, driver, count * price) ? driver : current.driverNodeType);
    const workerNodeType = spec === workerSpec ? current.workerNodeType : spec.name;
    const fixed = replayShape(study, { driverNodeType, workerNodeType, minWorkers: count, maxWorkers: count });
    const range = fixed && betterRange(study, fixed, spec, margins);
    return [range, fixed].filter((replay) => replay !== null);
  });
}

/** A range brings waiting and churn, so a fixed cluster takes one only for a real saving. */
function betterRange(study: Study, fixed: Replay, spec: NodeSpec, margins: Margins): Replay | null {
  const { current } = study;
  if (!mayAutoscale(study) || !(isRange(current) || gainsFromRange(study))) return null;
  const shape = { ...fixed.shape, minWorkers: fewestWorkers(study, spec, fixed.shape.maxWorkers) };
  const range = isRange(shape) ? replayShape(study, shape) : null;
  if (!range || range.stretch > margins.longestStretch + 1e-9) return null;
  return isRange(current) || costOf(range) < (1 - margins.leastSaving) * costOf(fixed) ? range : null;
}

/** A driver that must grow always changes. */
function isWorthChanging(study: Study, driver: string, workersPrice: number): boolean {
  const { workload, current, driverSpec } = study;
  const outgrown = isStarved(study.driver) || (study.driver?.memory.peakGb ?? 0) > driverSpec.memoryGb;
  if (outgrown || !holds(driverSpec, SMALLEST_DRIVER)) return true;
  const priceOf = (nodeType: string): number => totalOf(hourlyCost([{ nodeType, nodes: 1 }], workload.rates));
  const saving = priceOf(current.driverNodeType) - priceOf(driver);
  return saving >= LEAST_DRIVER_SAVING * (workersPrice + priceOf(current.driverNodeType));
}

function workerNeed(study: Study, workers: RoleSummary, margins: Margins): Requirement {
  const { workerSpec, current, profile, minutes } = study;
  // A stream's range becomes a fixed size, and a maximum that it never reached is no guide to that.
  const nodesAt = (at: number): number => (minutes.onCurrentShape[at] ? (minutes.workers.nodes[at] as number) : 0);
  const nodes = (isRange(current) && !mayAutoscale(study) && largestOf(minutes.length, nodesAt)) || current.maxWorkers;
  const need = needOf(workers, workerSpec, nodes, margins);
  // The work of a skewed cluster's busiest node cannot be spread, so each node must be able to carry it.
  const busiest = profile.skewed ? workers.busiestNodeCores / margins.cpuTarget : 0;
  const cores = Math.min(workerSpec.cores, Math.max(SMALLEST_WORKER_CORES, busiest));
  return { ...need, node: { ...need.node, cores } };
}

function cheapest<Choice extends NodeChoice>(choices: Choice[], priceOf: (choice: Choice) => number): Choice[] {
  const rank = (choice: Choice): number => Math.round(priceOf(choice) * choice.premium * PRICE_PRECISION);
  return choices.toSorted((a, b) => rank(a) - rank(b));
}

function gbPerCore({ memoryGb, cores }: NodeSpec): number {
  return memoryGb / cores;
}

function costOf(replay: Replay | undefined): number {
  return replay ? totalOf(replay.monthlyCost) : Infinity;
}
