import { eq, gt, gte } from 'drizzle-orm';
import type { Day, Instant } from '@/lib/base/time';
import { TOTALS } from '@/lib/cost/totals';
import { reviewNews } from '@/lib/reports/review/review';
import { completeReview } from '@/lib/reports/review/stored-review';
import { listFixes } from '../../findings/fixes';
import { toldNews } from '../../schema/alerts';
import { idleDays, reviews } from '../../schema/analysis';
import { countedAs } from '../../scope';
import { inTransaction, type Store } from '../../store';
import { readAnalysedDay } from '../../workloads/window';
import { holdsWeek } from './read-review';
import { readReviewCosts } from './spend';

/** By Monday: what the reviews issued since a time rest on, as the store has it now. */
export function readReviewGrounds(store: Store, issuedSince: Instant, now: Instant): Map<Day, string> {
  const asOf = readAnalysedDay(store) ?? '';
  const issued = store.select().from(reviews).where(gte(reviews.issuedAt, issuedSince)).all();
  return new Map(
    issued.map(({ week, review: stored }) => {
      const review = completeReview(stored);
      const { workUntil } = review;
      const costs = [TOTALS.list, TOTALS['cloud-list']].map((total) =>
        readReviewCosts(countedAs(store, total), review),
      );
      const fixes =
        workUntil && listFixes(store, { to: workUntil }).map(({ resourceKey, fixedOn }) => [resourceKey, fixedOn]);
      return [week, JSON.stringify([holdsWeek(store, now, review), costs, (workUntil ?? '') <= asOf, fixes])];
    }),
  );
}

/**
 * After an undo and its analysis: each review whose grounds went with the import is a draft again, and is sent afresh
 * once it is issued. Returns their Mondays.
 */
export function withdrawReviews(store: Store, before: Map<Day, string>, issuedSince: Instant, now: Instant): Day[] {
  return inTransaction(store, () => {
    const after = readReviewGrounds(store, issuedSince, now);
    const weeks = [...before].flatMap(([week, grounds]) => (after.get(week) === grounds ? [] : week));
    for (const week of weeks) {
      store.delete(reviews).where(eq(reviews.week, week)).run();
      store
        .delete(toldNews)
        .where(eq(toldNews.news, reviewNews(week)))
        .run();
    }
    store
      .delete(idleDays)
      .where(gt(idleDays.day, readAnalysedDay(store) ?? ''))
      .run();
    return weeks.sort();
  });
}
