import type { Tariff } from './amounts';
import { CellSums, SKIPPED, UNSEEN } from './cell-sums';
import type { CostGroup } from './cost-group';
import type { Selector } from './cost-query';
import type { CostLine, Step } from './dimensions';

/** How a report divides usage up. */
export interface Grouping<Key> {
  keyOf(line: CostLine): Key;
  inherited?(line: CostLine): boolean;
  /** Keeps each day or month apart. */
  step?: Step;
  /** In place of the list price. Null leaves a group out. */
  tariffOf?(group: CostGroup): Tariff | null;
}

/** Usage that is priced, discounted and shared alike. */
export interface Kind {
  number: number;
  sku: string;
  product: string;
  tariff: Tariff;
  inherited: boolean;
  /** The team whose cost is split, if it is. */
  sharedFrom: string | null | undefined;
}

type KindWithCells<Key> = Kind & { cells: Map<Key, number> };

/**
 * Sorts usage into cells of one key and one kind, whose quantities can be added before they are priced. Which cell a
 * group belongs in does not depend on the days, so the next question of the same shape can use these again.
 */
export class Cells<Key> {
  readonly sums = new CellSums();
  /** Each key once. Its place here is its number. */
  readonly keys: Key[] = [];
  readonly keyNumberOfCell: number[] = [];
  readonly kindOfCell: Kind[] = [];
  /** A line of each cell whose cost is split, from which the keys of its shares are made. */
  readonly sharedLines = new Map<number, CostLine>();
  private readonly keyNumbers = new Map<Key, number>();
  private readonly kinds = new Map<string, KindWithCells<Key>>();
  private readonly kindOfGroup = new Map<CostGroup, KindWithCells<Key> | null>();
  private cellOfId = new Int32Array(0);

  constructor(
    readonly grouping: Grouping<Key>,
    readonly selector: Selector,
    private readonly sharedTeams: (string | null)[],
    readonly lineOf: (groupId: number) => CostLine,
  ) {}

  /** Adds packed quantities of groups, none with an id above `lastId`. */
  addGroups(triples: Int32Array, lastId: number): void {
    if (this.cellOfId.length <= lastId) {
      const known = this.cellOfId;
      this.cellOfId = new Int32Array(lastId + 1).fill(UNSEEN);
      this.cellOfId.set(known);
    }
    const { cellOfId, sums } = this;
    for (let at = 0; (at = sums.addKnown(triples, at, cellOfId)) < triples.length;) {
      const id = triples[at] as number;
      const line = this.lineOf(id);
      cellOfId[id] = this.cellOf(line, this.kindOf(line));
    }
  }

  /** For a line that has its cluster and job filled in, and so shares its group with others. */
  cellOfClusterLine(line: CostLine): number {
    let kind = this.kindOfGroup.get(line.group);
    if (kind === undefined) this.kindOfGroup.set(line.group, (kind = this.kindOf(line)));
    return this.cellOf(line, kind);
  }

  keyNumberOf(key: Key): number {
    let number = this.keyNumbers.get(key);
    if (number === undefined) this.keyNumbers.set(key, (number = this.keys.push(key) - 1));
    return number;
  }

  /** Forgets the cells, which must be empty, but not the keys. */
  dropCells(): void {
    this.keyNumberOfCell.length = this.kindOfCell.length = 0;
    this.cellOfId = new Int32Array(0);
    this.sharedLines.clear();
    this.kindOfGroup.clear();
    for (const kind of this.kinds.values()) kind.cells.clear();
  }

  private cellOf(line: CostLine, kind: KindWithCells<Key> | null): number {
    if (!kind || !this.selector.keeps(line)) return SKIPPED;
    const key = this.grouping.keyOf(line);
    let cell = kind.cells.get(key);
    if (cell === undefined) {
      kind.cells.set(key, (cell = this.kindOfCell.push(kind) - 1));
      this.keyNumberOfCell.push(this.keyNumberOf(key));
      this.sums.makeRoom(cell);
      if (kind.sharedFrom !== undefined) this.sharedLines.set(cell, line);
    }
    return cell;
  }

  /** Null for usage that is left out, whatever its key. */
  private kindOf(line: CostLine): KindWithCells<Key> | null {
    const { grouping, kinds } = this;
    const team = line.team?.team ?? null;
    const sharedFrom = this.sharedTeams.includes(team) ? team : undefined;
    if (sharedFrom === undefined && !this.selector.keepsTeam(team)) return null;
    const tariff = grouping.tariffOf ? grouping.tariffOf(line.group) : listTariff(line.group);
    if (!tariff) return null;
    const { sku, product } = line.group;
    const inherited = grouping.inherited?.(line) ?? false;
    const name = `${tariff.price} ${tariff.isDbu} ${inherited} ${this.sharedTeams.indexOf(team)} ${sku} ${product}`;
    let kind = kinds.get(name);
    if (!kind)
      kinds.set(name, (kind = { number: kinds.size, sku, product, tariff, inherited, sharedFrom, cells: new Map() }));
    return kind;
  }
}

function listTariff({ measure, price, unit }: CostGroup): Tariff | null {
  return measure === 'machine-hours' ? null : { price: price === null ? null : BigInt(price), isDbu: unit === 'DBU' };
}
