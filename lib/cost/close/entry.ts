import { sum } from '@/lib/base/collections';
import type { Month } from '@/lib/base/time';
import type { MinorUnits } from './minor-units';

/** They do not overlap. The last three are the cloud's: billed for workloads, billed for none, and not billed. */
export const ENTRY_PARTS = ['databricks', 'billed', 'overhead', 'estimated'] as const;

export type EntryPart = (typeof ENTRY_PARTS)[number];
export type EntryParts<Value = MinorUnits> = Record<EntryPart, Value>;

export const BOOKING_BASES = ['net', 'list'] as const;

/** Whether Databricks' charge is booked after contract discounts, or at list price. */
export type BookingBasis = (typeof BOOKING_BASES)[number];

export interface BookingTerms {
  currency: string;
  basis: BookingBasis;
}

/** One line of a team's statement. A ledger is sums of these, so the two cannot disagree. */
export interface Entry {
  /** Null stands for spend without a team. */
  team: string | null;
  costCentre: string | null;
  item: string;
  /** It is a share of what another team ran up. */
  shared: boolean;
  parts: EntryParts;
  /** Of the month's own usage: Databricks' charge on both bases. */
  usage: ({ dbus: number; unpricedDbus: number } & Record<BookingBasis, MinorUnits>) | null;
  /** Of an adjustment: the closed month, its terms, and the parts in its currency. */
  corrects: (BookingTerms & { month: Month; parts: EntryParts }) | null;
}

export function mapParts<Value>(valueOf: (part: EntryPart) => Value): EntryParts<Value> {
  return Object.fromEntries(ENTRY_PARTS.map((part) => [part, valueOf(part)])) as EntryParts<Value>;
}

export function sumOfParts(entries: Pick<Entry, 'parts'>[]): EntryParts {
  return mapParts((part) => sum(entries, ({ parts }) => parts[part]));
}

export function cloudOfParts({ billed, overhead, estimated }: EntryParts): MinorUnits {
  return billed + overhead + estimated;
}

export function totalOfParts(parts: EntryParts): MinorUnits {
  return parts.databricks + cloudOfParts(parts);
}

export function isNothing(parts: EntryParts): boolean {
  return ENTRY_PARTS.every((part) => parts[part] === 0);
}

const NAMES = new Intl.Collator('en');

/** Spend without a team comes last. */
export function compareTeams(a: string | null, b: string | null): number {
  return a === null || b === null ? Number(a === null) - Number(b === null) : NAMES.compare(a, b);
}
