import { divideRounded, fromFloat, ONE } from './money';

/**
 * Divides each value, rounding so that the results add up to the rounded quotient of their sum. Where plain rounding
 * would not, the values that it moved furthest give way by one. Their `total` is given where it has itself given way.
 */
export function divideTogether(
  values: bigint[],
  divisor: bigint,
  total = divideRounded(sumOf(values), divisor),
): bigint[] {
  const results = values.map((value) => divideRounded(value, divisor));
  const gap = total - sumOf(results);
  if (gap === 0n) return results;
  const step = gap > 0n ? 1n : -1n;
  const lost = Float64Array.from(values, (value, index) =>
    Number((value - (results[index] as bigint) * divisor) * step),
  );
  for (const index of placesOfLargest(lost, Number(gap * step))) results[index] = (results[index] as bigint) + step;
  return results;
}

/** Among equals, the first. */
export function placesOfLargest(values: Float64Array, count: number): number[] {
  const least = values.toSorted()[Math.max(0, values.length - count)] as number;
  const [larger, equal]: [number[], number[]] = [[], []];
  values.forEach((value, place) => {
    if (value > least) larger.push(place);
    else if (value === least && equal.length < count) equal.push(place);
  });
  return larger.concat(equal.slice(0, count - larger.length));
}

/** Parts in proportion to the weights that add up to exactly the amount. The weights add up to more than zero. */
export function apportion(amount: bigint, weights: bigint[]): bigint[] {
  return divideTogether(
    weights.map((weight) => amount * weight),
    sumOf(weights),
  );
}

export function sumOf(values: bigint[]): bigint {
  return values.reduce((total, value) => total + value, 0n);
}

/** Rounds estimates to cents so that, as printed, they add up to their printed total. */
export function inCents(amounts: number[]): number[] {
  return divideTogether(amounts.map(fromFloat), ONE / 100n).map((cents) => Number(cents) / 100);
}
