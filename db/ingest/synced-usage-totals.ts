import { and, count, eq, gte, inArray, isNull, lte, or, sql } from 'drizzle-orm';
import type { Day } from '@/lib/base/time';
import type { DayTotal, UsageScope } from '@/lib/ingest/databricks/reconcile';
import { NO_WORKSPACE, SUMMARY_ID, SYNCED } from '@/lib/model/records';
import { exactSum } from '../schema/columns';
import { contextShapes, usage, usageContexts } from '../schema/sources';
import type { Store } from '../store';

/** Rows that only a file has brought do not count: undoing that import would leave a gap. */
export function readSyncedUsageTotals(store: Store, scope: UsageScope): Map<Day, DayTotal> {
  const workspace = sql`${contextShapes.context} ->> 'workspaceId'`;
  const account = sql`coalesce(${contextShapes.context} ->> 'accountId', '')`;
  const among = (ids: string[]) => sql`(select value from json_each(${JSON.stringify(ids)}))`;
  const contexts = store
    .select({ id: usageContexts.id })
    .from(usageContexts)
    .innerJoin(contextShapes, eq(contextShapes.id, usageContexts.shapeId))
    .where(
      sql`${workspace} in ${among(scope.workspaceIds)}
        or (${workspace} = ${NO_WORKSPACE} and ${account} in ${among(scope.accountIds)})`,
    );
  const rows = store
    .select({ day: usage.day, rows: count(), quantity: exactSum(usage.quantity) })
    .from(usage)
    .where(
      and(
        gte(usage.day, scope.from),
        eq(usage.loadId, SYNCED),
        sql`${usage.recordId} not glob ${`${SUMMARY_ID}*`}`,
        scope.cutoff === null ? undefined : or(isNull(usage.ingestionDay), lte(usage.ingestionDay, scope.cutoff)),
        inArray(usage.contextId, contexts),
      ),
    )
    .groupBy(usage.day)
    .all();
  return new Map(rows.map(({ day, ...total }) => [day, total]));
}
