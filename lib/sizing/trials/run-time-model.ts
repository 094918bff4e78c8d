// How long a job would run on workers that it has not tried, from those that it has. docs/tuning.md has the reasons.
import { sum } from '@/lib/base/collections';
import { dot, solver } from '@/lib/base/statistics';
import type { NodeCatalog } from '@/lib/cost/nodes/catalog';
import { familyOf } from '@/lib/cost/nodes/family';
import type { Shape } from '@/lib/model/shape';
import type { Range } from '../sizing';

/** All of a size's workers together. */
export interface WorkerPower {
  cores: number;
  memoryGb: number;
  family: string;
}

export interface TimedSize extends WorkerPower {
  minutes: number;
}

/** What metrics and event logs add. */
export interface Hints {
  /** The data fitted in this much, so it meets no cliff above it. */
  fitsInGb?: number;
  /** It spills on this much, so its cliff is most likely above it. */
  spillsInGb?: number;
  /** Its work keeps no more cores than these busy. */
  usableCores?: number;
  /** Of the first size's cores, over a whole run. What was not busy, fewer cores cannot slow. */
  busyShare?: number;
}

export interface Beliefs {
  /** That halving the memory takes a job over the point at which its data no longer fits. */
  cliffChance: number;
  /** How far run times stray from the curve, as a share: between families, and between far sizes. */
  spread: number;
}

export const BELIEFS: Beliefs = { cliffChance: 0.15, spread: 0.2 };

/** A node's own services, and its part of each shuffle, take about this many of its cores. */
const CORES_KEPT_BY_A_NODE = 1;

/** At its largest. A single node's driver is its one worker. Null for a node type of unknown size. */
export function powerOfShape({ workerNodeType, maxWorkers }: Shape, catalog: NodeCatalog): WorkerPower | null {
  const [node, nodes] = [catalog.get(workerNodeType), Math.max(1, maxWorkers)];
  if (!node) return null;
  const cores = Math.max(node.cores - CORES_KEPT_BY_A_NODE, node.cores / 2);
  return { cores: cores * nodes, memoryGb: node.memoryGb * nodes, family: familyOf(node) };
}

/** A run time, and how likely it is. */
export interface Chance {
  minutes: number;
  weight: number;
}

/** Amdahl's law: the share of the first size's run that more cores would not shorten. All are equally likely. */
const SERIAL_SHARES = [0, 0.2, 0.4, 0.6, 0.8, 1];
/** The part of that share in which the nodes wait for each other, which grows with their number. It is looked
 * for only where metrics show how little the cores work. */
const COORDINATION = [0, 0.6];
/** How many times longer a job runs once its data no longer fits. */
const CLIFF_HEIGHTS = [2, 4, 6];
/** A cliff is looked for between an eighth of the first size's memory and four times it. */
const CLIFF_HALVINGS = { from: -3, to: 2, step: 0.25 };
/** The middles of five equally likely slices of a bell curve. */
export const SLICES = [-1.28, -0.52, 0, 0.52, 1.28];
/** Of the logarithm of a run time. It is wide, since only the runs can tell how long a job takes at all. */
const LEVEL_VARIANCE = 100;
const NEGLIGIBLE = 1e-5;

interface Curve {
  prior: number;
  /** The logarithm of the run time, but for a constant. */
  at(size: WorkerPower): number;
}

/** Weighs every curve by how well it explains the sizes that have run. The first of those is the reference. */
export function runTimeModel(
  timed: [TimedSize, ...TimedSize[]],
  hints: Hints = {},
  { cliffChance, spread }: Beliefs = BELIEFS,
): (size: WorkerPower) => Chance[] {
  const noise = (spread / 2) ** 2;
  // Sizes of one family, or of about as many cores, stray alike.
  const covariance = (a: WorkerPower, b: WorkerPower): number =>
    LEVEL_VARIANCE +
    (spread ** 2 / 2) * (Number(a.family === b.family) + Math.exp(-(Math.log(a.cores / b.cores) ** 2)));
  const solve = solver(timed.map((a) => timed.map((b) => covariance(a, b) + (a === b ? noise : 0))));
  const level = Math.log(timed[0].minutes);

  const fitted = curvesFor(timed[0], hints, cliffChance).map((curve) => {
    const misses = timed.map((size) => Math.log(size.minutes) - level - curve.at(size));
    const pull = solve(misses);
    return { curve, pull, score: Math.log(curve.prior) - dot(misses, pull) / 2 };
  });
  const top = Math.max(...fitted.map(({ score }) => score));
  const total = sum(fitted, ({ score }) => Math.exp(score - top));
  const likely = fitted
    .map(({ curve, pull, score }) => ({ curve, pull, weight: Math.exp(score - top) / total }))
    .filter(({ weight }) => weight > NEGLIGIBLE);

  return (size) => {
    const near = timed.map((other) => covariance(size, other));
    const deviation = Math.sqrt(Math.max(0, covariance(size, size) - dot(near, solve(near))) + noise);
    return likely.flatMap(({ curve, pull, weight }) => {
      const middle = level + curve.at(size) + dot(near, pull);
      return SLICES.map((slice) => ({ minutes: Math.exp(middle + slice * deviation), weight: weight / SLICES.length }));
    });
  };
}

/** The run time that is not exceeded with this chance. */
export function minutesAt(chances: Chance[], share: number): number {
  let left = share * sum(chances, ({ weight }) => weight);
  const ordered = chances.toSorted((a, b) => a.minutes - b.minutes);
  return (ordered.find(({ weight }) => (left -= weight) <= 0) ?? (ordered.at(-1) as Chance)).minutes;
}

function curvesFor(
  first: WorkerPower,
  { fitsInGb, spillsInGb, usableCores, busyShare }: Hints,
  cliffChance: number,
): Curve[] {
  const { from, to, step } = CLIFF_HALVINGS;
  const places = Array.from(
    { length: (to - from) / step },
    (_, index) => first.memoryGb * 2 ** (from + (index + 0.5) * step),
  );
  const cliffs = [
    { belowGb: 0, height: 1, prior: (1 - cliffChance) ** (to - from) },
    ...places
      .filter((belowGb) => belowGb <= (fitsInGb ?? Infinity))
      .flatMap((belowGb) =>
        CLIFF_HEIGHTS.map((height) => {
          const chance = belowGb > (spillsInGb ?? Infinity) ? 1 : cliffChance;
          return { belowGb, height, prior: (chance * step) / CLIFF_HEIGHTS.length };
        }),
      ),
  ];
  const working = (cores: number): number => Math.min(cores, usableCores ?? Infinity);
  // Busy cores also wait for disks and the network, so twice the share that they show may be parallel.
  const serialShares = SERIAL_SHARES.map((share) => 1 - (1 - share) * Math.min(1, 2 * (busyShare ?? 1)));
  const scalings = serialShares.flatMap((serial) =>
    (busyShare === undefined ? [0] : COORDINATION).map((talk) => ({ serial, talk })),
  );
  return scalings.flatMap(({ serial, talk }) =>
    cliffs.map(({ belowGb, height, prior }) => ({
      prior,
      at({ cores, memoryGb }: WorkerPower) {
        const parallel = ((1 - serial) * working(first.cores)) / working(cores);
        return Math.log(
          (serial * (1 - talk + (talk * cores) / first.cores) + parallel) * (memoryGb < belowGb ? height : 1),
        );
      },
    })),
  );
}

/** Of the ranges whose end is so many times their start and that hold `minutes`, the likeliest, less its thin ends. */
export function likeliestRange(chances: Chance[], width: number, minutes: number): Range {
  const within = (low: number): number => {
    let total = 0;
    for (const its of chances) if (its.minutes >= low && its.minutes <= low * width) total += its.weight;
    return total;
  };
  const lows = Array.from({ length: 21 }, (_, step) => minutes / width ** (step / 20));
  const low = lows
    .map((start) => ({ start, weight: within(start) }))
    .reduce((a, b) => (b.weight > a.weight ? b : a)).start;
  return {
    low: Math.min(minutes, Math.max(low, minutesAt(chances, 0.02))),
    high: Math.max(minutes, Math.min(low * width, minutesAt(chances, 0.98))),
  };
}
