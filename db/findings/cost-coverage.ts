import { sumOf } from '@/lib/base/apportion';
import { groupBy, sum } from '@/lib/base/collections';
import { formatMoney, formatPercent, formatRoughMoney } from '@/lib/base/format';
import { addDays, type Day } from '@/lib/base/time';
import { CENT_PLACES, mapAmounts, roughCost, roundTogether } from '@/lib/cost/amounts';
import { totalNameOf } from '@/lib/cost/totals';
import type {
  CostCoverage,
  Covered,
  Examined,
  ProductCoverage,
  ResourceCoverage,
} from '@/lib/findings/analysis/examined';
import { NO_WORKSPACE } from '@/lib/model/records';
import { seesEverything } from '@/lib/model/viewer';
import { WINDOW_DAYS } from '@/lib/model/window';
import { isLoadable, NEEDS, type Need, type NeededData } from '@/lib/rules/engine/needs';
import { tallyCost } from '../cost/tally-cost';
import { readCurrency } from '../cost/usage-span';
import { readWorkspaceNames } from '../ingest/directory';
import { analyses } from '../schema/analysis';
import type { Store } from '../store';

const OF_SUMMARY: ResourceCoverage = { share: 0, needs: ['hours'], otherwise: 'no-rule' };

/** Of the stored analysis. Null before there is one, and for those who see only a part. */
export function readCostCoverage(store: Store, moneyPlaces?: number): CostCoverage | null {
  const { asOf, examined } = (seesEverything(store.scope) && store.select().from(analyses).get()) || {};
  return asOf && examined ? costCoverage(store, asOf, examined, moneyPlaces) : null;
}

/** It takes every workload's cost, which the overview cannot wait for. Call it in the transaction that saves the analysis. */
export function saveCostCoverage(store: Store): void {
  store
    .update(analyses)
    .set({ costCoverage: readCostCoverage(store, CENT_PLACES) })
    .run();
}

/** In cents, for pages. Only a total other than the list cost is worked out now. */
export function readShownCoverage(store: Store): CostCoverage | null {
  if (!seesEverything(store.scope) || totalNameOf(store.counting) !== 'list')
    return readCostCoverage(store, CENT_PLACES);
  return store.select({ stored: analyses.costCoverage }).from(analyses).get()?.stored ?? null;
}

/** From the cost report's own tally, so that the two agree. */
export function costCoverage(store: Store, asOf: Day, examined: Examined, moneyPlaces?: number): CostCoverage {
  const days = { from: addDays(asOf, 1 - WINDOW_DAYS), to: asOf };
  const parts = tallyCost(store, days, {
    keyOf: ({ group }) => `${group.product} ${group.resource.key} ${group.summarized}`,
  }).map(({ line: { group }, amounts }) => {
    const { share, needs, otherwise } = group.summarized
      ? OF_SUMMARY
      : (examined[group.resource.key] ?? { share: 0, needs: [], otherwise: 'ended' });
    return { group, amounts, needs, otherwise, unexamined: roughCost(amounts) * (1 - share) };
  });
  const products = [...groupBy(parts, ({ group }) => group.product)];
  const exact = products.map(([, own]) => mapAmounts((measure) => sumOf(own.map(({ amounts }) => amounts[measure]))));
  const rounded = roundTogether(exact, moneyPlaces);
  const scale = 10 ** (moneyPlaces ?? 6);
  const round = (amount: number): number => Math.round(amount * scale) / scale + 0;
  const unexaminedOf = (some: typeof parts): number => round(sum(some, ({ unexamined }) => unexamined));
  const gapsOf = (some: typeof parts): CostCoverage['gaps'] =>
    [
      ...groupBy(
        some.flatMap((part) => part.needs.map((need) => ({ ...part, need }))),
        ({ need }) => need,
      ),
    ]
      .map(([need, own]) => ({
        need,
        cost: unexaminedOf(own),
        workspaceIds: [...new Set(own.map(({ group }) => group.workspaceId))],
      }))
      .filter(({ cost }) => cost > 0)
      .sort((a, b) => b.cost - a.cost || a.need.localeCompare(b.need));
  const beyondDataOf = (some: typeof parts, whole?: number): CostCoverage['beyondData'] => {
    const beyond = (why: ResourceCoverage['otherwise']): number => {
      const its = some.filter(({ needs, otherwise }) => needs.length === 0 && otherwise === why);
      return its.length === some.length && whole !== undefined ? whole : unexaminedOf(its);
    };
    return { ended: beyond('ended'), 'no-rule': beyond('no-rule') };
  };
  const rows = products.map(([key, own], index): ProductCoverage => {
    const cost = rounded.rows[index]?.cost ?? 0;
    // Rows are rounded to add up, so "none of it" must not come out as the last digit.
    const none = own.every(({ unexamined, amounts }) => unexamined === roughCost(amounts));
    const gaps = gapsOf(own);
    return {
      key,
      cost,
      examinedCost: none ? 0 : round(cost - unexaminedOf(own)),
      needs: gaps.map(({ need }) => need),
      gaps,
      beyondData: beyondDataOf(own, none ? cost : undefined),
    };
  });
  return {
    currency: readCurrency(store),
    cost: rounded.total.cost,
    examinedCost: round(sum(rows, ({ examinedCost }) => examinedCost)),
    rows: rows.sort((a, b) => b.cost - a.cost || a.key.localeCompare(b.key)),
    gaps: gapsOf(parts),
    beyondData: beyondDataOf(parts),
  };
}

/** Rounded down, so that nearly all is never shown as all. */
export function examinedShare({ cost, examinedCost }: Covered): string {
  return cost > 0 ? formatPercent(Math.floor((100 * examinedCost) / cost + 1e-9) / 100) : '–';
}

export function needInWords(need: Need): string {
  return NEEDS[need].label.replace(/^[A-Z](?=[a-z ])/, (first) => first.toLowerCase()).replace(/^spark/, 'Spark');
}

/** Each reason for a product's unexamined cost, the largest first. A workload that lacks two things is in both. */
export function whyUnexamined({ gaps, beyondData }: ProductCoverage, currency: string): string {
  return [
    ...gaps.map(({ need, cost }) => ({ cost, why: `needs ${needInWords(need)}` })),
    { cost: beyondData.ended, why: 'is deleted or paused' },
    { cost: beyondData['no-rule'], why: 'has no rule that can price a saving' },
  ]
    .filter(({ cost }) => cost > 0)
    .sort((a, b) => b.cost - a.cost)
    .map(({ cost, why }) => `${formatMoney(cost, currency)} ${why}`)
    .join('; ');
}

/** Which grant or file would add most, and what to do. Null where none would add anything. */
export function bestAddition(store: Store, { gaps, currency }: CostCoverage): string | null {
  const gap = gaps.find(({ need }) => isLoadable(need));
  if (!gap) return null;
  const { label, tables, remedy }: NeededData = NEEDS[gap.need];
  const names = readWorkspaceNames(store);
  const where =
    gap.workspaceIds.length <= 2 && !gap.workspaceIds.includes(NO_WORKSPACE)
      ? ` for ${gap.workspaceIds.map((id) => `"${names.get(id) ?? id}"`).join(' and ')}`
      : '';
  const from = tables.length > 0 ? ` (${tables.join(', ')})` : '';
  const action = remedy ?? 'Grant access ("brickwatch doctor" prints the statements), or import an export.';
  return `${label}${from}${where} would add most: up to ${formatRoughMoney(gap.cost, currency)}. ${action}`;
}
