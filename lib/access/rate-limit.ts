import { MirroredMap } from '@/lib/base/mirrored-map';
import type { Instant } from '@/lib/base/time';

/** Bounds the memory that strangers can take. */
const MOST_KEYS = 50_000;

/** So many tries for each key in a fixed period. Refused tries do not lengthen it, so nobody can keep a key shut. */
export class RateLimit {
  private readonly periods: MirroredMap<{ end: Instant; tries: number }>;

  constructor(
    name: string,
    private readonly most: number,
    private readonly length: number,
  ) {
    this.periods = new MirroredMap(name, MOST_KEYS);
  }

  allows(key: string, now: Instant): boolean {
    const last = this.periods.get(key);
    const { end, tries } = last && last.end > now ? last : { end: now + this.length, tries: 0 };
    this.periods.set(key, { end, tries: tries + 1 });
    return tries < this.most;
  }
}
