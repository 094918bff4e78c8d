import { eq } from 'drizzle-orm';
import { readLastRun } from '../runs';
import { imports, type ImportedTable } from '../schema/loads';
import { wholeStore } from '../scope';
import type { Store } from '../store';
import { listImports, type Import } from './imports';

/** Marks these tables of an import, and clears its others. */
export function markCutOff(store: Store, id: number, names: string[]): void {
  const tables = listImports(store).find((its) => its.id === id)?.tables ?? [];
  const marked = tables.map((its) => ({ ...its, cutOff: names.includes(its.table) || undefined }));
  store.update(imports).set({ tables: marked }).where(eq(imports.id, id)).run();
}

/** Those that may lack rows which no later import or sync has brought. */
export function listCutOffImports(store: Store): Import[] {
  const whole = wholeStore(store);
  const all = listImports(whole);
  const syncedAt = readLastRun(whole, 'sync', ['done'])?.startedAt ?? -Infinity;
  const isRedone = (id: number, { table, added, repeated }: ImportedTable) =>
    all.some(
      (later) =>
        later.id > id &&
        later.tables.some((its) => its.table === table && !its.cutOff && its.repeated >= added + repeated),
    );
  return all.filter(
    ({ id, importedAt, tables }) => importedAt > syncedAt && tables.some((its) => its.cutOff && !isRedone(id, its)),
  );
}
