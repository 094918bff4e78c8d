// From a month's exact cost to whole cents: its own entries, and later what corrects them.
import { groupBy } from '@/lib/base/collections';
import { formatMonth, type Month } from '@/lib/base/time';
import { roundTogether, type ExactAmounts } from '../amounts';
import type { Conversion } from '../currencies';
import {
  compareTeams,
  ENTRY_PARTS,
  isNothing,
  mapParts,
  sumOfParts,
  type BookingBasis,
  type BookingTerms,
  type Entry,
  type EntryPart,
  type EntryParts,
} from './entry';
import { exactUnitOf } from './minor-units';
import { roundNested } from './round-nested';

/** A team's cost of one item, with the cloud's charge apart from `cost` and `net`. */
export interface ExactItem extends Pick<Entry, 'team' | 'item' | 'shared'> {
  amounts: ExactAmounts;
}

type Payer = Pick<Entry, 'team' | 'shared'>;
export type PayerParts = Payer & Pick<Entry, 'parts'>;
export type UncodedEntry = Omit<Entry, 'costCentre'>;

interface Unrounded extends Payer {
  exact: EntryParts<bigint>;
  booked?: EntryParts;
}

/** Each is rounded by itself, so that its sum is that of the invoice behind it. */
const ROUNDED_TOGETHER: EntryPart[][] = [['databricks'], ['billed', 'overhead'], ['estimated']];

export function usageEntries(items: ExactItem[], { currency, basis }: BookingTerms): UncodedEntry[] {
  const ordered = inOrder(items);
  const roundAt = (its: BookingBasis) => roundParts(unroundedOf(ordered, its), currency);
  const rounded = { list: roundAt('list'), net: roundAt('net') };
  const { rows } = roundTogether(ordered.map(({ amounts }) => amounts));
  return ordered.map(({ team, item, shared }, place) => {
    const partsAt = (its: BookingBasis) => rounded[its][place] as EntryParts;
    const { dbus = 0, unpricedDbus = 0 } = rows[place] ?? {};
    const usage = { dbus, unpricedDbus, list: partsAt('list').databricks, net: partsAt('net').databricks };
    return { team, item, shared, parts: partsAt(basis), usage, corrects: null };
  });
}

/** What each team has yet to book of a closed month, on that month's terms, given all that it has booked of it. */
export function unbookedParts(items: ExactItem[], booked: PayerParts[], terms: BookingTerms): PayerParts[] {
  const rows: Unrounded[] = [
    ...unroundedOf(inOrder(items), terms.basis),
    ...booked.map(({ team, shared, parts }) => ({ team, shared, exact: mapParts(() => 0n), booked: parts })),
  ];
  const differences = roundParts(rows, terms.currency).map((due, place) => {
    const { team, shared, booked } = rows[place] as Unrounded;
    return { team, shared, parts: mapParts((part) => due[part] - (booked?.[part] ?? 0)) };
  });
  return [...groupBy(differences, ({ team, shared }) => JSON.stringify([team, shared])).values()]
    .map((same) => ({ ...same[0], parts: sumOfParts(same) }))
    .filter(({ parts }) => !isNothing(parts));
}

/** The conversion leads from the closed month's currency into that of the month which books the adjustments. */
export function adjustmentEntries(
  unbooked: PayerParts[],
  closed: BookingTerms & { month: Month },
  currency: string,
  conversion: Conversion,
): UncodedEntry[] {
  const unit = exactUnitOf(closed.currency);
  const converted = roundParts(
    unbooked.map(({ parts, ...payer }) => ({
      ...payer,
      exact: mapParts((part) => conversion.of(BigInt(parts[part]) * unit)),
    })),
    currency,
  );
  const { month, basis } = closed;
  return unbooked.map(({ team, shared, parts }, place) => ({
    team,
    shared,
    item: `Adjustment of ${formatMonth(month)}${shared ? ', shared cost' : ''}`,
    parts: converted[place] as EntryParts,
    usage: null,
    corrects: { month, basis, currency: closed.currency, parts },
  }));
}

/** A team's own items come first, the costliest at the top. The order also decides who gets a cent among equals. */
function inOrder(items: ExactItem[]): ExactItem[] {
  return items.toSorted(
    (a, b) =>
      compareTeams(a.team, b.team) ||
      Number(a.shared) - Number(b.shared) ||
      Number(b.amounts.cost - a.amounts.cost) ||
      a.item.localeCompare(b.item, 'en'),
  );
}

function unroundedOf(items: ExactItem[], basis: BookingBasis): Unrounded[] {
  return items.map(({ team, shared, amounts: { cost, net, cloudBilled, cloudOverhead, cloudEstimated } }) => ({
    team,
    shared,
    exact: {
      databricks: basis === 'net' ? net : cost,
      billed: cloudBilled - cloudOverhead,
      overhead: cloudOverhead,
      estimated: cloudEstimated,
    },
  }));
}

function roundParts(rows: Unrounded[], currency: string): EntryParts[] {
  const rounded = rows.map(() => mapParts(() => 0));
  const cells = rows.flatMap(({ team, shared, exact, booked }, place) =>
    ENTRY_PARTS.map((part) => ({
      team,
      shared,
      part,
      place,
      exact: exact[part],
      booked: booked && BigInt(booked[part]),
    })),
  );
  for (const parts of ROUNDED_TOGETHER) {
    const together = cells.filter(({ part }) => parts.includes(part));
    const units = roundNested(together, exactUnitOf(currency), [({ team }) => team, (cell) => cell.part + cell.shared]);
    for (const [{ place, part }, amount] of units) (rounded[place] as EntryParts)[part] = Number(amount);
  }
  return rounded;
}
