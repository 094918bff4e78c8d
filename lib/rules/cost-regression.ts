import { sum } from '@/lib/base/collections';
import { formatDay, formatNumber, formatRoughMoney } from '@/lib/base/format';
import { roundToCents } from '@/lib/base/money';
import { sentences, those } from '@/lib/base/sentences';
import { addDays, DAY, dayOf, daysIn, startOfDay, type Day, type DayRange } from '@/lib/base/time';
import type { Finding } from '@/lib/model/finding';
import { emptyRows } from '@/lib/model/minutes';
import { WINDOW_DAYS, type Window } from '@/lib/model/window';
import { isClassic } from '@/lib/model/workload';
import { completeWorkload } from '@/lib/workloads/estate/complete-workload';
import type { Workload } from '@/lib/workloads/kinds';
import { workloadRule, type Absence, type AbsenceFacts, type Draft, type Estate } from './engine/rule';
import { QUIET } from './evidence/billed-runs';
import {
  costDaysOf,
  demandRatio,
  figuresChanged,
  hasRuns,
  settingsChanged,
  type CostDay,
  type Difference,
} from './evidence/cost-days';
import { findRise, LEAST_READINGS, likeliestStep, READINGS_TO_FALL_BACK, type CostStep } from './evidence/cost-step';
import { medianOf } from './evidence/runs';

/** On fewer days, it does not recur. */
const DAYS_TO_RECUR = 3;
/** A new workload's first week is its ramp, not its usual cost. */
const RAMP = 7 * DAY;
/** Work that rests for a weekend can begin this late in the window without being new. */
const LONGEST_REST = 3 * DAY;

export const costRegression = workloadRule({
  id: 'cost-regression',
  name: 'Cost stepped up',
  looksFor: 'The cost of a run or a day has stepped up and stayed there',
  needs: ['history', 'prices', 'updates'],
  stage: 'week-1',
  evidence: {
    since: ['Higher since', 'day'],
    roseAgainOn: ['Rose again on', 'day'],
    basis: ['Compared by the'],
    costBefore: ['Usual cost before', 'money'],
    costAfter: ['Usual cost since', 'money'],
    ratio: ['Times its earlier cost'],
    monthlyIncrease: ['More a month', 'money'],
    editedOn: ['Edited on', 'day'],
    changes: ['What changed then', { what: ['What'], before: ['Before'], after: ['Since'] }],
  },
  proof: { unpriced: true, faultSince: ({ evidence }) => (evidence as Rise).since, whenAbsent },
  thresholds: {
    rise: { label: 'Higher by at least', unit: '%', fallback: 30, min: 5, max: 1000 },
    days: { label: 'For at least', unit: 'days', fallback: 7, min: 5, max: 21 },
    increase: { label: 'And by at least', unit: 'a month', fallback: 50, min: 0, max: 1e6 },
    severeIncrease: { label: 'Severe from', unit: 'a month', fallback: 1000, min: 0, max: 1e9 },
  },
  check(workload, estate) {
    const { window, limits } = estate;
    const { bill } = workload;
    if (new Set(bill.map(({ start }) => Math.floor(start / DAY))).size < DAYS_TO_RECUR) return 'not-applicable';
    if (bill.every(({ cost }) => cost === 0)) return { needs: 'prices' };
    if (window.end - (workload.billedUntil ?? 0) > QUIET) return [];
    const { basis, days: all } = costDaysOf(workload, estate);
    const days = withoutRamp(all, window);
    if (days.length < 2 * LEAST_READINGS) return { needs: 'history' };
    const leastRatio = 1 + limits.rise / 100;
    const step = findRise(days, leastRatio, limits.days);
    if (!step) return [];

    const [before, after] = [days.slice(0, step.at), days.slice(step.at)];
    const since = (after[0] as CostDay).day;
    // Updates that follow each other closely make one unbroken bill, so more of them would look like dearer ones.
    if (basis === 'day' && hasRuns(workload) && workload.kind === 'pipeline') return { needs: 'updates' };
    const settings = settingsChanged(workload, before, after);
    const moreWork = basis === 'day' && settings.length === 0 ? demandRatio(workload, before, after, estate) : 1;
    if (step.ratio / moreWork < leastRatio) return [];
    const wasAsHigh = wasAsHighBefore(workload, days, step, estate);
    if (wasAsHigh !== false) return wasAsHigh ? [] : { needs: 'history' };
    const monthlyIncrease = roundToCents(increaseOf(step, before, after, window));
    if (monthlyIncrease <= 0 || monthlyIncrease < limits.increase) return [];

    const costAfter = medianOf(after, ({ day }) => step.levelOn(day)) ?? 0;
    const editedOn = editNear(workload, (before.at(-1) as CostDay).day, since);
    const changes = [...settings, ...figuresChanged(workload, before, after, estate)];
    const rise = { since, basis, costBefore: costAfter / step.ratio, costAfter, ratio: step.ratio, monthlyIncrease };
    const again = days[step.againAt ?? -1];
    const advice = adviceOn(
      { ...rise, ...(again && { roseAgainOn: again.day }), editedOn, changes },
      workload,
      estate.currency,
    );
    return [{ ...advice, severe: monthlyIncrease >= limits.severeIncrease }];
  },
});

function withoutRamp(days: CostDay[], { end, coveredDays }: Window): CostDay[] {
  const began = startOfDay(days[0]?.day ?? dayOf(end));
  const isNew = began - (end - coveredDays * DAY) >= LONGEST_REST;
  return isNew ? days.filter(({ day }) => startOfDay(day) >= began + RAMP) : days;
}

/** The same days cost as much a month ago: it is a monthly peak, or the days between were a lull. Null until that month is read. */
function wasAsHighBefore({ resourceKey }: Workload, days: CostDay[], step: CostStep, estate: Estate): boolean | null {
  const [from, since, to] = [days[0]?.day as Day, days[step.at]?.day as Day, estate.window.asOf];
  const monthAgo = { from: addDays(since, -WINDOW_DAYS), to: addDays(to, -WINDOW_DAYS) };
  const read = estate.readDailyCost?.(resourceKey, { from: monthAgo.from, to });
  if (read === null) return null;
  const costs = [...(read ?? [])];
  const usual = (range: DayRange) =>
    medianOf(costs, ([day, cost]) => (day >= range.from && day <= range.to ? cost : null));
  const [earlier, lull] = [usual(monthAgo), usual({ from, to: addDays(since, -1) })];
  return earlier !== null && lull !== null && earlier >= lull * step.ratio ** 0.75;
}

/** At the rate of its last whole weeks. Fewer runs than before make up for dearer ones. */
function increaseOf(step: CostStep, before: CostDay[], after: CostDay[], window: Window): number {
  const runsOf = ({ runs }: CostDay) => runs.length || 1;
  const span = 7 * Math.max(1, Math.floor(daysIn({ from: after[0]?.day as Day, to: window.asOf }).length / 7));
  const recent = after.filter(({ day }) => day > addDays(window.asOf, -span));
  const missing = window.unbrokenDays >= span ? 0 : WINDOW_DAYS - window.coveredDays;
  const daily = sum(recent, (day) => runsOf(day) * step.levelOn(day.day)) / Math.max(1, recent.length, span - missing);
  const fewerRuns = Math.max(1, (medianOf(before, runsOf) ?? 1) / (medianOf(after, runsOf) ?? 1));
  return WINDOW_DAYS * daily * (1 - fewerRuns / step.ratio);
}

function editNear({ editedAt }: Workload, lastDayBefore: Day, since: Day): Day | null {
  const day = editedAt === null ? null : dayOf(editedAt);
  return day !== null && day >= lastDayBefore && day <= since ? day : null;
}

type Rise = Record<'costBefore' | 'costAfter' | 'ratio' | 'monthlyIncrease', number> & {
  since: Day;
  roseAgainOn?: Day;
  basis: string;
  editedOn: Day | null;
  changes: Difference[];
};

function adviceOn(rise: Rise, workload: Workload, currency: string): Draft {
  const { since, roseAgainOn, basis, costBefore, costAfter, ratio, monthlyIncrease, editedOn, changes } = rise;
  const money = (amount: number) => formatRoughMoney(amount, currency);
  return {
    title: `Costs ${money(monthlyIncrease)} more a month since ${formatDay(since)}`,
    summary: sentences(
      `A ${basis} usually cost ${money(costBefore)}, and now costs ${money(costAfter)}: ${formatNumber(ratio, 1)} times as much at the same prices.`,
      roseAgainOn && `It rose in two steps, the second on ${formatDay(roseAgainOn)}.`,
      editedOn && `It was edited on ${formatDay(editedOn)}.`,
      ...changes.map(({ what, before, after }) => `${what} went from ${before} to ${after}.`),
    ),
    action: sentences(
      editedOn
        ? `Look at the edit of ${formatDay(editedOn)}, and undo it if the cost was not intended.`
        : `Find what changed around ${formatDay(since)} in its settings, its code or the data that it reads.`,
      'If the higher cost is intended, dismiss this finding.',
    ),
    risk: 'The rise may pay for work that somebody wants, so no saving is promised.',
    checks: those(
      basis === 'run'
        ? 'Check whether it reads more data than before, or reloads what it used to add to.'
        : 'Check whether more people or programs use it than before.',
      isClassic(workload) && 'The amounts include an estimate for its VMs.',
    ),
    confidence: 'measured',
    evidence: { ...rise, costBefore: roundToCents(costBefore), costAfter: roundToCents(costAfter) },
  };
}

/** Only a cost that has come down again is a fix. A step also goes when the days before it leave the window. */
function whenAbsent({ workloadKey, evidence }: Finding, { usual, estate }: AbsenceFacts): Absence {
  const outline = estate.workloads.find(({ key }) => key === workloadKey);
  if (usual.state !== 'resolved' || !outline) return usual;
  const workload = completeWorkload({ ...outline, ...estate.readHistory(outline) }, () => emptyRows(0), estate);
  if (estate.window.end - (workload.billedUntil ?? 0) > QUIET) {
    return { state: 'resolved', note: 'It has stopped running.', fixedOn: null };
  }
  const { since, ratio, costAfter } = evidence as Rise;
  const days = costDaysOf(workload, estate).days.filter(({ day }) => day >= since);
  const step = likeliestStep(days);
  const note = 'Its cost has fallen back.';
  if (step && step.ratio <= 1 / Math.sqrt(ratio)) {
    const lower = days.slice(step.at);
    if (lower.length < READINGS_TO_FALL_BACK) return { state: 'open' };
    if (step.at >= READINGS_TO_FALL_BACK) return { state: 'resolved', note, fixedOn: lower[0]?.day ?? null };
  }
  // It fell between two analyses, on a day that the window no longer shows.
  if ((medianOf(days, ({ value }) => value) ?? Infinity) <= costAfter / Math.sqrt(ratio)) {
    return { state: 'resolved', note, fixedOn: null };
  }
  return { state: 'withdrawn', note: 'Its cost has not fallen back, but the last 30 days no longer show a step.' };
}
