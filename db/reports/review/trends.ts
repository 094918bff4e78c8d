import { between } from 'drizzle-orm';
import { sum } from '@/lib/base/collections';
import { addWeeks, type DayRange } from '@/lib/base/time';
import { roughCost } from '@/lib/cost/amounts';
import { hasCustomTag } from '@/lib/cost/teams/tag-reader';
import { seesEverything } from '@/lib/model/viewer';
import type { WeekTrend } from '@/lib/reports/review/review';
import { cachedQuery } from '../../cache';
import { readJobShare } from '../../cost/job-share';
import { tallyCost } from '../../cost/tally-cost';
import { idleDays } from '../../schema/analysis';
import type { Store } from '../../store';

const WEEKS = 12;

const readTaggedCost = cachedQuery('tagged cost', (store: Store, range: DayRange) =>
  tallyCost(store, range, {
    step: 'day',
    reads: ['coverage'],
    keyOf: ({ tags }) => hasCustomTag(tags.keys()),
  }).map(({ period, key, amounts }) => ({ day: period, tagged: key, cost: roughCost(amounts) })),
);

/** Up to twelve weeks that end with this one, from the first that has usage. */
export function readTrends(store: Store, last: DayRange): WeekTrend[] {
  const range = { from: addWeeks(last, 1 - WEEKS).from, to: last.to };
  const sides = readJobShare(store, range);
  // Idle time is kept by day for the whole estate only.
  const idle = !seesEverything(store.scope)
    ? []
    : store
        .select()
        .from(idleDays)
        .where(between(idleDays.day, range.from, range.to))
        .all();
  const costs = readTaggedCost(store, range);

  const weeks = Array.from({ length: WEEKS }, (_, index): WeekTrend => {
    const week = addWeeks(last, index + 1 - WEEKS);
    const within = <Row extends { day: string }>(rows: Row[]): Row[] =>
      rows.filter(({ day }) => day >= week.from && day <= week.to);
    const spent = within(costs);
    return {
      ...week,
      cost: spent.length ? sum(spent, ({ cost }) => cost) : null,
      jobShare: shareOf(within(sides), (day) => [day.jobDbus, day.interactiveDbus]),
      idleShare: shareOf(within(idle), (day) => [day.idleMinutes, day.activeMinutes]),
      tagCoverage: shareOf(spent, ({ tagged, cost }) => (tagged ? [cost, 0] : [0, cost])),
    };
  });
  return weeks.slice(weeks.findIndex(({ cost }) => cost !== null));
}

function shareOf<Row>(rows: Row[], split: (row: Row) => [part: number, rest: number]): number | null {
  const part = sum(rows, (row) => split(row)[0]);
  const whole = part + sum(rows, (row) => split(row)[1]);
  return whole > 0 ? part / whole : null;
}
