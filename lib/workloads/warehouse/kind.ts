import { warehouseSizeNamed } from '@/lib/cost/nodes/warehouses';
import type { Place } from '@/lib/model/place';
import type { WarehouseRecord } from '@/lib/model/records';
import type { WarehousePrices } from '../classic/billed-cost';
import { resourceWithId, workloadKind } from '../descriptor/kind';
import { rangeWords, timeoutWords } from '../descriptor/tunables';

const WAREHOUSE_PLACE: Place = {
  noun: 'warehouse',
  page: 'sql/warehouses/{id}',
  open: 'In SQL Warehouses, open {name} and choose Edit.',
  save: 'Choose Save.',
  restarts: 'May restart the warehouse if it is running, so choose a time without queries.',
  read: { path: '/api/2.0/sql/warehouses/{id}', has: 'id' },
  write: {
    method: 'post',
    path: '/api/2.0/sql/warehouses/{id}/edit',
    // All that it takes, since it may not keep what is left out.
    sends: [
      ...['name', 'cluster_size', 'min_num_clusters', 'max_num_clusters', 'auto_stop_mins', 'warehouse_type'],
      ...['enable_serverless_compute', 'enable_photon', 'spot_instance_policy', 'channel', 'tags'],
      ...['instance_profile_arn', 'statement_timeout', 'max_dbu', 'reyden_cluster_size_multiplier'],
    ],
  },
  tags: { path: ['tags', 'custom_tags'], pairs: true },
  terraform: { resource: 'databricks_sql_endpoint' },
  bundle: 'sql_warehouses',
};

export const warehouseKind = workloadKind({
  id: 'warehouse',
  words: { one: 'SQL warehouse', many: 'Warehouses' },
  claim: ({ workspaceId, warehouseId: id }, directory) =>
    id ? resourceWithId('warehouse', workspaceId, id, directory.warehouse(workspaceId, id).at(-1)?.name) : null,
  computeOf: () => 'warehouse',
  versions: ({ workspaceId, id }, directory) => directory.warehouse(workspaceId, id),
  describe: (warehouse: WarehouseRecord | null): { warehouse: WarehouseRecord | null } & WarehousePrices => ({
    warehouse,
  }),
  tunablesOf: ({ size, type, minClusters, maxClusters, autoStopMinutes }) => ({
    Size: warehouseSizeNamed(size)?.name ?? size,
    Type: type?.toLowerCase(),
    Clusters: rangeWords(minClusters, maxClusters),
    'Auto-stop': timeoutWords(autoStopMinutes),
  }),
  owners: (warehouse, { billed }) => [billed, warehouse?.owner],
  listPath: '/warehouses',
  place: WAREHOUSE_PLACE,
});
