// Runs a workload's history against a shape, and prices it.
import type { NodeSpec } from '@/lib/cost/nodes/catalog';
import { hourlyCost } from '@/lib/cost/pricing';
import { isRange, isSingleNode, sameWorkers, type Shape } from '@/lib/model/shape';
import { onDemandWorkers, splitBySpot } from '@/lib/workloads/classic/spot-price';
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
  const { length, onCurrentShape, workers } = study.minutes;
  const fixed = isRange(shape) ? null : new Float64Array(length).fill(shape.maxWorkers);
  const counts = fixed ? { paid: fixed, working: fixed } : autoscaledWorkers(study, shape, worker);
  if (!sameWorkers(shape, study.current)) return counts;
  for (let at = 0; at < length; at += 1) {
    if (onCurrentShape[at]) counts.paid[at] = counts.working[at] = workers.nodes[at] as number;
  }
  return counts;
}

function replayCpu({ minutes, workload, workers }: Study, { shape, driver, worker, counts }: Nodes, load: number) {
  const { length, active, cluster } = minutes;
  const [perRun, single] = [workload.compute !== 'all-purpose', isSingleNode(shape)];
  // A run that waits for cores ends sooner on more of them. People and streams stay as long.
  const hastens = perRun && !workload.streaming && workers?.starved.cpu === true;
  const onDemand = onDemandWorkers(workload.config);
  const total = { driverMinutes: 0, workerMinutes: 0, spotMinutes: 0, active: 0, short: 0, stretch: 0 };
  const run = { active: 0, extra: 0 };
  for (let at = 0; at < length; at += 1) {
    let lasts = 1;
    if (active[at]) {
      const cores = minutes.workers.cores[at] as number;
      const capacity = minutes.workers.coresCapacity[at] as number;
      const working = counts.working[at] as number;
      const onDriver = single ? coresOnOneNode(minutes, at) * load : (minutes.driver.cores[at] as number);
      const delay = single ? 0 : delayOf((cores * load) / worker.cores, working, shape.maxWorkers);
      const extra = onDriver > driver.cores ? Math.max(onDriver / driver.cores - 1, delay) : delay;
      const has = worker.cores * working;
      lasts = hastens && extra === 0 && cores > SATURATED * capacity && has > capacity ? capacity / has : 1 + extra;
      run.active += 1;
      run.extra += extra;
      total.active += 1;
      if (extra > SLACK) total.short += 1;
    }
    const paid = counts.paid[at] as number;
    total.driverMinutes += lasts;
    total.workerMinutes += paid * lasts;
    if (paid > onDemand) total.spotMinutes += (paid - onDemand) * lasts;
    if (run.active > 0 && (at === length - 1 || (perRun && cluster[at + 1] !== cluster[at]))) {
      total.stretch = Math.max(total.stretch, run.extra / run.active);
      run.active = run.extra = 0;
    }
  }
  return { ...total, shortShare: total.short / Math.max(1, total.active) };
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
  if (!fits(study.workers.fullestNodeGb, worker.memoryGb)) return false;
  if (!fits(study.workers.memory.peakGb * load, worker.memoryGb * shape.maxWorkers)) return false;
  const { length, memoryGb } = study.minutes.workers;
  for (let at = 0; at < length; at += 1) {
    if (!fits(memoryGb[at] || 0, worker.memoryGb * (counts.paid[at] as number))) return false;
  }
  return true;
}
