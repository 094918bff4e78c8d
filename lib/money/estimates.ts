// For estimates, such as savings, which are floats. The bill's own money is in billionths.
import { sum } from '@/lib/statistics/statistics';

/** Adding zero turns -0 into 0. */
export function toCents(amount: number): number {
  return Math.round(amount * 100) + 0;
}

export function roundToCents(amount: number): number {
  return toCents(amount) / 100;
}

/** The total of the amounts as they are shown. */
export function sumInCents<Item>(items: Iterable<Item>, amountOf: (item: Item) => number): number {
  return sum(items, (item) => toCents(amountOf(item))) / 100;
}
