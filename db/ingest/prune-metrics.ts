import { getTableName } from 'drizzle-orm';
import { startOfDay, type Day } from '@/lib/base/time';
import { inTransaction, type Store } from '../store';
import { pruneShapes } from './prune-shapes';
import { RECORD_TABLES, type RowKind } from './record-tables';
import { recountTotals } from './record-totals';
import { removeMinutesBefore } from './remove-minutes';

const LATER_EVENT = `select 1 from instance_events later
  where (later.pool_id, later.workspace_id, later.instance_id) = (own.pool_id, own.workspace_id, own.instance_id)
    and later.time >= own.time and later.time < :before and later.rowid <> own.rowid`;

/** What only the analysis window is read from. Job runs stay, since cost is attributed and fixes are proved by them. */
const METRICS: { kind: RowKind; only?: string }[] = [
  { kind: 'taskRunSlices' },
  { kind: 'queryHours' },
  { kind: 'clusterEvents' },
  { kind: 'pipelineEvents' },
  { kind: 'requestHours' },
  { kind: 'sparkLogParts' },
  // An instance that was still waiting keeps the event that says so. Waits go before the events that ended them.
  { kind: 'instanceEvents', only: `state = 'INSTANCE_READY' and exists (${LATER_EVENT})` },
  { kind: 'instanceEvents', only: "state <> 'INSTANCE_READY'" },
];

/** Few enough that other writers, such as a saved setting, hardly wait. */
const ROWS_PER_TRANSACTION = 5000;

/** Deletes the metrics and events of earlier days, and returns how many rows went. Needs the data lock. */
export function pruneMetrics(store: Store, firstKept: Day, onProgress: (done: number) => void): number {
  const client = store.$client;
  let pruned = removeMinutesBefore(store, startOfDay(firstKept), onProgress);
  for (const { kind, only = 'true' } of METRICS) {
    const { table, time } = RECORD_TABLES[kind];
    const name = getTableName(table);
    const page = `select rowid from ${name} own where "${time}" < :before and rowid > :rowId and ${only} order by 1 limit ${ROWS_PER_TRANSACTION}`;
    const after = (rowId = 0) =>
      client
        .prepare(page)
        .pluck()
        .all({ before: startOfDay(firstKept), rowId }) as number[];
    const listed = '(select value from json_each(?))';
    for (let ids = after(); ids.length > 0; ids = after(ids.at(-1))) {
      inTransaction(store, () => {
        client.prepare(`delete from row_claims where kind = ? and row_id in ${listed}`).run(kind, JSON.stringify(ids));
        client.prepare(`delete from ${name} where rowid in ${listed}`).run(JSON.stringify(ids));
      });
      onProgress((pruned += ids.length));
    }
    recountTotals(store, kind);
  }
  pruneShapes(store);
  return pruned;
}
