// What one node would have to carry in place of a driver and its workers.
import { largestOf, valuesOf } from '@/lib/base/columns';
import { isSingleNode } from '@/lib/model/shape';
import type { Demand } from './demand';
import { coresFor, memoryFor, needOf } from './need';
import type { Margins } from './risk';
import type { Resources } from './sizing';
import type { Study } from './study';
import { busyCoresOf, coresOf, isStarved, memoryFigures } from './summary';

/** Above this, work that the workers share does better on several nodes. */
const ONE_NODE_WORK_GB = 20;

export function coresOnOneNode({ driver, workers, workersRest }: Demand, at: number): number {
  return (driver.cores[at] as number) + (workersRest[at] ? 0 : (workers.cores[at] as number));
}

/** The peak of the workers that work. A resting worker holds only an empty heap. */
export function workingMemoryGb({ minutes, workers, profile, current }: Study): number {
  if (profile.stress !== 'driver-only' && !isSingleNode(current)) return workers?.memory.peakGb ?? 0;
  return largestOf(minutes.length, (at) => (minutes.workersRest[at] ? 0 : minutes.workers.memoryGb[at] || 0)) ?? 0;
}

/** Null where the work is not one node's, or the driver is not measured. */
export function oneNodeNeed(study: Study, margins: Margins): Resources | null {
  const { workload, current, minutes, driver, workers, driverSpec, profile } = study;
  if (!driver) return null;
  const workingGb = workingMemoryGb(study);
  const driverNeed = needOf(driver, driverSpec, 1, margins);
  const onOneNodeGb = (at: number): number => (minutes.driver.memoryGb[at] || 0) + workingGb;
  if (isSingleNode(current)) {
    const pastPeak = largestOf(minutes.length, (at) => (minutes.workersRest[at] ? 0 : onOneNodeGb(at)));
    return { cores: driverNeed.cores, memoryGb: Math.max(driverNeed.memoryGb, pastPeak ?? 0) };
  }
  if (workload.compute === 'pipeline' || isStarved(workers)) return null;
  if (workingGb === 0) return driverNeed;
  const small = workingGb <= ONE_NODE_WORK_GB && !workload.streaming && !workers?.pressedNodeGb;
  if (!small && profile.stress !== 'driver-only') return null;

  const coresByRun = coresOf(minutes, (at) => coresOnOneNode(minutes, at), workload.compute !== 'all-purpose');
  const memory = memoryFigures(minutes, valuesOf(minutes.length, onOneNodeGb));
  return {
    cores: Math.max(driverNeed.cores, coresFor({ coresByRun, busyCores: busyCoresOf(coresByRun) }, margins)),
    memoryGb: Math.max(driverNeed.memoryGb + workingGb, memory ? memoryFor(memory, margins) : 0),
  };
}
