import { countWhere, placesWhere, valuesOf } from '@/lib/base/columns';
import { quantile, rankOf } from '@/lib/base/statistics';
import { DAY } from '@/lib/base/time';
import type { ClassicWorkload } from '@/lib/model/workload';
import { activeMinutesOf, type Demand, type RoleDemand } from './demand';
import type { Profile } from './sizing';
import { BUSY_PERCENTILE } from './summary';

/** Shares of what the nodes have. */
const HEAVY = { cpu: 0.7, memory: 0.75, wait: 0.1 };

/** About 50 MB a second for each node. */
const HEAVY_NETWORK_BYTES = 3e9;

/** Bursty work peaks at this many times its quiet level, and under one core is no burst. */
const BURST = { ratio: 2.5, peakPercentile: 0.99, quietPercentile: 0.25, leastCores: 1 };

/** A run every half hour. */
const MICRO_BATCH_RUNS_A_DAY = 48;

/** In this share of the minutes, the busiest worker is this full, and has twice the load of the others. */
const SKEW = { minutes: 0.25, busiestShare: 0.6, ratio: 2 };

/** Describes the workers, or the driver of a single node. */
export function profileOf(workload: ClassicWorkload, demand: Demand, hasWorkers: boolean): Profile {
  const { length, active, workersRest } = demand;
  const use = hasWorkers ? demand.workers : demand.driver;
  const used = placesWhere(length, (at) => active[at] === 1 && use.reports[at] === 1);
  const resting = (): number => countWhere(length, (at) => active[at] === 1 && workersRest[at] === 1);
  const driverOnly = hasWorkers && resting() >= BUSY_PERCENTILE * activeMinutesOf(demand);
  return {
    stress: driverOnly ? 'driver-only' : stressOf(use, used),
    pattern: patternOf(workload, demand, use, used),
    skewed:
      countWhere(used.length, (at) => isSkewed(use, used[at] as number)) >= SKEW.minutes * Math.max(1, used.length),
  };
}

function stressOf(use: RoleDemand, used: Int32Array): Profile['stress'] {
  const shown = { cpu: 0, memory: 0, wait: 0, networkBytes: 0 };
  for (let place = 0; place < used.length; place += 1) {
    const at = used[place] as number;
    if ((use.cores[at] as number) / (use.coresCapacity[at] as number) >= HEAVY.cpu) shown.cpu += 1;
    if (use.swapping[at] || (use.memoryGb[at] as number) / (use.memoryCapacityGb[at] as number) >= HEAVY.memory)
      shown.memory += 1;
    shown.wait += use.wait[at] as number;
    shown.networkBytes += use.networkBytes[at] as number;
  }
  // Its busy minutes are heavy when the heavy ones reach down to their rank.
  const least = Math.max(1, used.length - rankOf(used.length, BUSY_PERCENTILE));
  const [cpu, memory] = [shown.cpu >= least, shown.memory >= least];
  const io = shown.wait / used.length >= HEAVY.wait || shown.networkBytes / used.length >= HEAVY_NETWORK_BYTES;
  if (io && !cpu) return 'io-heavy';
  if (cpu === memory) return 'balanced';
  return cpu ? 'cpu-heavy' : 'memory-heavy';
}

function patternOf(workload: ClassicWorkload, demand: Demand, use: RoleDemand, used: Int32Array): Profile['pattern'] {
  if (workload.streaming) return 'streaming';
  const { length, active, time, cluster } = demand;
  const [days, runs] = [new Set<number>(), new Set<number>()];
  let [day, run] = [NaN, -1];
  for (let at = 0; at < length; at += 1) {
    if (!active[at]) continue;
    const today = Math.floor((time[at] as number) / DAY);
    if (today !== day) days.add((day = today));
    if (cluster[at] !== run) runs.add((run = cluster[at] as number));
  }
  if (runs.size >= MICRO_BATCH_RUNS_A_DAY * days.size) return 'micro-batch';
  const cores = valuesOf(used.length, (at) => use.cores[used[at] as number] as number);
  const peak = quantile(cores, BURST.peakPercentile) ?? 0;
  const quiet = quantile(cores, BURST.quietPercentile) ?? 0;
  return peak >= Math.max(BURST.leastCores, BURST.ratio * quiet) ? 'bursty' : 'steady';
}

function isSkewed(use: RoleDemand, at: number): boolean {
  const nodes = use.nodes[at] as number;
  const busiest = use.busiestNodeCores[at] as number;
  if (nodes < 2 || busiest < (SKEW.busiestShare * (use.coresCapacity[at] as number)) / nodes) return false;
  return busiest >= (SKEW.ratio * ((use.cores[at] as number) - busiest)) / (nodes - 1);
}
