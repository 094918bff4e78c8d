import { mapAmounts, MEASURES, type ExactAmounts, type Measure } from './amounts';
import type { CostLine } from './dimensions';
import { ExactColumn } from './exact-column';

type Bearer = Pick<CostLine, 'team' | 'sharedFrom'>;

export interface KeyedAmounts<Key> {
  key: Key;
  amounts: ExactAmounts;
  /** Who bears them, if they are a share of shared cost. */
  bearer?: Bearer;
}

/** These are mostly equal to another, so their columns hold only the difference. */
const LIKE: Partial<Record<Measure, Measure>> = { dbus: 'quantity', net: 'cost' };

/**
 * Exact amounts for each period and key, in numbered rows. They are held in columns, here and in `CostSheet`, since 13
 * months of 5,000 workloads have a million clusters: with an object a row, their page took 890 MB.
 */
export class TallyRows<Key> {
  /** The day or month, or empty without a step. */
  readonly periods: string[] = [];
  readonly keys: Key[] = [];
  /** Those of each row's latest usage, which names it. */
  readonly groupIds: number[] = [];
  readonly bearers = new Map<number, Bearer>();
  private readonly turns: number[] = [];
  private readonly columns = mapAmounts(() => new ExactColumn());
  private readonly parts = MEASURES.map((measure) => ({ measure, like: LIKE[measure], column: this.columns[measure] }));
  private rowOfKey = new Map<Key, number>();

  /** Periods come in order. `turn` is larger for later usage. */
  add(period: string, { key, amounts, bearer }: KeyedAmounts<Key>, groupId: number, turn: number): void {
    if (this.periods.at(-1) !== period) this.rowOfKey = new Map();
    let row = this.rowOfKey.get(key);
    if (row === undefined) {
      this.rowOfKey.set(key, (row = this.keys.length));
      this.keys.push(key);
      this.periods.push(period);
    }
    for (const { measure, like, column } of this.parts) {
      const more = amounts[measure];
      if (more !== (like ? amounts[like] : 0n)) column.add(row, like ? more - amounts[like] : more);
    }
    if (turn <= (this.turns[row] ?? 0)) return;
    this.turns[row] = turn;
    this.groupIds[row] = groupId;
    if (bearer) this.bearers.set(row, bearer);
    else if (this.bearers.size > 0) this.bearers.delete(row);
  }

  /** Frees what only `add` needs. */
  close(): this {
    this.rowOfKey = new Map();
    this.turns.length = 0;
    return this;
  }

  /** In order of period. Keys whose usage was all retracted are left out. */
  used(): number[] {
    const filled = Object.values(this.columns).filter((column) => !column.isEmpty());
    return [...this.keys.keys()].filter((row) => filled.some((column) => column.at(row) !== 0n));
  }

  /** The measure that is the same in every row, as `cost` is for `net` without discounts. Null where all are zero. */
  sameAs(measure: Measure): Measure | null {
    if (!this.columns[measure].isEmpty()) return measure;
    const like = LIKE[measure];
    return like ? this.sameAs(like) : null;
  }

  amount(row: number, measure: Measure): bigint {
    const own = this.columns[measure].at(row);
    const like = LIKE[measure];
    return like ? own + this.amount(row, like) : own;
  }
}
