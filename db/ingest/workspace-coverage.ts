import { eq, sql } from 'drizzle-orm';
import { NO_WORKSPACE } from '@/lib/model/records';
import { contextShapes, workspaces } from '../schema/sources';
import { syncConnections, syncCoverage } from '../schema/sync';
import type { Store } from '../store';
import { readWorkspaceNames } from './directory';

interface WorkspaceCoverage {
  workspaceId: string;
  name: string | null;
  /** The connections that cover it. With none, it has cost but no clusters, jobs or metrics: add one in its region. */
  connections: string[];
}

/** Every workspace on the bill, those that no connection covers first. Empty before the first sync. */
export function readWorkspaceCoverage(store: Store): WorkspaceCoverage[] {
  const connections = store.select().from(syncConnections).where(eq(syncConnections.active, true)).all();
  if (connections.length === 0) return [];
  const seen = new Set(
    store
      .select()
      .from(syncCoverage)
      .all()
      .map((row) => `${row.connection} ${row.workspaceId}`),
  );
  const urls = store.select().from(workspaces).all();
  const isHome = (origin: string, workspaceId: string): boolean =>
    urls.some((it) => it.workspaceId === workspaceId && it.url?.replace(/\/$/, '') === origin);
  const names = readWorkspaceNames(store);
  return store
    .selectDistinct({ workspaceId: sql<string>`${contextShapes.context} ->> 'workspaceId'` })
    .from(contextShapes)
    .all()
    .filter(({ workspaceId }) => workspaceId !== NO_WORKSPACE)
    .map(({ workspaceId }) => ({
      workspaceId,
      name: names.get(workspaceId) ?? null,
      connections: connections
        .filter(({ key, origin }) => seen.has(`${key} ${workspaceId}`) || isHome(origin, workspaceId))
        .map(({ name }) => name),
    }))
    .sort((a, b) => a.connections.length - b.connections.length || a.workspaceId.localeCompare(b.workspaceId));
}
