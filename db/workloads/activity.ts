import { and, asc, eq, gte, lt } from 'drizzle-orm';
import { addDays } from '@/lib/base/time';
import type { SparkApplication } from '@/lib/model/spark-records';
import type { Window } from '@/lib/model/window';
import type { Activity } from '@/lib/workloads/estate/activity';
import { readUsageSpan } from '../cost/usage-span';
import { pipelineEvents } from '../schema/activity';
import { queryShapes } from '../schema/queries';
import type { Store } from '../store';
import { readClusterEvents } from './cluster-events';
import { readLiveSettingsOf } from './live-settings';
import { readPipelineUpdates } from './pipeline-updates';
import { readIdleInstances } from './pools';
import { readRequestHours } from './request-hours';
import { readSparkApplications } from './spark-runs';
import { readTableStates } from './table-states';
import { readQueryHours, readWarehouseUse } from './warehouse-use';
import { readAnalysedWindow } from './window';

export function readActivity(store: Store, window: Window): Activity {
  // The last day of usage is seldom complete, so the latest as-of day is that or the day before.
  const isLatest = window.asOf >= addDays(readUsageSpan(store)?.lastDay ?? window.asOf, -1);
  // Sizing and four rules ask about one workload in turn.
  let logged: { key: string; applications: SparkApplication[] } | undefined;
  return {
    warehouseUse: (warehouse) => readWarehouseUse(store, warehouse, window),
    queryHours: (warehouse) => readQueryHours(store, warehouse, window),
    queryShape: (id) => store.select().from(queryShapes).where(eq(queryShapes.shapeId, id)).get() ?? null,
    tables: () => (isLatest ? readTableStates(store) : []),
    liveSettings: (workload) => (isLatest ? readLiveSettingsOf(store, workload) : null),
    clusterEvents: (workload) => readClusterEvents(store, workload, window),
    sparkApplications(workload) {
      const { key } = workload;
      if (logged?.key !== key) logged = { key, applications: readSparkApplications(store, workload, window) };
      return logged.applications;
    },
    pipelineEvents: ({ id }) =>
      store
        .select()
        .from(pipelineEvents)
        .where(
          and(
            eq(pipelineEvents.pipelineId, id),
            gte(pipelineEvents.time, window.start),
            lt(pipelineEvents.time, window.end),
          ),
        )
        .orderBy(asc(pipelineEvents.time))
        .all(),
    pipelineUpdates: (pipeline) => readPipelineUpdates(store, pipeline, window),
    requestHours: (endpoint) => readRequestHours(store, endpoint, window),
    idleInstances: (pool) => readIdleInstances(store, pool, window),
  };
}

/** The optional sources over the window of the latest analysis. Null before there is one. */
export function readLastActivity(store: Store): { activity: Activity; window: Window } | null {
  const window = readAnalysedWindow(store);
  return window && { window, activity: readActivity(store, window) };
}
