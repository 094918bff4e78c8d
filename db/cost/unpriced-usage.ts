import { roundTogether } from '@/lib/cost/amounts';
import type { CostSelection } from '@/lib/cost/cost-query';
import { listTariff } from '@/lib/cost/pricing';
import type { UnpricedUsage } from '@/lib/cost/unpriced-notice';
import { cachedQuery } from '../cache';
import type { Store } from '../store';
import { tallyCost } from './tally-cost';

/** By SKU and unit, the largest first. */
export const readUnpricedUsage = cachedQuery('unpriced usage', unpricedUsage);

function unpricedUsage(store: Store, selection: CostSelection = {}): UnpricedUsage[] {
  return tallyCost(store, selection, {
    reads: [],
    keyOf: ({ group }) => `${group.sku}/${group.unit}`,
    tariffOf: (group) => (group.price === null ? listTariff(group) : null),
  })
    .map(({ line: { group }, amounts }) => ({
      sku: group.sku,
      unit: group.unit,
      quantity: roundTogether([amounts]).total.quantity,
    }))
    .sort((a, b) => b.quantity - a.quantity);
}
