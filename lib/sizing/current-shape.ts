import { maximum } from '@/lib/base/collections';
import { valuesOf } from '@/lib/base/columns';
import { quantile } from '@/lib/base/statistics';
import type { Minutes } from '@/lib/model/minutes';
import type { Shape } from '@/lib/model/shape';
import type { ClassicWorkload } from '@/lib/model/workload';
import { autoscales } from '@/lib/workloads/classic/config';
import { nodeTypeOf, rowsOfRole, workerCount } from '@/lib/workloads/classic/minute-nodes';
import type { NodeRole } from './demand';

/** Workers join a minute or two after the driver, so the very lowest count is not the minimum. */
const USUAL_LOW = 0.1;

/** From the configuration in force. The metrics of the latest cluster fill in what that leaves unknown. */
export function currentShape({ config, minutes }: Pick<ClassicWorkload, 'config' | 'minutes'>): Shape | null {
  const lastType = (role: NodeRole): string | undefined => {
    const { from, to } = rowsOfRole(minutes, role);
    const row = from.findLast((first, at) => first !== to[at]);
    return row === undefined ? row : nodeTypeOf(minutes.rows, row);
  };
  const [seenDriverType, seenWorkerType] = [lastType('driver'), lastType('workers')];
  const driverNodeType = config?.driverNodeType || seenDriverType || config?.workerNodeType || seenWorkerType;
  if (!driverNodeType) return null;

  const fixed = config?.workerCount ?? config?.minWorkers ?? null;
  const configured = config && autoscales(config) ? [config.minWorkers, config.maxWorkers] : [fixed, fixed];
  const [minWorkers = null, maxWorkers = null] = configured.includes(null) ? seenRange(minutes) : configured;
  if (minWorkers === null || maxWorkers === null) return null;
  const workerNodeType = config?.workerNodeType || (maxWorkers > 0 && seenWorkerType) || driverNodeType;
  return { driverNodeType, workerNodeType, minWorkers, maxWorkers };
}

function seenRange(minutes: Minutes): (number | null)[] {
  const last = minutes.cluster.at(-1);
  const counts = valuesOf(minutes.length, (at) => (minutes.cluster[at] === last ? workerCount(minutes, at) : NaN));
  return [quantile(counts, USUAL_LOW), maximum(counts)];
}
