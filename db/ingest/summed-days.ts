import { and, eq, gte, sql } from 'drizzle-orm';
import type { Day } from '@/lib/base/time';
import type { UsageSum } from '@/lib/ingest/databricks/sums/read-sums';
import { SUMMARY_ID, SYNCED, WAREHOUSE_SUMS } from '@/lib/model/records';
import { digest } from '@/lib/model/subject';
import { pendingChanges, recordTotals } from '../schema/loads';
import { summedDays } from '../schema/sync';
import { inTransaction, type Store } from '../store';
import type { RecordWriter } from './record-writer';

export type SummedPart = typeof summedDays.$inferSelect;

const SYNCED_ROWS = `
  select iif(context ->> 'workspaceId' = '', 'account ' || coalesce(context ->> 'accountId', ''), context ->> 'workspaceId'),
    sum(rows)
  from (
    select context_id, count(*) rows from usage
    where day = ? and load_id = ${SYNCED} and record_id not glob '${SUMMARY_ID}*' group by 1
  ) join usage_contexts on usage_contexts.id = context_id join context_shapes on context_shapes.id = shape_id group by 1`;

export function readSummedParts(store: Store): SummedPart[] {
  return store.select().from(summedDays).all();
}

/** By part: how many of a day's rows a sync has stored one by one. */
export function countSyncedRows(store: Store, day: Day): Map<string, number> {
  return new Map(store.$client.prepare<[Day], [string, number]>(SYNCED_ROWS).raw().all(day));
}

/** Replaces the sums of some parts of a day, all or nothing. Returns how many rows of the source are in the new ones. */
export function replaceSums(
  store: Store,
  writer: RecordWriter,
  parts: Omit<SummedPart, 'lostClusters'>[],
  batches: Iterable<UsageSum[]>,
): number {
  return inTransaction(store, () => {
    for (const part of parts) removeSums(store, part);
    const prefixes = new Map(parts.map((its) => [its.part, idPrefixOf(its)]));
    const withLostClusters = new Set<string>();
    let [count, sourceRows] = [0, 0];
    for (const sums of batches) {
      const records = sums.map(({ part, rows, lostClusters, record }) => {
        sourceRows += rows;
        if (lostClusters) withLostClusters.add(part);
        return { ...record, recordId: `${prefixes.get(part)}${(count += 1)}` };
      });
      writer.write('usage', records);
    }
    for (const part of parts)
      store
        .insert(summedDays)
        .values({ ...part, lostClusters: withLostClusters.has(part.part) })
        .run();
    return sourceRows;
  });
}

/** From a day on, lets the rows that a sync has now stored take over. Sums of rows that Databricks has dropped stay. */
export function dropOutdoneSums(store: Store, from: Day): void {
  const parts = store.select().from(summedDays).where(gte(summedDays.day, from)).all();
  for (const day of new Set(parts.map((part) => part.day))) {
    const synced = countSyncedRows(store, day);
    const ofDay = parts.filter((part) => part.day === day);
    if (ofDay.some(({ part, rows }) => (synced.get(part) ?? 0) < rows)) continue;
    inTransaction(store, () => ofDay.forEach((part) => removeSums(store, part)));
  }
}

function removeSums(store: Store, { day, part }: Pick<SummedPart, 'day' | 'part'>): void {
  const remove = store.$client.prepare('delete from usage where day = ? and record_id glob ?');
  const { changes } = remove.run(day, `${idPrefixOf({ day, part })}*`);
  store
    .delete(summedDays)
    .where(and(eq(summedDays.day, day), eq(summedDays.part, part)))
    .run();
  if (changes === 0) return;
  store.insert(pendingChanges).values({ subject: 'day', id: day, since: 0 }).onConflictDoNothing().run();
  store
    .update(recordTotals)
    .set({ rows: sql`${recordTotals.rows} - ${changes}` })
    .where(eq(recordTotals.kind, 'usage'))
    .run();
}

/** With the day, since an id that comes again on the next day is taken for the same row. */
function idPrefixOf({ day, part }: Pick<SummedPart, 'day' | 'part'>): string {
  return `${SUMMARY_ID}${WAREHOUSE_SUMS}-${day}-${digest(part)}-`;
}

/** The workspaces of which the store has clusters or runs. */
export function readDefinedWorkspaces(store: Store): string[] {
  const query = 'select distinct workspace_id from clusters union select distinct workspace_id from job_run_slices';
  return store.$client.prepare<[], string>(query).pluck().all();
}

export function clustersLacking(store: Store, ids: Iterable<string>): string[] {
  const has = store.$client.prepare('select 1 from clusters where cluster_id = ?');
  return [...ids].filter((id) => !has.get(id));
}
