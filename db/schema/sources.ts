// Source rows never change once stored. Each table's key says what counts as the same row.
import { sql, type SQLWrapper } from 'drizzle-orm';
import { index, integer, primaryKey, real, sqliteTable, text, uniqueIndex } from 'drizzle-orm/sqlite-core';
import type { Tags, UsageContext, UsageRecord } from '@/lib/model/records';
import { billionths } from './columns';

const loadId = () => integer().notNull();
const tags = () => text({ mode: 'json' }).$type<Tags>().notNull();
const flag = () => integer({ mode: 'boolean' });
/** For a key. An id of digits takes half the bytes as a number, and no two ids become the same. */
const shortened = (id: SQLWrapper) =>
  sql`case when ${id} = cast(cast(${id} as integer) as text) then cast(${id} as integer) else ${id} end`;
const version = () => ({
  loadId: loadId(),
  workspaceId: text().notNull(),
  changeTime: integer().notNull(),
  deleteTime: integer(),
  name: text(),
});
const slice = () => ({
  loadId: loadId(),
  workspaceId: text().notNull(),
  jobId: text().notNull(),
  start: integer().notNull(),
  end: integer().notNull(),
  result: text(),
  terminationCode: text(),
});

/** The tags that many sets have in common, as JSON. A null stands where each set has a value of its own. */
export const tagBases = sqliteTable(
  'tag_bases',
  { id: integer().primaryKey(), hash: integer().notNull(), tags: text().notNull() },
  (t) => [index('tag_bases_by_hash').on(t.hash)],
);

/** Each set of tags once, whether usage, clusters or jobs carry it. */
export const tagSets = sqliteTable(
  'tag_sets',
  {
    id: integer().primaryKey(),
    /** Of all its tags. */
    hash: integer().notNull(),
    baseId: integer().notNull(),
    /** The values for the nulls of its base, as a JSON list. */
    own: text().notNull(),
  },
  (t) => [index('tag_sets_by_hash').on(t.hash)],
);

type ContextShape = Omit<UsageContext, 'jobId' | 'jobName' | 'tags'> & { hasJob: boolean };

/** SQLite uses a partial index only where a query repeats its condition. */
export const NAMES_A_SERVICE = `instr(context, '"endpointName":"') or instr(context, '"appName":"')`;

/** A usage context without the fields that can be new for each run. They are few, and outlast pruned rows. */
export const contextShapes = sqliteTable(
  'context_shapes',
  {
    id: integer().primaryKey(),
    context: text({ mode: 'json' }).$type<ContextShape>().notNull().unique(),
  },
  (t) => [index('context_shapes_of_services').on(t.context).where(sql.raw(NAMES_A_SERVICE))],
);

export const usageContexts = sqliteTable(
  'usage_contexts',
  {
    id: integer().primaryKey(),
    shapeId: integer().notNull(),
    jobId: text(),
    jobName: text(),
    tagSetId: integer().notNull(),
  },
  (t) => [index('usage_contexts_by_job').on(t.jobId, t.tagSetId, t.shapeId)],
);

export const usage = sqliteTable(
  'usage',
  {
    loadId: loadId(),
    recordId: text().notNull(),
    recordType: text().$type<UsageRecord['recordType']>().notNull(),
    day: text().notNull(),
    start: integer().notNull(),
    end: integer().notNull(),
    ingestionDay: text(),
    quantity: billionths().notNull(),
    clusterId: text(),
    jobRunId: text(),
    clusterName: text(),
    machineHours: real(),
    contextId: integer().notNull(),
  },
  // Record ids are random. Without the day before them, each batch of a load would rewrite pages all over the key.
  (t) => [primaryKey({ columns: [t.day, t.recordId, t.recordType] }), index('usage_by_day').on(t.day)],
);

export const prices = sqliteTable('prices', {
  loadId: loadId(),
  /** All the values together: a price that has ended since is a further row, so that a load can be undone. */
  key: text().primaryKey(),
  sku: text().notNull(),
  cloud: text(),
  currency: text().notNull(),
  unit: text().notNull(),
  start: integer().notNull(),
  end: integer(),
  price: billionths().notNull(),
});

export const clusters = sqliteTable(
  'clusters',
  {
    ...version(),
    tagSetId: integer().notNull(),
    clusterId: text().notNull(),
    createTime: integer(),
    owner: text(),
    source: text(),
    driverNodeType: text(),
    workerNodeType: text(),
    workerCount: integer(),
    minWorkers: integer(),
    maxWorkers: integer(),
    autoTerminationMinutes: integer(),
    autoTerminationKnown: flag().notNull(),
    availability: text(),
    firstOnDemand: integer(),
    localSsdCount: integer(),
    driverPoolId: text(),
    workerPoolId: text(),
    runtime: text(),
    securityMode: text(),
    policyId: text(),
    policyKnown: flag().notNull(),
  },
  // A deletion may carry the same change time as the row before it.
  (t) => [uniqueIndex('clusters_key').on(t.clusterId, t.workspaceId, t.changeTime, sql`${t.deleteTime} is null`)],
);

export const nodeTypes = sqliteTable('node_types', {
  loadId: loadId(),
  nodeType: text().primaryKey(),
  cores: real(),
  memoryMb: integer(),
  gpus: integer(),
});

export const jobs = sqliteTable(
  'jobs',
  {
    ...version(),
    tagSetId: integer().notNull(),
    jobId: text().notNull(),
    runAsId: text(),
    runAsName: text(),
    creatorName: text(),
    triggerType: text(),
    cron: text(),
    timeZone: text(),
    paused: flag(),
    timeoutSeconds: integer(),
    bundlePath: text(),
  },
  (t) => [uniqueIndex('jobs_key').on(t.jobId, t.workspaceId, t.changeTime, sql`${t.deleteTime} is null`)],
);

export const jobRunSlices = sqliteTable(
  'job_run_slices',
  { ...slice(), runId: text().notNull(), triggerType: text(), runType: text(), runName: text() },
  (t) => [
    uniqueIndex('job_run_slices_key').on(t.jobId, t.workspaceId, t.runId, t.start, t.end, sql`${t.result} is null`),
    index('job_run_slices_by_start').on(t.start),
  ],
);

export const taskRunSlices = sqliteTable(
  'task_run_slices',
  {
    ...slice(),
    taskRunId: text().notNull(),
    jobRunId: text(),
    taskKey: text(),
    computeIds: text({ mode: 'json' }).$type<string[]>().notNull(),
    setupSeconds: integer(),
  },
  // They are only ever looked for by time, so one index is also their key.
  (t) => [
    uniqueIndex('task_run_slices_by_start').on(
      t.start,
      shortened(t.taskRunId),
      shortened(t.jobId),
      shortened(t.workspaceId),
      sql`${t.end} - ${t.start}`,
      sql`${t.result} is null`,
    ),
  ],
);

export const pipelines = sqliteTable(
  'pipelines',
  {
    ...version(),
    tags: tags(),
    pipelineId: text().notNull(),
    type: text(),
    owner: text(),
    continuous: flag(),
    serverless: flag(),
    photon: flag(),
  },
  (t) => [uniqueIndex('pipelines_key').on(t.pipelineId, t.workspaceId, t.changeTime, sql`${t.deleteTime} is null`)],
);

export const warehouses = sqliteTable(
  'warehouses',
  {
    ...version(),
    tags: tags(),
    warehouseId: text().notNull(),
    type: text(),
    size: text(),
    minClusters: integer(),
    maxClusters: integer(),
    autoStopMinutes: integer(),
    owner: text(),
  },
  (t) => [uniqueIndex('warehouses_key').on(t.warehouseId, t.workspaceId, t.changeTime, sql`${t.deleteTime} is null`)],
);

export const workspaces = sqliteTable(
  'workspaces',
  { loadId: loadId(), workspaceId: text().notNull(), name: text().notNull(), url: text(), status: text() },
  // A renamed workspace is a further row; readers take the newest.
  (t) => [primaryKey({ columns: [t.workspaceId, t.name] })],
);
