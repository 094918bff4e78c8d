import { formatCount } from '@/lib/base/format';
import type { Place } from '@/lib/model/place';
import type { PoolRecord } from '@/lib/model/service-records';
import { workloadKind } from '../descriptor/kind';
import { outlinePool, type PoolFields } from './outline-pool';

const POOL_PLACE: Place = {
  noun: 'pool',
  page: 'compute/instance-pools/{id}',
  open: 'In Compute, under Pools, open {name} and choose Edit.',
  save: 'Choose Update.',
  restarts: 'Running clusters keep their nodes. Only idle VMs are ended.',
  read: { path: '/api/2.0/instance-pools/get?instance_pool_id={id}', has: 'instance_pool_id' },
  write: {
    method: 'post',
    path: '/api/2.0/instance-pools/edit',
    // All that it takes, since it may not keep what is left out.
    sends: [
      ...['instance_pool_id', 'instance_pool_name', 'node_type_id', 'min_idle_instances', 'max_capacity'],
      ...['idle_instance_autotermination_minutes', 'custom_tags', 'enable_elastic_disk', 'disk_spec'],
      ...['aws_attributes', 'azure_attributes', 'gcp_attributes', 'preloaded_spark_versions'],
      ...['preloaded_docker_images', 'node_type_flexibility', 'enable_auto_alternate_node_types'],
      ...['remote_disk_throughput', 'total_initial_remote_disk_size'],
    ],
  },
  tags: { path: ['custom_tags'] },
  terraform: { resource: 'databricks_instance_pool' },
  bundle: 'instance_pools',
};

/** Its cost is its idle VMs. Those in use belong to the clusters that took them. */
export const poolKind = workloadKind({
  id: 'pool',
  words: { one: 'Pool', many: 'Pools' },
  claim: () => null,
  unbilled: {
    drawnOn({ poolId, workspaceId, clusterId, serverless }, directory) {
      if (poolId || !clusterId || serverless) return poolId ?? null;
      // Of a cluster that joined or left a pool, only the bill could say which hours were pooled.
      const [only, ...others] = new Set(directory.cluster(workspaceId, clusterId).map((it) => it.workerPoolId));
      return others.length === 0 ? (only ?? null) : null;
    },
    outline: outlinePool,
  },
  versions: ({ workspaceId, id }, directory) => directory.pool(workspaceId, id),
  tunablesOf: ({ minIdle, maxCapacity, idleTimeoutMinutes }) => ({
    'Min idle': minIdle?.toString(),
    'Max capacity': maxCapacity?.toString(),
    'Idle timeout': idleTimeoutMinutes === null ? null : formatCount(idleTimeoutMinutes, 'minute'),
  }),
  describe: (pool: PoolRecord | null): PoolFields => ({ pool, use: null }),
  facts: ({ pool, use }) => [
    ['Node type', use?.vm.nodeType],
    ['Market', pool?.availability && (use?.vm.spot ? 'Spot' : 'On demand')],
    ['Kept ready', countOf(pool?.minIdle)],
    ['At most', countOf(pool?.maxCapacity)],
    ['Other idle VMs end', timeoutInWords(pool?.idleTimeoutMinutes ?? null)],
  ],
  place: POOL_PLACE,
});

const countOf = (vms: number | null = null): string | null => (vms === null ? null : formatCount(vms, 'VM'));

function timeoutInWords(minutes: number | null): string | null {
  return minutes === null ? null : minutes === 0 ? 'At once' : `After ${formatCount(minutes, 'minute')}`;
}
