import { valuesOf } from '@/lib/base/columns';
import { quantile } from '@/lib/base/statistics';
import type { NodeSpec } from '@/lib/cost/nodes/catalog';
import { isRange } from '@/lib/model/shape';
import { isCritical } from '@/lib/workloads/descriptor/tags';
import { workersAskedFor, workersWanted } from './autoscaling';
import type { Study } from './study';

/** The minimum serves the quietest quarter of the work, so that it does not wait for nodes. */
const QUIET_PERCENTILE = 0.25;

/** Classic autoscaling does not shrink under a stream. A pipeline's enhanced autoscaling does. */
export function mayAutoscale({ workload }: Study): boolean {
  return !workload.streaming || workload.compute === 'pipeline';
}

/** Whether a fixed size should become a range. Training gains nothing from one, and critical work cannot wait for nodes. */
export function gainsFromRange(study: Study): boolean {
  const trains = study.workload.config?.runtime?.includes('-ml-') ?? false;
  return study.profile.pattern === 'bursty' && !trains && !isCritical(study.workload.tags);
}

/** The lowest safe minimum for a range of these nodes. An autoscaler adds no node for memory, so the minimum holds it. */
export function fewestWorkers(study: Study, spec: NodeSpec, maxWorkers: number): number {
  const { minutes, current, workerSpec } = study;
  const { length, active, workers } = minutes;
  const wanted = valuesOf(length, (at) => (active[at] && workers.reports[at] ? workersWanted(minutes, at, spec) : NaN));
  const today = isRange(current) ? Math.ceil((current.minWorkers * workerSpec.cores) / spec.cores) : Infinity;
  let fewest = Math.max(1, Math.min(quantile(wanted, QUIET_PERCENTILE) ?? 1, today));
  for (let at = 0; at < length; at += 1) {
    const forMemory = Math.ceil((workers.memoryGb[at] || 0) / spec.memoryGb - 1e-9);
    if (forMemory <= fewest) continue;
    if (forMemory > Math.max(workersWanted(minutes, at, spec), workersAskedFor(study, at, spec))) fewest = forMemory;
  }
  return Math.min(fewest, maxWorkers);
}
