// The sentences of a review, for its page, the terminal and its email.
import { formatDay, formatMoney, formatPercent, formatRoughMoney } from '@/lib/base/format';
import { spendInWords } from '@/lib/cost/budgets/budget-words';
import type { Anomaly } from '@/lib/cost/budgets/unusual-days';
import { cloudInWords, totalInWords, TOTALS } from '@/lib/cost/totals';
import { realisedIn, type Review, type ReviewedAction, type ShownReview } from './review';
import type { Rise } from './rise';
import type { SpendChange } from './spend-change';

const CHANGE_PARTS = [
  { part: 'new', label: 'New workloads' },
  { part: 'gone', label: 'Workloads that stopped' },
  { part: 'price', label: 'Changed prices' },
  { part: 'volume', label: 'More or less use' },
] as const;

export const UNKNOWN_WORK_NOTE =
  'This week’s actions, findings and savings are not known: only those of today are kept, unless a review is issued in time.';

/** They add up to its total. */
export function partsOfChange(change: SpendChange): { label: string; amount: number }[] {
  const parts = CHANGE_PARTS.map(({ part, label }) => ({ label, amount: change[part] }));
  return change.basis ? [...parts, { label: 'Billed against estimated cloud', amount: change.basis }] : parts;
}

export const FINDING_GROUPS = [
  { group: 'new', label: 'New' },
  { group: 'ageing', label: 'Open for over two weeks' },
  { group: 'fixed', label: 'Fixed' },
] as const;

export function formatChange(amount: number, currency: string): string {
  return `${amount > 0 ? '+' : ''}${formatMoney(amount, currency)}`;
}

export function describeSpend(review: ShownReview): string {
  const { cost, previousCost, change, currency, comparedUntil, total, to } = review;
  const money = (amount: number): string => formatMoney(amount, currency);
  const running = comparedUntil !== to;
  const spent = `${money(cost)} ${totalInWords(TOTALS[total])}`;
  if (comparedUntil === null) return `${spent}. None of its days is whole yet, so nothing is compared.`;
  const lead = running
    ? `${spent}, so far. Its whole days, up to ${formatDay(comparedUntil)}, cost ${money(previousCost + change.total)}`
    : spent;
  const before = running ? 'the same days of the week before' : 'the week before';
  if (previousCost <= 0) return `${lead}, with no spend in ${before}.`;
  if (change.total === 0) return `${lead}, ${running ? 'as much as on' : 'the same as'} ${before}.`;
  const size = `${money(Math.abs(change.total))} (${formatPercent(Math.abs(change.total) / previousCost, 1)})`;
  const basis = change.basis
    ? ` Of that, ${formatChange(change.basis, currency)} is no change in use: the cloud bill covers more of one week than of the other.`
    : '';
  return `${lead}, ${change.total > 0 ? 'up' : 'down'} ${size} on ${before}.${basis}`;
}

/** Savings include VMs, so their cost stands beside a total that leaves them out. */
export function describeCloud({ cloud, currency, total }: ShownReview): string[] {
  if (!cloud) return ['The cloud’s charge for VMs comes on top.'];
  const parts = cloudInWords(cloud, currency);
  if (!parts) return [];
  return [TOTALS[total].cloud ? `The cloud’s part of it is ${parts}.` : `The cloud’s charge comes on top: ${parts}.`];
}

export function describeSavingsBasis({ total }: ShownReview): string {
  return `Savings cover DBUs and cloud VMs, ${totalInWords({ ...TOTALS[total], cloud: false })}.`;
}

/** A promise was made at list price, so it is held against what was realised at list price. */
export function describeRealised(review: ShownReview): string {
  const { savings, currency, discounted, total } = review;
  const rough = (amount: number): string => formatRoughMoney(amount, currency);
  const split = describeRecorded(review);
  if (split)
    return `Savings realised: ${rough(realisedIn(review, savings))} a month${discounted && TOTALS[total].net ? ' net' : ''}. ${split}`;
  const promise = `of ${rough(savings.promised)} promised`;
  return discounted && TOTALS[total].net
    ? `Savings realised: ${rough(realisedIn(review, savings))} a month net, and at list price ${rough(savings.realised)} ${promise}`
    : `Savings realised: ${rough(savings.realised)} a month, ${promise}`;
}

/** Null unless recorded fixes count. They promised nothing, so they must not seem to make good a promise. */
export function describeRecorded({ savings, currency, discounted, total }: ShownReview): string | null {
  const { promised, realised, recorded } = savings;
  if (!recorded) return null;
  const rough = (amount: number): string => formatRoughMoney(amount, currency);
  const kept = promised > 0 ? `${rough(realised - recorded)} of ${rough(promised)} promised, and ` : '';
  return `${discounted && TOTALS[total].net ? 'At list price, ' : ''}${kept}${rough(recorded)} from recorded fixes`;
}

/** In a line, for where there is no room for a list. */
export function describeReasons({ reasons }: ReviewedAction): string {
  return reasons.map(({ title }) => title).join('; ');
}

export function describeRise({ name, before, now }: Rise, currency: string): string {
  return `${name} went from ${formatMoney(before, currency)} to ${formatMoney(now, currency)}.`;
}

export function actionsHeading({ actionsChosenByHand }: Review): string {
  return actionsChosenByHand ? 'The actions chosen for this week' : 'The actions worth most';
}

/** What a reader must know before trusting its figures. */
export function caveatsOf(review: ShownReview): string[] {
  const { complete, previousComplete, corrected, currency, lacksTotal, gaps, comparedUntil, to } = review;
  const cause = corrected?.cloudRestated
    ? 'The cloud’s charge was billed or priced anew after this review was issued, which is no change in use.'
    : TOTALS[review.total].net
      ? 'The bill or the discounts were corrected after this review was issued.'
      : 'The bill was corrected after this review was issued.';
  const comparable = complete || (comparedUntil !== null && comparedUntil < to);
  return [
    lacksTotal && 'This review was issued with only one total, which is shown: Databricks at list price.',
    !complete && 'The store does not hold all of this week, so its figures are partial.',
    comparable && !previousComplete && 'The store does not hold all of the week before, so the change is overstated.',
    corrected &&
      `${cause} The week now stands at ${formatMoney(corrected.cost, currency)}, and the one before at ${formatMoney(corrected.previousCost, currency)}.`,
    ...gaps,
  ].filter((caveat) => typeof caveat === 'string');
}

export function describeLaterBudgets({ laterBudgets }: ShownReview): string[] {
  return laterBudgets.length > 0
    ? [`Set after this review was issued, and so not in it: ${laterBudgets.join(', ')}.`]
    : [];
}

/** It is net of discounts whatever the total, as a budget is unless it says otherwise. */
export function describeMonth({ monthToDate, currency, discounted, total }: ShownReview): string[] {
  if (!monthToDate) return [];
  const spend = spendInWords({ ...monthToDate, period: { key: monthToDate.month }, currency, complete: true });
  return [`${spend}${discounted && !TOTALS[total].net ? ' This is net of discounts.' : ''}`];
}

export function describeUnusualBasis({ total, anomaliesCountCloud }: ShownReview): string[] {
  return TOTALS[total].cloud && !anomaliesCountCloud
    ? ['These count Databricks alone, since the cloud’s charge is billed on some days and estimated on others.']
    : [];
}

export function describeAnomaly({ day, cost, usual, workloads, of }: Anomaly, currency: string): string {
  const rough = (amount: number): string => formatRoughMoney(amount, currency);
  const behind = workloads.map(({ name, extra }) => `${name} (+${rough(extra)})`).join(', ');
  const who = of ? `On ${formatDay(day)}, ${of.by === 'team' ? 'team ' : ''}${of.name}` : formatDay(day);
  const figures = `${who} cost ${rough(cost)}, against a usual ${rough(usual)}.`;
  return of?.by === 'workload'
    ? figures
    : `${figures} ${behind ? `Behind it: ${behind}.` : 'No one workload stands out.'}`;
}
