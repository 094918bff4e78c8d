import { apportion } from '@/lib/base/apportion';
import type { Billionths } from '@/lib/base/money';
import { monthOf, type Day, type Month } from '@/lib/base/time';
import { amountsOf, mapAmounts, type ExactAmounts } from './amounts';
import type { BareGroup } from './cost-group';
import type { Selector } from './cost-query';
import type { Counting } from './counting';
import type { Conversion } from './currencies';
import type { LineRun } from './day-rollup';
import { periodKey, runIdOf, type Attribute, type CostLine, type Step, type Trait } from './dimensions';
import type { DiscountSchedule } from './discounts';
import { quantityOf } from './packed-quantities';
import type { Tariff } from './pricing';
import { TallyRows, type KeyedAmounts } from './tally-rows';
import type { Share } from './teams/shared-cost';

/** How a report divides usage up. */
export interface Grouping<Key> {
  keyOf(line: CostLine, tariff: Tariff): Key;
  /** What `keyOf` reads, if that may be the team, the value of a tag, the cluster id or the job id. */
  by?: Attribute | Attribute[];
  /** Says that a line is read for nothing but `by` and these, here or in the answer. A summary may then stand in for the groups. */
  reads?: Trait[];
  /** Keeps each period apart. */
  step?: Step;
  inherited?(line: CostLine): boolean;
}

/** Packed by `packQuantities`. */
export interface Quantities {
  triples: Int32Array;
  /** In place of that of each group. */
  price?: Billionths;
  /** Where the triples are lines, and not the sums of groups. */
  runAt?(place: number): LineRun;
}

/** Quantities of one biller, and their prices. */
export interface Feed {
  /** The usage of a run of days, the latest last. What comes together is added up before anything is rounded. */
  usageOf(days: Day[]): Iterable<Quantities[]>;
  /** Null leaves a group out. */
  tariffOf(group: BareGroup): Tariff | null;
}

export interface TallySource {
  /** In order. */
  days: Day[];
  /** The last one names a row that several have. */
  feeds: Feed[];
  lineOf(groupId: number, run?: LineRun): CostLine;
  /** Where a filter shows which stored groups it can keep, the others are not read. */
  candidates?: ReadonlySet<number>;
  selector: Selector;
  discounts: DiscountSchedule;
  /** For each shared team, who bears its cost in a month. */
  shared: Map<string | null, (month: Month) => Share[]>;
  counting: Counting;
  conversionOf(tariff: Tariff, month: Month): Conversion | null;
  /** Of the fiscal year. */
  firstMonth: number;
}

/** Usage that is discounted, converted and shared alike. Its prices may differ. */
interface Rate<Key> {
  sku: string;
  product: string;
  tariff: Tariff;
  inherited: boolean;
  /** The team whose cost is split, if it is. */
  sharedFrom: string | null | undefined;
  cells: Map<Key, Cell<Key>>;
  cellsOfRuns: Map<Key, Cell<Key>>;
}

/** Which usage came last. It names its row. */
interface Latest {
  turn: number;
  groupId: number;
}

/** Usage of one key at one rate, which is added up before it is discounted or converted, so that it is rounded once. */
interface Cell<Key> extends Latest {
  key: Key;
  rate: Rate<Key>;
  quantity: Billionths;
  /** The quantities times their prices. */
  listed: bigint;
  /** Its first usage, from which the keys of its shares are made. */
  first: CostLine;
  /** That of its latest usage, where it rests on a tag that the group lacks. */
  ownTeam: Pick<CostLine, 'team'> | undefined;
  meters: Map<Billionths | null, Meter<Key>> | undefined;
}

/** The groups of a cell that have one price. Floats hold their sums exactly, and add many times faster than bigints. */
interface Meter<Key> extends Latest {
  cell: Cell<Key>;
  price: Billionths | null;
  units: number;
  billionths: number;
}

/** What is worked out once for a group. */
interface Priced<Key> {
  line: CostLine;
  /** Null for a group that the feed leaves out. */
  tariff: Tariff | null;
  /** All of a rate that the group alone decides. */
  terms: string;
  /** Null where the report leaves the group out. */
  rate?: Rate<Key> | null;
  meter?: Meter<Key> | null;
}

/** Where nearly every line has a cluster of its own, so few are freed before the collector takes them for lasting. */
const MOST_RUN_CELLS = 1000;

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

/** Sorts usage into cells. */
class Sums<Key> {
  private readonly cells: Cell<Key>[] = [];
  private readonly meters: Meter<Key>[] = [];
  private readonly rates = new Map<string, Rate<Key>>();
  private readonly groups = new Map<number, Priced<Key>>();
  /** The key rests on the cluster or the job. */
  private readonly byRun: boolean;
  /** Unlike a meter's, the cell of a run is seldom needed again. */
  private cellsOfRuns: Cell<Key>[] = [];

  constructor(
    private readonly source: TallySource,
    private readonly feed: Feed,
    private readonly grouping: Grouping<Key>,
    private readonly clock: { turn: number },
  ) {
    this.byRun = [grouping.by].flat().some(runIdOf);
  }

  add({ triples, price, runAt }: Quantities): void {
    const { candidates, selector } = this.source;
    for (let at = 0; at < triples.length; at += 3) {
      const groupId = triples[at] as number;
      if (candidates && groupId >= 0 && !candidates.has(groupId)) continue;
      const run = runAt?.(at / 3);
      if (run && !selector.keepsRun(run)) continue;
      const units = triples[at + 1] as number;
      const billionths = triples[at + 2] as number;
      const group = this.groups.get(groupId) ?? this.learn(groupId);
      if (!group.tariff) continue;
      let latest: Latest | null;
      if (run && (run.tagOf || (this.byRun && (run.clusterId ?? run.jobId) !== null))) {
        const cell = (latest = this.cellOfRun(groupId, group, run));
        if (cell) addTo(cell, quantityOf(units, billionths), group.tariff.price);
      } else {
        const meter = (latest =
          group.meter === undefined
            ? (group.meter = this.meterOf(group, this.source.lineOf(groupId, run)))
            : group.meter);
        if (meter && price !== undefined) addTo(meter.cell, quantityOf(units, billionths), price);
        else if (meter) {
          meter.units += units;
          meter.billionths += billionths;
        }
      }
      if (!latest) continue;
      latest.groupId = groupId;
      latest.turn = ++this.clock.turn;
    }
  }

  isFull(): boolean {
    return this.cellsOfRuns.length > MOST_RUN_CELLS;
  }

  /** Hands over each cell that holds anything, and empties it. */
  drain(take: (cell: Cell<Key>) => void): void {
    for (const meter of this.meters) {
      const { cell, price, units, billionths, turn, groupId } = meter;
      if (units !== 0 || billionths !== 0) addTo(cell, quantityOf(units, billionths), price);
      meter.units = meter.billionths = 0;
      if (turn <= cell.turn) continue;
      cell.turn = turn;
      cell.groupId = groupId;
    }
    for (const cell of this.cells.concat(this.cellsOfRuns)) {
      if (cell.quantity !== 0n || cell.listed !== 0n) take(cell);
      cell.quantity = cell.listed = 0n;
    }
    if (this.cellsOfRuns.length === 0) return;
    this.cellsOfRuns = [];
    for (const rate of this.rates.values()) if (rate.cellsOfRuns.size > 0) rate.cellsOfRuns = new Map();
  }

  private learn(groupId: number): Priced<Key> {
    const line = this.source.lineOf(groupId);
    const tariff = this.feed.tariffOf(line.group);
    const charged = tariff && [
      tariff.biller,
      tariff.basis,
      tariff.isDbu,
      tariff.currency,
      tariff.part,
      tariff.price === null,
    ];
    const terms = JSON.stringify([line.group.sku, line.group.product, charged]);
    const group: Priced<Key> = { line, tariff, terms, rate: undefined, meter: undefined };
    this.groups.set(groupId, group);
    return group;
  }

  private meterOf(group: Priced<Key>, line: CostLine): Meter<Key> | null {
    const rate = this.rateOf(group, line);
    if (!rate) return null;
    const cell = this.cellOf(rate, line, 'cells');
    const price = group.tariff?.price ?? null;
    let meter = (cell.meters ??= new Map()).get(price);
    if (!meter) {
      cell.meters.set(price, (meter = { cell, price, units: 0, billionths: 0, turn: 0, groupId: 0 }));
      this.meters.push(meter);
    }
    return meter;
  }

  private cellOfRun(groupId: number, group: Priced<Key>, run: LineRun): Cell<Key> | null {
    if (!run.tagOf && group.rate === null) return null;
    const line = this.source.lineOf(groupId, run);
    const rate = run.tagOf ? this.rateOf(group, line) : (group.rate ??= this.rateOf(group, line));
    if (!rate) return null;
    const cell = this.cellOf(rate, line, 'cellsOfRuns');
    cell.ownTeam = line.team === group.line.team ? undefined : { team: line.team };
    return cell;
  }

  private cellOf(rate: Rate<Key>, first: CostLine, among: 'cells' | 'cellsOfRuns'): Cell<Key> {
    const key = this.grouping.keyOf(first, rate.tariff);
    let cell = rate[among].get(key);
    if (!cell) {
      cell = { key, rate, quantity: 0n, listed: 0n, first, turn: 0, groupId: 0, ownTeam: undefined, meters: undefined };
      rate[among].set(key, cell);
      this[among].push(cell);
    }
    return cell;
  }

  private rateOf({ tariff, terms }: Priced<Key>, line: CostLine): Rate<Key> | null {
    const { selector, shared } = this.source;
    const team = line.team?.team ?? null;
    const sharedFrom = shared.has(team) ? team : undefined;
    if (!tariff || !selector.keeps(line) || (sharedFrom === undefined && !selector.keepsTeam(team))) return null;
    const inherited = this.grouping.inherited?.(line) ?? false;
    const name = inherited || sharedFrom !== undefined ? terms + JSON.stringify({ inherited, sharedFrom }) : terms;
    let rate = this.rates.get(name);
    if (!rate) {
      const { sku, product } = line.group;
      this.rates.set(
        name,
        (rate = { sku, product, tariff, inherited, sharedFrom, cells: new Map(), cellsOfRuns: new Map() }),
      );
    }
    return rate;
  }
}

function addTo(cell: Pick<Cell<unknown>, 'quantity' | 'listed'>, quantity: Billionths, price: Billionths | null): void {
  cell.quantity += quantity;
  if (price !== null) cell.listed += quantity * price;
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
