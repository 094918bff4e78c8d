// What a classic autoscaler would have done with a workload's demand.
import { valuesOf } from '@/lib/base/columns';
import { MINUTE } from '@/lib/base/time';
import type { NodeSpec } from '@/lib/cost/nodes/catalog';
import { isRange, type Shape } from '@/lib/model/shape';
import type { Demand } from './demand';
import type { Study } from './study';

/** Task slots are full, and more nodes are ordered, before the CPU is. */
const FULL_AT = 0.8;

/** A node is paid for from when it is ordered, and works this much later. */
const SCALE_UP_MINUTES = 3;

/** A node stays this long after it was last wanted. */
const SCALE_DOWN_MINUTES = 10;

/** Workers in each of the study's minutes. */
export interface WorkerCounts {
  paid: Float64Array;
  working: Float64Array;
}

/** The workers that would fill their task slots in this minute, without bounds or delay. */
export function workersWanted({ active, workers }: Demand, at: number, spec: NodeSpec): number {
  return active[at] && workers.reports[at]
    ? Math.ceil((workers.cores[at] as number) / (FULL_AT * spec.cores) - 1e-9)
    : 0;
}

/** The real autoscaler follows queued tasks, which CPU does not show. Where it added nodes, it would again. */
export function workersAskedFor({ current, minutes }: Study, at: number, spec: NodeSpec): number {
  const { workers, onCurrentShape } = minutes;
  const scaledUp = onCurrentShape[at] && isRange(current) && (workers.nodes[at] as number) > current.minWorkers;
  return scaledUp ? Math.ceil((workers.coresCapacity[at] as number) / spec.cores) : 0;
}

export function autoscaledWorkers(study: Study, shape: Shape, spec: NodeSpec): WorkerCounts {
  const { length, time, cluster } = study.minutes;
  const wanted = valuesOf(length, (at) => workersWanted(study.minutes, at, spec));
  const counts = { paid: new Float64Array(length), working: new Float64Array(length) };
  let start = 0;
  for (let at = 0; at < length; at += 1) {
    const goesOn = at > 0 && cluster[at - 1] === cluster[at];
    if (!goesOn || (time[at] as number) - (time[at - 1] as number) > SCALE_DOWN_MINUTES * MINUTE) start = at;
    let working = Math.max(shape.minWorkers, workersAskedFor(study, at, spec));
    let paid = working;
    for (let past = Math.max(start, at - SCALE_DOWN_MINUTES); past <= at; past += 1) {
      if ((wanted[past] as number) > paid) paid = wanted[past] as number;
      if (past <= at - SCALE_UP_MINUTES) working = paid;
    }
    counts.paid[at] = Math.min(paid, shape.maxWorkers);
    counts.working[at] = Math.min(working, shape.maxWorkers);
  }
  return counts;
}
