import { DAY, floorTo, type Instant } from '@/lib/base/time';
import { failedWith } from './failures/warehouse-error';
import { readRows, type RecordSink } from './row-reader';
import { hasColumn, inWindow, unitOf, type RemoteTable } from './statements';
import { probeTable, surveyTable } from './survey';
import type { Bookmark } from './sync-state';
import type { Dating, TablePlan } from './table-plan';
import type { Warehouse } from './warehouse';
import { cutIntoWindows, readInHalves, type ReadWindow } from './windows';

/** The most that an interruption makes a sync read again. */
const ROWS_PER_WINDOW = 500_000;
/** A gap up to this long is read in one statement, without asking first how much it holds. */
const ROUTINE_GAP_MS = 7 * DAY;
/** A table of versions is read whole this often, and every time while it fits in about one fetch. */
const WHOLE_READ_EVERY_MS = 7 * DAY;
const FEW_ROWS = 10_000;

const NO_BOOKMARK: Bookmark = { missingColumns: null, datedBy: null, newest: null, wholeRead: null };

interface TableReading {
  plan: TablePlan;
  bookmark: Bookmark | null;
  now: Instant;
  sink: RecordSink;
  /** Called after each window, so that an interrupted sync carries on from there. */
  save(bookmark: Bookmark): void;
  onProgress(done: number, total?: number): void;
  /** Shared by the connections of one sync: the newest date of each set of rows that one of them has read. */
  readElsewhere: Map<string, Instant | null>;
}

/** Reads what is new in one table. */
export class TableReader {
  private bookmark: Bookmark;
  private done = 0;
  private total?: number;

  constructor(
    private readonly warehouse: Warehouse,
    private readonly reading: TableReading,
  ) {
    this.bookmark = reading.bookmark ?? NO_BOOKMARK;
  }

  /** A table that had all our columns last time is not probed again until a statement on it fails. */
  async read(): Promise<void> {
    const { plan } = this.reading;
    if (this.bookmark.missingColumns?.length === 0) {
      try {
        return await this.readFrom({ plan, catalog: this.warehouse.catalog, missingColumns: [] });
      } catch (error) {
        if (!failedWith(error, 'statement')) throw error;
      }
    }
    await this.readFrom(await probeTable(this.warehouse, plan, this.bookmark.missingColumns !== null));
  }

  private async readFrom(source: RemoteTable): Promise<void> {
    const { plan, now } = this.reading;
    const [dating, finer] = plan.dating?.filter(({ column }) => hasColumn(source, column)) ?? [];
    const datedBy = dating?.column ?? null;
    const earlier = this.bookmark.datedBy === datedBy ? this.bookmark : NO_BOOKMARK;
    this.bookmark = { ...earlier, datedBy, missingColumns: [...source.missingColumns] };
    this.done = 0;

    const { newest, wholeRead } = this.bookmark;
    const isSmall = plan.versions && wholeRead !== null && wholeRead.rows < FEW_ROWS;
    const isDue = plan.versions && now - (wholeRead?.at ?? -Infinity) >= WHOLE_READ_EVERY_MS;
    const whole = newest === null || isSmall || isDue;
    if (!dating) {
      await this.readWhere(source, []);
    } else {
      const start = whole ? null : floorTo(newest - dating.overlapMs, unitOf(source, dating.column));
      const isRoutine = isSmall || (!whole && now - newest <= ROUTINE_GAP_MS);
      if (isRoutine) await this.readWindow(source, dating, finer, { start, end: null });
      else await this.readSurveyed(source, dating, finer, start);
    }
    this.save(whole && plan.versions ? { wholeRead: { at: now, rows: this.done } } : {});
  }

  private async readSurveyed(
    source: RemoteTable,
    dating: Dating,
    finer: Dating | undefined,
    start: Instant | null,
  ): Promise<void> {
    const { column } = dating;
    const { readElsewhere } = this.reading;
    const rest = { start, end: null };
    const survey = await surveyTable(this.warehouse, source, column, inWindow(source, dating, rest));
    if (!survey) return this.readWindow(source, dating, finer, rest);
    const { rows, span, fingerprint } = survey;
    const horizon = span && floorTo(Math.min(span.last, this.reading.now) - (source.plan.firstReadMs ?? Infinity), DAY);
    if (start === null && horizon !== null && span && horizon > span.first)
      return this.readSurveyed(source, dating, finer, horizon);
    if (fingerprint && readElsewhere.has(fingerprint)) return this.save({ newest: readElsewhere.get(fingerprint) });

    this.total = rows;
    if (survey.undatedRows > 0) await this.readWhere(source, [`${column} IS NULL`]);
    const count = Math.ceil(rows / ROWS_PER_WINDOW);
    for (const window of span ? cutIntoWindows(span.first, span.last, count, unitOf(source, column)) : []) {
      await this.readWindow(source, dating, finer, window);
    }
    if (fingerprint) readElsewhere.set(fingerprint, this.bookmark.newest);
  }

  private readWindow(
    source: RemoteTable,
    dating: Dating,
    finer: Dating | undefined,
    window: ReadWindow,
  ): Promise<void> {
    return readInHalves(window, {
      unit: unitOf(source, dating.column),
      now: this.reading.now,
      read: (part) => this.readWhere(source, inWindow(source, dating, part)),
      readOtherwise: finer && ((part) => this.readFinely(source, finer, inWindow(source, dating, part))),
    });
  }

  private async readFinely(source: RemoteTable, finer: Dating, conditions: string[]): Promise<void> {
    const unit = unitOf(source, finer.column);
    const span = (await surveyTable(this.warehouse, source, finer.column, conditions))?.span;
    const window = span ? { start: floorTo(span.first, unit), end: floorTo(span.last, unit) + unit } : null;
    await readInHalves(window ?? { start: null, end: null }, {
      unit,
      now: this.reading.now,
      read: (part) => this.readWhere(source, [...conditions, ...inWindow(source, finer, part)]),
    });
  }

  private async readWhere(source: RemoteTable, conditions: string[]): Promise<void> {
    const { sink, now } = this.reading;
    const onProgress = (rows: number): void =>
      this.reading.onProgress(this.done + rows, this.total && Math.max(this.total, this.done + rows));
    const datedBy = this.bookmark.datedBy ?? undefined;
    const { rows, newest } = await readRows(this.warehouse, { source, conditions, now, datedBy, onProgress }, sink);
    this.done += rows;
    // A row dated in the future must not hide those that come before its day.
    if (newest !== null) this.save({ newest: Math.max(Math.min(newest, now), this.bookmark.newest ?? -Infinity) });
  }

  private save(change: Partial<Bookmark>): void {
    this.bookmark = { ...this.bookmark, ...change };
    this.reading.save(this.bookmark);
  }
}
