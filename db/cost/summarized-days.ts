import { and, between, isNotNull } from 'drizzle-orm';
import { formatCount, formatDay } from '@/lib/base/format';
import type { Day, DayRange } from '@/lib/base/time';
import type { CostSelection } from '@/lib/cost/cost-query';
import type { Dimension } from '@/lib/cost/dimensions';
import { tagReader } from '@/lib/cost/teams/tag-reader';
import { TEAM_SETTINGS } from '@/lib/cost/teams/team-settings';
import { costDays } from '../schema/cost';
import { summedDays } from '../schema/sync';
import { readSetting } from '../settings';
import type { Store } from '../store';
import { readTagsInUse } from './kept-apart';

const MOST_TAGS_NAMED = 5;

/** The days whose cost comes from a summary, in whole or in part: a file's, or the warehouse's sums. */
export function readSummarizedDays(store: Store, { from = '', to = '9999' }: Partial<DayRange> = {}): Day[] {
  return store
    .select({ day: costDays.day })
    .from(costDays)
    .where(and(between(costDays.day, from, to), isNotNull(costDays.summarized)))
    .orderBy(costDays.day)
    .all()
    .map(({ day }) => day);
}

/** Those days by where their summary is from, and the keys of the tags whose values the warehouse left behind. */
export function readSummaries(
  store: Store,
  range: Partial<DayRange> = {},
): { ofFiles: Day[]; ofWarehouse: Day[]; runTags: string[] } {
  const days = readSummarizedDays(store, range);
  const { day, runTags } = summedDays;
  const sums = store
    .selectDistinct({ day, runTags })
    .from(summedDays)
    .where(between(day, days[0] ?? '', days.at(-1) ?? ''))
    .all();
  const summed = new Set(sums.map((its) => its.day));
  return {
    ofFiles: days.filter((its) => !summed.has(its)),
    ofWarehouse: days.filter((its) => summed.has(its)),
    runTags: [...new Set(sums.flatMap((its) => its.runTags))].sort(),
  };
}

/** What those days cannot show. Null without any. */
export function readSummaryNotice(store: Store, range: Partial<DayRange> = {}): string | null {
  const { ofFiles, ofWarehouse, runTags } = readSummaries(store, range);
  const notices = [
    ofFiles.length > 0 &&
      `The cost of ${daysInWords(ofFiles)} comes from a summary. It has no hours, so it cannot show idle time, sizing or savings. It shows teams, workloads and VM cost only as far as its columns name them. Import or sync billing.usage for those days, and it takes over.`,
    ofWarehouse.length > 0 && sumsInWords(ofWarehouse, runTags),
    wantedTagsInWords(store, runTags),
  ];
  return notices.filter(Boolean).join(' ') || null;
}

/** What to say beside figures that are filtered or grouped by these. Null where the warehouse's sums have them all. */
export function readAbsentDetailNotice(
  store: Store,
  { by, thenBy, filters = [], ...range }: CostSelection & { by?: Dimension; thenBy?: Dimension },
): string | null {
  const dimensions = [by ?? [], thenBy ?? [], filters.map((filter) => filter.by)].flat();
  const keys = dimensions.flatMap((its) => (its.startsWith('tag:') ? its.slice('tag:'.length) : []));
  const byRunId = dimensions.some((its) => its === 'cluster' || its === 'job');
  if (!byRunId && keys.length === 0) return null;
  const { ofWarehouse, runTags } = readSummaries(store, range);
  const { keyOf } = tagReader(readSetting(store, TEAM_SETTINGS));
  const isLost = byRunId || runTags.some((key) => keys.map(keyOf).includes(keyOf(key)));
  return isLost && ofWarehouse.length > 0 ? sumsInWords(ofWarehouse, runTags) : null;
}

function sumsInWords(days: Day[], runTags: string[]): string {
  const tags = runTags.length > 0 ? `, or by ${tagsInWords(runTags)},` : '';
  return `The usage of ${daysInWords(days)} was summed on the warehouse. All its cost is counted, but it has no hours, metrics or single runs. So a filter or grouping by cluster or job${tags} can miss the cost of runs.`;
}

/** Null unless a rule or a budget has come to use one of those tags. */
export function wantedTagsInWords(store: Store, runTags: string[]): string | null {
  const wanted = runTags.length > 0 ? runTags.filter(readTagsInUse(store)) : [];
  if (wanted.length === 0) return null;
  return `A team rule, a budget or a required tag now uses ${tagsInWords(wanted)}, and misses the summed runs until a sync has summed them again. It cannot once Databricks has dropped them.`;
}

function tagsInWords(keys: string[]): string {
  const more = keys.length > MOST_TAGS_NAMED ? ` and ${keys.length - MOST_TAGS_NAMED} more` : '';
  return `the ${keys.length > 1 ? 'tags' : 'tag'} ${keys.slice(0, MOST_TAGS_NAMED).join(', ')}${more}`;
}

function daysInWords(days: Day[]): string {
  const [first, last] = [formatDay(days[0] as Day), formatDay(days.at(-1) as Day)];
  return days.length === 1 ? first : `${formatCount(days.length, 'day')} from ${first} to ${last}`;
}
