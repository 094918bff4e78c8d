import { isMinuteKind, MINUTE_KINDS, sampleOf, type MinuteKind, type MinuteRecord } from '@/lib/ingest/minutes/sample';
import {
  SYNCED,
  type PriceRecord,
  type RecordKind,
  type Records,
  type Tags,
  type UsageRecord,
} from '@/lib/model/records';
import { ERASURES, withStandIns, type Erasure } from '@/lib/model/stand-in';
import { readSetting } from '../settings';
import { inTransaction, type Store } from '../store';
import { withStoredId } from './correction-id';
import { WaitingMinutes } from './minutes/waiting-minutes';
import { PrunedUsageGate } from './pruned-usage-gate';
import { RECORD_TABLES, type RowKind } from './record-tables';
import { addToTotals } from './record-totals';
import { RowInserter, type RowInTheWay } from './row-inserter';
import { shiftedUsageFinder } from './shifted-usage';
import { storeMinutes } from './store-minutes';
import { isSame, serialize, StoredRows } from './stored-rows';
import { TagSetWriter } from './tag-sets';
import { ContextWriter } from './usage-contexts';

const CLAIM = 'insert or replace into row_claims values (?, ?, ?, ?)';
const DROP_CLAIMS = 'delete from row_claims where kind = ? and row_id = ?';
const SPELL_OUT_CLAIMS = 'update row_claims set version = ? where kind = ? and row_id = ? and version is null';

interface WriteCounts {
  added: number;
  /** Already in the store, from this load or another. */
  repeated: number;
}

type Fields = Record<string, unknown>;

/** Stores records once each, and notes what the rollups must redo. The one way in for every source row. */
export class RecordWriter {
  /** Of the repeats so far that an import had stored with other values: how many took over, and how many gave way. */
  readonly conflicts = { replaced: 0, ignored: 0 };
  readonly prunedUsage: PrunedUsageGate;
  private readonly erasures: Erasure[];
  private readonly rowsByKind = new Map<RowKind, StoredRows>();
  private waiting: WaitingMinutes | null = null;
  private shared: { tagSets: TagSetWriter; contexts: ContextWriter } | undefined;

  constructor(
    private readonly store: Store,
    private readonly loadId: number,
  ) {
    this.prunedUsage = new PrunedUsageGate(store);
    this.erasures = readSetting(store, ERASURES);
  }

  /** One short transaction: pass a few thousand records at a time. Metrics are stored and counted only by `flush`. */
  write<Kind extends RecordKind>(kind: Kind, records: readonly Records[Kind][]): WriteCounts {
    if (isMinuteKind(kind)) return this.holdBack(kind, records as readonly MinuteRecord[]);
    const rows = this.rowsOf(kind);
    const admitted = kind === 'usage' ? records.filter((one) => this.prunedUsage.admits(one as UsageRecord)) : records;
    try {
      const added = inTransaction(this.store, () => this.insertAll(rows, admitted));
      return { added, repeated: records.length - added };
    } catch (error) {
      this.shared = undefined; // Their rows were rolled back.
      throw error;
    }
  }

  /** Stores the metrics that were written since the last call. Call it before a load counts as done, or a part of it. */
  flush(onProgress?: (done: number, total: number) => void): [MinuteKind, WriteCounts][] {
    const { waiting } = this;
    if (!waiting) return [];
    this.waiting = null;
    const counts = storeMinutes(this.store, waiting, onProgress);
    return MINUTE_KINDS.map((kind) => {
      this.conflicts.replaced += counts[kind].replaced;
      this.conflicts.ignored += counts[kind].ignored;
      return [kind, counts[kind]];
    });
  }

  private holdBack(kind: MinuteKind, records: readonly MinuteRecord[]): WriteCounts {
    const loads = [this.loadId];
    for (const record of this.erasures.length > 0 ? records.map((one) => this.erased(one)) : records)
      (this.waiting ??= new WaitingMinutes()).add(kind, record, sampleOf(record, loads));
    return { added: 0, repeated: 0 };
  }

  private erased(record: MinuteRecord): MinuteRecord {
    const values = Object.values(record);
    this.eraseIn(values);
    return Object.fromEntries(Object.keys(record).map((field, at) => [field, values[at]])) as object as MinuteRecord;
  }

  private rowsOf(kind: RowKind): StoredRows {
    const rows = this.rowsByKind.get(kind) ?? new StoredRows(this.store, kind);
    this.rowsByKind.set(kind, rows);
    return rows;
  }

  private insertAll(rows: StoredRows, records: readonly object[]): number {
    const { change, time } = RECORD_TABLES[rows.kind];
    const inserter = new RowInserter(this.store.$client, rows, this.loadId);
    const added = { rows: 0, firstTime: Infinity, lastTime: -Infinity };
    const findShifted = rows.kind === 'usage' ? shiftedUsageFinder(rows, records as UsageRecord[]) : null;
    for (const given of records) {
      const record = (rows.kind === 'usage' ? withStoredId(rows, given as UsageRecord) : given) as Fields;
      const values = rows.fields.map(({ field, encode }) => encode(record[field] ?? this.derived(rows, field, record)));
      if (this.erasures.length > 0) this.eraseIn(values);
      const inserted = inserter.insert(values);
      const isNew = typeof inserted === 'number';
      const inTheWay = isNew ? findShifted?.(record as object as UsageRecord) : inserted;
      if (inTheWay) {
        if (isNew) rows.prepared('delete from usage where rowid = ?').run(inserted);
        if (inTheWay.loadId !== SYNCED) this.settle(rows, inTheWay, values);
        else if (this.loadId === SYNCED && !inTheWay.isIdentical) this.enrich(rows, inTheWay, values);
        continue;
      }
      added.rows += 1;
      if (!time) continue;
      added.firstTime = Math.min(added.firstTime, record[time] as number);
      added.lastTime = Math.max(added.lastTime, record[time] as number);
      if (change) for (const id of change.ids) rows.noteChange(String(record[id]), record[time] as number);
    }
    rows.saveChanges();
    addToTotals(this.store, rows.kind, added);
    return added.rows;
  }

  private eraseIn(values: unknown[]): void {
    values.forEach((value, at) => {
      if (typeof value === 'string') values[at] = withStandIns(value, this.erasures);
    });
  }

  /** Decides between a record and an imported row with its key. The loser is kept as a claim, for an undo to restore. */
  private settle(rows: StoredRows, { rowId, loadId, isIdentical }: RowInTheWay, values: unknown[]): void {
    const claim = (by: number, own: string | null): void => void rows.prepared(CLAIM).run(rows.kind, rowId, by, own);
    if (this.loadId === SYNCED) {
      if (isIdentical) rows.handOver(rowId, SYNCED);
      else rows.overwrite(rows.read(rowId), SYNCED, rows.versionOf(values));
      rows.prepared(DROP_CLAIMS).run(rows.kind, rowId);
      return;
    }
    if (isIdentical) {
      if (loadId !== this.loadId) claim(this.loadId, null);
      return;
    }
    const [stored, version] = [rows.read(rowId), rows.versionOf(values)];
    const same = isSame(stored.version, version);
    if (same || !rows.prevails(version, stored.version)) {
      if (!same) this.conflicts.ignored += 1;
      if (loadId !== this.loadId) claim(this.loadId, same ? null : serialize(version));
      return;
    }
    this.conflicts.replaced += 1;
    const displaced = serialize(stored.version);
    rows.prepared(SPELL_OUT_CLAIMS).run(displaced, rows.kind, rowId);
    claim(loadId, displaced);
    rows.prepared(`${DROP_CLAIMS} and load_id = ?`).run(rows.kind, rowId, this.loadId);
    rows.overwrite(stored, this.loadId, version);
  }

  /** A synced row changes only to say more, as when a release or a catalog has more fields than the one before. */
  private enrich(rows: StoredRows, { rowId }: RowInTheWay, values: unknown[]): void {
    const [stored, version] = [rows.read(rowId), rows.versionOf(values)];
    if (!rows.prevails(stored.version, version)) rows.overwrite(stored, SYNCED, version);
  }

  /** The columns that no record carries. */
  private derived(rows: StoredRows, field: string, record: object): unknown {
    if (field === 'contextId') return this.sharedWriters().contexts.idOf((record as UsageRecord).context);
    if (field === 'tagSetId') return this.sharedWriters().tagSets.idOf((record as { tags: Tags }).tags);
    if (field !== 'key' || rows.kind !== 'prices') return null;
    const { sku, cloud, currency, unit, start, end, price } = record as PriceRecord;
    return [sku, cloud, currency, unit, start, end, price].join('|');
  }

  private sharedWriters(): NonNullable<RecordWriter['shared']> {
    if (this.shared) return this.shared;
    const tagSets = new TagSetWriter(this.store, this.erasures);
    return (this.shared = { tagSets, contexts: new ContextWriter(this.store, tagSets, this.erasures) });
  }
}
