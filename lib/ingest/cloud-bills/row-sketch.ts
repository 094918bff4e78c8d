const KEPT = 512;

/** The smallest hashes of a file's rows. They tell whether two files hold the same rows, however many and in any order. */
export class RowSketch {
  private hashes = new Set<number>();
  private limit = Infinity;

  add(hash: number): void {
    if (hash > this.limit || this.hashes.add(hash).size < 2 * KEPT) return;
    const smallest = [...this.hashes].sort((a, b) => a - b).slice(0, KEPT);
    [this.hashes, this.limit] = [new Set(smallest), smallest[KEPT - 1] as number];
  }

  merge(other: RowSketch): void {
    this.limit = Math.min(this.limit, other.limit);
    this.hashes = new Set([...this.hashes].filter((hash) => hash <= this.limit));
    for (const hash of other.hashes) this.add(hash);
  }

  /** The share of the smaller file's rows that the other has too. */
  overlapWith(other: RowSketch): number {
    const limit = Math.min(this.limit, other.limit);
    const [own = [], others = []] = [this, other].map(({ hashes }) => [...hashes].filter((hash) => hash <= limit));
    return own.filter((hash) => other.hashes.has(hash)).length / Math.max(1, Math.min(own.length, others.length));
  }
}

/** FNV-1a, with a last mix so that the smallest hashes are a fair sample. */
export function hashOf(seed: number, text: string): number {
  let hash = seed | 0;
  for (let at = 0; at < text.length; at += 1) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return (hash ^ (hash >>> 13)) >>> 2;
}
