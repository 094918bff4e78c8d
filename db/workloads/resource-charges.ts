import { groupBy } from '@/lib/base/collections';
import type { Day, DayRange } from '@/lib/base/time';
import { roughCost, type ExactAmounts } from '@/lib/cost/amounts';
import { CLOUD_APART } from '@/lib/cost/counting';
import type { CostLine } from '@/lib/cost/dimensions';
import { ESTIMATE_CURRENCY } from '@/lib/cost/nodes/catalog';
import { cloudTariff, roughly } from '@/lib/cost/pricing';
import type { Purchase } from '@/lib/model/charge';
import { readMachineUses } from '../cost/machine-uses';
import { readNodeCatalog } from '../cost/price-list';
import { tallyCost } from '../cost/tally-cost';
import { readCurrency } from '../cost/usage-span';
import { countedAs, wholeStore } from '../scope';
import type { Store } from '../store';

/** A part of what one resource cost. The amounts of a resource's parts add up. */
export interface ResourceCharge extends Purchase {
  /** Empty unless asked for by day. */
  day: Day;
  /** The cloud's bill, in the currency of Databricks' prices. */
  billed: number;
  /** In USD at list prices: the VMs behind all its usage, and those of them that no cloud bill covers. */
  listed: number;
  uncovered: number;
}

/** By resource key, all in one pass over the rollups. */
export function readResourceCharges(
  store: Store,
  keys: Set<string>,
  range: DayRange,
  step?: 'day',
): Map<string, ResourceCharge[]> {
  const whole = wholeStore(store);
  const [catalog, uses] = [readNodeCatalog(whole), readMachineUses(whole)];
  const resourceOf = ({ workloadKey, billedKey }: CostLine): string | null =>
    [workloadKey, billedKey].find((key) => key !== null && keys.has(key)) ?? null;
  const keyOf = (line: CostLine) => resourceOf(line) && `${resourceOf(line)} ${line.group.product} ${line.group.sku}`;
  const read = (
    counted: Store,
    figuresOf: (amounts: ExactAmounts) => Partial<ResourceCharge>,
    tariffOf?: Parameters<typeof tallyCost>[2]['tariffOf'],
  ) =>
    tallyCost(counted, { ...range, unshared: true }, { step, keyOf, tariffOf })
      .filter(({ key }) => key !== null)
      .map(({ period, line, amounts }) => ({
        ...{ key: resourceOf(line) as string, day: period, sku: line.group.sku, product: line.group.product },
        ...{ dbu: 0, billed: 0, listed: 0, uncovered: 0, ...figuresOf(amounts) },
      }));
  const inDollars = { ...CLOUD_APART, currency: ESTIMATE_CURRENCY };
  const billed = (it: ExactAmounts) => ({ dbu: roughCost(it), billed: roughly(it.cloudBilled) });
  const uncovered = (it: ExactAmounts) => ({ uncovered: roughly(it.cloudEstimated) });
  const charges = [
    ...(readCurrency(whole) === ESTIMATE_CURRENCY
      ? read(countedAs(whole, inDollars), (it) => ({ ...billed(it), ...uncovered(it) }))
      : [...read(countedAs(whole, CLOUD_APART), billed), ...read(countedAs(whole, inDollars), uncovered)]),
    ...read(
      countedAs(whole, inDollars),
      (it) => ({ listed: roughly(it.cloudEstimated) }),
      (group) => cloudTariff(group, catalog, uses.get(group.resource.key)),
    ),
  ];
  return groupBy(charges, ({ key }) => key);
}
