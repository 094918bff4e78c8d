// From what a role used to what it must have.
import type { NodeSpec } from '@/lib/cost/nodes/catalog';
import type { Margins } from './risk';
import type { Resources } from './sizing';
import { lacksMemory, type MemoryFigures, type RoleSummary } from './summary';

/** A resource that is this well used keeps all its capacity, so that a healthy cluster is left alone. */
const KEEPS_CAPACITY_FROM = { cpu: 0.55, memory: 0.75 };

/** With its CPU well used too, a role keeps its node type from this share of its memory. */
const SETTLED_MEMORY = 0.5;

/** A node that swaps hides how much it wanted. Half as much again leads to the next size or family. */
const MEMORY_STEP = 1.5;

export interface Requirement extends Resources {
  /** What each node must have. */
  node: Resources;
  /** It makes good use of both its cores and its memory. */
  settled: boolean;
}

/** Only starvation asks for more than the role has today: high memory use alone is the JVM filling its heap. */
export function needOf(summary: RoleSummary, spec: NodeSpec, nodes: number, margins: Margins): Requirement {
  const has = { cores: spec.cores * nodes, memoryGb: spec.memoryGb * nodes };
  const { memory, fullestNodeGb, pressedNodeGb, starved } = summary;
  const hungry = lacksMemory(summary);
  const cpuWellUsed = (summary.cpuShare ?? 0) >= KEEPS_CAPACITY_FROM.cpu;
  const wantedCores = coresFor(summary, margins);
  // Tasks that wait for memory leave the CPU looking idler than it will be.
  const heldCores = cpuWellUsed || hungry ? has.cores : Math.min(wantedCores, has.cores);

  const memoryShare = memory.peakGb / has.memoryGb;
  const keepsMemory = memoryShare >= KEEPS_CAPACITY_FROM.memory || pressedNodeGb > 0;
  const heldGb = keepsMemory ? has.memoryGb : Math.min(memoryFor(memory, margins), has.memoryGb);
  const heldNodeGb = Math.min(
    Math.max(fullestNodeGb * (1 + margins.steadyRoom), pressedNodeGb * MEMORY_STEP),
    spec.memoryGb,
  );
  return {
    cores: starved.cpu ? wantedCores : heldCores,
    memoryGb: hungry ? has.memoryGb * MEMORY_STEP : Math.max(memory.peakGb, heldGb),
    node: { cores: 0, memoryGb: Math.max(fullestNodeGb, hungry ? spec.memoryGb * MEMORY_STEP : heldNodeGb) },
    settled: cpuWellUsed && memoryShare >= SETTLED_MEMORY && memoryShare <= 1 && !starved.cpu && !hungry,
  };
}

export function coresFor(demand: Pick<RoleSummary, 'busyCores' | 'coresByRun'>, margins: Margins): number {
  let cores = demand.busyCores / margins.cpuTarget;
  for (const run of demand.coresByRun) {
    if (mayStretch(run, cores, margins.longestStretch))
      cores = Math.max(cores, coresWithinStretch(run.toSorted(), margins.longestStretch));
  }
  return cores;
}

/** False where these cores are clearly enough for its bursts, which spares the sort. */
function mayStretch(run: Float64Array, cores: number, stretch: number): boolean {
  let beyond = 0;
  for (let at = 0; at < run.length; at += 1) beyond += Math.max(0, (run[at] as number) - cores);
  return beyond > 0.999 * cores * stretch * run.length;
}

/**
 * A peak that comes back every few days varies, and will one day be far higher. A lone spike is already the extreme,
 * and memory that never moves is mostly the heap, so both get less room.
 */
export function memoryFor({ peakGb, usualPeakGb, medianGb }: MemoryFigures, margins: Margins): number {
  const swingGb = Math.max(0, usualPeakGb - medianGb);
  const futurePeakGb = Math.max(peakGb * (1 + margins.peakRoom), usualPeakGb + swingGb * margins.swingRoom);
  return futurePeakGb + medianGb * margins.steadyRoom + margins.reserveGb;
}

/**
 * The fewest cores on which rare bursts lengthen a run by no more than the given share. On c cores the k busiest
 * minutes take (their sum / c) minutes in place of k, and that must hold for every k.
 */
function coresWithinStretch(ascending: Float64Array, stretch: number): number {
  let burst = 0;
  let cores = 0;
  for (let count = 1; count <= ascending.length; count += 1) {
    burst += ascending[ascending.length - count] ?? 0;
    cores = Math.max(cores, burst / (count + stretch * ascending.length));
  }
  return cores;
}
