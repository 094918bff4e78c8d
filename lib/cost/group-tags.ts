// A group's tags are stored apart from it, as a list of keys and a list of values, each of which many groups share.
import type { Tags } from '@/lib/model/records';
import type { CostGroup } from './cost-group';
import type { LineRun } from './day-rollup';
import type { TagReader, TagValue } from './teams/tag-reader';

export type GroupTags = Pick<CostGroup, 'tags' | 'inheritedTags'>;

export interface TagKeys {
  own: string[];
  inherited: string[];
  /** These two are places in the list of values, which has the own ones first. */
  blank: number[];
  /** Their values are with the lines of each day. */
  perRun: number[];
}

export interface SplitTags {
  keys: TagKeys;
  values: string[];
}

/** By key in lower case, after merges. */
export interface LineTags {
  /** A tag that is new for each run has its value only in a tally that names it. */
  get(key: string): TagValue | undefined;
  keys(): readonly string[];
}

/** Takes out the values of the keys that are new for each run. */
export function splitTags(
  { tags, inheritedTags }: GroupTags,
  runKeys: ReadonlySet<string>,
): SplitTags & { runTags: Map<string, string> } {
  const keys: TagKeys = { own: Object.keys(tags), inherited: Object.keys(inheritedTags), blank: [], perRun: [] };
  const values = Object.values(tags).concat(Object.values(inheritedTags));
  const runTags = new Map<string, string>();
  values.forEach((value, place) => {
    const spelling = spellingAt(keys, place);
    if (value.trim() === '') keys.blank.push(place);
    else if (runKeys.has(spelling) && !runTags.has(spelling)) {
      keys.perRun.push(place);
      runTags.set(spelling, value);
      values[place] = '';
    }
  });
  return { keys, values, runTags };
}

/** The tags as they were before they were split. */
export function joinTags(split: SplitTags, run: LineRun): GroupTags {
  const { own, inherited } = split.keys;
  const tagsOf = (spellings: string[], first: number): Tags =>
    Object.fromEntries(spellings.map((spelling, at) => [spelling, valueAt(split, first + at, run) ?? '']));
  return { tags: tagsOf(own, 0), inheritedTags: tagsOf(inherited, own.length) };
}

/** Works out once which place each merged key reads, for all the lines that have these keys. */
export function lineTagsReader(keys: TagKeys, reader: TagReader): (values: string[], run?: LineRun) => LineTags {
  const placesOf = (spellings: string[], first: number): Tags =>
    Object.fromEntries(spellings.map((it, at) => [it, keys.blank.includes(first + at) ? '' : String(first + at)]));
  const merged = reader.read(placesOf(keys.own, 0), placesOf(keys.inherited, keys.own.length));
  const places = new Map([...merged].map(([key, { spelling }]) => [key, Number(spelling)]));
  const mergedKeys = [...places.keys()];
  return (values, run) => ({
    keys: () => mergedKeys,
    get(key) {
      const place = places.get(key);
      const spelling = place === undefined ? null : valueAt({ keys, values }, place, run);
      if (place === undefined || spelling === null) return undefined;
      return { value: reader.valueOf(key, spelling), spelling, inherited: place >= keys.own.length };
    },
  });
}

function valueAt({ keys, values }: SplitTags, place: number, run: LineRun | undefined): string | null {
  return keys.perRun.includes(place) ? (run?.tagOf?.(spellingAt(keys, place)) ?? null) : (values[place] as string);
}

function spellingAt({ own, inherited }: TagKeys, place: number): string {
  return (place < own.length ? own[place] : inherited[place - own.length]) as string;
}
