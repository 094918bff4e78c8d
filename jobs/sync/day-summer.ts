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
import { readUsageOfDay } from '@/db/ingest/usage-of-day';
import type { Store } from '@/db/store';
import { groupBy, sum } from '@/lib/base/collections';
import { formatDay } from '@/lib/base/format';
import { HOUR, periodOf, type Day, type Instant } from '@/lib/base/time';
import { readRows, type RecordSink } from '@/lib/ingest/databricks/row-reader';
import { inWindow, isAmong } from '@/lib/ingest/databricks/statements';
import { countParts, lastIngestionOf, type PartCount } from '@/lib/ingest/databricks/sums/day-counts';
import { readSums, type UsageSum } from '@/lib/ingest/databricks/sums/read-sums';
import { BY_START, partOfBill, partOfUsage, type SumSources } from '@/lib/ingest/databricks/sums/sources';
import type { KeptApart } from '@/lib/ingest/databricks/sums/sum-statement';
import type { RunSurvey } from '@/lib/ingest/databricks/sync-state';
import type { Warehouse } from '@/lib/ingest/databricks/warehouse';
import { readInHalves } from '@/lib/ingest/databricks/windows';
import { isSummary } from '@/lib/ingest/loads/precedence';
import type { UsageRecord } from '@/lib/model/records';
import { digest } from '@/lib/model/subject';
import { STAMPS } from '@/lib/workloads/job/run-names';
import type { JobContext } from '../run-job';

const IDS_PER_STATEMENT = 5000;
/** The basis of a part that is kept row by row. It is noted, so that it is read again only when it changes. */
const AS_ROWS = 'rows';
/** Once Databricks has dropped rows of a part, its sums stay, and each later ingestion date is a part of its own. */
const LATE = ' ingested ';

export interface SummingConnection {
  warehouse: Warehouse;
  writer: RecordWriter;
  tables: Omit<SumSources, 'fields'>;
  /** The workspaces of its own region, and those that another connection sums as its own. */
  covered: Set<string>;
  summedElsewhere: Set<string>;
  sinks: Record<'usage' | 'definitions', RecordSink>;
  onAdded(rows: number): void;
}

/** The days that have sums, oldest first. */
export function readDaysWithSums(store: Store): Day[] {
  return [...new Set(readSummedParts(store).flatMap(({ day, basis }) => (basis === AS_ROWS ? [] : day)))].sort();
}

/** Brings the store level with the source's count of a day before a midnight, and never loses a row that it had. */
export class DaySummer {
  private readonly stored: Map<string, SummedPart>;
  private readonly keptApart: (day: Day) => KeptApart;
  private readonly isInUse: (tagKey: string) => boolean;
  private readonly definedElsewhere: string[];
  private readonly daysOfRows: Set<Day>;
  private readonly withLateParts: Set<string>;
  private readonly joined: number;

  constructor(
    private readonly context: JobContext,
    private readonly connection: SummingConnection,
    before: Instant,
  ) {
    const { store } = context;
    const { covered, tables } = connection;
    const parts = readSummedParts(store);
    this.stored = new Map(parts.map((part) => [keyOf(part), part]));
    this.keptApart = readKeptApart(store, before);
    this.isInUse = readTagsInUse(store);
    this.definedElsewhere = readDefinedWorkspaces(store).filter((id) => !tables.clusters || !covered.has(id));
    // What a pruned day has counted cannot be replaced, and only single rows show what it lacks.
    this.daysOfRows = new Set([
      ...readPrunedDays(store),
      ...parts.flatMap((its) => (its.basis === AS_ROWS ? its.day : [])),
    ]);
    this.withLateParts = new Set(
      parts.flatMap(({ day, part }) => (part.includes(LATE) ? keyOf({ day, part: wholeOf(part) }) : [])),
    );
    this.joined = [tables.clusters, tables.runs, tables.jobs].filter(Boolean).length;
  }

  /** Those whose sums must now keep more apart. */
  outdatedDays(): Day[] {
    return [...this.stored.values()].flatMap((part) => (this.isOutdated(part) ? part.day : []));
  }

  hasSums(count: PartCount): boolean {
    return (this.stored.get(keyOf(count))?.basis ?? AS_ROWS) !== AS_ROWS;
  }

  /** A part that has only lost rows is not. */
  isDue(count: PartCount): boolean {
    if (this.connection.summedElsewhere.has(count.part)) return false;
    const stored = this.stored.get(keyOf(count));
    if (!stored || count.rows > stored.rows || lastIngestionOf(count) > lastIngestionOf(stored)) return true;
    return count.rows === stored.rows && (count.quantity !== stored.quantity || this.isOutdated(stored));
  }

  /** Takes the parts that are due. */
  async update(sources: SumSources, survey: RunSurvey, day: Day, counts: PartCount[]): Promise<void> {
    const unsummed = counts.filter((count) => !this.hasSums(count));
    const asRows = unsummed.length > 0 && (await this.keepAsRows(day, unsummed));
    const { whole, late } = await this.split(day, asRows ? counts.filter((count) => this.hasSums(count)) : counts);
    if (whole.length > 0) await this.sum(sources, survey, day, whole);
    for (const [ingestedOn, parts] of groupBy(late, lastIngestionOf))
      await this.sum(sources, survey, day, parts, ingestedOn);
  }

  private isOutdated(stored: SummedPart): boolean {
    if (stored.basis === AS_ROWS || this.connection.summedElsewhere.has(wholeOf(stored.part))) return false;
    // Without a grant that it once had, the warehouse would make them worse.
    if (stored.joined > this.joined) return false;
    return stored.basis !== this.basisOf(stored) || stored.joined < this.joined || stored.runTags.some(this.isInUse);
  }

  private basisOf({ day, part }: PartCount): string {
    return digest(JSON.stringify([this.keptApart(day), this.definedElsewhere.includes(wholeOf(part))]));
  }

  /** Where the store has all their rows, or more than the source has left, sums would only hide them. */
  private async keepAsRows(day: Day, counts: PartCount[]): Promise<boolean> {
    const { store } = this.context;
    const synced = countSyncedRows(store, day);
    const isRead = !this.daysOfRows.has(day) && counts.every(({ part, rows }) => synced.get(part) === rows);
    if (!isRead) {
      if (!this.daysOfRows.has(day) && !this.holdsMore(day, counts)) return false;
      await this.readRowsOf(
        day,
        counts.map(({ part }) => part),
      );
    }
    const noted = counts.map((count) => ({ ...count, basis: AS_ROWS, joined: this.joined, runTags: [] }));
    replaceSums(store, this.connection.writer, noted, []);
    return true;
  }

  private holdsMore(day: Day, counts: PartCount[]): boolean {
    const records = readUsageOfDay(this.context.store, day).filter((record) => !isSummary(record));
    const held = groupBy(records, ({ context }) => partOfUsage(context));
    return counts.some(({ part, rows }) => (held.get(part)?.length ?? 0) > rows);
  }

  /** The parts that can be summed afresh, and what has come late to those that have lost rows. */
  private async split(day: Day, counts: PartCount[]): Promise<Record<'whole' | 'late', PartCount[]>> {
    const { warehouse, tables } = this.connection;
    const [whole, late]: [PartCount[], PartCount[]] = [[], []];
    let dated: PartCount[] | undefined;
    for (const count of counts) {
      const stored = this.stored.get(keyOf(count));
      const hasLateParts = this.withLateParts.has(keyOf(count));
      if (!stored || (!hasLateParts && lastIngestionOf(count) <= lastIngestionOf(stored))) {
        whole.push(count);
        continue;
      }
      const period = periodOf({ from: day, to: day });
      dated ??= await countParts(warehouse, tables.bill, period, this.context.clock(), { byIngestion: true });
      const since = dated.filter((its) => its.part === count.part && lastIngestionOf(its) > lastIngestionOf(stored));
      if (!hasLateParts && count.rows - sum(since, ({ rows }) => rows) >= stored.rows) whole.push(count);
      else late.push(...since.map((its) => ({ ...its, part: its.part + LATE + lastIngestionOf(its) })));
    }
    return { whole, late: late.filter((count) => this.isDue(count)) };
  }

  private async sum(
    sources: SumSources,
    survey: RunSurvey,
    day: Day,
    counts: PartCount[],
    ingestedOn?: Day,
  ): Promise<void> {
    const { store, clock } = this.context;
    const { warehouse, writer, sinks, onAdded } = this.connection;
    const runTags = survey.runTags.filter((key) => !this.isInUse(key));
    const summing = {
      ...{ day, parts: counts.map(({ part }) => wholeOf(part)), ingestedOn, runTags, stamps: STAMPS },
      ...{ recurringJobs: survey.recurringJobs, definedElsewhere: this.definedElsewhere, ...this.keptApart(day) },
    };
    const { clusterIds, batches } = await readSums(warehouse, sources, summing, clock());
    await this.readClusters(clusterIds);
    const summed = counts.map((count) => ({ ...count, basis: this.basisOf(count), joined: this.joined, runTags }));
    const rows = replaceSums(store, writer, summed, ingestedOn ? asLate(batches(), ingestedOn) : batches());
    onAdded(Math.max(0, rows - sum(counts, (count) => this.stored.get(keyOf(count))?.rows ?? 0)));
    const leftOut = sum(counts, (count) => count.rows) - rows;
    if (leftOut > 0)
      sinks.usage.skipped(leftOut, `which cannot be understood or cannot be true, such as some of ${formatDay(day)}.`);
  }

  private async readRowsOf(day: Day, parts: string[]): Promise<void> {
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

function wholeOf(part: string): string {
  return part.split(LATE)[0] as string;
}

function* asLate(batches: Iterable<UsageSum[]>, ingestedOn: Day): Generator<UsageSum[]> {
  for (const sums of batches) yield sums.map((its) => ({ ...its, part: its.part + LATE + ingestedOn }));
}
