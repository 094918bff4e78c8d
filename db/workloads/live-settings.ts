import { and, desc, eq, inArray, ne, sql } from 'drizzle-orm';
import type { LiveSettingsRecord } from '@/lib/model/activity-records';
import { NO_WORKSPACE } from '@/lib/model/records';
import type { WorkloadRef } from '@/lib/model/subject';
import type { ClassicOutline, ManagedOutline } from '@/lib/model/workload';
import { preparedOnce } from '../prepared';
import { liveSettings } from '../schema/activity';
import { contextShapes, jobs } from '../schema/sources';
import type { Store } from '../store';

/** One from a sync goes before one from a file, whose age is not known. */
const latestSnapshot = preparedOnce((store) =>
  store
    .select()
    .from(liveSettings)
    .where(
      and(
        eq(liveSettings.resource, sql.placeholder('resource')),
        eq(liveSettings.id, sql.placeholder('id')),
        inArray(liveSettings.workspaceId, [sql.placeholder('workspaceId'), NO_WORKSPACE]),
      ),
    )
    .orderBy(desc(liveSettings.readAt), desc(liveSettings.loadId))
    .prepare(),
);

export function readLiveSettings(
  store: Store,
  { resource, id, workspaceId }: Pick<LiveSettingsRecord, 'resource' | 'id' | 'workspaceId'>,
): LiveSettingsRecord | null {
  const found = latestSnapshot(store).get({ resource, id, workspaceId });
  if (found?.resource !== 'job' || found.workspaceId === workspaceId) return found ?? null;
  // A job's id is unique only within its workspace.
  const namesake = and(eq(jobs.jobId, id), ne(jobs.workspaceId, workspaceId));
  return store.select({ id: jobs.jobId }).from(jobs).where(namesake).get() ? null : found;
}

/** Its own, or else its latest cluster's: runs that an orchestrator submits have no job to describe. */
export function readLiveSettingsOf(store: Store, workload: ClassicOutline | ManagedOutline): LiveSettingsRecord | null {
  const { kind, id, workspaceId } = workload.ref;
  const own = readLiveSettings(store, { resource: kind as LiveSettingsRecord['resource'], id, workspaceId });
  if (!own && (kind === 'endpoint' || kind === 'app')) return readByName(store, kind, workload.ref);
  if (own || workload.compute !== 'job' || !workload.config) return own;
  return readLiveSettings(store, { resource: 'cluster', id: workload.config.clusterId, workspaceId });
}

/** The bill may lack the id, or have that of an earlier endpoint of this name. */
function readByName(store: Store, resource: 'endpoint' | 'app', ref: WorkloadRef): LiveSettingsRecord | null {
  const { name, workspaceId, product } = ref;
  const found = store
    .select()
    .from(liveSettings)
    .where(
      and(
        eq(liveSettings.resource, resource),
        sql`${liveSettings.settings} ->> 'name' = ${name}`,
        inArray(liveSettings.workspaceId, [workspaceId, NO_WORKSPACE]),
      ),
    )
    .orderBy(desc(liveSettings.readAt), desc(liveSettings.loadId))
    .all()
    // A serving endpoint and a vector search endpoint can share a name.
    .find(({ settings }) => 'indexes' in settings === (product === 'VECTOR_SEARCH'));
  if (!found || found.workspaceId === workspaceId) return found ?? null;
  // A saved answer does not say whether it is of development or of its namesake in production.
  const { id, context } = contextShapes;
  const namesake = sql`instr(${context}, ${`"${resource}Name":${JSON.stringify(name)}`}) and ${context} ->> 'workspaceId' <> ${workspaceId}`;
  return store.select({ id }).from(contextShapes).where(namesake).limit(1).get() ? null : found;
}
