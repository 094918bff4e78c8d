import { apportion } from '@/lib/base/apportion';
import { monthOf, type Day } from '@/lib/base/time';
import { amountsOf, mapAmounts, type ExactAmounts } from './amounts';
import { periodKey, type Step } from './dimensions';
import { Sums, type Cell } from './tally-cells';
import { TallyRows, type KeyedAmounts } from './tally-rows';
import type { Grouping, TallySource } from './tally-source';
import type { Share } from './teams/shared-cost';

/** Adds up days into exact amounts for each period and key. Every cost figure comes from here. */
export function tally<Key>(source: TallySource, grouping: Grouping<Key>): TallyRows<Key> {
  const rows = new TallyRows<Key>();
  const clock = { turn: 0 };
  const feeds = source.feeds.map((feed) => ({ feed, sums: new Sums(source, feed, grouping, clock) }));
  for (const days of stretchesOf(source, grouping.step)) {
    const day = days[0] as Day;
    const period = periodKey(grouping.step, day, source.firstMonth);
    const price = (cell: Cell<Key>) => {
      for (const part of partsOf(cell, day, source, grouping)) rows.add(period, part, cell.groupId, cell.turn);
    };
    for (const { feed, sums } of feeds) {
      for (const usage of feed.usageOf(days)) {
        for (const one of usage) sums.add(one);
        if (sums.isFull()) sums.drain(price);
      }
      sums.drain(price);
    }
  }
  return rows.close();
}

/** Runs of days with the same period, discounts, shares and exchange rates, which can be added up before they are priced. */
function stretchesOf({ days, discounts, shared, counting, firstMonth }: TallySource, step: Step | undefined): Day[][] {
  const byMonth = shared.size > 0 || counting.cloud || counting.currency !== undefined;
  const stretches: Day[][] = [];
  let last: string | undefined;
  for (const day of days) {
    const terms = periodKey(step, day, firstMonth) + discounts.eraOf(day) + (byMonth ? monthOf(day) : '');
    if (terms === last) stretches.at(-1)?.push(day);
    else stretches.push([day]);
    last = terms;
  }
  return stretches;
}

/** A cell's amounts, or each bearer's share of them. Cost that nobody bears stays with its team. */
function partsOf<Key>(
  { key, rate, quantity, listed, first, ownTeam }: Cell<Key>,
  day: Day,
  { discounts, shared, selector, counting, conversionOf }: TallySource,
  grouping: Grouping<Key>,
): KeyedAmounts<Key>[] {
  const { tariff, inherited, sharedFrom } = rate;
  const discount = tariff.biller === 'databricks' ? discounts.rateFor(rate, day) : 0n;
  const conversion = conversionOf(tariff, monthOf(day));
  const amounts = amountsOf(quantity, listed, { tariff, discount, inherited, counting, conversion });
  const unshared = [{ key, amounts, bearer: ownTeam }];
  if (sharedFrom === undefined) return unshared;
  const shares = shared.get(sharedFrom)?.(monthOf(day)) ?? [];
  if (shares.length === 0) return selector.keepsTeam(sharedFrom) ? unshared : [];
  const partOf = divider(amounts, shares);
  return shares.flatMap(({ team }, index) => {
    if (!selector.keepsTeam(team)) return [];
    const bearer = { sharedFrom, team: { team, rule: null, inherited: false } };
    return [{ key: grouping.keyOf({ ...first, ...bearer }, tariff), amounts: partOf(index), bearer }];
  });
}

/** Each share's part of the amounts. Measures are often equal, and each value is divided only once. */
function divider(amounts: ExactAmounts, shares: Share[]): (index: number) => ExactAmounts {
  const weights = shares.map(({ weight }) => weight);
  const values = new Set(Object.values(amounts).filter((value) => value !== 0n));
  const parts = new Map([...values].map((value) => [value, apportion(value, weights)]));
  return (index) =>
    mapAmounts((measure) => parts.get(amounts[measure === 'sharedCost' ? 'cost' : measure])?.[index] ?? 0n);
}
