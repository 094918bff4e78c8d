import { count, getTableColumns, sql } from 'drizzle-orm';
import { isMinuteKind } from '@/lib/ingest/minutes/sample';
import type { RecordKind } from '@/lib/model/records';
import { recordTotals } from '../schema/loads';
import type { Store } from '../store';
import { countMinutes } from './minutes/stored-packs';
import { RECORD_TABLES, type RowKind } from './record-tables';

/** The times are infinite for records that have none. */
export function addToTotals(
  store: Store,
  kind: RecordKind,
  added: { rows: number; firstTime: number; lastTime: number },
): void {
  if (added.rows === 0) return;
  const span = Number.isFinite(added.firstTime) ? added : {};
  store
    .insert(recordTotals)
    .values({ kind, rows: added.rows, ...span })
    .onConflictDoUpdate({
      target: recordTotals.kind,
      set: {
        rows: sql`${recordTotals.rows} + excluded.rows`,
        firstTime: sql`coalesce(min(${recordTotals.firstTime}, excluded.first_time), excluded.first_time)`,
        lastTime: sql`coalesce(max(${recordTotals.lastTime}, excluded.last_time), excluded.last_time)`,
      },
    })
    .run();
}

/** Scans the table. Call it, under the data lock, after deleting source rows. */
export function recountTotals(store: Store, kind: RecordKind): void {
  const totals = isMinuteKind(kind) ? countMinutes(store, kind) : countRows(store, kind);
  store
    .insert(recordTotals)
    .values({ kind, ...totals })
    .onConflictDoUpdate({ target: recordTotals.kind, set: totals })
    .run();
}

function countRows(store: Store, kind: RowKind): { rows: number } {
  const { table, time } = RECORD_TABLES[kind];
  const column = (time && getTableColumns(table)[time]) || sql`null`;
  const totals = store
    .select({ rows: count(), firstTime: sql<number>`min(${column})`, lastTime: sql<number>`max(${column})` })
    .from(table)
    .get();
  return totals ?? { rows: 0 };
}
