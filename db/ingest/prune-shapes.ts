import { inTransaction, type Store } from '../store';
import { recountTotals } from './record-totals';

/** Few enough that other writers, such as a saved setting, hardly wait. */
const ROWS_PER_TRANSACTION = 5000;

/** Formats 1 and 2 stored a shape's sums with the names of their fields. */
const UNNAMED = `select rowid from query_shapes where shape_id not in (
  select coalesce(value ->> '$[0]', value ->> '$.shapeId') from query_hours, json_each(shapes))`;
const LISTED = '(select value from json_each(?))';

/** Deletes the texts that no hour of queries names any more. Needs the data lock. */
export function pruneShapes(store: Store): void {
  const client = store.$client;
  const rowIds = client.prepare(UNNAMED).pluck().all();
  for (let start = 0; start < rowIds.length; start += ROWS_PER_TRANSACTION) {
    const page = JSON.stringify(rowIds.slice(start, start + ROWS_PER_TRANSACTION));
    inTransaction(store, () => {
      client.prepare(`delete from row_claims where kind = 'queryShapes' and row_id in ${LISTED}`).run(page);
      client.prepare(`delete from query_shapes where rowid in ${LISTED}`).run(page);
    });
  }
  recountTotals(store, 'queryShapes');
}
