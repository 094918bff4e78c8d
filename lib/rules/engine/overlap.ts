import { groupBy, sum } from '@/lib/base/collections';
import { toCents } from '@/lib/base/money';
import { addCosts, NO_COST, scaleCost, subtractCost, totalOf, type Cost } from '@/lib/model/charge';
import { LEVERS, type Finding, type SavingLine } from '@/lib/model/finding';
import { remainderAfter } from './remainder';
import type { Saving } from './rule';

interface Claim {
  rule: string;
  saving: Saving;
}

type Settled = Pick<Finding, 'monthlySaving' | 'saving' | 'standaloneSaving' | 'arithmetic'>;

/** All that it takes to share a workload's money again without an analysis. */
export interface StoredClaim extends Claim {
  /** Its place among the workload's claims, which is the order of the rules. */
  place: number;
  /** The workload's, for a month. */
  cost: Cost;
  /** The saving from which it is severe. */
  severeFrom: number;
}

export type Share = Settled & Pick<Finding, 'severe'>;

/** The claims are of one workload, in any order. */
export function settleClaims<Item extends StoredClaim>(claims: Item[]): Map<Item, Share> {
  const inOrder = claims.toSorted((a, b) => a.place - b.place);
  const settled = [...removeOverlap(inOrder, claims[0]?.cost ?? NO_COST)];
  return new Map(settled.map(([claim, its]) => [claim, { ...its, severe: its.monthlySaving >= claim.severeFrom }]));
}

/**
 * Shares one workload's monthly cost among the fixes for it. Levers apply in order, each on what the earlier ones
 * leave. Two rules on one lever describe the same money, so the later one counts only for what it saves beyond the
 * earlier. The claims of one rule, such as those of several jobs on a cluster, add up.
 */
export function removeOverlap<Item extends Claim>(claims: Item[], cost: Cost): Map<Item, Settled> {
  const settled = new Map<Item, Settled>();
  let saved = NO_COST;
  for (const step of stepsOf(claims)) {
    const before = saved;
    for (const ofRule of groupBy(step, (claim) => claim.rule).values()) {
      const amounts = ofRule.map(({ saving }) => afterEarlier(saving, before, cost));
      const claimed = totalOf(addCosts(amounts));
      const unclaimed = Math.min(claimed - totalOf(subtractCost(saved, before)), totalOf(subtractCost(cost, saved)));
      const share = claimed > 0 ? Math.max(0, unclaimed) / claimed : 0;
      ofRule.forEach((claim, index) => {
        const result = settle(
          claim.saving,
          scaleCost(amounts[index] ?? NO_COST, share),
          subtractCost(cost, saved),
          cost,
        );
        settled.set(claim, result);
        saved = addCosts([saved, result.saving]);
      });
    }
  }
  return settled;
}

/** Fixes under `other` have nothing in common, so each rule there is a step of its own. */
function stepsOf<Item extends Claim>(claims: Item[]): Item[][] {
  const ofSizing = LEVERS.find((lever) => claims.some(({ saving }) => saving.fromSizing && saving.lever === lever));
  return LEVERS.flatMap((lever) => {
    const ofLever = claims.filter(({ saving }) => (saving.fromSizing ? ofSizing : saving.lever) === lever);
    return lever === 'other' ? [...groupBy(ofLever, (claim) => claim.rule).values()] : [ofLever];
  });
}

function afterEarlier(saving: Saving, saved: Cost, cost: Cost): Cost {
  const alone = addCosts(saving.lines.map((line) => line.cost));
  const left = (part: keyof Cost): number => (cost[part] > 0 ? Math.max(0, 1 - saved[part] / cost[part]) : 1);
  const amount = saving.after
    ? remainderAfter(saved, saving.after)
    : { dbu: alone.dbu * left('dbu'), vm: alone.vm * left('vm') };
  if (totalOf(amount) <= 0 || totalOf(alone) <= 0) return NO_COST;
  return totalOf(amount) > totalOf(alone) ? alone : amount;
}

/** In whole cents, so that the lines shown add up to the saving shown. */
function settle({ lines }: Saving, amount: Cost, left: Cost, cost: Cost): Settled {
  const shown = lines.map(({ label, cost: line }) => ({ label, cents: toCents(totalOf(line)) }));
  const listed = sum(shown, (line) => line.cents);
  const exact = sum(lines, (line) => totalOf(line.cost));
  const allowed = { dbu: Math.min(amount.dbu, left.dbu), vm: Math.min(amount.vm, left.vm) };
  const whole = Math.abs(totalOf(allowed) - exact) < 0.005;
  const cents = Math.max(
    0,
    Math.min(whole ? listed : toCents(totalOf(allowed)), Math.floor(totalOf(left) * 100 + 1e-6)),
  );
  if (cents !== listed) shown.push({ label: reasonForLess(listed, cents, left, cost), cents: cents - listed });
  const dbuCents = cents === 0 ? 0 : allowed.vm === 0 ? cents : toCents(allowed.dbu);
  return {
    monthlySaving: cents / 100,
    saving: { dbu: dbuCents / 100, vm: (cents - dbuCents) / 100 },
    standaloneSaving: Math.max(cents, Math.min(listed, toCents(totalOf(cost)))) / 100,
    arithmetic: shown.map(({ label, cents: amount }): SavingLine => ({ label, amount: amount / 100 })),
  };
}

function reasonForLess(listed: number, cents: number, left: Cost, cost: Cost): string {
  if (listed < 0) return 'The extra cost is not counted against other savings';
  if (Math.abs(listed - cents) <= 2) return 'Rounding';
  return totalOf(left) < totalOf(cost) ? 'Already counted under its other fixes' : 'More than its bill shows';
}
