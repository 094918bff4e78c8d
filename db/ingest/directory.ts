import { and, eq, sql, type SQL } from 'drizzle-orm';
import type { SQLiteColumn } from 'drizzle-orm/sqlite-core';
import { ByWorkspace } from '@/lib/base/collections';
import { memoized } from '@/lib/base/memoized';
import type { Day } from '@/lib/base/time';
import { endpointVersions } from '@/lib/ingest/services/endpoint-versions';
import type { ServedEntityRecord } from '@/lib/model/service-records';
import type { Directory } from '@/lib/workloads/descriptor/directory';
import { plainRows } from '../plain-rows';
import { preparedOnce } from '../prepared';
import { pools, servedEntities } from '../schema/services';
import { clusters, jobs, pipelines, warehouses, workspaces } from '../schema/sources';
import type { Store } from '../store';
import { readCancellations } from './cancelled-workspaces';
import { submissionReader } from './submissions';
import { tagSetReader } from './tag-sets';

const MOST_CACHED = 10_000;

type VersionTable = typeof clusters | typeof jobs | typeof pipelines | typeof warehouses | typeof pools;
type Lookup<Result> = (workspaceId: string, id: string) => Result;

/** It caches what it reads, so make a new one after a load. */
export function readDirectory(store: Store): Directory {
  function versions<Table extends VersionTable, Version = Table['$inferSelect']>(
    table: Table,
    idColumn: SQLiteColumn,
    finish = (row: Table['$inferSelect']) => row as Version,
  ): Lookup<Version[]> {
    const query = store
      .select()
      .from(table as VersionTable)
      .where(matches(table.workspaceId, idColumn))
      .orderBy(table.changeTime, table.deleteTime)
      .toSQL();
    const statement = store.$client.prepare<[string, string], unknown[]>(query.sql).raw();
    const recordOf = plainRows(table);
    return cached((workspaceId, id) => statement.all(id, workspaceId).map((row) => finish(recordOf(row))));
  }

  const readTags = tagSetReader(store);
  // The clusters of one job share one object.
  const tagsOf = memoized((id) => readTags(Number(id)), MOST_CACHED);
  const tagged = <Row extends { tagSetId: number }>({ tagSetId, ...row }: Row) => ({
    ...row,
    tags: tagsOf(String(tagSetId)),
  });
  const cluster = versions(clusters, clusters.clusterId, tagged);
  const cancellationsOn = memoized((asOf: Day) => readCancellations(store, asOf), MOST_CACHED);

  return {
    cluster,
    job: versions(jobs, jobs.jobId, tagged),
    pipeline: versions(pipelines, pipelines.pipelineId),
    warehouse: versions(warehouses, warehouses.warehouseId),
    endpoint: cached((workspaceId, id) => endpointVersions(readServedEntities(store, workspaceId, id))),
    pool: versions(pools, pools.poolId),
    submission: submissionReader(store),
    isCancelled: (workspaceId, asOf) => cancellationsOn(asOf)(workspaceId),
  };
}

/** Every version of all that an endpoint has served, oldest first. It is found by its id, or else by its name. */
export function readServedEntities(store: Store, workspaceId: string, idOrName: string): ServedEntityRecord[] {
  const { byId, byName } = servedEntityQueries(store);
  const found = byId.all({ id: idOrName, workspaceId });
  return found.length > 0 ? found : byName.all({ id: idOrName, workspaceId });
}

const servedEntityQueries = preparedOnce((store) => {
  const by = (column: SQLiteColumn) =>
    store
      .select()
      .from(servedEntities)
      .where(matches(servedEntities.workspaceId, column))
      .orderBy(servedEntities.changeTime, servedEntities.deleteTime, servedEntities.servedEntityId)
      .prepare();
  return { byId: by(servedEntities.endpointId), byName: by(servedEntities.endpointName) };
});

function matches(workspaceId: SQLiteColumn, id: SQLiteColumn): SQL | undefined {
  return and(eq(id, sql.placeholder('id')), eq(workspaceId, sql.placeholder('workspaceId')));
}

function cached<Result>(lookUp: Lookup<Result>): Lookup<Result> {
  const results = new ByWorkspace<Result>();
  let size = 0;
  return (workspaceId, id) => {
    let result = results.get(workspaceId, id);
    if (result !== undefined) return result;
    if ((size += 1) % MOST_CACHED === 0) results.clear();
    results.set(workspaceId, id, (result = lookUp(workspaceId, id)));
    return result;
  };
}

/** The newest name of each workspace, by id. Workspaces belong to no team, so every viewer may know them. */
export function readWorkspaceNames(store: Store): Map<string, string> {
  const rows = store
    .select()
    .from(workspaces)
    .orderBy(sql`rowid`)
    .all();
  return new Map(rows.map(({ workspaceId, name }) => [workspaceId, name]));
}
