import { sum } from '@/lib/base/collections';
import { DAY, floorTo, type Instant } from '@/lib/base/time';
import { failedWith } from './failures/warehouse-error';
import { readRows, type RecordSink } from './row-reader';
import { countSlices, runsOf, type Slice } from './slices';
import { dateOf, hasColumn, inWindow, outsideHistory, tableName, unitOf, type RemoteTable } from './statements';
import { probeTable, spanOf } from './survey';
import { NO_BOOKMARK, rewound, type Bookmark } from './sync-state';
import type { Dating, HistoryPlan, TablePlan } from './table-plan';
import type { Warehouse } from './warehouse';
import { readInHalves, type ReadWindow } from './windows';

/** What a first sync reads before it analyses: the window of 30 days, and room for billing's delay. */
export const RECENT_DAYS = 35;
const MOST_DAYS_OF_HISTORY_AT_ONCE = 31;

type Dated = Omit<Dating, 'overlapMs'>;

interface TableReading {
  plan: TablePlan;
  bookmark: Bookmark | null;
  now: Instant;
  sink: RecordSink;
  /** The bill, if this connection reads it, and where its history begins. */
  bill: { source: RemoteTable; before: Instant | null } | null;
  /** Called after each window, so that an interrupted sync carries on from there. */
  save(bookmark: Bookmark): void;
  onProgress(done: number, total?: number): void;
  /** Shared by the connections of one sync: the slices that one of them has read. */
  readElsewhere: Set<string>;
}

/** Reads what the store lacks of one table. */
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

  /** All but its history. A table that had all our columns last time is not probed again until a statement on it fails. */
  async readNew(): Promise<void> {
    const { plan } = this.reading;
    if (this.bookmark.missingColumns?.length === 0) {
      try {
        return await this.readNewFrom({ plan, catalog: this.warehouse.catalog, missingColumns: [] });
      } catch (error) {
        if (!failedWith(error, 'statement')) throw error;
      }
    }
    await this.readNewFrom(await probeTable(this.warehouse, plan, this.bookmark.missingColumns !== null));
  }

  /** Newest first, for as long as it may go on. Call `readNew` first. */
  async readHistory(mayGoOn: () => boolean): Promise<void> {
    const { plan, now } = this.reading;
    const { history, missingColumns } = this.bookmark;
    if (!history || !plan.history) return;
    const source = { plan, catalog: this.warehouse.catalog, missingColumns: missingColumns ?? [] };
    const [dating, window] = [plan.history, { start: null, end: history.before }];
    const keepsMarks = plan.dating?.[0]?.overlapMs === Infinity;
    const counting = { source, dating, window, unit: DAY, conditions: [], now, rowsOnly: !keepsMarks };
    const slices = (await countSlices(this.warehouse, counting)).reverse();
    const marks = keepsMarks ? this.bookmark.marks : undefined;
    for (const run of this.runsToRead(slices, marks, 'history', MOST_DAYS_OF_HISTORY_AT_ONCE)) {
      if (!mayGoOn()) return;
      await this.readRun(source, [dating], run.reverse(), [], 'history');
      const before = run[0]?.start as Instant;
      this.save({ history: { ...history, before }, ...(keepsMarks && { marks: this.marksWith(run, null) }) });
    }
    this.save({ history: null });
  }

  private async readNewFrom(source: RemoteTable): Promise<void> {
    const { plan, now } = this.reading;
    const datings = plan.dating?.filter(({ column }) => hasColumn(source, column)) ?? [];
    const [dating] = datings;
    const datedBy = dating?.column ?? null;
    const earlier = this.bookmark.datedBy === datedBy ? this.bookmark : rewound(this.bookmark);
    this.bookmark = { ...earlier, datedBy, missingColumns: [...source.missingColumns] };
    if (!dating) {
      await this.readWhere(source, []);
      return this.save({});
    }

    if (plan.history && this.bookmark.newest === null && this.bookmark.history === undefined)
      await this.planHistory(source, plan.history);
    const { history, newest } = this.bookmark;
    const conditions = history && plan.history ? [outsideHistory(source, plan.history, history.before)] : [];
    const unit = dating.overlapMs === Infinity ? DAY : unitOf(source, dating.column);
    const overlapFrom = (time: Instant) =>
      dating.overlapMs === Infinity ? null : floorTo(time - dating.overlapMs, unit);
    const start = newest === null ? await this.firstStart(source, dating) : overlapFrom(newest);
    // Counted before they are read, so that a row which arrives in between changes the next count.
    const counting = { source, dating, window: { start, end: null }, unit, conditions, now };
    const slices = await countSlices(this.warehouse, counting);
    const keep = (read: Slice[]): void => {
      // A row dated in the future must not hide those that come before its day.
      const dates = read.flatMap(({ start }) => (start === null ? [] : Math.min(start, now))).slice(-1);
      const latest = Math.max(...dates, this.bookmark.newest ?? -Infinity);
      if (latest === -Infinity) this.save({ marks: this.marksWith(read, null) });
      else this.save({ newest: latest, marks: this.marksWith(read, overlapFrom(latest)) });
    };
    const scope = conditions.join();
    for (const run of this.runsToRead(slices, this.bookmark.marks, scope)) {
      await this.readRun(source, datings, run, conditions, scope);
      keep(run);
    }
    keep(slices);
  }

  private async firstStart(source: RemoteTable, dating: Dated): Promise<Instant | null> {
    const { firstReadMs } = source.plan;
    if (firstReadMs === undefined) return null;
    const span = await this.span(source, dating);
    return span && floorTo(span.last - firstReadMs, DAY);
  }

  /** Leaves for later what lies before the newest days, of this table and of the bill. */
  private async planHistory(source: RemoteTable, plan: HistoryPlan): Promise<void> {
    const { bill } = this.reading;
    const span = await this.span(source, plan);
    if (!span) return;
    const before = Math.min(floorTo(span.last, DAY) - (RECENT_DAYS - 1) * DAY, bill?.before ?? Infinity);
    const waits = span.first < before && (!plan.billedAs || (await this.readStillInUse(source, plan, before)));
    this.save({ history: waits ? { before } : null });
  }

  /** Reads the old rows of things that were billed or changed since. False where that cannot be told. */
  private async readStillInUse(source: RemoteTable, plan: HistoryPlan, before: Instant): Promise<boolean> {
    const { bill } = this.reading;
    const billDating = bill?.source.plan.history;
    if (!bill?.before || !billDating) return false;
    const since = (table: RemoteTable, dating: Dated) => inWindow(table, dating, { start: before, end: null });
    const inUse = [
      `SELECT usage_metadata.${plan.billedAs} FROM ${tableName(bill.source)} WHERE ${since(bill.source, billDating)}`,
      `SELECT ${plan.billedAs} FROM ${tableName(source)} WHERE ${since(source, plan)}`,
    ];
    try {
      const waiting = `NOT ${outsideHistory(source, plan, before)}`;
      await this.readWhere(source, [waiting, `${plan.billedAs} IN (${inUse.join(' UNION ')})`]);
      return true;
    } catch (error) {
      if (failedWith(error, 'statement', 'too-much-data')) return false;
      throw error;
    }
  }

  /** A table that is too large even for this question is taken to reach from long ago to now. */
  private async span(source: RemoteTable, dating: Dated): Promise<{ first: Instant; last: Instant } | null> {
    const { now } = this.reading;
    const span = await spanOf(this.warehouse, source, dateOf(source, dating));
    if (span === 'too-much-data') return { first: -Infinity, last: now };
    return span && { first: span.first, last: Math.min(span.last, now) };
  }

  private runsToRead(slices: Slice[], marks: Bookmark['marks'], scope: string, mostSlices?: number): Slice[][] {
    const isWanted = (slice: Slice): boolean =>
      slice.mark === null ||
      (slice.mark !== marks?.[String(slice.start)] && !this.reading.readElsewhere.has(this.nameOf(slice, scope)));
    const runs = runsOf(slices, isWanted, mostSlices);
    [this.done, this.total] = [0, sum(runs.flat(), ({ rows }) => rows)];
    return runs;
  }

  private nameOf({ start, mark }: Slice, scope: string): string {
    return [this.reading.plan.table.name, scope, start, mark].join(' ');
  }

  private marksWith(read: Slice[], from: Instant | null): Record<string, string> {
    const added = read.flatMap(({ start, mark }) => (mark === null ? [] : [[String(start), mark] as const]));
    const marks = [...Object.entries(this.bookmark.marks ?? {}), ...added];
    return Object.fromEntries(marks.filter(([start]) => from === null || Number(start) >= from));
  }

  /** A single unit that is too much data is split by the next of the datings. */
  private async readRun(
    source: RemoteTable,
    datings: Dated[],
    run: Slice[],
    conditions: string[],
    scope: string,
  ): Promise<void> {
    const [dating, finer] = datings as [Dated, Dated?];
    const window: ReadWindow = { start: run[0]?.start ?? null, end: run.at(-1)?.end ?? null };
    const within = (part: ReadWindow): string[] => [...inWindow(source, dating, part), ...conditions];
    if (window.start === null) {
      await this.readWhere(source, [`${dateOf(source, dating)} IS NULL`, ...conditions]);
    } else {
      await readInHalves(window, {
        unit: unitOf(source, dating.column),
        now: this.reading.now,
        read: (part) => this.readWhere(source, within(part)),
        readOtherwise: finer && ((part) => this.readFinely(source, finer, within(part))),
      });
    }
    for (const slice of source.plan.uniqueId ? run : []) this.reading.readElsewhere.add(this.nameOf(slice, scope));
  }

  private async readFinely(source: RemoteTable, finer: Dated, conditions: string[]): Promise<void> {
    const unit = unitOf(source, finer.column);
    const span = await spanOf(this.warehouse, source, finer.column, conditions);
    if (!span) return;
    const window =
      span === 'too-much-data'
        ? { start: null, end: null }
        : { start: floorTo(span.first, unit), end: floorTo(span.last, unit) + unit };
    await readInHalves(window, {
      unit,
      now: this.reading.now,
      read: (part) => this.readWhere(source, [...conditions, ...inWindow(source, finer, part)]),
    });
  }

  private async readWhere(source: RemoteTable, conditions: string[]): Promise<void> {
    const { sink, now } = this.reading;
    const onProgress = (rows: number): void =>
      this.reading.onProgress(this.done + rows, this.total && Math.max(this.total, this.done + rows));
    const { rows } = await readRows(this.warehouse, { source, conditions, now, onProgress }, sink);
    this.done += rows;
  }

  private save(change: Partial<Bookmark>): void {
    this.bookmark = { ...this.bookmark, ...change };
    this.reading.save(this.bookmark);
  }
}
