import { eq } from 'drizzle-orm';
import { imports } from '../schema/loads';
import { inTransaction, type Store } from '../store';
import { removeDeliveriesOf } from './cloud-bills';
import { readPrunedDays } from './pruned-days';
import { RECORD_TABLES, type RowKind } from './record-tables';
import { recountTotals } from './record-totals';
import { removeMinutesOf } from './remove-minutes';
import { serialize, StoredRows, type RowVersion, type StoredRow } from './stored-rows';
import { removeUnusedContexts, removeUnusedShapes } from './unused-contexts';

/** Few enough that other writers, such as a saved setting, hardly wait. */
const ROWS_PER_TRANSACTION = 5000;

/** Takes an import's rows out, but for those that another load also holds. Call it under the data lock. */
export function removeImport(store: Store, id: number): void {
  inTransaction(store, () => {
    store.update(imports).set({ whole: false }).where(eq(imports.id, id)).run();
    removeDeliveriesOf(store, id);
  });
  removeMinutesOf(store, id);
  for (const kind of Object.keys(RECORD_TABLES) as RowKind[]) {
    const rows = new StoredRows(store, kind);
    const inPages = (from: string, rowId: string, release: (rowId: number) => void): void => {
      const page = rows
        .prepared(`select ${rowId} from ${from} load_id = ? and ${rowId} > ? order by 1 limit ${ROWS_PER_TRANSACTION}`)
        .pluck();
      for (let ids = page.all(id, 0) as number[]; ids.length > 0; ids = page.all(id, ids.at(-1)) as number[]) {
        inTransaction(store, () => {
          ids.forEach(release);
          rows.saveChanges();
        });
      }
    };
    inPages(`row_claims where kind = '${kind}' and`, 'row_id', (rowId) => dropClaim(rows, rowId, id));
    inPages(`${rows.table} where`, 'rowid', (rowId) => releaseRow(rows, rowId));
    recountTotals(store, kind);
  }
  removeUnusedContexts(store);
  // The shapes of pruned rows still say which accounts and workspaces were billed.
  const afterId =
    readPrunedDays(store).length === 0 ? 0 : store.select().from(imports).where(eq(imports.id, id)).get()?.lastShapeId;
  if (typeof afterId === 'number') removeUnusedShapes(store, afterId);
  store.delete(imports).where(eq(imports.id, id)).run();
}

/** Finishes off what a kill, a crash or a full disk left half loaded or half undone. */
export function removeUnfinishedImports(store: Store): void {
  for (const { id } of store.select().from(imports).where(eq(imports.whole, false)).all()) removeImport(store, id);
}

function releaseRow(rows: StoredRows, rowId: number): void {
  const claims = rows
    .prepared('select load_id as loadId, version from row_claims where kind = ? and row_id = ? order by load_id')
    .all(rows.kind, rowId) as { loadId: number; version: string | null }[];
  const statement = claims.length > 0 ? 'select rowid, * from' : 'delete from';
  const returning = claims.length > 0 ? '' : 'returning rowid, *';
  const stored = rows.readOne(`${statement} ${rows.table} where rowid = ? ${returning}`, rowId) as StoredRow;
  if (claims.length === 0) return rows.noteVersion(stored.version);

  const heir = claims
    .map(({ loadId, version }) => ({ loadId, version: version ? (JSON.parse(version) as RowVersion) : stored.version }))
    .reduce((earlier, later) => (rows.prevails(later.version, earlier.version) ? later : earlier));
  dropClaim(rows, rowId, heir.loadId);
  if (heir.version !== stored.version) {
    rows
      .prepared('update row_claims set version = ? where kind = ? and row_id = ? and version is null')
      .run(serialize(stored.version), rows.kind, rowId);
  }
  rows.overwrite(stored, heir.loadId, heir.version);
}

function dropClaim(rows: StoredRows, rowId: number, loadId: number): void {
  rows.prepared('delete from row_claims where kind = ? and row_id = ? and load_id = ?').run(rows.kind, rowId, loadId);
}
