import { firstPlace } from '@/lib/base/columns';
import type { Instant } from '@/lib/base/time';
import type { NodeCatalog } from '@/lib/cost/nodes/catalog';
import type { ClusterRecord } from '@/lib/model/records';
import type { NodeCount } from '@/lib/model/shape';
import type { ClassicWorkload } from '@/lib/model/workload';
import { nodeMinutesByType } from './minute-nodes';

export const SHAPE_FIELDS = ['driverNodeType', 'workerNodeType', 'workerCount', 'minWorkers', 'maxWorkers'] as const;

/** When any of these fields last changed within the window. Null when none did. */
export function lastChange(
  { configHistory }: Pick<ClassicWorkload, 'configHistory'>,
  fields: readonly (keyof ClusterRecord)[],
): Instant | null {
  let changed = 0;
  for (const field of fields) {
    const present = configHistory.at(-1)?.[field];
    let at = configHistory.length - 1;
    while (at > changed && configHistory[at - 1]?.[field] === present) at -= 1;
    changed = Math.max(changed, at);
  }
  return changed > 0 ? (configHistory[changed] as ClusterRecord).changeTime : null;
}

/** The place of the first configuration after a time. A frequent job has thousands, one for each run. */
export function nextConfigPlace(configHistory: ClusterRecord[], time: Instant): number {
  return firstPlace(configHistory.length, (at) => (configHistory[at] as ClusterRecord).changeTime > time);
}

/** The one in force at a time. The first stands for earlier times too. */
export function configAt(configHistory: ClusterRecord[], time: Instant): ClusterRecord | null {
  return configHistory[Math.max(0, nextConfigPlace(configHistory, time) - 1)] ?? null;
}

export function autoscales(config: ClusterRecord): boolean {
  return config.minWorkers !== null && config.maxWorkers !== null && config.maxWorkers > config.minWorkers;
}

/** The nodes that a cluster keeps whenever it is up. Null when its configuration does not tell. */
export function smallestSize(config: ClusterRecord | null): NodeCount[] | null {
  if (!config) return null;
  const workers = autoscales(config) ? config.minWorkers : (config.workerCount ?? config.minWorkers);
  const driverType = config.driverNodeType ?? config.workerNodeType;
  if (workers === null || driverType === null) return null;
  const driver = { nodeType: driverType, nodes: 1 };
  return workers ? [driver, { nodeType: config.workerNodeType ?? driverType, nodes: workers }] : [driver];
}

/** A GPU runtime gives away a node type that is too new for the catalog. */
export function hasGpus(
  { config, minutes }: Pick<ClassicWorkload, 'config' | 'minutes'>,
  catalog: NodeCatalog,
): boolean {
  if (config?.runtime?.includes('-gpu-')) return true;
  const isGpu = (nodeType?: string | null): boolean => Boolean(nodeType && catalog.get(nodeType)?.gpu);
  if (isGpu(config?.driverNodeType) || isGpu(config?.workerNodeType)) return true;
  return minutes.rows.nodeTypes.some(isGpu) && [...nodeMinutesByType(minutes).keys()].some(isGpu);
}
