// Runs a workload's history against a shape, and prices it.
import { maximum } from '@/lib/base/collections';
import type { NodeSpec } from '@/lib/cost/nodes/catalog';
import { hourlyCost } from '@/lib/cost/pricing';
import { isRange, isSingleNode, sameWorkers, type Shape } from '@/lib/model/shape';
import { splitBySpot, spotWorkers } from '@/lib/workloads/classic/spot-price';
import { autoscaledWorkers, type WorkerCounts } from './autoscaling';
import { coresOnOneNode, workingMemoryGb } from './one-node';
import type { Replay } from './sizing';
import type { Study } from './study';
import { SATURATED } from './summary';

/** Sums of floating-point shares miss a whole number by this much. */
const SLACK = 1e-9;

interface Nodes {
  shape: Shape;
  driver: NodeSpec;
  worker: NodeSpec;
  counts: WorkerCounts;
}

/**
 * Null for a node type whose size or price is unknown. `load` multiplies the demand of the workers, or of a single
 * node. A minute that wants twice the cores there are takes two minutes, and both are paid for.
 */
export function replayShape(study: Study, shape: Shape, load = 1): Replay | null {
  const { catalog, workload, toMonthly } = study;
  const driver = catalog.get(shape.driverNodeType);
  const worker = isSingleNode(shape) ? driver : catalog.get(shape.workerNodeType);
  if (!driver || !worker) return null;
  const { rates } = workload;
  if ([driver, worker].some(({ name }) => rates.dbusPerHour(name) === null || rates.vmPerHour(name) === null))
    return null;

  const nodes = { shape, driver, worker, counts: workerCounts(study, shape, worker) };
  const { driverMinutes, workerMinutes, spotMinutes, shortShare, stretch } = replayCpu(study, nodes, load);
  const ofWorkers = splitBySpot(worker.name, workerMinutes / 60, spotMinutes / 60);
  const cost = hourlyCost([{ nodeType: driver.name, nodes: driverMinutes / 60 }, ...ofWorkers], rates);
  const workers = { cores: worker.cores * shape.maxWorkers, memoryGb: worker.memoryGb * shape.maxWorkers };
  return {
    shape,
    capacity: {
      driver: { cores: driver.cores, memoryGb: driver.memoryGb },
      workers: isSingleNode(shape) ? null : workers,
    },
    fitsMemory: fitsMemory(study, nodes, load),
    shortShare,
    stretch,
    monthlyCost: { dbu: cost.dbu * toMonthly.dbu, vm: cost.vm * toMonthly.vm },
  };
}

/** Where the history ran on these very workers, it needs no model. */
function workerCounts(study: Study, shape: Shape, worker: NodeSpec): WorkerCounts {
  const fixed = new Array<number>(study.minutes.length).fill(shape.maxWorkers);
  const counts = isRange(shape) ? autoscaledWorkers(study, shape, worker) : { paid: fixed, working: fixed };
  if (!sameWorkers(shape, study.current)) return counts;
  study.minutes.forEach(({ onCurrentShape, workers }, index) => {
    if (onCurrentShape) counts.paid[index] = counts.working[index] = workers?.nodes ?? 0;
  });
  return counts;
}

function replayCpu(study: Study, { shape, driver, worker, counts }: Nodes, load: number) {
  const perRun = study.workload.compute !== 'all-purpose';
  const runs = new Map<string, { active: number; extra: number }>();
  const total = { driverMinutes: 0, workerMinutes: 0, spotMinutes: 0, active: 0, short: 0 };
  // A run that waits for cores ends sooner on more of them. People and streams stay as long.
  const hastens = perRun && !study.workload.streaming && study.workers?.starved.cpu;
  study.minutes.forEach((minute, index) => {
    let length = 1;
    if (minute.active) {
      const onDriver = isSingleNode(shape) ? coresOnOneNode(minute) * load : (minute.driver?.cores ?? 0);
      const onWorkers = isSingleNode(shape) ? 0 : ((minute.workers?.cores ?? 0) * load) / worker.cores;
      const extra = Math.max(
        0,
        onDriver / driver.cores - 1,
        delayOf(onWorkers, counts.working[index] ?? 0, shape.maxWorkers),
      );
      const { cores = 0, coresCapacity = 0 } = minute.workers ?? {};
      const has = worker.cores * (counts.working[index] ?? 0);
      length =
        hastens && extra === 0 && cores > SATURATED * coresCapacity && has > coresCapacity
          ? coresCapacity / has
          : 1 + extra;
      const key = perRun ? minute.clusterId : '';
      const run = runs.get(key) ?? { active: 0, extra: 0 };
      if (run.active === 0) runs.set(key, run);
      run.active += 1;
      run.extra += extra;
      total.active += 1;
      if (extra > SLACK) total.short += 1;
    }
    total.driverMinutes += length;
    total.workerMinutes += (counts.paid[index] ?? 0) * length;
    total.spotMinutes += spotWorkers(study.workload.config, counts.paid[index] ?? 0) * length;
  });
  return {
    driverMinutes: total.driverMinutes,
    workerMinutes: total.workerMinutes,
    spotMinutes: total.spotMinutes,
    shortShare: total.short / Math.max(1, total.active),
    stretch: maximum([...runs.values()].map((run) => run.extra / run.active)) ?? 0,
  };
}

/** The minutes that one minute's work runs over. What the working nodes leave is done once all of them are there. */
function delayOf(busyNodes: number, working: number, most: number): number {
  return busyNodes > working ? (busyNodes - working) / Math.min(most, busyNodes) : 0;
}

function fitsMemory(study: Study, { shape, driver, worker, counts }: Nodes, load: number): boolean {
  const fits = (usedGb: number, capacityGb: number): boolean => usedGb <= capacityGb + SLACK;
  const driverGb = study.driver?.memory.peakGb ?? study.driverSpec.memoryGb;
  if (isSingleNode(shape)) {
    const { current } = study;
    // A single node's own peak already holds the work that it took over from earlier workers.
    const usedGb = isSingleNode(current) ? driverGb : driverGb + workingMemoryGb(study);
    return fits(usedGb * load, driver.memoryGb);
  }
  if (!fits(driverGb, driver.memoryGb)) return false;
  if (!study.workers) return true;
  return (
    fits(study.workers.fullestNodeGb, worker.memoryGb) &&
    fits(study.workers.memory.peakGb * load, worker.memoryGb * shape.maxWorkers) &&
    study.minutes.every(({ workers }, index) =>
      fits(workers?.memoryGb ?? 0, worker.memoryGb * (counts.paid[index] ?? 0)),
    )
  );
}
