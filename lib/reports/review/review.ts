import type { Day, DayRange, Instant } from '@/lib/base/time';
import type { BudgetStatus, MonthToDate } from '@/lib/cost/budgets/budget';
import type { Anomaly } from '@/lib/cost/budgets/unusual-days';
import { TOTALS, type CloudParts, type TotalName } from '@/lib/cost/totals';
import type { FixOrigin } from '@/lib/findings/fix-record';
import type { SettingChange } from '@/lib/findings/notice-changes';
import type { Proof } from '@/lib/findings/proof';
import type { Rise } from './rise';
import type { SpendChange } from './spend-change';
import type { StageProgress } from './stages';

/** Shares from 0 to 1, null where a week has no data for one. */
export interface WeekTrend extends DayRange {
  cost: number | null;
  jobShare: number | null;
  /** Of the measured uptime of all-purpose clusters. */
  idleShare: number | null;
  /** The share of cost that has any tag. */
  tagCoverage: number | null;
}

/** A month, for Databricks and the cloud's VMs together. */
export interface ReviewedSaving {
  /** At list price. */
  monthlySaving: number;
  /** A review of format 2 lacks it. */
  netMonthlySaving?: number;
}

export interface ReviewedFinding extends ReviewedSaving {
  key: string;
  rule: string;
  name: string;
  title: string;
  action: string;
  /** Its assignee, or else its owner. */
  owner: string | null;
  openedOn: Day;
}

/** All that is to be done to one workload. */
export interface ReviewedAction extends ReviewedSaving {
  /** Null in a review of format 2, whose actions are single findings. */
  key: string | null;
  name: string;
  /** Its assignee, or else its owner. */
  owner: string | null;
  changes: string[];
  reasons: Pick<ReviewedFinding, 'key' | 'rule' | 'title'>[];
}

export interface FindingGroup extends ReviewedSaving {
  count: number;
  /** The largest few. */
  top: ReviewedFinding[];
}

export interface ReviewedFix {
  name: string;
  fixedOn: Day;
  findings: { key: string; rule: string; title: string }[];
  promised: number;
  realised: number;
  /** A review of format 2 lacks these three. */
  netRealised?: number;
  origin?: FixOrigin;
  changes?: SettingChange[];
  proof: Proof;
}

/** The figures that depend on what the total counts. */
export interface ReviewSpend {
  cost: number;
  /** Of the week before. While the week runs, of the same weekdays as its own whole days. */
  previousCost: number;
  /** The cloud's charge for the week, whether or not `cost` counts it. Null in a review of format 2. */
  cloud: CloudParts | null;
  /** What the total leaves out, a sentence each. */
  gaps: string[];
  change: SpendChange;
  /** Null where no workload cost more. */
  largestRise: Rise | null;
  /** Oldest first, ending with this week. */
  trends: WeekTrend[];
  /** Net of discounts under every total. Null for a week outside the data. */
  monthToDate: MonthToDate | null;
  anomalies: Anomaly[];
  /** A review of format 2 lacks them. */
  partAnomalies?: Anomaly[];
  /** They count the cloud only where all of its days are billed, or all are estimated. */
  anomaliesCountCloud: boolean;
}

/** What was found, is to be done and was fixed. */
export interface ReviewWork {
  /** The last as-of day whose findings it tells of. Null where they are not known: the rest is then empty. */
  workUntil: Day | null;
  findings: Record<'new' | 'ageing' | 'fixed', FindingGroup>;
  /** A month, over every fix so far that has been measured. The list holds the recent ones. */
  /** `recorded` is the part of `realised` that comes from people's own fixes, which promised nothing. */
  savings: { promised: number; realised: number; netRealised?: number; recorded?: number; fixes: ReviewedFix[] };
  /** The single findings worth most. */
  actions: ReviewedFinding[];
  workloadActions: ReviewedAction[];
  actionsChosenByHand: boolean;
  stages: StageProgress[];
}

/** A week from Monday to Sunday. */
export interface Review extends DayRange, ReviewSpend, ReviewWork {
  currency: string;
  /** Contract discounts are set. */
  discounted: boolean;
  /** The store holds all of this week, and of the one before. Otherwise their figures are partial. */
  complete: boolean;
  previousComplete: boolean;
  /** The last of its days that `change` compares. Null until one of them is whole. */
  comparedUntil: Day | null;
  /** Each counts its own total. */
  budgets: BudgetStatus[];
}

export type ReviewCosts = Pick<ReviewSpend, 'cost' | 'previousCost'>;

export interface ShownReview extends Review {
  /** What its spend counts. */
  total: TotalName;
  /** Another total was asked for, but it was issued before there were any. */
  lacksTotal: boolean;
  /** Null until it is issued. From then on it no longer changes. */
  issuedAt: Instant | null;
  /** Today's figures, where the bill has changed since it was issued. `cloudRestated`: only the cloud's part has. */
  corrected: (ReviewCosts & { cloudRestated?: true }) | null;
  /** The names of budgets that were set after it was issued. */
  laterBudgets: string[];
}

/** The one that goes with the review's total. */
export function savingIn({ total }: Pick<ShownReview, 'total'>, saving: ReviewedSaving): number {
  return (TOTALS[total].net ? saving.netMonthlySaving : undefined) ?? saving.monthlySaving;
}

/** Discounts differ between workloads, so the order by money follows the total. */
export function bySavingIn(review: Pick<ShownReview, 'total'>, actions: ReviewedAction[]): ReviewedAction[] {
  return actions.toSorted((a, b) => savingIn(review, b) - savingIn(review, a));
}

export function realisedIn(
  review: Pick<ShownReview, 'total'>,
  fixed: Pick<ReviewedFix, 'realised' | 'netRealised'>,
): number {
  return savingIn(review, { monthlySaving: fixed.realised, netMonthlySaving: fixed.netRealised });
}

export function spendOf(review: ReviewSpend): ReviewSpend {
  const { cost, previousCost, cloud, gaps, change, largestRise, trends, monthToDate } = review;
  const { anomalies, partAnomalies, anomaliesCountCloud } = review;
  return {
    cost,
    previousCost,
    cloud,
    gaps,
    change,
    largestRise,
    trends,
    monthToDate,
    anomalies,
    partAnomalies,
    anomaliesCountCloud,
  };
}

/** What a recipient counts as having been told, once the review of this Monday's week is sent. */
export function reviewNews(monday: Day): string {
  return `review ${monday}`;
}

export function actionPath({ key, reasons: [reason] }: Pick<ReviewedAction, 'key' | 'reasons'>): string {
  return key === null ? `/findings/${encodeURIComponent(reason?.key ?? '')}` : `/actions/${encodeURIComponent(key)}`;
}
