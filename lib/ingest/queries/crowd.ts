// Adds up and ranks the shapes or callers of an hour exactly, in bounded memory, however many there are.
import { hash } from 'node:crypto';
import { Spool } from './spool';

const HELD_SUMS = 30_000;
/** Sorting after every item would be slow. */
const UNSORTED_ITEMS = 2000;

/** One sum for each key. Close it when done. */
export class Sums<Item> {
  private held = new Map<string, Item>();
  private spool: Spool<Item> | null = null;

  constructor(
    private readonly keyOf: (item: Item) => string,
    private readonly plus: (a: Item, b: Item) => Item,
    private readonly mostHeld = HELD_SUMS,
  ) {}

  add(item: Item): void {
    this.addTo(this.held, item);
    if (this.held.size > this.mostHeld) this.spoolHeld();
  }

  hasMoreThan(count: number): boolean {
    return this.spool !== null || this.held.size > count;
  }

  *values(): Generator<Item> {
    if (!this.spool) return yield* this.held.values();
    this.spoolHeld();
    for (const group of this.spool.groups()) {
      const sums = new Map<string, Item>();
      for (const item of this.spool.itemsOf(group)) this.addTo(sums, item);
      yield* sums.values();
    }
  }

  close(): void {
    this.spool?.close();
  }

  private addTo(sums: Map<string, Item>, item: Item): void {
    const key = this.keyOf(item);
    const earlier = sums.get(key);
    sums.set(key, earlier ? this.plus(earlier, item) : item);
  }

  private spoolHeld(): void {
    this.spool ??= new Spool();
    for (const [key, item] of this.held) this.spool.add(hash('sha256', key).slice(0, 2), item);
    this.held = new Map();
  }
}

/** Keeps the first few of an order, and passes every other item on. */
export class Foremost<Item> {
  private readonly items: Item[] = [];

  constructor(
    private readonly count: number,
    private readonly order: (a: Item, b: Item) => number,
    private readonly passOn: (item: Item) => void,
  ) {}

  add(item: Item): void {
    if (this.items.push(item) > this.count + UNSORTED_ITEMS) this.finish();
  }

  finish(): Item[] {
    for (const item of this.items.sort(this.order).splice(this.count)) this.passOn(item);
    return this.items;
  }
}
