import { groupBy, sum } from '@/lib/base/collections';
import { roundToCents, toFloat } from '@/lib/base/money';
import { addDays, type Day } from '@/lib/base/time';
import { roughCost } from '@/lib/cost/amounts';
import { DISCOUNTS, discountSchedule } from '@/lib/cost/discounts';
import { netSaving, type ListSaving } from '@/lib/cost/net-saving';
import { listTariff } from '@/lib/cost/pricing';
import { totalOf, type Cost, type Purchase } from '@/lib/model/charge';
import { WINDOW_DAYS } from '@/lib/model/window';
import { cachedValue } from '../cache';
import { tallyCost } from '../cost/tally-cost';
import { workloads } from '../schema/analysis';
import { wholeStore } from '../scope';
import { readSetting } from '../settings';
import type { Store } from '../store';
import { readAnalysedDay } from '../workloads/window';

export interface NetSavings {
  /** Contract discounts are set, so a net saving belongs beside the one at list price. */
  discounted: boolean;
  /** In cents. Below zero where a fix moves work to something with a much smaller discount. */
  of(saving: ListSaving): number;
  partsOf(saving: ListSaving): Cost;
}

/** A saving lies ahead, so it gets the discounts of the as-of day, weighted by what its workload spends on each SKU. */
export function readNetSavings(store: Store): NetSavings {
  const whole = wholeStore(store);
  const discounts = readSetting(whole, DISCOUNTS);
  const asOf = readAnalysedDay(whole);
  const discounted = discounts.length > 0 && asOf !== null;
  const schedule = discountSchedule(discounts);
  const paidFor = (usage: Omit<Purchase, 'dbu'>) => (discounted ? 1 - toFloat(schedule.rateFor(usage, asOf)) : 1);
  const shares = discounted ? cachedValue(whole, ['paid shares', asOf], () => paidShares(whole, asOf, paidFor)) : null;
  const partsOf = (listed: ListSaving): Cost => {
    const own = shares?.get(listed.workloadKey) ?? paidFor({ sku: '', product: '' });
    return netSaving(listed, own, listed.buys && paidFor(listed.buys));
  };
  return { discounted, partsOf, of: (listed) => roundToCents(totalOf(partsOf(listed))) };
}

/** By resource key and by workload key. */
function paidShares(whole: Store, asOf: Day, paidFor: (usage: Omit<Purchase, 'dbu'>) => number): Map<string, number> {
  const spend = tallyCost(
    whole,
    { from: addDays(asOf, 1 - WINDOW_DAYS), to: asOf, unshared: true },
    { tariffOf: listTariff, keyOf: ({ workloadKey, group }) => `${workloadKey} ${group.product} ${group.sku}` },
  ).map(({ line, amounts }) => ({ key: line.workloadKey ?? '', cost: roughCost(amounts), paid: paidFor(line.group) }));
  const shares = new Map<string, number>();
  const charged = spend.filter(({ cost }) => cost > 0);
  for (const [key, own] of groupBy(charged, (row) => row.key))
    shares.set(key, sum(own, ({ cost, paid }) => cost * paid) / sum(own, ({ cost }) => cost));
  const parts = whole.select({ key: workloads.key, resourceKey: workloads.resourceKey }).from(workloads).all();
  for (const { key, resourceKey } of parts) {
    const share = shares.get(resourceKey);
    if (share !== undefined) shares.set(key, share);
  }
  return shares;
}
