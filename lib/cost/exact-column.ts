const FIRST_ROWS = 16;

/** A bigint for each row, in 16 bytes and outside the heap, where a million of them keep the collector busy. */
export class ExactColumn {
  /** For each row its high half, which has the sign, and its low half. */
  private halves = new BigInt64Array(0);
  /** What is too large for two halves. */
  private readonly huge = new Map<number, bigint>();

  /** Whether nothing was ever added. */
  isEmpty(): boolean {
    return this.halves.length === 0;
  }

  at(row: number): bigint {
    if (2 * row >= this.halves.length) return 0n;
    const huge = this.huge.size > 0 ? this.huge.get(row) : undefined;
    return huge ?? ((this.halves[2 * row] as bigint) << 64n) + BigInt.asUintN(64, this.halves[2 * row + 1] as bigint);
  }

  add(row: number, more: bigint): void {
    const value = this.at(row) + more;
    if (2 * row >= this.halves.length) {
      const grown = new BigInt64Array(2 * Math.max(FIRST_ROWS, Math.ceil(1.5 * row)));
      grown.set(this.halves);
      this.halves = grown;
    }
    const high = value >> 64n;
    if (high !== BigInt.asIntN(64, high) || this.huge.has(row)) this.huge.set(row, value);
    this.halves[2 * row] = high;
    this.halves[2 * row + 1] = value;
  }
}
