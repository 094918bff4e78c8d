import { mapAmounts, MEASURES, roundColumn, type Amounts, type Measure, type RoundedColumn } from './amounts';
import type { TallyRows } from './tally-rows';

type Key = string | null;

export interface CostRow extends Amounts {
  /** The id, name or tag value, or null for usage without one. */
  key: Key;
  label: string;
}

export const COST_SORTS = ['name', 'dbus', 'cost'] as const;

interface CostOrder {
  by: (typeof COST_SORTS)[number];
  descending: boolean;
  /** The name that is shown, where that is not always the label. */
  nameOf?(row: CostRow): string;
}

const NAMES = new Intl.Collator();

/** A report's rows, rounded so that they add up, of which a page shows a few. */
export class CostSheet {
  readonly count: number;
  readonly total: Amounts;
  private readonly columns: Record<Measure, RoundedColumn>;

  /** Takes some rows of a tally, and the key and label of each. */
  constructor(
    tally: TallyRows<unknown>,
    rows: number[],
    private readonly keys: Key[],
    private readonly labels: string[],
    moneyPlaces?: number,
  ) {
    this.count = rows.length;
    const rounded: Partial<Record<Measure, RoundedColumn>> = {};
    const round = (measure: Measure) =>
      roundColumn(
        measure,
        { length: rows.length, at: (place) => tally.amount(rows[place] as number, measure) },
        moneyPlaces,
      );
    this.columns = mapAmounts((measure) => {
      const same = tally.sameAs(measure);
      return same ? (rounded[same] ??= round(same)) : roundColumn(measure, []);
    });
    this.total = mapAmounts((measure) => this.columns[measure].total);
  }

  /** The first rows, or all. */
  rows(most = this.count): CostRow[] {
    return this.keys.slice(0, most).map((_, place) => this.rowAt(place));
  }

  *[Symbol.iterator](): Generator<CostRow> {
    for (const place of this.keys.keys()) yield this.rowAt(place);
  }

  /** Rows that are equal in the order asked for stay in the report's own. */
  page({ by, descending, nameOf }: CostOrder, { offset, limit }: { offset: number; limit: number }): CostRow[] {
    const values = by === 'name' ? ranksOf(nameOf ? this.rows().map(nameOf) : this.labels) : this.columns[by].values;
    return [...this.keys.keys()]
      .sort((a, b) => (descending ? -1 : 1) * ((values[a] ?? 0) - (values[b] ?? 0)))
      .slice(offset, offset + limit)
      .map((place) => this.rowAt(place));
  }

  /** Those of the keys that have a row. */
  rowsOf(keys: Key[]): CostRow[] {
    const wanted = new Set(keys);
    const rows: CostRow[] = [];
    this.keys.forEach((key, place) => wanted.has(key) && rows.push(this.rowAt(place)));
    return rows;
  }

  private rowAt(place: number): CostRow {
    const row = { key: this.keys[place], label: this.labels[place] } as CostRow;
    for (const measure of MEASURES) row[measure] = this.columns[measure].values[place] ?? 0;
    return row;
  }
}

/** Among equals, keys come in order, and usage without one last. */
export function costliestFirst(tally: TallyRows<Key>): number[] {
  // Two floats hold a cost to 32 digits, and compare many times faster than a bigint.
  const [rough, rest] = [new Float64Array(tally.keys.length), new Float64Array(tally.keys.length)];
  tally.keys.forEach((_, row) => {
    const cost = tally.amount(row, 'cost');
    rest[row] = Number(cost - BigInt((rough[row] = Number(cost))));
  });
  return tally.used().sort((a, b) => {
    if (rough[a] !== rough[b]) return (rough[a] as number) > (rough[b] as number) ? -1 : 1;
    if (rest[a] !== rest[b]) return (rest[a] as number) > (rest[b] as number) ? -1 : 1;
    const [key, otherKey] = [tally.keys[a], tally.keys[b]] as [Key, Key];
    return key === null ? 1 : otherKey === null || key < otherKey ? -1 : 1;
  });
}

/** The clusters of a job share its name, so there are far fewer names to compare than rows. */
function ranksOf(names: string[]): number[] {
  const ranks = new Map([...new Set(names)].sort(NAMES.compare).map((name, rank) => [name, rank]));
  return names.map((name) => ranks.get(name) as number);
}
