/** Keeps values up to a total size. Those that were put there first make room. */
export class Shelf<Value> {
  private readonly kept = new Map<string, { value: Value; size: number }>();
  private size = 0;

  constructor(
    private readonly mostSize: number,
    private readonly sizeOf: (value: Value) => number,
  ) {}

  /** A value that is too large by itself is not kept. */
  keep(key: string, make: () => Value, largest = this.mostSize): Value {
    const known = this.kept.get(key);
    if (known) return known.value;
    const value = make();
    const size = this.sizeOf(value);
    if (size > largest) return value;
    if (this.size + size > this.mostSize) this.drop(() => this.size + size > this.mostSize);
    this.kept.set(key, { value, size });
    this.size += size;
    return value;
  }

  drop(goes: (value: Value) => boolean): void {
    for (const [key, { value, size }] of this.kept) {
      if (!goes(value)) continue;
      this.kept.delete(key);
      this.size -= size;
    }
  }
}
