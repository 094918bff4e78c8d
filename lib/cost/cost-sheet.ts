import type { RoundedColumn } from '@/lib/money/round-column';
import { rank } from '@/lib/statistics/rank';
import { mapAmounts, type Amounts, type Measure } from './amounts';
import { isStep, labelWithout, type CostLine, type Dimension, type Facet } from './dimensions';
import type { Tally } from './tally';

type Key = string | null;

export interface CostRow extends Amounts {
  /** The id, name or tag value, or null for usage without one. */
  key: Key;
  label: string;
}

export const COST_SORTS = ['name', 'dbus', 'cost'] as const;

export interface CostOrder {
  by: (typeof COST_SORTS)[number];
  descending: boolean;
}

const LABELS = new Intl.Collator();

/**
 * A report, rounded and in order, but still in columns: by cluster it can have a million rows, of which a page needs
 * fifty. The costliest come first, or days and months in order. A key without usage has no row.
 */
export class CostSheet {
  readonly count: number;
  readonly total: Amounts;
  private readonly keys: Key[];
  private readonly lines: CostLine[];
  private readonly columns: Record<Measure, RoundedColumn | null>;
  private sorted?: { name: string; places: Uint32Array };

  constructor(
    tally: Tally<Key>,
    private readonly by: Dimension,
    private readonly nameOf: Facet['nameOf'],
    moneyPlaces?: number,
  ) {
    const step = isStep(by);
    const rows = step ? tally.rows() : costliestFirst(tally);
    this.count = rows.length;
    this.keys = new Array<Key>(rows.length);
    this.lines = new Array<CostLine>(rows.length);
    for (let place = 0; place < rows.length; place++) {
      const row = rows[place] as number;
      this.keys[place] = step ? tally.periodOfRow(row) : tally.keyOfRow(row);
      this.lines[place] = tally.lines[row] as CostLine;
    }
    this.columns = tally.amounts.round(rows, moneyPlaces);
    this.total = mapAmounts((measure) => this.columns[measure]?.total ?? 0);
  }

  /** The first rows, or all. */
  rows(most = this.count): CostRow[] {
    const rows = new Array<CostRow>(Math.min(most, this.count));
    for (let place = 0; place < rows.length; place++) rows[place] = this.rowAt(place);
    return rows;
  }

  *[Symbol.iterator](): Generator<CostRow> {
    for (let place = 0; place < this.count; place++) yield this.rowAt(place);
  }

  /** Rows that are equal in the order asked for stay in the report's own. */
  page(order: CostOrder, { offset, limit }: { offset: number; limit: number }): CostRow[] {
    const name = `${order.by} ${order.descending}`;
    if (this.sorted?.name !== name) this.sorted = { name, places: this.placesBy(order) };
    return Array.from(this.sorted.places.subarray(offset, offset + limit), (place) => this.rowAt(place));
  }

  /** Those of the keys that have a row. */
  rowsOf(keys: Key[]): CostRow[] {
    const wanted = new Set(keys);
    const rows: CostRow[] = [];
    for (let place = 0; place < this.count && rows.length < wanted.size; place++)
      if (wanted.has(this.keys[place] as Key)) rows.push(this.rowAt(place));
    return rows;
  }

  private rowAt(place: number): CostRow {
    const { quantity, dbus, unpricedDbus, cost, net, inheritedCost, sharedCost } = this.columns;
    return {
      key: this.keys[place] as Key,
      label: this.labelAt(place),
      quantity: quantity?.values[place] ?? 0,
      dbus: dbus?.values[place] ?? 0,
      unpricedDbus: unpricedDbus?.values[place] ?? 0,
      cost: cost?.values[place] ?? 0,
      net: net?.values[place] ?? 0,
      inheritedCost: inheritedCost?.values[place] ?? 0,
      sharedCost: sharedCost?.values[place] ?? 0,
    };
  }

  private labelAt(place: number): string {
    const key = this.keys[place] as Key;
    return key === null ? labelWithout(this.by) : (this.nameOf?.(this.lines[place] as CostLine) ?? key);
  }

  private placesBy({ by, descending }: CostOrder): Uint32Array {
    const values = by === 'name' ? this.labelRanks() : this.columns[by]?.values;
    const valueAt = (place: number) => (descending ? -1 : 1) * (values?.[place] ?? 0);
    return rank(this.count, valueAt, (a, b) => valueAt(a) - valueAt(b));
  }

  /** The clusters of a job share its name, so there are far fewer labels to compare than rows. */
  private labelRanks(): number[] {
    const labels = this.keys.map((_, place) => this.labelAt(place));
    const ranks = new Map([...new Set(labels)].sort(LABELS.compare).map((label, its) => [label, its]));
    return labels.map((label) => ranks.get(label) as number);
  }
}

/** Among equals, keys come in order, and usage without one last. */
function costliestFirst(tally: Tally<Key>): Uint32Array {
  const { cost } = tally.amounts;
  const rows = tally.rows();
  const byKey = (a: Key, b: Key) => (a === null ? 1 : b === null || a < b ? -1 : 1);
  const compare = (a: number, b: number) => cost.compare(b, a) || byKey(tally.keyOfRow(a), tally.keyOfRow(b));
  const order = rank(
    rows.length,
    (at) => -cost.rough(rows[at] as number),
    (a, b) => compare(rows[a] as number, rows[b] as number),
  );
  for (let place = 0; place < order.length; place++) order[place] = rows[order[place] as number] as number;
  return order;
}
