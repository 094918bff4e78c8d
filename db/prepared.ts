// The query builder takes longer to write a statement than SQLite takes to run it, so loops use these.
import { getTableColumns, sql } from 'drizzle-orm';
import type { SQLiteTable } from 'drizzle-orm/sqlite-core';
import type { Store } from './store';

/** Prepares on first use, once for each open store. */
export function preparedOnce<Statement>(prepare: (store: Store) => Statement): (store: Store) => Statement {
  const statements = new WeakMap<Store, Statement>();
  return (store) => {
    if (!statements.has(store)) statements.set(store, prepare(store));
    return statements.get(store) as Statement;
  };
}

/** Writes whole rows of a table, each in place of any row with its key. */
export function rowWriter<Table extends SQLiteTable>(table: Table): (store: Store, row: Table['$inferSelect']) => void {
  const columns = Object.entries(getTableColumns(table));
  const statementOf = preparedOnce((store) => {
    const blanks = Object.fromEntries(columns.map(([field]) => [field, sql`?`]));
    const insert = store.insert(table as SQLiteTable).values(blanks);
    return store.$client.prepare(insert.toSQL().sql.replace(/^insert/, 'insert or replace'));
  });
  return (store, row: Record<string, unknown>) =>
    void statementOf(store).run(
      columns.map(([field, column]) => (row[field] === null ? null : column.mapToDriverValue(row[field]))),
    );
}
