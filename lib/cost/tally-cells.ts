import type { Billionths } from '@/lib/base/money';
import type { LineRun } from './day-rollup';
import { runIdOf, type CostLine } from './dimensions';
import { quantityOf } from './packed-quantities';
import type { Tariff } from './pricing';
import type { Feed, Grouping, Quantities, TallySource } from './tally-source';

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
export interface Cell<Key> extends Latest {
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

/** Sorts usage into cells. */
export class Sums<Key> {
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
