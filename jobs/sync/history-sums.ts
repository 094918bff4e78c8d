import { readKeptApart, readTagsInUse } from '@/db/cost/kept-apart';
import { readPrunedDays } from '@/db/ingest/pruned-days';
import type { RecordWriter } from '@/db/ingest/record-writer';
import {
  clustersLacking,
  countSyncedRows,
  readDefinedWorkspaces,
  readSummedParts,
  replaceSums,
  type SummedPart,
} from '@/db/ingest/summed-days';
import { groupBy, sum } from '@/lib/base/collections';
import { formatDay } from '@/lib/base/format';
import { DAY, dayOf, floorTo, HOUR, periodOf, startOfDay, WEEK, type Day } from '@/lib/base/time';
import { readRows, type RecordSink } from '@/lib/ingest/databricks/row-reader';
import { inWindow, isAmong } from '@/lib/ingest/databricks/statements';
import { countParts, daysWithLateRows, type PartCount } from '@/lib/ingest/databricks/sums/day-counts';
import { readSums } from '@/lib/ingest/databricks/sums/read-sums';
import { BY_START, partOfBill, probeFields, type SumSources } from '@/lib/ingest/databricks/sums/sources';
import type { KeptApart } from '@/lib/ingest/databricks/sums/sum-statement';
import { surveyRuns } from '@/lib/ingest/databricks/sums/survey-runs';
import type { Bookmark, History, SumsProgress } from '@/lib/ingest/databricks/sync-state';
import type { Warehouse } from '@/lib/ingest/databricks/warehouse';
import { readInHalves } from '@/lib/ingest/databricks/windows';
import type { UsageRecord } from '@/lib/model/records';
import { digest } from '@/lib/model/subject';
import { STAMPS } from '@/lib/workloads/job/run-names';
import type { JobContext } from '../run-job';

/** Beyond this, one count of all days is cheaper than one of each. */
const MOST_DAYS_COUNTED_APART = 10;
const IDS_PER_STATEMENT = 5000;

interface SummingConnection {
  warehouse: Warehouse;
  writer: RecordWriter;
  tables: Omit<SumSources, 'fields'>;
  bookmark: Bookmark & { history: History };
  /** The workspaces of its own region, and those that another connection sums as its own. */
  covered: Set<string>;
  summedElsewhere: Set<string>;
  sinks: Record<'usage' | 'definitions', RecordSink>;
  save(bookmark: Bookmark): void;
  onAdded(rows: number): void;
}

/** Has the warehouse sum the bill's history day by day, newest first, and sums again each day that has changed. */
export class HistorySums {
  private readonly stored: Map<string, SummedPart>;
  private readonly keptApart: (day: Day) => KeptApart;
  private readonly isInUse: (tagKey: string) => boolean;
  private readonly definedElsewhere: string[];
  private readonly prunedDays: Set<Day>;
  private readonly joined: number;

  constructor(
    private readonly context: JobContext,
    private readonly connection: SummingConnection,
  ) {
    const { store } = context;
    const { bookmark, covered, tables } = connection;
    this.stored = new Map(readSummedParts(store).map((part) => [keyOf(part), part]));
    this.keptApart = readKeptApart(store, bookmark.history.before);
    this.isInUse = readTagsInUse(store);
    this.definedElsewhere = readDefinedWorkspaces(store).filter((id) => !tables.clusters || !covered.has(id));
    this.prunedDays = new Set(readPrunedDays(store));
    this.joined = [tables.clusters, tables.runs, tables.jobs].filter(Boolean).length;
  }

  /** It stops between two days once it may not go on. */
  async bringUpToDate(mayGoOn: () => boolean): Promise<void> {
    const { clock, report } = this.context;
    const { warehouse, tables, bookmark } = this.connection;
    const { history, newest } = bookmark;
    const now = clock();
    const sources = { ...tables, fields: await probeFields(warehouse, tables.bill) };
    let sums = history.sums ?? { ...(await surveyRuns(warehouse, sources, now)), from: history.before, checked: null };
    const save = (change: Partial<SumsProgress>): void => {
      sums = { ...sums, ...change };
      this.connection.save({ ...bookmark, history: { ...history, sums } });
    };
    save({});

    const doubtful = await this.doubtfulDays(sums);
    const windows = doubtful?.map((day) => periodOf({ from: day, to: day })) ?? [{ start: null, end: history.before }];
    const counts: PartCount[][] = [];
    for (const window of windows) counts.push(await countParts(warehouse, tables.bill, window, now));
    const due = counts.flat().filter((count) => this.isDue(count));
    const days = [...groupBy(due, ({ day }) => day)].sort(([a], [b]) => b.localeCompare(a));
    for (const [done, [day, parts]] of days.entries()) {
      if (!mayGoOn()) return;
      report.progress('Summing the history of billing.usage', done, days.length);
      await this.sumDay(sources, sums, day, parts);
      if (sums.from !== null) save({ from: Math.min(sums.from, startOfDay(day)) });
    }
    const allDaysAt = (doubtful && sums.checked?.allDaysAt) ?? now;
    save({ from: null, checked: { newest: newest ?? history.before, allDaysAt } });
  }

  /** Those with late rows, or that must now keep more apart. Null when all days are to be counted. */
  private async doubtfulDays({ checked }: SumsProgress): Promise<Day[] | null> {
    const { warehouse, tables, bookmark } = this.connection;
    const dating = tables.bill.plan.dating?.[0];
    if (!checked || bookmark.datedBy !== dating?.column || this.context.clock() - checked.allDaysAt >= WEEK)
      return null;
    const { before } = bookmark.history;
    const since = floorTo(checked.newest - dating.overlapMs, DAY);
    const outdated = [...this.stored.values()].filter((its) => its.day < dayOf(before) && this.isOutdated(its));
    const late = await daysWithLateRows(warehouse, tables.bill, { before, since });
    const days = [...new Set([...late, ...outdated.map(({ day }) => day)])];
    return days.length > MOST_DAYS_COUNTED_APART ? null : days;
  }

  /** The store keeps the sums of rows that Databricks no longer has. */
  private isDue(count: PartCount): boolean {
    if (this.connection.summedElsewhere.has(count.part)) return false;
    const stored = this.stored.get(keyOf(count));
    if (!stored || count.rows > stored.rows) return true;
    return count.rows === stored.rows && (count.quantity !== stored.quantity || this.isOutdated(stored));
  }

  private isOutdated(stored: SummedPart): boolean {
    // Without a grant that it once had, the warehouse would make them worse.
    if (this.connection.summedElsewhere.has(stored.part) || stored.joined > this.joined) return false;
    return stored.basis !== this.basisOf(stored) || stored.joined < this.joined || stored.runTags.some(this.isInUse);
  }

  private basisOf({ day, part }: Pick<PartCount, 'day' | 'part'>): string {
    return digest(JSON.stringify([this.keptApart(day), this.definedElsewhere.includes(part)]));
  }

  private async sumDay(sources: SumSources, survey: SumsProgress, day: Day, counts: PartCount[]): Promise<void> {
    const { store, clock } = this.context;
    const { warehouse, writer, sinks, onAdded } = this.connection;
    const synced = countSyncedRows(store, day);
    if (counts.every((its) => !this.stored.has(keyOf(its)) && (synced.get(its.part) ?? 0) >= its.rows)) return;
    const parts = counts.map(({ part }) => part);
    const isPruned = this.prunedDays.has(day);
    const runTags = isPruned ? [] : survey.runTags.filter((key) => !this.isInUse(key));
    const summed = counts.map((count) => ({ ...count, basis: this.basisOf(count), joined: this.joined, runTags }));
    if (isPruned) {
      await this.readPrunedDay(day, parts);
      // Noted all the same, so that it is read again only when it changes.
      replaceSums(store, writer, summed, []);
      return;
    }

    const { recurringJobs } = survey;
    const summing = { day, parts, runTags, recurringJobs, definedElsewhere: this.definedElsewhere, stamps: STAMPS };
    const { clusterIds, batches } = await readSums(warehouse, sources, { ...summing, ...this.keptApart(day) }, clock());
    await this.readClusters(clusterIds);
    const rows = replaceSums(store, writer, summed, batches());
    onAdded(Math.max(0, rows - sum(counts, (count) => this.stored.get(keyOf(count))?.rows ?? 0)));
    const leftOut = sum(counts, (count) => count.rows) - rows;
    if (leftOut > 0)
      sinks.usage.skipped(leftOut, `which cannot be understood or cannot be true, such as some of ${formatDay(day)}.`);
  }

  /** What a pruned day has counted cannot be replaced, and only single rows show what it lacks. */
  private async readPrunedDay(day: Day, parts: string[]): Promise<void> {
    const { warehouse, tables, sinks } = this.connection;
    const [source, now, clusterIds] = [tables.bill, this.context.clock(), new Set<string>()];
    const write: RecordSink['write'] = (kind, records) => {
      for (const { clusterId } of records as UsageRecord[]) if (clusterId) clusterIds.add(clusterId);
      sinks.usage.write(kind, records);
    };
    const period = periodOf({ from: day, to: day });
    await readInHalves(period, {
      unit: HOUR,
      now,
      async read(window) {
        const conditions = [...inWindow(source, BY_START, window), isAmong(partOfBill(source), parts)];
        await readRows(warehouse, { source, conditions, now }, { ...sinks.usage, write });
      },
    });
    await this.readClusters(clusterIds);
    if (!tables.runs) return;
    const conditions = inWindow(tables.runs, { column: 'period_end_time' }, { ...period, end: period.end + HOUR });
    await readRows(warehouse, { source: tables.runs, conditions, now }, sinks.definitions);
  }

  /** The definitions of the runs' clusters that have kept their ids. */
  private async readClusters(ids: Set<string>): Promise<void> {
    const { warehouse, tables, sinks } = this.connection;
    const { store, clock } = this.context;
    const source = tables.clusters;
    const lacking = clustersLacking(store, ids);
    while (source && lacking.length > 0) {
      const conditions = [isAmong('cluster_id', lacking.splice(0, IDS_PER_STATEMENT))];
      await readRows(warehouse, { source, conditions, now: clock() }, sinks.definitions);
    }
  }
}

function keyOf({ day, part }: Pick<PartCount, 'day' | 'part'>): string {
  return `${day} ${part}`;
}
