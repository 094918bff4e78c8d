// What the account really pays for an hour of a VM, learnt from its cloud bill. docs/vm-prices.md gives the method.
import { groupBy, sum } from '@/lib/base/collections';
import { quantile } from '@/lib/base/statistics';
import type { Day } from '@/lib/base/time';
import type { CloudPricing, CloudSubject, CostKind } from '@/lib/model/cloud-bill';
import type { Cloud } from '@/lib/model/records';

/** With less, a few odd rows could set a rate. */
const LEAST_LINES = 3;
export const LEAST_BILLED_HOURS = 12;
/** No line outweighs a VM's whole day, so that one with a wrong quantity cannot. */
const MOST_WEIGHT = 24;
/** Of the list price. Outside these, the quantity is in another unit, or the row is a fee or a credit. */
const PLAUSIBLE: Record<CloudPricing, [least: number, most: number]> = {
  'on-demand': [0.3, 3],
  committed: [0.1, 3],
  spot: [0.03, 3],
};

export interface BilledVmHours {
  day: Day;
  nodeType: string | null;
  pricing: CloudPricing;
  hours: number;
}

export interface BilledVms extends BilledVmHours, Pick<CloudSubject, 'warehouseId' | 'poolId' | 'clusterId'> {
  /** In the currency of Databricks' prices. Null without an exchange rate. */
  cost: number | null;
  costKind: CostKind;
}

/** Money is in the currency of Databricks' prices. */
export interface LearntRates {
  /** What one dollar of a list price is worth. Null without an exchange rate. */
  dollar: number | null;
  /** An hour, by `rateKey` of a node type. */
  billed: Map<string, number>;
  /** What is usually paid for one dollar of list price, by `rateKey` of a cloud. */
  usual: Map<string, number>;
  /** By the id of a warehouse, a pool or a cluster. */
  hours: Map<string, BilledVmHours[]>;
}

export const RATE_MAPS = ['billed', 'usual', 'hours'] as const;

export type RateMap = (typeof RATE_MAPS)[number];

/** The same, where hours are only looked up. */
export type AccountRates = Omit<LearntRates, 'hours'> & { hours: Pick<LearntRates['hours'], 'get'> };

type ListPrices = (nodeType: string) => { cloud: Cloud | null; vmPerHour: number | null } | null;

interface Sighting {
  nodeType: string;
  pricing: CloudPricing;
  hours: number;
  rate: number;
}

export function rateKey(of: string | null, pricing: CloudPricing): string {
  return `${of?.toLowerCase()} ${pricing}`;
}

export function learnRates(lines: Iterable<BilledVms>, listOf: ListPrices, dollar: number | null): LearntRates {
  const hours: LearntRates['hours'] = new Map();
  const sightings: Sighting[] = [];
  for (const line of lines) {
    const { day, nodeType, pricing, cost } = line;
    const id = line.warehouseId ?? line.poolId ?? line.clusterId;
    if (line.hours <= 0) continue;
    if (id) hours.set(id, [...(hours.get(id) ?? []), { day, nodeType, pricing, hours: line.hours }]);
    // An actual-cost export shows covered hours at nothing, or at a price that another row cancels.
    const hidden = pricing === 'committed' && line.costKind === 'actual';
    if (nodeType && cost !== null && cost > 0 && !hidden)
      sightings.push({ nodeType, pricing, hours: line.hours, rate: cost / line.hours });
  }

  const ofList = ({ nodeType, rate }: Sighting): number => rate / (listOf(nodeType)?.vmPerHour || NaN);
  const onDemand = sightings.filter(({ pricing }) => pricing === 'on-demand');
  const scale = dollar ?? quantile(onDemand.map(ofList).filter(Number.isFinite), 0.5) ?? NaN;
  const plausible = sightings.filter((seen) => {
    const [least, most] = PLAUSIBLE[seen.pricing];
    return !(ofList(seen) < least * scale || ofList(seen) > most * scale);
  });
  const settled = [...groupBy(plausible, (seen) => rateKey(seen.nodeType, seen.pricing)).values()]
    .filter((own) => own.length >= LEAST_LINES && sum(own, (seen) => seen.hours) >= LEAST_BILLED_HOURS)
    .map((own) => ({ ...own[0], rate: middleRate(own) }));
  const listed = settled.filter((seen) => Number.isFinite(ofList(seen)));
  const byCloud = groupBy(listed, (seen) => rateKey(listOf(seen.nodeType)?.cloud ?? null, seen.pricing));
  return {
    ...{ dollar, hours },
    billed: new Map(settled.map((seen) => [rateKey(seen.nodeType, seen.pricing), seen.rate])),
    usual: new Map([...byCloud].map(([key, own]) => [key, quantile(own.map(ofList), 0.5) as number])),
  };
}

/** Half of the hours cost this much or less. */
function middleRate(sightings: Sighting[]): number {
  const weightOf = ({ hours }: Sighting): number => Math.min(hours, MOST_WEIGHT);
  let left = sum(sightings, weightOf) / 2;
  return (sightings.toSorted((a, b) => a.rate - b.rate).find((seen) => (left -= weightOf(seen)) <= 0) as Sighting).rate;
}
