// The sources on serving, pools and pipeline updates. Each table's key says what counts as the same row.
import { sql } from 'drizzle-orm';
import { index, integer, primaryKey, sqliteTable, text, uniqueIndex } from 'drizzle-orm/sqlite-core';
import type { Tags } from '@/lib/model/records';

const source = () => ({ loadId: integer().notNull(), workspaceId: text().notNull() });
const version = () => ({ ...source(), changeTime: integer().notNull(), deleteTime: integer(), name: text() });

export const servedEntities = sqliteTable(
  'served_entities',
  {
    ...version(),
    servedEntityId: text().notNull(),
    endpointId: text(),
    endpointName: text(),
    configVersion: integer(),
    entityType: text(),
    entityName: text(),
    creator: text(),
    computeType: text(),
    minConcurrency: integer(),
    maxConcurrency: integer(),
    minThroughput: integer(),
    maxThroughput: integer(),
  },
  (t) => [
    uniqueIndex('served_entities_key').on(t.servedEntityId, t.workspaceId, t.changeTime, sql`${t.deleteTime} is null`),
    index('served_entities_by_endpoint').on(t.endpointId),
    index('served_entities_by_name').on(t.endpointName),
  ],
);

export const requestHours = sqliteTable(
  'request_hours',
  {
    ...source(),
    servedEntityId: text().notNull(),
    hour: integer().notNull(),
    requester: text().notNull(),
    requests: integer().notNull(),
    inputTokens: integer(),
    outputTokens: integer(),
    minutes: text({ mode: 'json' }).$type<number[]>().notNull(),
  },
  // An hour that was read before its end, or that an export cuts, comes again as a further row. Readers join them.
  (t) => [
    primaryKey({ columns: [t.servedEntityId, t.workspaceId, t.hour, t.requester, t.requests, t.minutes] }),
    index('request_hours_by_workspace').on(t.workspaceId, t.hour),
  ],
);

export const pools = sqliteTable(
  'pools',
  {
    ...version(),
    poolId: text().notNull(),
    nodeType: text(),
    minIdle: integer(),
    maxCapacity: integer(),
    idleTimeoutMinutes: integer(),
    availability: text(),
    tags: text({ mode: 'json' }).$type<Tags>().notNull(),
  },
  (t) => [uniqueIndex('pools_key').on(t.poolId, t.workspaceId, t.changeTime, sql`${t.deleteTime} is null`)],
);

export const instanceEvents = sqliteTable(
  'instance_events',
  {
    ...source(),
    poolId: text().notNull(),
    instanceId: text().notNull(),
    time: integer().notNull(),
    state: text().notNull(),
    clusterId: text(),
  },
  (t) => [
    primaryKey({ columns: [t.poolId, t.workspaceId, t.instanceId, t.time, t.state] }),
    index('instance_events_by_workspace').on(t.workspaceId, t.time),
    index('instance_events_by_time').on(t.time),
  ],
);

export const updateSlices = sqliteTable(
  'update_slices',
  {
    ...source(),
    pipelineId: text().notNull(),
    updateId: text().notNull(),
    start: integer().notNull(),
    end: integer().notNull(),
    type: text(),
    triggerType: text(),
    result: text(),
    jobId: text(),
    performanceTarget: text(),
  },
  (t) => [
    uniqueIndex('update_slices_key').on(
      t.pipelineId,
      t.workspaceId,
      t.updateId,
      t.start,
      t.end,
      sql`${t.result} is null`,
    ),
    index('update_slices_by_workspace').on(t.workspaceId, t.start),
  ],
);
