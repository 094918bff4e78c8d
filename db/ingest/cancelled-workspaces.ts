import { sql } from 'drizzle-orm';
import { groupBy } from '@/lib/base/collections';
import { memoized } from '@/lib/base/memoized';
import { addDays, type Day } from '@/lib/base/time';
import { NO_WORKSPACE, SYNCED } from '@/lib/model/records';
import { DAYS_OF_RHYTHM, isBilledNoMore, isClosedStatus } from '@/lib/workloads/descriptor/workspace-life';
import { workspaces } from '../schema/sources';
import type { Store } from '../store';

const MOST_WORKSPACES = 10_000;

/** A row outlasts its workspace in the store, so of the imports only the latest counts as the list. */
const LISTED = `
  with held as (
    select workspace_id, load_id from workspaces union all
    select workspace_id, claims.load_id from row_claims claims join workspaces on workspaces.rowid = row_id
    where kind = 'workspaces'
  ) select workspace_id from held where load_id in (${SYNCED}, (select max(load_id) from held))`;

const BILLED_DAYS = `
  select distinct context ->> 'workspaceId' workspaceId, day
  from (select distinct day, context_id from usage where day >= ? and record_type = 'ORIGINAL')
  join usage_contexts on usage_contexts.id = context_id join context_shapes on context_shapes.id = shape_id order by day`;

/** Tells whether a workspace is closed by its status, or is off the list and billed no more. */
export function readCancellations(store: Store, asOf: Day): (workspaceId: string) => boolean {
  const rows = store
    .select()
    .from(workspaces)
    .orderBy(sql`rowid`)
    .all();
  const statuses = new Map(rows.map(({ workspaceId, status }) => [workspaceId, status]));
  const listed = new Set(store.$client.prepare<[], string>(LISTED).pluck().all());
  const billedDays = store.$client.prepare<[Day], { workspaceId: string; day: Day }>(BILLED_DAYS);
  // Reading the bill is slow, and most stores list every workspace.
  let billed: Map<string, { day: Day }[]> | undefined;
  return memoized((workspaceId) => {
    if (isClosedStatus(statuses.get(workspaceId) ?? null)) return true;
    if (listed.size === 0 || listed.has(workspaceId) || workspaceId === NO_WORKSPACE) return false;
    billed ??= groupBy(billedDays.all(addDays(asOf, -DAYS_OF_RHYTHM)), (row) => row.workspaceId);
    return isBilledNoMore(billed.get(workspaceId)?.map(({ day }) => day) ?? [], asOf);
  }, MOST_WORKSPACES);
}
