import { groupBy } from '@/lib/base/collections';
import { DAY, dayOf, floorTo, periodOf, startOfDay, WEEK, type Day } from '@/lib/base/time';
import { countParts, daysWithLateRows, type PartCount } from '@/lib/ingest/databricks/sums/day-counts';
import { probeFields } from '@/lib/ingest/databricks/sums/sources';
import { surveyRuns } from '@/lib/ingest/databricks/sums/survey-runs';
import type { Bookmark, History, SumsProgress } from '@/lib/ingest/databricks/sync-state';
import type { JobContext } from '../run-job';
import { DaySummer, readDaysWithSums, type SummingConnection } from './day-summer';

/** Beyond this, one count of all days is cheaper than one of each. */
const MOST_DAYS_COUNTED_APART = 10;

/** Has the warehouse sum the bill's history day by day, newest first, and sums again each day that has changed. */
export class HistorySums {
  constructor(
    private readonly context: JobContext,
    private readonly connection: SummingConnection,
  ) {}

  /** It stops between two days once it may not go on. */
  async bringUpToDate(
    bookmark: Bookmark & { history: History },
    saveBookmark: (bookmark: Bookmark) => void,
    mayGoOn: () => boolean,
  ): Promise<void> {
    const { clock, report } = this.context;
    const { warehouse, tables } = this.connection;
    const { history, newest } = bookmark;
    const now = clock();
    const summer = new DaySummer(this.context, this.connection, history.before);
    const sources = { ...tables, fields: await probeFields(warehouse, tables.bill) };
    let sums = history.sums ?? { ...(await surveyRuns(warehouse, sources, now)), from: history.before, checked: null };
    const save = (change: Partial<SumsProgress>): void => {
      sums = { ...sums, ...change };
      saveBookmark({ ...bookmark, history: { ...history, sums } });
    };
    save({});

    const doubtful = await this.doubtfulDays(bookmark, summer);
    const windows = doubtful?.map((day) => periodOf({ from: day, to: day })) ?? [{ start: null, end: history.before }];
    const counts: PartCount[][] = [];
    for (const window of windows) counts.push(await countParts(warehouse, tables.bill, window, now));
    const days = newestFirst(counts.flat().filter((count) => summer.isDue(count)));
    for (const [done, [day, parts]] of days.entries()) {
      if (!mayGoOn()) return;
      report.progress('Summing the history of billing.usage', done, days.length);
      await summer.update(sources, sums, day, parts);
      if (sums.from !== null) save({ from: Math.min(sums.from, startOfDay(day)) });
    }
    const allDaysAt = (doubtful && sums.checked?.allDaysAt) ?? now;
    save({ from: null, checked: { newest: newest ?? history.before, allDaysAt } });
  }

  /** For a connection that reads row by row. Sums that stay count in place of their rows, so late ones must join them. */
  async keepUpRemaining(): Promise<void> {
    const { store, clock } = this.context;
    const { warehouse, tables } = this.connection;
    const days = readDaysWithSums(store);
    const period = periodOf({ from: days[0] as Day, to: days.at(-1) as Day });
    const summer = new DaySummer(this.context, this.connection, period.end);
    const counts = await countParts(warehouse, tables.bill, period, clock());
    const due = counts.filter((count) => summer.hasSums(count) && summer.isDue(count));
    if (due.length === 0) return;
    const sources = { ...tables, fields: await probeFields(warehouse, tables.bill) };
    const survey = await surveyRuns(warehouse, sources, clock());
    for (const [day, parts] of newestFirst(due)) await summer.update(sources, survey, day, parts);
  }

  /** Those with late rows, or that must now keep more apart. Null when all days are to be counted. */
  private async doubtfulDays(
    { history, datedBy }: Bookmark & { history: History },
    summer: DaySummer,
  ): Promise<Day[] | null> {
    const { warehouse, tables } = this.connection;
    const [{ before }, checked] = [history, history.sums?.checked];
    const dating = tables.bill.plan.dating?.[0];
    if (!checked || datedBy !== dating?.column || this.context.clock() - checked.allDaysAt >= WEEK) return null;
    const since = floorTo(checked.newest - dating.overlapMs, DAY);
    const late = await daysWithLateRows(warehouse, tables.bill, { before, since });
    const days = [...new Set([...late, ...summer.outdatedDays().filter((day) => day < dayOf(before))])];
    return days.length > MOST_DAYS_COUNTED_APART ? null : days;
  }
}

function newestFirst(counts: PartCount[]): [Day, PartCount[]][] {
  return [...groupBy(counts, ({ day }) => day)].sort(([a], [b]) => b.localeCompare(a));
}
