/** A whole number of a currency's smallest unit: cents of a dollar, or yen. */
export type MinorUnits = number;

export function decimalsOf(currency: string): number {
  return new Intl.NumberFormat('en-US', { style: 'currency', currency }).resolvedOptions().maximumFractionDigits ?? 2;
}

/** Turns minor units into the amounts that pages, files and JSON show. */
export function amountsIn(currency: string): (units: MinorUnits) => number {
  const scale = 10 ** decimalsOf(currency);
  return (units) => units / scale + 0;
}

export function toMinorUnits(amount: number, currency: string): MinorUnits {
  return Math.round(amount * 10 ** decimalsOf(currency)) + 0;
}

const EXACT_PLACES = 18;

/** One minor unit, in the billionths of billionths of a tally. */
export function exactUnitOf(currency: string): bigint {
  return 10n ** BigInt(EXACT_PLACES - decimalsOf(currency));
}
