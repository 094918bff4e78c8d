import { DAY, type Period } from '@/lib/base/time';
import type { ClusterRecord } from '@/lib/model/records';
import type { Store } from '../store';

type ClusterName = Pick<ClusterRecord, 'workspaceId' | 'clusterId'>;

/** The clusters with metrics in a period of whole days. Those that ran last come last. Reads only the packs' key. */
export function readMeasuredClusters(store: Store, { start, end }: Period): ClusterName[] {
  const query = `
    select cluster_id clusterId, workspace_id workspaceId from minute_packs
    where start >= :start and start < :end group by 1, 2 order by max(start) / ${DAY}, 1, 2`;
  return store.$client.prepare<Period, ClusterName>(query).all({ start, end });
}
