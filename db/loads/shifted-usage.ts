import type { UsageRecord } from '@/lib/sources/records';
import { groupBy } from '@/lib/statistics/statistics';
import { addDays, type Day } from '@/lib/time/day';
import type { StoredRow, StoredRows } from './stored-rows';

const ONE_RECORD = 'select rowid, * from usage where day = ? and record_id = ? and record_type = ?';
const STORED_IDS = 'select record_id from json_each(?) cross join usage on day = ? and record_id = value';

/**
 * Usage is keyed by day first, and a file in local time can move a record over midnight. For one batch, this finds
 * the copy of a record on the day before or after its own. Make it before any of the batch is stored.
 */
export function shiftedUsageFinder(
  rows: StoredRows,
  batch: readonly UsageRecord[],
): (record: UsageRecord) => StoredRow | null {
  const suspects = idsOnOtherDays(rows, batch);
  return ({ day, recordId, recordType }) => {
    if (suspects.size === 0 || !suspects.has(recordId)) return null;
    const on = (other: Day): StoredRow | null => rows.readOne(ONE_RECORD, other, recordId, recordType);
    return on(addDays(day, -1)) ?? on(addDays(day, 1));
  };
}

/** In the batch or in the store. One statement for a day's ids costs a fraction of one for each. */
function idsOnOtherDays(rows: StoredRows, batch: readonly UsageRecord[]): Set<string> {
  const found = new Set<string>();
  const hasRows = (day: Day): boolean => rows.prepared('select 1 from usage where day = ?').get(day) !== undefined;
  const byDay = groupBy(batch, ({ day }) => day);
  const seen = new Set<string>();
  for (const [day, records] of byDay) {
    const ids = records.map(({ recordId }) => recordId);
    if (byDay.size > 1) for (const id of ids) (seen.has(id) ? found : seen).add(id);
    for (const other of [addDays(day, -1), addDays(day, 1)].filter(hasRows)) {
      for (const id of rows.prepared(STORED_IDS).pluck().all(JSON.stringify(ids), other)) found.add(id as string);
    }
  }
  return found;
}
