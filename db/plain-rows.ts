import { getTableColumns } from 'drizzle-orm';
import type { SQLiteTable } from 'drizzle-orm/sqlite-core';

/** Names and ids repeat in bursts, so this many texts catch most repeats. */
const MOST_SHARED_VALUES = 10_000;

/**
 * Turns the bare rows of a `select()` of all columns into records, several times faster than the query builder does
 * and in less memory. Records share equal texts and JSON values, so they must not change.
 */
export function plainRows<Table extends SQLiteTable>(table: Table): (row: unknown[]) => Table['$inferSelect'] {
  const columns = Object.entries(getTableColumns(table)).map(([field, column]) => ({
    field,
    column,
    shared: new Map<string, unknown>(),
  }));
  // A copy of a parsed object keeps a compact layout, which one that gains its fields one by one loses.
  const blank = JSON.parse(JSON.stringify(Object.fromEntries(columns.map(({ field }) => [field, null])))) as object;
  return (row) => {
    const record: Record<string, unknown> = { ...blank };
    columns.forEach(({ field, column, shared }, index) => {
      const stored = row[index];
      if (stored === null) return;
      let value = typeof stored === 'string' ? shared.get(stored) : column.mapFromDriverValue(stored);
      if (value === undefined) {
        if (shared.size >= MOST_SHARED_VALUES) shared.clear();
        shared.set(stored as string, (value = column.mapFromDriverValue(stored)));
      }
      record[field] = value;
    });
    return record;
  };
}
