import { sql } from 'drizzle-orm';
import type { SQLiteTable } from 'drizzle-orm/sqlite-core';
import type { MinuteKind } from '@/lib/ingest/minutes/sample';
import type { RecordKind } from '@/lib/model/records';
import * as activity from '../schema/activity';
import { cloudDeliveries } from '../schema/cloud-bills';
import type { pendingChanges } from '../schema/loads';
import { minutePacks } from '../schema/minutes';
import * as queries from '../schema/queries';
import * as services from '../schema/services';
import * as sources from '../schema/sources';
import * as spark from '../schema/spark';
import type { Store } from '../store';

interface RecordTable {
  table: SQLiteTable;
  /** The field that dates a row, if one does. */
  time?: string;
  /** How a row that comes or goes bears on the rollups: the subject, and the fields that it is known by. */
  change?: { subject: typeof pendingChanges.$inferInsert.subject; ids: string[] };
}

/** The kinds that are stored a row for each record. Metrics are stored in packs. */
export type RowKind = Exclude<RecordKind, MinuteKind>;

export const RECORD_TABLES: Record<RowKind, RecordTable> = {
  usage: { table: sources.usage, time: 'start', change: { subject: 'day', ids: ['day'] } },
  prices: { table: sources.prices, time: 'start', change: { subject: 'sku', ids: ['sku'] } },
  clusters: { table: sources.clusters, time: 'changeTime', change: { subject: 'cluster', ids: ['clusterId'] } },
  nodeTypes: { table: sources.nodeTypes },
  jobs: { table: sources.jobs, time: 'changeTime', change: { subject: 'job', ids: ['jobId'] } },
  jobRunSlices: { table: sources.jobRunSlices, time: 'start', change: { subject: 'job', ids: ['jobId'] } },
  taskRunSlices: { table: sources.taskRunSlices, time: 'start' },
  pipelines: { table: sources.pipelines, time: 'changeTime', change: { subject: 'pipeline', ids: ['pipelineId'] } },
  warehouses: { table: sources.warehouses, time: 'changeTime', change: { subject: 'warehouse', ids: ['warehouseId'] } },
  workspaces: { table: sources.workspaces },
  warehouseEvents: { table: queries.warehouseEvents, time: 'time' },
  queryHours: { table: queries.queryHours, time: 'hour' },
  queryShapes: { table: queries.queryShapes },
  optimizations: { table: activity.optimizations, time: 'time' },
  tableDetails: { table: activity.tableDetails },
  tableCommits: { table: activity.tableCommits, time: 'time' },
  liveSettings: { table: activity.liveSettings },
  clusterEvents: { table: activity.clusterEvents, time: 'time' },
  pipelineEvents: { table: activity.pipelineEvents, time: 'time' },
  servedEntities: {
    table: services.servedEntities,
    time: 'changeTime',
    change: { subject: 'endpoint', ids: ['endpointId', 'endpointName'] },
  },
  requestHours: { table: services.requestHours, time: 'hour' },
  pools: { table: services.pools, time: 'changeTime' },
  instanceEvents: { table: services.instanceEvents, time: 'time' },
  sparkLogParts: { table: spark.sparkLogParts, time: 'end' },
  updateSlices: { table: services.updateSlices, time: 'start' },
};

/** Whether no row of any source has been loaded. */
export function isStoreEmpty(store: Store): boolean {
  const tables = [...Object.values(RECORD_TABLES).map(({ table }) => table), minutePacks, cloudDeliveries];
  return tables.every((table) => !store.get(sql`select 1 from ${table} limit 1`));
}
