import { desc, eq } from 'drizzle-orm';
import type { Instant } from '@/lib/base/time';
import { IMPORT_TABLES, SYSTEM_TABLES } from '@/lib/ingest/tables';
import { imports, recordTotals, type ImportedTable } from '../schema/loads';
import type { Store } from '../store';
import { readLastShapeId } from './unused-contexts';

/** Returns the load id for its rows. */
export function startImport(store: Store, name: string, importedAt: Instant): number {
  const lastShapeId = readLastShapeId(store);
  return store.insert(imports).values({ name, importedAt, whole: false, tables: [], lastShapeId }).returning().get().id;
}

export function finishImport(store: Store, id: number, tables: ImportedTable[]): void {
  store.update(imports).set({ whole: true, tables, lastShapeId: null }).where(eq(imports.id, id)).run();
}

/** For an import that wrote no row. */
export function discardEmptyImport(store: Store, id: number): void {
  store.delete(imports).where(eq(imports.id, id)).run();
}

export function renameImport(store: Store, id: number, name: string): void {
  store.update(imports).set({ name }).where(eq(imports.id, id)).run();
}

export interface Import {
  id: number;
  /** Of the file, folder or archive. */
  name: string;
  importedAt: Instant;
  tables: ImportedTable[];
}

/** The finished imports, newest first. */
export function listImports(store: Store): Import[] {
  const { id, name, importedAt, tables } = imports;
  return store
    .select({ id, name, importedAt, tables })
    .from(imports)
    .where(eq(imports.whole, true))
    .orderBy(desc(id))
    .all();
}

export interface LoadedTable {
  /** Such as `billing.usage`. */
  table: string;
  rows: number;
  /** Null for an empty table, and for one whose rows have no time. */
  firstTime: Instant | null;
  lastTime: Instant | null;
}

/** What the store holds of every system table, the empty ones included. */
export function readLoadedTables(store: Store): LoadedTable[] {
  const totals = store.select().from(recordTotals).all();
  return SYSTEM_TABLES.map(({ name }) => {
    const kinds = IMPORT_TABLES.filter((form) => (form.formOf ?? form.name) === name).map(({ kind }) => kind);
    const own = totals.filter(({ kind }) => kinds.includes(kind));
    const times = own.flatMap(({ firstTime, lastTime }) => [firstTime ?? [], lastTime ?? []].flat());
    return {
      table: name,
      rows: own.reduce((sum, { rows }) => sum + rows, 0),
      firstTime: times.length > 0 ? Math.min(...times) : null,
      lastTime: times.length > 0 ? Math.max(...times) : null,
    };
  });
}
