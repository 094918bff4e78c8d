import { groupBy } from '@/lib/base/collections';
import { formatDay, formatPercent, formatRoughMoney } from '@/lib/base/format';
import type { Day } from '@/lib/base/time';
import { describeBudget } from '@/lib/cost/budgets/budget-words';
import { allAnomalies } from '@/lib/cost/budgets/unusual-days';
import { totalInWords, TOTALS, type TotalName } from '@/lib/cost/totals';
import { describeProof, OUTCOME_NAMES } from '@/lib/findings/proof';
import { ownerLabel } from '@/lib/model/subject';
import {
  actionPath,
  bySavingIn,
  reviewNews,
  savingIn,
  type ReviewedAction,
  type ShownReview,
} from '@/lib/reports/review/review';
import * as words from '@/lib/reports/review/review-words';
import type { Audience } from './digests';
import type { Letter, LetterLine, LetterSection } from './mail/letter';
import { byEmail, type DraftMessage } from './message';

const MOST_LINES = 5;

const TRENDS = [
  { share: 'jobShare', label: 'Job share' },
  { share: 'idleShare', label: 'Idle share' },
  { share: 'tagCoverage', label: 'Tag coverage' },
] as const;

/** Once to each reviewer and review channel, with the total that is theirs. The topic is the week's Monday. */
export function draftReviews(
  week: Day,
  { book, webhooks, isNews }: Audience,
  totalFor: (recipient: string) => TotalName,
  read: (total: TotalName) => ShownReview,
): DraftMessage[] {
  const news = reviewNews(week);
  const due = [...book.reviewers.map(byEmail), ...webhooks.filter(({ team }) => !team)].filter(
    ({ recipient }) => book.wants(recipient, 'review') && isNews(recipient, news),
  );
  return [...groupBy(due, ({ recipient }) => totalFor(recipient))].flatMap(([total, readers]) => {
    const letter = reviewLetter(read(total));
    return readers.map(({ channel, recipient }): DraftMessage => ({
      channel,
      recipient,
      kind: 'review',
      topic: week,
      letter,
      news: [news],
    }));
  });
}

function reviewLetter(review: ShownReview): Letter {
  const { from, total, workUntil, workloadActions } = review;
  const week = `${formatDay(from)} to ${formatDay(review.to)}`;
  const counted = total === 'list' ? '' : ` (${totalInWords(TOTALS[total])})`;
  const actions =
    workloadActions.length > 0
      ? [`${words.actionsHeading(review)} come first. ${words.describeSavingsBasis(review)}`]
      : [];
  return {
    subject: `Databricks weekly review: ${formatRoughMoney(review.cost, review.currency)}${counted} from ${week}`,
    title: `Weekly review, ${week}`,
    intro: [
      [words.describeSpend(review), ...words.describeCloud(review)].join(' '),
      ...words.caveatsOf(review),
      ...(workUntil === null ? [words.UNKNOWN_WORK_NOTE] : actions),
    ],
    sections: [
      ...bySavingIn(review, workloadActions).map((action) => actionSection(action, review)),
      ...riseSection(review),
      ...(workUntil === null ? [] : workSections(review)),
      ...spendSections(review),
    ].filter(({ lines }) => lines.length > 0),
    links: [{ label: 'Open the review', href: `/review?week=${from}${total === 'list' ? '' : `&total=${total}`}` }],
    footer: 'You get this because you are on the list for the weekly review.',
  };
}

function actionSection(action: ReviewedAction, review: ShownReview): LetterSection {
  const saving = savingIn(review, action);
  return {
    about: ownerLabel(action.owner),
    heading: action.name,
    figure: saving > 0 ? `Saves about ${formatRoughMoney(saving, review.currency)} a month` : undefined,
    lines: [...cut(action.changes.map((text) => ({ text }))), { label: 'Why', text: words.describeReasons(action) }],
    links: [{ label: 'See the action', href: actionPath(action) }],
  };
}

function riseSection({ largestRise, currency }: ShownReview): LetterSection[] {
  if (!largestRise) return [];
  const reasons = largestRise.reasons.map(({ text }) => text);
  return [
    {
      heading: 'The largest rise',
      lines: [{ text: [words.describeRise(largestRise, currency), ...reasons].join(' ') }],
    },
  ];
}

function workSections(review: ShownReview): LetterSection[] {
  const { savings, findings, currency } = review;
  const monthly = (amount: number): string => `${formatRoughMoney(amount, currency)} a month`;
  return [
    {
      heading: words.describeRealised(review),
      lines: cut(
        savings.fixes.map(({ name, proof }) => ({
          label: name,
          text: `${OUTCOME_NAMES[proof.outcome]}. ${describeProof(proof, currency)}`,
        })),
      ),
    },
    {
      heading: 'Findings',
      lines: words.FINDING_GROUPS.map(({ group, label }) => {
        const [{ count }, saving] = [findings[group], savingIn(review, findings[group])];
        return { label, text: saving > 0 ? `${count}, worth ${monthly(saving)}` : String(count) };
      }),
    },
  ];
}

function spendSections(review: ShownReview): LetterSection[] {
  const { change, budgets, trends, currency } = review;
  const changed = (label: string, amount: number): LetterLine[] =>
    amount === 0 ? [] : [{ label, text: words.formatChange(amount, currency) }];
  const movers = change.workloads.filter(({ key }) => key !== null).slice(0, MOST_LINES);
  return [
    {
      heading: 'Why spend changed',
      lines: words.partsOfChange(change).flatMap(({ amount, label }) => changed(label, amount)),
    },
    { heading: 'The largest changes', lines: movers.flatMap((mover) => changed(mover.name, mover.change)) },
    {
      heading: 'This month',
      lines: [
        ...words.describeMonth(review).map((text) => ({ text })),
        ...cut(budgets.map((budget) => ({ text: describeBudget(budget, currency) }))),
      ],
    },
    {
      about: words.describeUnusualBasis(review)[0],
      heading: 'Unusual days',
      lines: allAnomalies(review).map((day) => ({ text: words.describeAnomaly(day, currency) })),
    },
    {
      heading: 'Trends',
      lines: TRENDS.flatMap(({ share, label }) => {
        const [now, before] = [trends.at(-1)?.[share] ?? null, trends.at(-2)?.[share] ?? null];
        const was = before === null ? '' : ` (${formatPercent(before)} the week before)`;
        return now === null ? [] : [{ label, text: formatPercent(now) + was }];
      }),
    },
  ];
}

function cut(lines: LetterLine[]): LetterLine[] {
  const more = lines.length - MOST_LINES;
  return more > 0 ? [...lines.slice(0, MOST_LINES), { text: `And ${more} more in the review.` }] : lines;
}
