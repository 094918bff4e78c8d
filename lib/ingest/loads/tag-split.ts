import { copyOf } from '@/lib/base/memoized';
import type { Tags } from '@/lib/model/records';

/** Tags with a null for each value that is kept apart. */
export type TagBase = Record<string, string | null>;

export interface SplitTags {
  base: TagBase;
  /** For the nulls, in order. */
  own: string[];
}

/** More than the sets of one run, whose clusters and bill may each have other tags beside its id. */
const SETS_THAT_SHARE = 8;
/** A date or a long number: all the runs of a day may have it, and no later one will. */
const PASSING = /\d{4}-\d\d-\d\d|\d{8}/;
/** These bound the memory. No cloud allows a longer value. */
const MOST_COUNTED = 100_000;
const LONGEST_COUNTED = 256;

/**
 * Tells the values that recur, such as a team, from those that are new for each run. It goes by what it has met, since
 * any key can be either. What it decides changes how much is stored, and never what is read back.
 */
export class TagSplitter {
  /** By key and value, the sets that had it. */
  private counts = new Map<string, Map<string, number>>();
  private size = 0;

  /** Says whether there is room for more. */
  recall({ base, own }: SplitTags): boolean {
    let at = 0;
    for (const [key, value] of Object.entries(base)) {
      this.count(key, value ?? (own[at++] as string), value === null ? 1 : SETS_THAT_SHARE);
    }
    return this.size < MOST_COUNTED / 2;
  }

  /** Call it once for each distinct set. */
  split(tags: Tags): SplitTags {
    if (this.size >= MOST_COUNTED) this.forgetRareValues();
    const [base, own]: [TagBase, string[]] = [{ ...tags }, []];
    for (const key in tags) {
      const value = tags[key] as string;
      if (this.count(key, value, 1) >= SETS_THAT_SHARE) continue;
      base[key] = null;
      own.push(value);
    }
    return { base, own };
  }

  private count(key: string, value: string, sets: number): number {
    let values = this.counts.get(key);
    const before = values?.get(value) ?? 0;
    if (before >= SETS_THAT_SHARE) return before;
    if (value.length > LONGEST_COUNTED || PASSING.test(value)) return 0;
    if (!values) this.counts.set(key, (values = new Map()));
    if (before === 0) this.size += 1;
    values.set(before === 0 ? copyOf(value) : value, before + sets);
    return before + sets;
  }

  private forgetRareValues(): void {
    const shared = [...this.counts].flatMap(([key, values]) =>
      [...values].filter(([, sets]) => sets >= SETS_THAT_SHARE).map(([value]) => [key, value] as const),
    );
    [this.counts, this.size] = [new Map(), 0];
    for (const [key, value] of shared.slice(0, MOST_COUNTED / 2)) this.count(key, value, SETS_THAT_SHARE);
  }
}

/** Gives the function that makes whole tags of a base. Copying its layout is many times faster than parsing them. */
export function tagJoiner(base: TagBase): (own: string[]) => Tags {
  const open = Object.keys(base).filter((key) => base[key] === null);
  return (own) => {
    const tags = { ...base };
    open.forEach((key, at) => (tags[key] = own[at] as string));
    return tags as Tags;
  };
}
