import { deflateSync } from 'node:zlib';
import { and, eq, lt, sql } from 'drizzle-orm';
import type { Day } from '@/lib/base/time';
import { keepLines } from '@/lib/cost/kept-lines';
import { billedHourOf, isSummary, isWarehouseSum } from '@/lib/ingest/loads/precedence';
import { packKeys } from '@/lib/ingest/loads/row-keys';
import { SUMMARY_ID } from '@/lib/model/records';
import { rollUpDay } from '@/lib/workloads/billing/roll-up-day';
import { readDirectory } from '../ingest/directory';
import { readKeptLines, readPrunedRows } from '../ingest/pruned-days';
import { recountTotals } from '../ingest/record-totals';
import { readUsageOfDay } from '../ingest/usage-of-day';
import { prunedDays } from '../schema/loads';
import { usage } from '../schema/sources';
import { inTransaction, type Store } from '../store';
import { readPriceList } from './price-list';

/** A summary's rows stay, so that they can still give way to the bill's, or be undone. */
const BILLED = `record_id not glob '${SUMMARY_ID}*'`;
const CLAIMS = `row_claims where kind = 'usage' and row_id in (select rowid from usage where day = :day and ${BILLED})`;
const LOADS = `select load_id from usage where day = :day and ${BILLED} union select load_id from ${CLAIMS}`;

/** Swaps the rows of each earlier day for what its rollups need. Returns how many went. Needs the data lock. */
export function pruneUsage(store: Store, firstKept: Day, onProgress: (done: number, total: number) => void): number {
  const [prices, directory] = [readPriceList(store), readDirectory(store)];
  const days = store
    .selectDistinct({ day: usage.day })
    .from(usage)
    .where(and(lt(usage.day, firstKept), sql.raw(BILLED)))
    .all();
  let pruned = 0;
  for (const [done, { day }] of days.entries()) {
    onProgress(done, days.length);
    const [kept, earlier] = [readKeptLines(store, day), readPrunedRows(store, day)];
    const counted = readUsageOfDay(store, day);
    // Rows that give way to the warehouse's sums have not been counted, and a pruned key says that they have.
    if (counted.some(isWarehouseSum)) continue;
    const records = counted.filter((record) => !isSummary(record));
    const ofDay = and(eq(usage.day, day), sql.raw(BILLED));
    const { recordId, recordType, ingestionDay } = usage;
    const rows = store.select({ recordId, recordType, ingestionDay }).from(usage).where(ofDay).all();
    const hours = Object.fromEntries(records.map((record) => [billedHourOf(record), record.context.origin]));
    const lines = [...(kept?.lines ?? []), ...keepLines(rollUpDay(records, prices, directory).lines)];
    const loadIds = store.$client.prepare(LOADS).pluck().all({ day }) as number[];
    const left = {
      newestEnd: records.reduce((newest, { end }) => Math.max(newest, end), kept?.newestEnd ?? -Infinity),
      keys: packKeys(rows, earlier?.keys),
      hours: deflateSync(JSON.stringify({ ...earlier?.hours, ...hours })),
      lines: deflateSync(JSON.stringify(lines)),
      loadIds: [...new Set([...(earlier?.loadIds ?? []), ...loadIds])],
    };
    inTransaction(store, () => {
      store
        .insert(prunedDays)
        .values({ day, ...left })
        .onConflictDoUpdate({ target: prunedDays.day, set: left })
        .run();
      store.$client.prepare(`delete from ${CLAIMS}`).run({ day });
      store.delete(usage).where(ofDay).run();
    });
    pruned += rows.length;
  }
  recountTotals(store, 'usage');
  return pruned;
}
