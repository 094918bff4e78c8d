import { sumOf } from '@/lib/base/apportion';
import { groupBy } from '@/lib/base/collections';
import { divideRounded } from '@/lib/base/money';

export interface Roundable {
  exact: bigint;
  /** What is booked of it already, in whole units. */
  booked?: bigint;
}

/**
 * Rounds items to whole units so that they add up to their rounded sum, and so does each group of every level: each is
 * less than one unit from its exact sum. A group keeps what it has booked for as long as that holds, so that a change
 * to one team moves no cent between the others.
 */
export function roundNested<Item extends Roundable>(
  items: Item[],
  unit: bigint,
  levels: ((item: Item) => unknown)[],
): Map<Item, bigint> {
  const rounded = new Map<Item, bigint>();
  const descend = (members: Item[], total: bigint, [keyOf, ...deeper]: typeof levels): void => {
    const groups = [...groupBy(members, keyOf ?? ((item) => item)).values()];
    roundTo(total, groups.map(sumsOf), unit).forEach((units, place) => {
      const group = groups[place] as [Item, ...Item[]];
      if (keyOf) descend(group, units, deeper);
      else rounded.set(group[0], units);
    });
  };
  descend(items, divideRounded(sumsOf(items).exact, unit), levels);
  return rounded;
}

function sumsOf(items: Roundable[]): Roundable {
  const booked = items.flatMap((item) => item.booked ?? []);
  return { exact: sumOf(items.map(({ exact }) => exact)), booked: booked.length ? sumOf(booked) : undefined };
}

function roundTo(total: bigint, values: Roundable[], unit: bigint): bigint[] {
  const cells = values.map(({ exact, booked }) => {
    const fits = (units: bigint) => units * unit - exact < unit && exact - units * unit < unit;
    const kept = booked !== undefined && fits(booked);
    return { exact, fits, kept, units: kept ? booked : divideRounded(exact, unit) };
  });
  const gap = total - sumOf(cells.map(({ units }) => units));
  const step = gap < 0n ? -1n : 1n;
  const need = ({ exact, units }: (typeof cells)[number]) => Number((exact - units * unit) * step);
  const movable = cells
    .filter(({ fits, units }) => fits(units + step))
    .sort((a, b) => Number(a.kept) - Number(b.kept) || need(b) - need(a));
  for (const cell of movable.slice(0, Number(gap * step))) cell.units += step;
  return cells.map(({ units }) => units);
}
