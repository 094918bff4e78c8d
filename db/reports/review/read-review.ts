import { eq, max } from 'drizzle-orm';
import { UserError } from '@/lib/base/errors';
import { addDays, addWeeks, dayOf, weekOf, type Day, type DayRange, type Instant } from '@/lib/base/time';
import { BUDGETS } from '@/lib/cost/budgets/budget';
import { LIST_COST_ALONE } from '@/lib/cost/counting';
import { DISCOUNTS } from '@/lib/cost/discounts';
import { TOTAL_NAMES, totalNameOf, TOTALS, type TotalName } from '@/lib/cost/totals';
import { seesEverything } from '@/lib/model/viewer';
import { NEXT_REVIEW } from '@/lib/reports/review/next-review';
import {
  spendOf,
  type Review,
  type ReviewCosts,
  type ReviewSpend,
  type ReviewWork,
  type ShownReview,
} from '@/lib/reports/review/review';
import { completeReview } from '@/lib/reports/review/stored-review';
import { readBudgetStatuses } from '../../cost/budgets';
import { readCurrency, readUsageSpan } from '../../cost/usage-span';
import { reviews } from '../../schema/analysis';
import { countedAs } from '../../scope';
import { readSetting, saveSetting } from '../../settings';
import { inTransaction, type Store } from '../../store';
import { readWindow } from '../../workloads/window';
import { readReviewCosts, readReviewSpend } from './spend';
import { readReviewWork, UNKNOWN_WORK } from './work';
import { readUnreadBefore, readUnreadNotice } from '../../ingest/unread-history';

interface ReviewAnswer extends ShownReview {
  /** Null for a review that was issued with only one total. */
  counted?: (ReviewSpend & Pick<ShownReview, 'total' | 'corrected'>) | null;
}

/** The last complete week that has usage or, in a store younger than that, the week of its last day. */
export function readLatestWeek(store: Store, now: Instant): DayRange {
  const asOf = readWindow(store, now)?.asOf;
  const lastWhole = weekOf(addDays(asOf ?? addDays(dayOf(now), -1), -6));
  return asOf && lastWhole.to < (readUsageSpan(store)?.firstDay ?? '') ? weekOf(asOf) : lastWhole;
}

/** The review of the week that holds the day, with its spend as the store counts: as issued, or else as things stand. */
export function readReview(store: Store, now: Instant, day?: Day): ShownReview {
  const week = day ? weekOf(day) : readLatestWeek(store, now);
  const total = totalNameOf(store.counting);
  const issued = readIssued(store, week.from);
  if (!issued) {
    const draft = store.transaction(() => buildReview(store, now, week));
    return { ...draft, total, lacksTotal: false, issuedAt: null, corrected: null, laterBudgets: [] };
  }
  const listed = completeReview(issued.review);
  const spend = total === 'list' ? listed : issued.spends?.[total];
  const review = { ...listed, ...spend };
  const correctionOf = (name: TotalName, stood: ReviewCosts): ReviewCosts | null => {
    const costs = readReviewCosts(countedAs(store, TOTALS[name]), review);
    return costs.cost !== stood.cost || costs.previousCost !== stood.previousCost ? costs : null;
  };
  const shown = spend ? total : 'list';
  const corrected = correctionOf(shown, review);
  const { cloud, net } = TOTALS[shown];
  const alone = net ? issued.spends?.net : listed;
  const cloudRestated = corrected && cloud && alone && !correctionOf(totalNameOf({ cloud: false, net }), alone);
  return {
    ...review,
    total: shown,
    lacksTotal: !spend,
    issuedAt: issued.issuedAt,
    corrected: cloudRestated ? { ...corrected, cloudRestated } : corrected,
    laterBudgets: readSetting(store, BUDGETS)
      .map(({ name }) => name)
      .filter((name) => !review.budgets.some((budget) => budget.name === name)),
  };
}

/** For scripts, whose `cost` is Databricks' at list price. Any other total that the store counts is under `counted`. */
export function readReviewAnswer(store: Store, now: Instant, day?: Day): ReviewAnswer {
  const listed = readReview(countedAs(store, LIST_COST_ALONE), now, day);
  if (totalNameOf(store.counting) === 'list') return listed;
  const review = readReview(store, now, day);
  const { total, corrected, lacksTotal } = review;
  return { ...listed, counted: lacksTotal ? null : { total, ...spendOf(review), corrected } };
}

/** An issued review is of the whole estate, so someone with a scope has none. */
export function readIssued(store: Store, monday: Day): typeof reviews.$inferSelect | undefined {
  return seesEverything(store.scope) ? store.select().from(reviews).where(eq(reviews.week, monday)).get() : undefined;
}

/** Freezes a week's review under every total. One that is issued already stays as it is. */
export function issueReview(store: Store, now: Instant, day?: Day): ShownReview {
  const week = day ? weekOf(day) : readLatestWeek(store, now);
  if (readIssued(store, week.from)) return readReview(store, now, week.from);
  const unread = readUnreadNotice(store);
  if (unread) throw new UserError(`${unread} Issue the review when that is done.`);
  const { review, spends } = store.transaction(() => {
    const review = buildReview(countedAs(store, LIST_COST_ALONE), now, week);
    if (!review.complete) {
      throw new UserError(
        `The week from ${review.from} is not all in the store, so it cannot be issued. Sync or import the rest.`,
      );
    }
    const others = TOTAL_NAMES.filter((name) => name !== 'list');
    const spendUnder = (name: TotalName) => readReviewSpend(countedAs(store, TOTALS[name]), review, week.to);
    return { review, spends: Object.fromEntries(others.map((name) => [name, spendUnder(name)])) };
  });
  inTransaction(store, () => {
    const next = readSetting(store, NEXT_REVIEW);
    store
      .insert(reviews)
      .values({ week: week.from, issuedAt: now, review, spends, sentAs: next.total })
      .onConflictDoNothing()
      .run();
    if (review.workUntil !== null && next.actions.length > 0) saveSetting(store, NEXT_REVIEW, { ...next, actions: [] });
  });
  return readReview(store, now, week.from);
}

/** For the messages of an issued review that have not gone out yet. */
export function saveTotalSent(store: Store, monday: Day, sentAs: TotalName): void {
  store.update(reviews).set({ sentAs }).where(eq(reviews.week, monday)).run();
}

export function holdsWeek(store: Store, now: Instant, { to }: DayRange): boolean {
  if (readUnreadBefore(store, addDays(to, -6))) return false;
  return to <= (readWindow(store, now)?.asOf ?? '') && (readWindow(store, now, to)?.unbrokenDays ?? 0) >= 7;
}

function buildReview(store: Store, now: Instant, week: DayRange): Review {
  const asOf = readWindow(store, now)?.asOf ?? '';
  const lastDay = asOf < week.to ? asOf : week.to;
  const inData = lastDay >= week.from && week.to >= (readUsageSpan(store)?.firstDay ?? '');
  const reviewed = {
    ...week,
    complete: holdsWeek(store, now, week),
    previousComplete: holdsWeek(store, now, addWeeks(week, -1)),
    comparedUntil: lastDay >= week.from ? lastDay : null,
  };
  const listed = countedAs(store, LIST_COST_ALONE);
  return {
    ...reviewed,
    currency: readCurrency(store),
    discounted: readSetting(store, DISCOUNTS).length > 0,
    ...readReviewSpend(store, reviewed, inData ? lastDay : null),
    budgets: inData ? readBudgetStatuses(listed, lastDay) : [],
    ...readWork(listed, now, week, asOf),
  };
}

/**
 * What was found or fixed since the latest week ended is that week's, as it has no review after it yet. A review starts
 * where the one before it ended, so that nothing is new twice.
 */
function readWork(store: Store, now: Instant, week: DayRange, asOf: Day): ReviewWork {
  const latest = readLatestWeek(store, now).from;
  if (asOf === '' || week.from < latest || week.from > addDays(asOf, 1)) return UNKNOWN_WORK;
  const previous = addWeeks(week, -1);
  const issued = readIssued(store, previous.from);
  const told = issued ? completeReview(issued.review).workUntil : previous.from === latest ? asOf : null;
  return readReviewWork(store, week.to, addDays(told ?? previous.to, 1), asOf);
}

/** The Mondays of the complete weeks since the last one issued. Before any is, only that of the latest week. */
export function readUnissuedWeeks(store: Store, now: Instant): Day[] {
  // A review is frozen with its trends and budgets, which reach back into the history.
  if (readUnreadBefore(store) !== null) return [];
  const latest = readLatestWeek(store, now).from;
  const lastIssued = store
    .select({ week: max(reviews.week) })
    .from(reviews)
    .get()?.week;
  const weeks: Day[] = [];
  for (let monday = lastIssued ? addDays(lastIssued, 7) : latest; monday <= latest; monday = addDays(monday, 7)) {
    if (holdsWeek(store, now, weekOf(monday))) weeks.push(monday);
  }
  return weeks;
}
