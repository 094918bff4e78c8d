// The few figures of a role's demand that sizing and the rules work from.
import { maximum } from '@/lib/base/collections';
import { valuesOf } from '@/lib/base/columns';
import { quantile } from '@/lib/base/statistics';
import { DAY } from '@/lib/base/time';
import type { Demand, NodeRole, RoleDemand } from './demand';

/** CPU is soft, so the busiest twentieth of the minutes may wait. */
export const BUSY_PERCENTILE = 0.95;

/** The peak that one day in four reaches. A lone spike does not move it. */
const USUAL_PEAK_PERCENTILE = 0.75;

export const SATURATED = 0.9;

/** The share of active minutes from which each sign means that a role is starved. */
const STARVED_FROM = { cpu: 0.5, swap: 0.05, heap: 0.25 };

/** Fewer minutes on the current shape say nothing about that shape. */
const LEAST_RECENT_MINUTES = 60;

export interface MemoryFigures {
  /** Over the whole window, idle minutes too. */
  peakGb: number;
  usualPeakGb: number;
  medianGb: number;
}

export interface RoleSummary {
  activeMinutes: number;
  /** Cores in use in each active minute: one list for each run of a job, otherwise one in all. */
  coresByRun: Float64Array[];
  /** At the 95th percentile. For a job, in its largest run. */
  busyCores: number;
  busiestNodeCores: number;
  /** The 95th percentile of CPU use on the current shape, from 0 to 1. Null for under an hour on that shape. */
  cpuShare: number | null;
  memory: MemoryFigures;
  fullestNodeGb: number;
  /** The memory of the largest node that swapped or filled its heap in any minute, or 0. */
  pressedNodeGb: number;
  /** Judged on the current shape only. */
  starved: { cpu: boolean; swap: boolean; heap: boolean };
}

interface Basis {
  /** The role's cores at its largest size. */
  cores: number;
  perRun: boolean;
  /** Without it, busy cores are no starvation. */
  waitedFor: boolean;
}

/** Null for a role that never reports its memory. */
export function summarise(demand: Demand, role: NodeRole, basis: Basis): RoleSummary | null {
  const { length, active, onCurrentShape, [role]: use } = demand;
  const memory = memoryFigures(demand, use.memoryGb);
  if (!memory) return null;
  const shown = signsIn(demand, use, basis);
  const judged = shown.recent >= LEAST_RECENT_MINUTES ? shown.recent : 0;
  const isSustained = (sign: keyof typeof STARVED_FROM): boolean =>
    judged > 0 && shown[sign] >= STARVED_FROM[sign] * judged;
  const busy = (valueAt: (at: number) => number): number => quantile(valuesOf(length, valueAt), BUSY_PERCENTILE) ?? 0;
  const ifActive = (at: number, column: Float64Array): number =>
    active[at] && use.reports[at] ? (column[at] as number) : NaN;
  const recentCores = (at: number): number => (onCurrentShape[at] ? ifActive(at, use.cores) : NaN);
  const coresByRun = coresOf(demand, (at) => ifActive(at, use.cores), basis.perRun);

  return {
    activeMinutes: shown.active,
    coresByRun,
    busyCores: Math.max(busyCoresOf(coresByRun), judged > 0 && judged < shown.active ? busy(recentCores) : 0),
    busiestNodeCores: busy((at) => ifActive(at, use.busiestNodeCores)),
    cpuShare: judged > 0 ? busy((at) => recentCores(at) / (use.coresCapacity[at] as number)) : null,
    memory,
    fullestNodeGb: shown.fullestNodeGb,
    pressedNodeGb: shown.pressedNodeGb,
    starved: { cpu: basis.waitedFor && isSustained('cpu'), swap: isSustained('swap'), heap: isSustained('heap') },
  };
}

/** The minutes that are active, those of them on the current shape, and those of these with each sign. */
function signsIn({ length, active, onCurrentShape }: Demand, use: RoleDemand, basis: Basis) {
  const shown = { active: 0, recent: 0, cpu: 0, swap: 0, heap: 0, fullestNodeGb: 0, pressedNodeGb: 0 };
  for (let at = 0; at < length; at += 1) {
    if (!use.reports[at]) continue;
    shown.fullestNodeGb = Math.max(shown.fullestNodeGb, use.fullestNodeGb[at] as number);
    if (use.swapping[at] || use.heapFull[at])
      shown.pressedNodeGb = Math.max(
        shown.pressedNodeGb,
        (use.memoryCapacityGb[at] as number) / (use.nodes[at] as number),
      );
    if (!active[at]) continue;
    shown.active += 1;
    if (!onCurrentShape[at]) continue;
    shown.recent += 1;
    if ((use.cores[at] as number) > SATURATED * basis.cores) shown.cpu += 1;
    shown.swap += use.swapping[at] as number;
    shown.heap += use.heapFull[at] as number;
  }
  return shown;
}

export function isStarved(summary: RoleSummary | null): boolean {
  return summary !== null && (summary.starved.cpu || lacksMemory(summary));
}

export function lacksMemory({ starved }: RoleSummary): boolean {
  return starved.swap || starved.heap;
}

/** Of the active minutes, but for those in which they are NaN. */
export function coresOf(
  { length, cluster, active }: Demand,
  coresAt: (at: number) => number,
  perRun: boolean,
): Float64Array[] {
  const all = new Float64Array(length);
  const runs: Float64Array[] = [];
  let [first, count] = [0, 0];
  for (let at = 0; at < length; at += 1) {
    const cores = active[at] ? coresAt(at) : NaN;
    if (!Number.isNaN(cores)) all[count++] = cores;
    const ends = at === length - 1 || (perRun && cluster[at + 1] !== cluster[at]);
    if (ends && count > first) runs.push(all.subarray(first, (first = count)));
  }
  return runs;
}

export function busyCoresOf(coresByRun: Float64Array[]): number {
  return maximum(coresByRun.map((cores) => quantile(cores, BUSY_PERCENTILE))) ?? 0;
}

/** Null when no minute reports any. */
export function memoryFigures({ length, time }: Demand, memoryGb: Float64Array): MemoryFigures | null {
  const peakOfDay = new Map<number, number>();
  let [day, peak] = [NaN, -1];
  for (let at = 0; at < length; at += 1) {
    const today = Math.floor((time[at] as number) / DAY);
    if (today !== day) peak = peakOfDay.get((day = today)) ?? -1;
    if ((memoryGb[at] as number) > peak) peakOfDay.set(day, (peak = memoryGb[at] as number));
  }
  const peakGb = maximum(peakOfDay.values());
  if (peakGb === null) return null;
  const usualPeakGb = quantile([...peakOfDay.values()], USUAL_PEAK_PERCENTILE) ?? peakGb;
  const medianGb =
    quantile(
      valuesOf(length, (at) => memoryGb[at] as number),
      0.5,
    ) ?? peakGb;
  return { peakGb, usualPeakGb, medianGb };
}
