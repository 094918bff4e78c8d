import { apportion } from '@/lib/base/apportion';
import type { Billionths } from '@/lib/base/money';
import { monthOf, type Day, type Month } from '@/lib/base/time';
import { amountsOf, mapAmounts, type ExactAmounts } from './amounts';
import type { CostGroup } from './cost-group';
import type { Selector } from './cost-query';
import type { Counting } from './counting';
import type { Conversion } from './currencies';
import type { GroupUsage, RunIds } from './day-rollup';
import { periodKey, runIdOf, type Attribute, type CostLine, type Step } from './dimensions';
import type { DiscountSchedule } from './discounts';
import type { Tariff } from './pricing';
import { TallyRows, type KeyedAmounts } from './tally-rows';
import type { Share } from './teams/shared-cost';

/** How a report divides usage up. */
export interface Grouping<Key> {
  keyOf(line: CostLine, tariff: Tariff): Key;
  /** What `keyOf` reads, if that may be the team, the cluster id or the job id. */
  by?: Attribute | Attribute[];
  /** Keeps each period apart. */
  step?: Step;
  inherited?(line: CostLine): boolean;
}

/** Quantities of one biller, and their prices. */
export interface Feed {
  /** The usage of a run of days, the latest last. It has passed any filter on cluster or job. */
  usageOf(days: Day[]): Iterable<GroupUsage[]>;
  /** Null leaves a group out. */
  tariffOf(group: CostGroup): Tariff | null;
}

export interface TallySource {
  /** In order. */
  days: Day[];
  /** The last one names a row that several have. */
  feeds: Feed[];
  lineOf(groupId: number, run?: RunIds): CostLine;
  selector: Selector;
  discounts: DiscountSchedule;
  /** For each shared team, who bears its cost in a month. */
  shared: Map<string | null, (month: Month) => Share[]>;
  counting: Counting;
  conversionOf(tariff: Tariff, month: Month): Conversion | null;
  /** Of the fiscal year. */
  firstMonth: number;
}

/** Usage that is priced, discounted and shared alike. */
interface Rate<Key> {
  sku: string;
  product: string;
  tariff: Tariff;
  inherited: boolean;
  /** The team whose cost is split, if it is. */
  sharedFrom: string | null | undefined;
  cells: Map<Key, Cell<Key>>;
}

/** Usage of one key at one rate, which is added up before it is priced, so that it is rounded once. */
interface Cell<Key> {
  key: Key;
  rate: Rate<Key>;
  quantity: Billionths;
  /** Its first usage, from which the keys of its shares are made. */
  first: GroupUsage;
  turn: number;
  groupId: number;
}

/** Bounds memory where nearly every line has a cluster of its own. */
const MOST_RUN_CELLS = 20_000;

/** Adds up days into exact amounts for each period and key. Every cost figure comes from here. */
export function tally<Key>(source: TallySource, grouping: Grouping<Key>): TallyRows<Key> {
  const rows = new TallyRows<Key>();
  let turn = 0;
  const feeds = source.feeds.map((feed) => ({ feed, sums: new UnpricedSums(source, feed, grouping) }));
  for (const days of stretchesOf(source, grouping.step)) {
    const day = days[0] as Day;
    const period = periodKey(grouping.step, day, source.firstMonth);
    const price = (cell: Cell<Key>) => {
      for (const part of partsOf(cell, day, source, grouping)) rows.add(period, part, cell.groupId, cell.turn);
    };
    for (const { feed, sums } of feeds) {
      for (const usage of feed.usageOf(days)) {
        for (const one of usage) sums.add(one, ++turn);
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

/** Sorts usage into cells. */
class UnpricedSums<Key> {
  private cells: Cell<Key>[] = [];
  private readonly rates = new Map<string, Rate<Key>>();
  /** Null for a group that the report leaves out. */
  private readonly rateOfGroup = new Map<number, Rate<Key> | null>();
  private readonly cellOfGroup = new Map<number, Cell<Key>>();
  /** The key rests on more than the group. */
  private readonly byRun: boolean;

  constructor(
    private readonly source: TallySource,
    private readonly feed: Feed,
    private readonly grouping: Grouping<Key>,
  ) {
    this.byRun = [grouping.by].flat().some(runIdOf);
  }

  add(usage: GroupUsage, turn: number): void {
    const cell = this.cellOfGroup.get(usage.groupId) ?? this.cellOf(usage);
    if (!cell) return;
    cell.quantity += usage.quantity;
    cell.groupId = usage.groupId;
    cell.turn = turn;
  }

  isFull(): boolean {
    return this.byRun && this.cells.length > MOST_RUN_CELLS;
  }

  /** Hands over each cell that holds anything, and empties it. */
  drain(take: (cell: Cell<Key>) => void): void {
    for (const cell of this.cells) {
      if (cell.quantity !== 0n) take(cell);
      cell.quantity = 0n;
    }
    if (!this.isFull()) return;
    this.cells = [];
    for (const rate of this.rates.values()) rate.cells = new Map();
  }

  private cellOf(usage: GroupUsage): Cell<Key> | null {
    const { groupId } = usage;
    let rate = this.rateOfGroup.get(groupId);
    if (rate === null) return null;
    const line = this.source.lineOf(groupId, usage);
    if (!rate) this.rateOfGroup.set(groupId, (rate = this.rateOf(line)));
    if (!rate) return null;
    const key = this.grouping.keyOf(line, rate.tariff);
    let cell = rate.cells.get(key);
    if (!cell) {
      rate.cells.set(key, (cell = { key, rate, quantity: 0n, first: usage, turn: 0, groupId }));
      this.cells.push(cell);
    }
    if (!this.byRun) this.cellOfGroup.set(groupId, cell);
    return cell;
  }

  private rateOf(line: CostLine): Rate<Key> | null {
    const { selector, shared } = this.source;
    const team = line.team?.team ?? null;
    const sharedFrom = shared.has(team) ? team : undefined;
    if (!selector.keeps(line) || (sharedFrom === undefined && !selector.keepsTeam(team))) return null;
    const tariff = this.feed.tariffOf(line.group);
    if (!tariff) return null;
    const { sku, product } = line.group;
    const inherited = this.grouping.inherited?.(line) ?? false;
    const name = JSON.stringify([sku, product, Object.values(tariff).join(), inherited, { sharedFrom }]);
    const rate = this.rates.get(name) ?? { sku, product, tariff, inherited, sharedFrom, cells: new Map() };
    this.rates.set(name, rate);
    return rate;
  }
}

/** A cell's amounts, or each bearer's share of them. Cost that nobody bears stays with its team. */
function partsOf<Key>(
  { key, rate, quantity, first }: Cell<Key>,
  day: Day,
  { discounts, shared, selector, lineOf, counting, conversionOf }: TallySource,
  grouping: Grouping<Key>,
): KeyedAmounts<Key>[] {
  const { tariff, inherited, sharedFrom } = rate;
  const discount = tariff.biller === 'databricks' ? discounts.rateFor(rate, day) : 0n;
  const conversion = conversionOf(tariff, monthOf(day));
  const amounts = amountsOf(quantity, { tariff, discount, inherited, counting, conversion });
  if (sharedFrom === undefined) return [{ key, amounts }];
  const shares = shared.get(sharedFrom)?.(monthOf(day)) ?? [];
  if (shares.length === 0) return selector.keepsTeam(sharedFrom) ? [{ key, amounts }] : [];
  const partOf = divider(amounts, shares);
  const line = lineOf(first.groupId, first);
  return shares.flatMap(({ team }, index) => {
    if (!selector.keepsTeam(team)) return [];
    const bearer = { sharedFrom, team: { team, rule: null, inherited: false } };
    return [{ key: grouping.keyOf({ ...line, ...bearer }, tariff), amounts: partOf(index), bearer }];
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
