import type { NodeCatalog } from '@/lib/cost/nodes/catalog';
import type { Shape } from '@/lib/model/shape';
import type { ClassicWorkload } from '@/lib/model/workload';
import { familyStep } from '../family-step';
import type { SparkSigns } from '../spark-signs';
import type { Hints } from './run-time-model';

/** Spark caches in only a part of a node's memory, so from here on a job may want more than it shows. */
const FULL_MEMORY_PERCENT = 70;

/** What a job's node metrics say of the sizes that it has not tried. `first` is the size that the model starts from. */
export function hintsFromMetrics(
  { minutes }: Pick<ClassicWorkload, 'minutes'>,
  first: Shape,
  catalog: NodeCatalog,
): Hints {
  const { length, rows, workersRow, endRow } = minutes;
  const specs = rows.nodeTypes.map((nodeType) => catalog.get(nodeType));
  const firstType = rows.nodeTypes.indexOf(first.workerNodeType);
  const seen = { onFirst: 0, cpu: 0, peakGb: -1, full: false };
  for (let at = 0; at < length; at += 1) {
    const row = workersRow[at] as number;
    const node = endRow[at] === row + 1 ? specs[rows.nodeType[row] as number] : null;
    if (!node) continue;
    const nodes = rows.nodes[row] as number;
    const memory = rows.memoryAvg[row] as number;
    if (rows.nodeType[row] === firstType && nodes === first.maxWorkers && !Number.isNaN(rows.cpuAvg[row])) {
      seen.onFirst += 1;
      seen.cpu += rows.cpuAvg[row] as number;
    }
    if (Number.isNaN(memory)) continue;
    seen.full ||= memory >= FULL_MEMORY_PERCENT;
    seen.peakGb = Math.max(seen.peakGb, (node.memoryGb * nodes * memory) / 100);
  }
  return {
    ...(seen.onFirst > 0 && { busyShare: seen.cpu / seen.onFirst / 100 }),
    ...(seen.peakGb >= 0 && !seen.full && { fitsInGb: seen.peakGb / (FULL_MEMORY_PERCENT / 100) }),
  };
}

/** What the event logs of its present size add: where memory is short, and the next family for work that needs more. */
export function hintsFromLogs(
  signs: SparkSigns | null,
  present: Shape,
  { photon }: Pick<ClassicWorkload, 'photon'>,
  catalog: NodeCatalog,
  known: Hints = {},
): { hints: Hints; furtherTypes: string[]; leastMemoryGb?: number; spillsForPartitions?: boolean } {
  const node = catalog.get(present.workerNodeType);
  if (!signs || !node) return { hints: known, furtherTypes: [] };
  const memoryGb = node.memoryGb * present.maxWorkers;
  const climbs = signs.partitionsTuned || signs.gcPressure;
  return {
    hints: {
      ...known,
      ...(!climbs && !signs.spillsForPartitions && { fitsInGb: Math.min(memoryGb, known.fitsInGb ?? Infinity) }),
      ...(climbs && { spillsInGb: memoryGb, fitsInGb: undefined }),
      ...(signs.usableCores !== null && { usableCores: signs.usableCores }),
    },
    leastMemoryGb: signs.spills || signs.gcPressure ? memoryGb : 0,
    spillsForPartitions: signs.spillsForPartitions,
    furtherTypes: climbs ? familyStep(node, catalog, { photon, arm: node.arm === true }).map(({ name }) => name) : [],
  };
}
