// Whether a warehouse has too little: spill calls for a larger size, and a queue for more clusters.
import { sum } from '@/lib/base/collections';
import { formatPercent } from '@/lib/base/format';
import { DAY, dayOf } from '@/lib/base/time';
import { WAREHOUSE_SIZES } from '@/lib/cost/nodes/warehouses';
import type { StatementGroup } from '@/lib/model/query-records';
import { clustersIn, QUERIES_PER_CLUSTER, waitingIn, type WarehouseLimits } from './replay';
import { LEAST_DAYS, LEAST_DAYS_WITH_QUERIES, type StudiedHour, type WarehouseStudy } from './study';
import type { WarehouseShape } from './warehouse-sizing';

/** Less takes a local disk a second or two. */
const HEAVY_SPILL_BYTES = 1e9;
/** A shorter wait is not worth another cluster. */
const LONG_WAIT_MS = 5000;
export const MOST_CLUSTERS = 30;

export interface Shortage {
  of: 'memory' | 'clusters';
  shape: WarehouseShape;
  reason: string;
}

export function shortageOf(study: WarehouseStudy, limits: WarehouseLimits): Shortage | null {
  return memoryShortage(study, limits) ?? clusterShortage(study, limits);
}

function memoryShortage(study: WarehouseStudy, limits: WarehouseLimits): Shortage | null {
  const larger = WAREHOUSE_SIZES[WAREHOUSE_SIZES.indexOf(study.size) + 1];
  const share = lastingShare(
    study,
    ({ spilled, spilledBytes, runMs }) => ((spilledBytes ?? 0) >= HEAVY_SPILL_BYTES ? (spilled ?? 0) * runMs : 0),
    ({ runs, runMs }) => runs * runMs,
  );
  if (!larger || share * 100 < limits.spill) return null;
  const reason = `${formatPercent(share)} of its query time goes to queries that run out of memory and spill to disk.`;
  return { of: 'memory', shape: { ...study.current, size: larger.name }, reason };
}

function clusterShortage(study: WarehouseStudy, limits: WarehouseLimits): Shortage | null {
  const { current, mostAtOnce } = study;
  const share = lastingShare(
    study,
    (group, hour) => {
      // Where the wait is not reported, it is a part of the running time.
      const waitMs = group.queued === null ? group.runMs / 2 : group.queuedMs;
      return waitMs >= LONG_WAIT_MS ? waitingIn(group, Math.ceil(clustersIn(hour, current))) : 0;
    },
    ({ runs }) => runs,
  );
  if (share * 100 < limits.queue || current.minClusters >= MOST_CLUSTERS) return null;
  const wanted = Math.min(MOST_CLUSTERS, Math.ceil(mostAtOnce / QUERIES_PER_CLUSTER));
  const wait = `${formatPercent(share)} of its queries wait in the queue`;
  if (wanted <= current.maxClusters && current.minClusters < current.maxClusters) {
    const shape = { ...current, minClusters: current.minClusters + 1 };
    return { of: 'clusters', shape, reason: `${wait}, since it adds clusters too late for them.` };
  }
  const shape = { ...current, maxClusters: Math.max(wanted, current.maxClusters + 1) };
  return {
    of: 'clusters',
    shape,
    reason: `${wait}: up to ${mostAtOnce} come at once, and a cluster takes about ${QUERIES_PER_CLUSTER}.`,
  };
}

/** Zero for what happened on a day or two, or not in the last week. */
function lastingShare(
  { hours, end }: WarehouseStudy,
  part: (group: StatementGroup, hour: StudiedHour) => number,
  whole: (group: StatementGroup) => number,
): number {
  const partOf = (hour: StudiedHour): number => sum(hour.groups, (group) => part(group, hour));
  const struck = hours.filter((hour) => partOf(hour) > 0);
  const often = new Set(struck.map(({ hour }) => dayOf(hour))).size >= LEAST_DAYS_WITH_QUERIES;
  if (!often || !struck.some(({ hour }) => hour >= end - LEAST_DAYS * DAY)) return 0;
  return sum(struck, partOf) / sum(hours, ({ groups }) => sum(groups, whole));
}
