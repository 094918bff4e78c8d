import type Database from 'better-sqlite3';
import { getTableColumns, getTableName } from 'drizzle-orm';
import { toSnakeCase } from 'drizzle-orm/casing';
import type { Store } from '../store';
import { RECORD_TABLES, type RowKind } from './record-tables';
import { tagSetReader } from './tag-sets';
import { contextReader } from './usage-contexts';

/** A warehouse's average differs by about this share from one query to the next, with the order in which it adds. */
const ROUNDING_NOISE = 1e-12;
/** The columns that say whether an export had another column. */
const KNOWN_FLAG = /_known$/;

/** A source row as SQLite holds it, by column name, without its load id. */
export type RowVersion = Record<string, unknown>;

export interface StoredRow {
  rowId: number;
  loadId: number;
  version: RowVersion;
}

/** Plain SQL on the table of one kind of record, for the writer and for undo, which treat all kinds alike. */
export class StoredRows {
  readonly table: string;
  /** All but the load id. */
  readonly fields: { field: string; column: string; encode(value: unknown): unknown }[];
  private readonly statements = new Map<string, Database.Statement>();
  private contextOf: ReturnType<typeof contextReader> | undefined;
  private tagsOf: ReturnType<typeof tagSetReader> | undefined;
  private changes = new Map<string, number>();

  constructor(
    private readonly store: Store,
    readonly kind: RowKind,
  ) {
    const { table } = RECORD_TABLES[kind];
    this.table = getTableName(table);
    this.fields = Object.entries(getTableColumns(table))
      .filter(([field]) => field !== 'loadId')
      .map(([field, column]) => ({
        field,
        column: toSnakeCase(field),
        encode: (value) => (value === null ? null : column.mapToDriverValue(value)),
      }));
  }

  prepared(text: string): Database.Statement {
    let statement = this.statements.get(text);
    if (!statement) this.statements.set(text, (statement = this.store.$client.prepare(text)));
    return statement;
  }

  /** Runs a statement that returns `rowid, *` of one row, keeping 64-bit values whole. */
  readOne(text: string, ...values: unknown[]): StoredRow | null {
    const row = this.prepared(text)
      .safeIntegers()
      .get(...values) as RowVersion | undefined;
    if (!row) return null;
    const { rowid, load_id: loadId, ...version } = row;
    return { rowId: Number(rowid), loadId: Number(loadId), version };
  }

  read(rowId: number): StoredRow {
    return this.readOne(`select rowid, * from ${this.table} where rowid = ?`, rowId) as StoredRow;
  }

  /** `values` are in the order of the fields. */
  versionOf(values: unknown[]): RowVersion {
    return Object.fromEntries(this.fields.map(({ column }, at) => [column, values[at]]));
  }

  /** Gives a row to another load, as it is. */
  handOver(rowId: number, loadId: number): void {
    this.prepared(`update ${this.table} set load_id = ? where rowid = ?`).run(loadId, rowId);
  }

  /** Gives a row to another load, with that load's values. */
  overwrite(stored: StoredRow, loadId: number, version: RowVersion): void {
    if (isSame(stored.version, version)) return this.handOver(stored.rowId, loadId);
    const assignments = this.fields.map(({ column }) => `"${column}" = @${column}`).join();
    this.prepared(`update or replace ${this.table} set load_id = ?, ${assignments} where rowid = ?`).run(
      loadId,
      stored.rowId,
      // A claim of an earlier format lacks the columns that were added since.
      { ...this.versionOf(this.fields.map(() => null)), ...version },
    );
    // Learning that a column which a file left out is empty changes no cost.
    if (isSame(stored.version, version, KNOWN_FLAG)) return;
    this.noteVersion(stored.version);
    this.noteVersion(version);
  }

  /** Of two imports' versions of one row the later prevails, unless it says less, as from an export of fewer columns. */
  prevails(later: RowVersion, earlier: RowVersion): boolean {
    return this.detailOf(later) >= this.detailOf(earlier);
  }

  noteChange(id: string, time: number): void {
    if (time < (this.changes.get(id) ?? Infinity)) this.changes.set(id, time);
  }

  noteVersion(version: RowVersion): void {
    const { change, time } = RECORD_TABLES[this.kind];
    if (!change || !time) return;
    for (const id of change.ids) this.noteChange(String(version[toSnakeCase(id)]), Number(version[toSnakeCase(time)]));
  }

  /** Tells the rollups what they must redo. Call it in the transaction that made the changes. */
  saveChanges(): void {
    const save = this.prepared(
      'insert into pending_changes values (?, ?, ?) on conflict do update set since = min(since, excluded.since)',
    );
    for (const [id, since] of this.changes) save.run(RECORD_TABLES[this.kind].change?.subject, id, since);
    this.changes = new Map();
  }

  private detailOf({ context_id: contextId, tag_set_id: tagSetId, ...version }: RowVersion): number {
    const entries = Object.entries({
      ...version,
      ...(contextId !== undefined && (this.contextOf ??= contextReader(this.store))(Number(contextId))),
      ...(tagSetId !== undefined && { tags: (this.tagsOf ??= tagSetReader(this.store))(Number(tagSetId)) }),
    });
    return entries.filter(([name, value]) => {
      if (KNOWN_FLAG.test(name)) return Number(value) === 1;
      const text = typeof value === 'object' ? JSON.stringify(value) : String(value);
      return !['null', '', '{}', '[]'].includes(text);
    }).length;
  }
}

export function isSame(left: RowVersion, right: RowVersion, ignored?: RegExp): boolean {
  for (const column in left) if (!isSameValue(left[column], right[column]) && !ignored?.test(column)) return false;
  return true;
}

/** Stored integers are read as bigints, so only measurements are compared loosely. */
function isSameValue(stored: unknown, other: unknown): boolean {
  if (typeof stored !== 'number' || typeof other !== 'number') return String(stored) === String(other);
  return Math.abs(stored - other) <= ROUNDING_NOISE * Math.abs(stored);
}

/** Large integers become text, which SQLite turns back in an integer column. */
export function serialize(version: RowVersion): string {
  return JSON.stringify(version, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value));
}
