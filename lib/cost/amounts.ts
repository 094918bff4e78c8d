import { placesOfLargest } from '@/lib/base/apportion';
import { divideRounded, ONE, type Billionths } from '@/lib/base/money';
import type { Counting } from './counting';
import type { Conversion } from './currencies';
import { discounted, roughly, type Tariff } from './pricing';

/** A new measure takes a line here and one in `amountsOf`. */
const UNIT_OF_MEASURE = {
  /** Of any unit, so it means something only for one SKU. */
  quantity: 'usage',
  dbus: 'usage',
  /** Part of `dbus`, and in no cost. */
  unpricedDbus: 'usage',
  /** Databricks' charge at list price, unless another `Counting` is asked for. */
  cost: 'money',
  /** After contract discounts. */
  net: 'money',
  /** The part of `cost` whose tag or team is inherited. */
  inheritedCost: 'money',
  /** The part of `cost` that is a share of what another team ran up. */
  sharedCost: 'money',
  /** These two are the cloud's part of `cost`, where it counts. */
  cloudBilled: 'money',
  cloudEstimated: 'money',
  /** The part of `cloudBilled` that is Databricks' but no workload's. */
  cloudOverhead: 'money',
  /** The part of the cloud's charge, billed or estimated, that is for pools' idle VMs. */
  cloudIdle: 'money',
} as const;

export type Measure = keyof typeof UNIT_OF_MEASURE;

export const MEASURES = Object.keys(UNIT_OF_MEASURE) as Measure[];

/** In billionths of billionths, which hold a quantity times a price without rounding. */
export type ExactAmounts = Record<Measure, bigint>;

/** Rounded for output. */
export type Amounts = Record<Measure, number>;

const EXACT_PLACES = 18;
const PLACES = 6;

export const CENT_PLACES = 2;

/** On which a quantity turns into amounts. */
export interface Terms {
  tariff: Tariff;
  discount: Billionths;
  inherited: boolean;
  counting: Counting;
  /** Into the report's currency. Without one, the money is left out. */
  conversion: Conversion | null;
}

/** `listed` is the quantity times its prices, so the tariff says only whether it has any. */
export function amountsOf(
  quantity: Billionths,
  listed: bigint,
  { tariff, discount, inherited, counting, conversion }: Terms,
): ExactAmounts {
  const { price, isDbu, biller, basis, part } = tariff;
  const [list, net] = conversion ? [conversion.of(listed), conversion.of(discounted(listed, discount))] : [0n, 0n];
  const cloud = biller === 'cloud' ? list : 0n;
  const isApart = biller === 'cloud' && counting.apart;
  const cost = isApart ? 0n : counting.net ? net : list;
  // The usage behind a VM estimate is already counted with Databricks' charge.
  const scaled = biller === 'cloud' && price !== null ? 0n : quantity * ONE;
  return {
    quantity: scaled,
    dbus: isDbu ? scaled : 0n,
    unpricedDbus: isDbu && price === null ? scaled : 0n,
    cost,
    net: isApart ? 0n : net,
    inheritedCost: inherited ? cost : 0n,
    sharedCost: 0n,
    cloudBilled: basis === 'billed' ? cloud : 0n,
    cloudEstimated: basis === 'estimated' ? cloud : 0n,
    cloudOverhead: part === 'overhead' ? cloud : 0n,
    cloudIdle: part === 'idle' ? cloud : 0n,
  };
}

export function isMoney(measure: Measure): boolean {
  return UNIT_OF_MEASURE[measure] === 'money';
}

export function mapAmounts<Value>(valueOf: (measure: Measure) => Value): Record<Measure, Value> {
  const values = {} as Record<Measure, Value>;
  for (const measure of MEASURES) values[measure] = valueOf(measure);
  return values;
}

/**
 * The total is the exact sum, rounded once, and the rows add up to it. Money may be rounded to cents. Rows that divide
 * a row of another report add up to that `whole`.
 */
export function roundTogether(
  rows: ExactAmounts[],
  moneyPlaces?: number,
  whole: Partial<Amounts> = {},
): { total: Amounts; rows: Amounts[] } {
  const columns = mapAmounts((measure) =>
    roundColumn(
      measure,
      rows.map((row) => row[measure]),
      moneyPlaces,
      whole[measure],
    ),
  );
  return {
    total: mapAmounts((measure) => columns[measure].total),
    rows: rows.map((_, place) => mapAmounts((measure) => columns[measure].values[place] ?? 0)),
  };
}

export interface RoundedColumn {
  total: number;
  /** Empty where all are zero. */
  values: Float64Array;
}

/** The same for one measure. */
export function roundColumn(
  measure: Measure,
  exact: Pick<bigint[], 'length' | 'at'>,
  moneyPlaces = PLACES,
  total?: number,
): RoundedColumn {
  const places = isMoney(measure) ? moneyPlaces : PLACES;
  const divisor = 10n ** BigInt(EXACT_PLACES - places);
  const toNumber = (units: bigint) => Number(units) / 10 ** places;
  // As `divideTogether` does, but in floats: a million more bigints would take 40 MB.
  const [values, lost] = [new Float64Array(exact.length), new Float64Array(exact.length)];
  let [sum, rounded] = [0n, 0n];
  let hasAny = false;
  for (let place = 0; place < exact.length; place += 1) {
    const value = exact.at(place) as bigint;
    if (value === 0n) continue;
    hasAny = true;
    const units = divideRounded(value, divisor);
    values[place] = toNumber(units);
    lost[place] = Number(value - units * divisor);
    sum += value;
    rounded += units;
  }
  if (!hasAny) return { total: 0, values: new Float64Array(0) };
  const gap = (total === undefined ? divideRounded(sum, divisor) : BigInt(Math.round(total * 10 ** places))) - rounded;
  const step = gap > 0n ? 1n : -1n;
  const movers = gap === 0n ? [] : placesOfLargest(gap > 0n ? lost : lost.map((its) => -its), Number(gap * step));
  for (const place of movers) values[place] = toNumber(divideRounded(exact.at(place) as bigint, divisor) + step);
  return { total: toNumber(rounded + step * BigInt(movers.length)), values };
}

/** For charts and shares, which need not add up to the last digit. */
export function roughCost({ cost }: ExactAmounts): number {
  return roughly(cost);
}

/** Of two amounts in cents, without the dust of floating point. */
export function centsBetween(amount: number, less: number): number {
  return Math.round((amount - less) * 10 ** CENT_PLACES) / 10 ** CENT_PLACES;
}
