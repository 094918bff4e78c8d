import { addDays, DAY, startOfDay, type Day, type Instant } from '@/lib/base/time';
import { gapsBetween, latestCompleteDay, windowOf, type Window } from '@/lib/model/window';
import { analyses } from '../schema/analysis';
import { costDays } from '../schema/cost';
import type { Store } from '../store';

/** A week holds every usual kind of day. */
const DAYS_COMPARED = 7;
const STRAY_GAP = 60 * DAY;
const LEAST_OTHER_ROWS = 20;

/** Ends on the given day, or on the latest complete day of usage. Null for a store without usage. */
export function readWindow(store: Store, now: Instant, asOf?: Day): Window | null {
  const { day, newestEnd: end, summarized } = costDays;
  const stored = store.select({ day, end, summarized }).from(costDays).orderBy(day).all();
  const strays = readStrayDays(store);
  // Days without hours would water down every monthly amount, or push the real days out of the window.
  const hasHours = stored.some((its) => its.summarized !== 'all' && !strays.includes(its.day));
  const hourless = hasHours ? stored.filter((its) => its.summarized === 'all').map((its) => its.day) : [];
  const days = stored.filter((its) => !hourless.includes(its.day) && !strays.includes(its.day));
  const [firstDay, lastDay] = [days[0]?.day, days.at(-1)?.day];
  if (!firstDay || !lastDay) return null;
  const lastDays = days.filter(({ day }) => day >= addDays(lastDay, -DAYS_COMPARED));
  const last =
    asOf ?? latestCompleteDay({ firstDay, lastDay }, new Map(lastDays.map(({ day, end }) => [day, end])), now);
  return windowOf(last, { firstDay, lastDay }, new Set([...gapsBetween(days.map(({ day }) => day)), ...hourless]));
}

/** The first or last day of usage, where it is one row far from all others: a mistyped date, more likely than not. */
export function readStrayDays(store: Store): Day[] {
  const days = store
    .select({ day: costDays.day })
    .from(costDays)
    .orderBy(costDays.day)
    .all()
    .map(({ day }) => day);
  const rowsOn = store.$client.prepare<[Day], number>(
    'select count(*) from (select 1 from usage where day = ? limit 2)',
  );
  const hasOthers = (): boolean =>
    store.$client.prepare(`select 1 from usage limit 1 offset ${LEAST_OTHER_ROWS}`).get() !== undefined;
  const isStray = (day?: Day, next?: Day): day is Day => {
    if (!day || !next) return false;
    const isFar = Math.abs(startOfDay(day) - startOfDay(next)) > STRAY_GAP;
    return isFar && rowsOn.pluck().get(day) === 1 && hasOthers();
  };
  const [first, last] = [days[0], days.at(-1)];
  return [...(isStray(first, days[1]) ? [first] : []), ...(isStray(last, days.at(-2)) ? [last] : [])];
}

/** The as-of day of the stored analysis, whose pages still read raw metrics. */
export function readAnalysedDay(store: Store): Day | null {
  return store.select({ asOf: analyses.asOf }).from(analyses).get()?.asOf ?? null;
}

/** That of the stored analysis. Null before there is one. */
export function readAnalysedWindow(store: Store): Window | null {
  const analysis = store.select({ asOf: analyses.asOf, finishedAt: analyses.finishedAt }).from(analyses).get();
  return analysis?.asOf ? readWindow(store, analysis.finishedAt, analysis.asOf) : null;
}
