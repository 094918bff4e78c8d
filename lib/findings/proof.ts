// Whether a fix saved what it promised, from the bills before and after it.
import { groupBy, sum } from '@/lib/base/collections';
import { formatCount, formatNumber, formatRoughMoney } from '@/lib/base/format';
import { toFloat } from '@/lib/base/money';
import { quantile } from '@/lib/base/statistics';
import { addDays, daysIn, type Day, type DayRange } from '@/lib/base/time';
import type { DiscountSchedule } from '@/lib/cost/discounts';
import { scaleCost, subtractCost, totalOf, type Cost, type Purchase } from '@/lib/model/charge';
import { WINDOW_DAYS } from '@/lib/model/window';
import type { JobRun } from '@/lib/model/workload';
import { noSpot } from '@/lib/rules/no-spot';
import { SPOT_TUNABLE } from '@/lib/workloads/descriptor/tunables';
import { hasFailed } from '@/lib/workloads/job/runs';

/** Whole weeks on both sides, so that weekdays match. */
export const MOST_WEEKS = 4;
/** Fewer runs than this say little about what a run costs. */
const LEAST_RUNS = 3;
/** A change under this share of the cost before is noise. */
const NO_CHANGE = 0.02;

export interface ProofSide extends DayRange {
  /** Over these days. */
  cost: Cost;
  /** Null for what is not a job. */
  runs: { count: number; medianMinutes: number | null; failed: number } | null;
}

export type Proof =
  | { outcome: 'too-early' | 'no-baseline' | 'needs-cloud-bill' }
  | {
      outcome: 'saved' | 'no-change' | 'cost-more';
      basis: 'weekdays' | 'runs';
      /** A month. Below zero where the fix cost more. */
      realised: Cost;
      before: ProofSide;
      after: ProofSide;
      /** Both sides' VMs are known in the same way. Left out without VMs, and in a store of format 2. */
      vms?: 'billed' | 'estimated' | 'left-out';
      /** Databricks' part of `realised`, for its discounts. */
      bySku?: Purchase[];
      /** The fix also moved it to spot, and what that saved is not in `realised`. */
      withoutSpot?: true;
    };

export interface Bills {
  /** The days that can be compared: stored, complete, and with no other fix to this workload in them. */
  usable: DayRange;
  /** The last day of a fix that took several. */
  changedUntil?: Day;
  /** With its VMs estimated, whether or not they are billed. */
  costOf(range: DayRange): Cost;
  usageOf?(range: DayRange): Purchase[];
  leavesVmsOut?: boolean;
  cloud?: { covers(day: Day): boolean; billedIn(range: DayRange): number };
  /** The finished runs that started on these days. Null for what is not a job. */
  runsOf(range: DayRange): JobRun[] | null;
}

/**
 * `causes` are the rules whose findings it fixed, and the settings that it changed. VMs are as billed where the cloud's
 * bill covers both sides, and otherwise estimated on both. Spot changes only their price, which no estimate shows.
 */
export function proveFix(fixedOn: Day, bills: Bills, causes: string[] = []): Proof {
  const billed = fromCloudBill(fixedOn, bills);
  if (billed) return billed;
  const proof = compareBills(fixedOn, bills);
  if ('realised' in proof && (bills.leavesVmsOut || proof.before.cost.vm + proof.after.cost.vm > 0))
    proof.vms = bills.leavesVmsOut ? 'left-out' : 'estimated';
  const isSpot = (cause: string): boolean => cause === noSpot.id || cause === SPOT_TUNABLE;
  if (!causes.some(isSpot)) return proof;
  const awaited = proof.outcome === 'too-early' && bills.cloud?.covers(addDays(fixedOn, -1));
  if (!awaited && (causes.every(isSpot) || proof.outcome === 'no-change')) return { outcome: 'needs-cloud-bill' };
  return 'realised' in proof ? { ...proof, withoutSpot: true } : proof;
}

/** Over the days around the fix that the cloud's bill covers without a break. Null where those are too few. */
function fromCloudBill(fixedOn: Day, bills: Bills): Proof | null {
  const { cloud, usable, changedUntil = fixedOn } = bills;
  if (!cloud) return null;
  const reach = (start: Day, step: number): Day => {
    const days = Array.from({ length: 7 * MOST_WEEKS }, (_, index) => addDays(start, step * (index + 1)));
    const gap = days.findIndex((day) => day < usable.from || day > usable.to || !cloud.covers(day));
    return addDays(start, step * (gap < 0 ? days.length : gap));
  };
  const proof = compareBills(fixedOn, {
    ...bills,
    usable: { from: reach(fixedOn, -1), to: reach(changedUntil, 1) },
    costOf: (range) => ({ dbu: bills.costOf(range).dbu, vm: cloud.billedIn(range) }),
  });
  return 'realised' in proof && proof.before.cost.vm + proof.after.cost.vm > 0 ? { ...proof, vms: 'billed' } : null;
}

/** The days of the fix are on neither side. */
function compareBills(fixedOn: Day, bills: Bills): Proof {
  const { changedUntil = fixedOn } = bills;
  const weeksIn = (range: DayRange): number => Math.min(MOST_WEEKS, Math.floor(daysIn(range).length / 7));
  const weeksBefore = weeksIn({ from: bills.usable.from, to: addDays(fixedOn, -1) });
  const weeksAfter = weeksIn({ from: addDays(changedUntil, 1), to: bills.usable.to });
  if (weeksBefore === 0) return { outcome: 'no-baseline' };
  if (weeksAfter === 0) return { outcome: 'too-early' };
  const before = sideOf({ from: addDays(fixedOn, -7 * weeksBefore), to: addDays(fixedOn, -1) }, bills);
  const after = sideOf({ from: addDays(changedUntil, 1), to: addDays(changedUntil, 7 * weeksAfter) }, bills);

  const [runsBefore, runsAfter] = [before.runs?.count ?? 0, after.runs?.count ?? 0];
  const perRun = runsBefore >= LEAST_RUNS && runsAfter >= LEAST_RUNS;
  if (runsBefore >= LEAST_RUNS && !perRun && weeksAfter < MOST_WEEKS) return { outcome: 'too-early' };
  // What the days after would have cost without the fix.
  const growth = perRun ? runsAfter / runsBefore : weeksAfter / weeksBefore;
  const unfixed = scaleCost(before.cost, growth);
  const toMonthly = WINDOW_DAYS / (7 * weeksAfter);
  const usage = (side: ProofSide, factor: number) =>
    bills.usageOf?.(side).map((part) => ({ ...part, dbu: part.dbu * factor * toMonthly })) ?? [];
  const saved = subtractCost(unfixed, after.cost);
  const noise = Math.abs(totalOf(saved)) <= NO_CHANGE * totalOf(unfixed);
  return {
    outcome: noise ? 'no-change' : totalOf(saved) > 0 ? 'saved' : 'cost-more',
    basis: perRun ? 'runs' : 'weekdays',
    realised: scaleCost(saved, toMonthly),
    bySku: addUpBySku([...usage(before, growth), ...usage(after, -1)]),
    before,
    after,
  };
}

/** Zero until there is an answer. */
export function realisedSaving(proof: Proof): number {
  return 'realised' in proof ? totalOf(proof.realised) : 0;
}

/** After the discounts that were in force at the end of the proof. */
export function netRealisedSaving(proof: Proof, discounts: DiscountSchedule): number {
  if (!('realised' in proof)) return 0;
  const { realised, bySku = [{ sku: '', product: '', dbu: realised.dbu }], after } = proof;
  return totalOf(realised) - sum(bySku, (part) => part.dbu * toFloat(discounts.rateFor(part, after.to)));
}

function addUpBySku(parts: Purchase[]): Purchase[] {
  return [...groupBy(parts, ({ sku, product }) => `${product} ${sku}`).values()]
    .map((own) => ({ sku: own[0].sku, product: own[0].product, dbu: sum(own, ({ dbu }) => dbu) }))
    .filter(({ dbu }) => dbu !== 0);
}

function sideOf(range: DayRange, bills: Bills): ProofSide {
  const runs = bills.runsOf(range);
  const succeeded = runs?.flatMap((run) => (run.result === 'SUCCEEDED' ? [run.minutes] : [])) ?? [];
  return {
    ...range,
    cost: bills.costOf(range),
    runs: runs?.length
      ? {
          count: runs.length,
          medianMinutes: quantile(succeeded, 0.5),
          failed: sum(runs, (run) => Number(hasFailed(run))),
        }
      : null,
  };
}

export const OUTCOME_NAMES: Record<Proof['outcome'], string> = {
  saved: 'Saved',
  'no-change': 'No change',
  'cost-more': 'Cost more',
  'too-early': 'Too early',
  'no-baseline': 'Nothing to compare',
  'needs-cloud-bill': 'Cannot be proved',
};

const WHY_UNPROVED = {
  'too-early': 'It needs a whole week of bills after the fix, and three runs for a job.',
  'no-baseline': 'Less than a week of bills is stored from before the fix.',
  'needs-cloud-bill':
    "Spot changes only the price of VMs, so its saving cannot be proved without the cloud's bill for a week on each side.",
};

const VMS = {
  billed: 'VMs are as your cloud billed them.',
  estimated: 'VMs are estimated on both sides.',
  'left-out': 'VMs are left out, for want of an exchange rate from USD.',
};

/** How the realised saving was measured, in a sentence. */
export function describeProof(proof: Proof, currency: string): string {
  if (!('realised' in proof)) return WHY_UNPROVED[proof.outcome];
  const perRun = proof.basis === 'runs';
  const rate = (side: ProofSide): string =>
    formatRoughMoney(totalOf(side.cost) / (perRun ? (side.runs?.count ?? 1) : daysIn(side).length / 7), currency);
  const span = (side: ProofSide): string => formatCount(daysIn(side).length / 7, 'week');
  const spot = proof.withoutSpot ? ` ${WHY_UNPROVED['needs-cloud-bill']}` : '';
  return `${rate(proof.before)} a ${perRun ? 'run' : 'week'} over ${span(proof.before)} before, ${rate(proof.after)} over ${span(proof.after)} after.${proof.vms ? ` ${VMS[proof.vms]}` : ''}${spot}`;
}

/** Run time and failures, before and after. Null for what is not a job. */
export function describeRuns(proof: Proof): string | null {
  const [before, after] = 'realised' in proof ? [proof.before.runs, proof.after.runs] : [];
  if (!before || !after) return null;
  const minutes = (median: number | null): string => (median === null ? 'unknown' : `${formatNumber(median)} min`);
  const time = `A run took ${minutes(before.medianMinutes)}, now ${minutes(after.medianMinutes)}.`;
  return `${time} ${before.failed} of ${before.count} failed, now ${after.failed} of ${after.count}.`;
}
