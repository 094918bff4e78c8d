import { daysOfMonth, type Month } from '@/lib/base/time';
import type { Book } from '@/lib/cost/close/book';
import {
  adjustmentEntries,
  unbookedParts,
  usageEntries,
  type ExactItem,
  type UncodedEntry,
} from '@/lib/cost/close/booking';
import { isNothing, mapParts, type BookingBasis, type Entry } from '@/lib/cost/close/entry';
import { distinctRates, type NeededRate } from '@/lib/cost/close/rates';
import { CURRENCIES, exchangeOf } from '@/lib/cost/currencies';
import type { CostLine } from '@/lib/cost/dimensions';
import { DISCOUNTS } from '@/lib/cost/discounts';
import { CLOUD_OVERHEAD } from '@/lib/model/product-name';
import { isInScope, seesEverything } from '@/lib/model/viewer';
import { atOneMoment, cachedQuery } from '../../cache';
import { countedAs, wholeStore } from '../../scope';
import { readSetting } from '../../settings';
import type { Store } from '../../store';
import { readTeamDirectory } from '../../team-directory';
import { readCountingGaps } from '../counting-gaps';
import { ROLLUP_STATE } from '../rollup-state';
import { tallyCost } from '../tally-cost';
import { nextOpenMonth, readBookedEntries, readClosedMonths, type MonthClose } from './closes';

interface Unbooked {
  entries: UncodedEntry[];
  missingRates: NeededRate[];
}

export function readReportingCurrency(store: Store): string {
  return readSetting(store, CURRENCIES).reporting ?? readSetting(store, ROLLUP_STATE).currency;
}

/** That of the latest closed month, so that a ledger does not change its basis unasked. */
function readUsualBasis(store: Store): BookingBasis {
  return [...readClosedMonths(wholeStore(store)).values()].at(-1)?.heading.basis ?? 'net';
}

/** The entries of the teams in the store's scope, cloud included. A closed month keeps its own basis. */
export function readBook(store: Store, month: Month, basis = readUsualBasis(store)): Book {
  return narrowed(store, month, basis, true, () => true);
}

export interface TeamMonth {
  /** Null stands for spend without a team. */
  team: string | null;
  month: Month;
}

/** One team's part of the book, under any name that it had. While the month is open, it counts as the store counts. */
export function readTeamStatement(store: Store, { team, month }: TeamMonth): Book {
  const { cloud, net } = store.counting;
  const wanted = readTeamDirectory(store).nameOf(team);
  return narrowed(store, month, net ? 'net' : 'list', cloud, (its) => its === wanted);
}

/** Cents are rounded among all teams, so a book is always worked out whole. */
function narrowed(
  store: Store,
  month: Month,
  basis: BookingBasis,
  cloud: boolean,
  keeps: (team: string | null) => boolean,
): Book {
  return atOneMoment(store, () => {
    const whole = wholeStore(store);
    const book = readWholeBook(whole, month, basis, cloud);
    const { nameOf } = readTeamDirectory(whole);
    const { scope } = store;
    const isShown = (team: string | null) => keeps(team) && isInScope(scope, { team, owner: null });
    // The warnings name other teams, and amounts of the whole estate.
    const closing = book.closing && (seesEverything(scope) ? book.closing : { ...book.closing, accepted: [] });
    return { ...book, closing, entries: book.entries.filter(({ team }) => isShown(nameOf(team))) };
  });
}

const readWholeBook = cachedQuery('book', (whole: Store, month: Month, basis: BookingBasis, cloud: boolean): Book => {
  const closed = readClosedMonths(whole);
  const close = closed.get(month);
  if (close) return closedBook(whole, close);
  const terms = { currency: readReportingCurrency(whole), basis };
  const counted = countingIn(whole, terms.currency, cloud);
  const corrected = [...closed.values()].filter((its) => nextOpenMonth(closed, its.month) === month);
  const adjustments = corrected.map((its) => readAdjustments(whole, its, terms.currency));
  const missingRates = distinctRates([
    ...readCountingGaps(counted, daysOfMonth(month)).missingRates,
    ...adjustments.flatMap((its) => its.missingRates),
  ]);
  const adjusting = adjustments.flatMap((its) => (cloud ? its.entries : withoutCloud(its.entries)));
  const entries = missingRates.length > 0 ? [] : [...usageEntries(readItems(counted, month), terms), ...adjusting];
  const months = new Set([month, ...adjusting.map(({ corrects }) => corrects?.month)]);
  return {
    ...{ month, cloud, ...terms, closing: null, missingRates },
    prices: readSetting(whole, ROLLUP_STATE),
    discounted: readSetting(whole, DISCOUNTS).length > 0,
    rates: readSetting(whole, CURRENCIES).rates.filter((rate) => months.has(rate.month)),
    entries: withCostCentres(whole, entries),
  };
});

function closedBook(whole: Store, { month, heading, closedAt, closedBy, accepted }: MonthClose): Book {
  const closing = { at: closedAt, by: closedBy, accepted };
  return {
    month,
    cloud: true,
    ...heading,
    closing,
    missingRates: [],
    entries: readBookedEntries(whole, 'period', month),
  };
}

/** Today's cost of a closed month, on the terms of its close, less all that any month has booked of it. */
export const readAdjustments = cachedQuery(
  'adjustments',
  (whole: Store, { month, heading }: MonthClose, currency: string): Unbooked => {
    const counted = countingIn(whole, heading.currency, true);
    const { missingRates } = readCountingGaps(counted, daysOfMonth(month));
    if (missingRates.length > 0) return { entries: [], missingRates };
    const { nameOf } = readTeamDirectory(whole);
    const booked = readBookedEntries(whole, 'month', month).map(({ team, shared, parts, corrects }) => ({
      team: nameOf(team),
      shared,
      parts: corrects?.parts ?? parts,
    }));
    const unbooked = unbookedParts(readItems(counted, month), booked, heading);
    if (unbooked.length === 0) return { entries: [], missingRates: [] };
    const conversion = exchangeOf(readSetting(whole, CURRENCIES).rates)(heading.currency, currency, month);
    return conversion
      ? { entries: adjustmentEntries(unbooked, { ...heading, month }, currency, conversion), missingRates: [] }
      : { entries: [], missingRates: [{ month, from: heading.currency, to: currency }] };
  },
);

export function countingIn(whole: Store, currency: string, cloud: boolean): Store {
  return countedAs(whole, { cloud, net: false, currency, apart: true });
}

function readItems(counted: Store, month: Month): ExactItem[] {
  return tallyCost(counted, daysOfMonth(month), {
    by: 'team',
    reads: [],
    keyOf: (line) => JSON.stringify([line.team?.team ?? null, line.sharedFrom !== undefined, itemOf(line)]),
  }).map(({ key, amounts }) => {
    const [team, shared, item] = JSON.parse(key) as [string | null, boolean, string];
    return { team, shared, item, amounts };
  });
}

function itemOf({ group, sharedFrom }: CostLine): string {
  if (sharedFrom === undefined) return group.product;
  return `Share of ${sharedFrom ?? 'spend without a team'}${group.product === CLOUD_OVERHEAD ? ': cloud overhead' : ''}`;
}

function withoutCloud(entries: UncodedEntry[]): UncodedEntry[] {
  return entries
    .map((entry) => ({ ...entry, parts: { ...mapParts(() => 0), databricks: entry.parts.databricks } }))
    .filter(({ parts }) => !isNothing(parts));
}

function withCostCentres(whole: Store, entries: UncodedEntry[]): Entry[] {
  const { find } = readTeamDirectory(whole);
  const teams = new Set(entries.flatMap(({ team }) => team ?? []));
  const costCentres = new Map<string | null, string | null>([...teams].map((team) => [team, find(team).costCentre]));
  return entries.map((entry) => ({ ...entry, costCentre: costCentres.get(entry.team) ?? null }));
}
