import { apportion } from '@/lib/money/apportion';
import { ONE } from '@/lib/money/billionths';
import type { Share } from '@/lib/teams/shared-cost';
import type { Day } from '@/lib/time/day';
import { monthOf, type Month } from '@/lib/time/month';
import { AmountTable, chargeOf, type Charge } from './amount-table';
import { amountsOf, mapAmounts, type ExactAmounts } from './amounts';
import { SKIPPED } from './cell-sums';
import type { Cells, Kind } from './cells';
import { lineOfCluster, type ClusterDay } from './cluster-day';
import type { CostLine } from './dimensions';
import type { DiscountSchedule } from './discounts';

export interface Terms {
  discounts: DiscountSchedule;
  /** For each shared team, who bears its cost in a month. */
  shared: Map<string | null, (month: Month) => Share[]>;
}

/** Bounds memory where nearly every line has a cluster of its own. */
const MOST_CLUSTER_CELLS = 50_000;

/** Adds up days, in order, into a row of exact amounts for each period and key. Every cost figure comes from here. */
export class Tally<Key> {
  readonly amounts: AmountTable;
  /** The latest usage of each row, for its name. */
  readonly lines: CostLine[] = [];
  private readonly keyNumbers: number[] = [];
  /** Empty without a step. */
  private readonly periods: string[] = [];
  /** For each key's number, one more than its latest row, and the turn of that row's latest usage. */
  private latest: Float64Array;
  /** The day that stands for all since the sums were last priced. */
  private day = '';
  private period = '';
  private firstRowOfPeriod = 0;

  constructor(
    private readonly cells: Cells<Key>,
    private readonly terms: Terms,
  ) {
    this.amounts = new AmountTable(cells.keys.length);
    this.latest = new Float64Array(2 * cells.keys.length);
    cells.sums.clear();
  }

  /** Runs of days with the same period, discounts and shares, which can be added up before they are priced. */
  stretchesOf(days: Day[]): Day[][] {
    const { discounts, shared } = this.terms;
    const termsOf = (day: Day) => this.periodOf(day) + discounts.eraOf(day) + (shared.size ? monthOf(day) : '');
    const stretches: Day[][] = [];
    let last: string | undefined;
    for (const day of days) {
      const terms = termsOf(day);
      if (terms === last) stretches.at(-1)?.push(day);
      else stretches.push([day]);
      last = terms;
    }
    return stretches;
  }

  /** Takes the packed quantities of the stretch that starts on `day`. */
  addGroups(day: Day, blocks: Iterable<Int32Array>, lastId: number): void {
    for (const triples of blocks) this.cells.addGroups(triples, lastId);
    this.priceSums(day);
  }

  /** The same, by cluster and job. */
  addClusters(day: Day, days: Iterable<ClusterDay>): void {
    const { cells } = this;
    for (const { triples, clusterIds, jobIds } of days) {
      for (let at = 0; at < clusterIds.length; at++) {
        const id = triples[3 * at] as number;
        const cell = cells.cellOfClusterLine(lineOfCluster(cells.lineOf(id), clusterIds[at], jobIds[at]));
        if (cell !== SKIPPED) cells.sums.addOne(cell, id, triples[3 * at + 1] as number, triples[3 * at + 2] as number);
      }
      if (cells.kindOfCell.length > MOST_CLUSTER_CELLS) {
        this.priceSums(day);
        cells.dropCells();
      }
    }
    this.priceSums(day);
  }

  /** In order of period. Keys whose usage was all retracted are left out. */
  rows(): Uint32Array {
    const rows = new Uint32Array(this.lines.length);
    let count = 0;
    for (let row = 0; row < rows.length; row++) if (!this.amounts.isNothing(row)) rows[count++] = row;
    return rows.subarray(0, count);
  }

  keyOfRow(row: number): Key {
    return this.cells.keys[this.keyNumbers[row] as number] as Key;
  }

  periodOfRow(row: number): string {
    return this.periods[row] ?? '';
  }

  private priceSums(day: Day): void {
    if (this.periodOf(day) !== this.period) this.firstRowOfPeriod = this.lines.length;
    [this.day, this.period] = [day, this.periodOf(day)];
    const { sums, kindOfCell, keyNumberOfCell, lineOf } = this.cells;
    const charges: Charge[] = [];
    for (let cell = 0; cell < kindOfCell.length; cell++) {
      if (!sums.settle(cell)) continue;
      const kind = kindOfCell[cell] as Kind;
      const charge = (charges[kind.number] ??= this.chargeFor(kind));
      if (kind.sharedFrom !== undefined && this.share(cell, kind.sharedFrom, charge)) continue;
      const row = this.rowOf(keyNumberOfCell[cell] as number, lineOf(sums.latestId(cell)), sums.latestTurn(cell));
      this.amounts.charge(row, sums.units(cell), sums.billionths(cell), charge);
    }
    sums.clear();
  }

  private chargeFor(kind: Kind): Charge {
    return chargeOf(kind.tariff, this.terms.discounts.rateFor(kind, this.day), kind.inherited);
  }

  /** False when nobody bears a share, and the cost stays with a team that the report covers. */
  private share(cell: number, sharedFrom: string | null, { tariff, discount, inherited }: Charge): boolean {
    const { cells } = this;
    const { sums, selector } = cells;
    const shares = this.terms.shared.get(sharedFrom)?.(monthOf(this.day)) ?? [];
    if (shares.length === 0) return !selector.keepsTeam(sharedFrom);
    const quantity = BigInt(sums.units(cell)) * ONE + BigInt(sums.billionths(cell));
    const partsOf = divider(amountsOf(quantity, tariff, discount, inherited), shares);
    const { clusterId, jobId } = cells.sharedLines.get(cell) as CostLine;
    const line = lineOfCluster(cells.lineOf(sums.latestId(cell)), clusterId, jobId);
    shares.forEach(({ team }, index) => {
      if (!selector.keepsTeam(team)) return;
      const borne = { ...line, sharedFrom, team: { team, rule: null, inherited: false } };
      const row = this.rowOf(cells.keyNumberOf(cells.grouping.keyOf(borne)), borne, sums.latestTurn(cell));
      this.amounts.add(row, partsOf(index));
    });
    return true;
  }

  private rowOf(keyNumber: number, line: CostLine, turn: number): number {
    if (2 * keyNumber >= this.latest.length) {
      const known = this.latest;
      this.latest = new Float64Array(2 * Math.ceil(1.5 * (keyNumber + 1)));
      this.latest.set(known);
    }
    const { latest } = this;
    let row = (latest[2 * keyNumber] as number) - 1;
    if (row < this.firstRowOfPeriod) {
      row = this.lines.push(line) - 1;
      this.keyNumbers.push(keyNumber);
      if (this.period) this.periods.push(this.period);
      latest[2 * keyNumber] = row + 1;
    }
    if (turn > (latest[2 * keyNumber + 1] as number)) {
      this.lines[row] = line;
      latest[2 * keyNumber + 1] = turn;
    }
    return row;
  }

  private periodOf(day: Day): string {
    const { step } = this.cells.grouping;
    return step === 'day' ? day : step === 'month' ? monthOf(day) : '';
  }
}

/** Each share's part of the amounts. Measures are often equal, and each value is divided only once. */
function divider(amounts: ExactAmounts, shares: Share[]): (index: number) => ExactAmounts {
  const weights = shares.map(({ weight }) => weight);
  const values = new Set(Object.values(amounts).filter((value) => value !== 0n));
  const parts = new Map([...values].map((value) => [value, apportion(value, weights)]));
  return (index) =>
    mapAmounts((measure) => parts.get(amounts[measure === 'sharedCost' ? 'cost' : measure])?.[index] ?? 0n);
}
