import type { Place } from '@/lib/model/place';
import { clusterTunables } from '../classic/cluster-tunables';
import { classicComputeOf, isAllPurposeSource } from '../descriptor/clues';
import { resourceWithId, workloadKind } from '../descriptor/kind';

export const CLUSTER_PLACE: Place = {
  noun: 'cluster',
  page: 'compute/clusters/{id}',
  open: 'In Compute, open {name} and choose Edit.',
  save: 'Choose Confirm.',
  restarts:
    'Restarts the cluster if it is running, which ends its commands and clears notebook state. A stopped cluster stays stopped.',
  read: { path: '/api/2.1/clusters/get?cluster_id={id}', has: 'cluster_id' },
  write: {
    method: 'post',
    path: '/api/2.1/clusters/update',
    sends: 'changed',
    envelope: { settings: 'cluster', id: 'cluster_id', mask: 'update_mask' },
  },
  tags: { path: ['custom_tags'] },
  clusters: 'all-purpose',
  terraform: { resource: 'databricks_cluster' },
  bundle: 'clusters',
};

/** An all-purpose cluster, or a cluster whose job or pipeline is not known. */
export const clusterKind = workloadKind({
  id: 'cluster',
  words: { one: 'Cluster', many: 'Clusters' },
  claim({ workspaceId, clusterId, clusterName, cluster, product, jobId, pipelineId, warehouseId }) {
    const allPurpose = product === 'ALL_PURPOSE' || isAllPurposeSource(cluster?.source);
    if (!clusterId || (!allPurpose && (jobId || pipelineId || warehouseId))) return null;
    return resourceWithId('cluster', workspaceId, clusterId, clusterName || null);
  },
  computeOf(clues) {
    if (clues.serverless) return null;
    return isAllPurposeSource(clues.cluster?.source) ? 'all-purpose' : (classicComputeOf(clues) ?? null);
  },
  versions: ({ workspaceId, id }, directory) => directory.cluster(workspaceId, id),
  describe: () => ({}),
  tunablesOf: clusterTunables,
  // The bill names its creator, who may have handed it on.
  owners: (_, { cluster, billed }) => [cluster, billed],
  place: CLUSTER_PLACE,
});
