import { roughCost } from '@/lib/cost/amounts';
import type { CostSelection } from '@/lib/cost/cost-query';
import { roughly } from '@/lib/cost/pricing';
import { TAG_COLUMN, unpackValues } from '@/lib/cost/run-columns';
import { isPlatformTag, tagReader } from '@/lib/cost/teams/tag-reader';
import { TEAM_SETTINGS } from '@/lib/cost/teams/team-settings';
import { cachedQuery } from '../cache';
import { wholeStore } from '../scope';
import { readSetting } from '../settings';
import type { Store } from '../store';
import { readRunTagKeys, runColumnReader } from './run-lines';
import { ALL_TIME, tallyCost } from './tally-cost';

interface TagKey {
  /** In lower case, after merges. */
  key: string;
  /** The list cost of the usage that has it. */
  cost: number;
}

interface TagValues extends TagKey {
  costByValue: Map<string, number>;
}

/** A key with more values than this is an id of runs, which nobody merges or chooses from. */
const MOST_LISTED_VALUES = 10_000;

/** Every tag key in use, own or inherited. The keys that cover most come first, and Databricks' own last. */
export const readTagKeys = cachedQuery('tag keys', (store: Store, selection: CostSelection = {}): TagKey[] => {
  const costs = new Map<string, bigint>();
  const tallied = tallyCost(store, selection, { reads: ['tagKeys'], keyOf: ({ tags }) => tags.keys() });
  for (const { key: keys, amounts } of tallied)
    for (const key of keys) costs.set(key, (costs.get(key) ?? 0n) + amounts.cost);
  return [...costs]
    .map(([key, cost]) => ({ key, cost: roughly(cost) }))
    .sort(
      (a, b) =>
        Number(isPlatformTag(a.key)) - Number(isPlatformTag(b.key)) || b.cost - a.cost || a.key.localeCompare(b.key),
    );
});

/** The same keys with their values. A key that has very many has none here. */
export const readTagValues = cachedQuery('tag values', (store: Store, selection: CostSelection = {}): TagValues[] => {
  const { few, many } = readKeysOfRuns(wholeStore(store), selection);
  const keys = readTagKeys(store, selection).map((key) => ({ ...key, costByValue: new Map<string, number>() }));
  const add = ({ costByValue }: TagValues, value: string | undefined, cost: number): void => {
    if (value !== undefined) costByValue.set(value, (costByValue.get(value) ?? 0) + cost);
  };
  const ofGroups = keys.filter(({ key }) => !few.has(key) && !many.has(key));
  for (const { key: tags, amounts } of tallyCost(store, selection, { keyOf: (line) => line.tags })) {
    const cost = roughCost(amounts);
    for (const its of ofGroups) add(its, tags.get(its.key)?.value, cost);
  }
  for (const its of keys.filter(({ key }) => few.has(key))) {
    const tallied = tallyCost(store, selection, {
      by: `tag:${its.key}`,
      keyOf: ({ tags }) => tags.get(its.key)?.value,
    });
    for (const { key, amounts } of tallied) add(its, key, roughCost(amounts));
  }
  for (const { costByValue } of keys) if (costByValue.size > MOST_LISTED_VALUES) costByValue.clear();
  return keys;
});

/** The keys whose values some day holds with its lines. It reads only as many values as show that they are too many. */
function readKeysOfRuns(
  whole: Store,
  { from = ALL_TIME.from, to = ALL_TIME.to }: CostSelection,
): Record<'few' | 'many', Set<string>> {
  const { keyOf } = tagReader(readSetting(whole, TEAM_SETTINGS));
  const values = new Map<string, Set<string | null>>();
  const areMany = (key: string) => (values.get(key)?.size ?? 0) > MOST_LISTED_VALUES;
  for (const source of ['usage', 'cloud'] as const) {
    const packedOf = runColumnReader(whole, source);
    for (const [day, spellings] of readRunTagKeys(whole, source, { from, to })) {
      for (const spelling of spellings.filter((its) => !areMany(keyOf(its)))) {
        const seen = values.get(keyOf(spelling)) ?? new Set();
        values.set(keyOf(spelling), seen);
        const packed = packedOf(day, `${TAG_COLUMN}${spelling}`);
        for (const value of packed ? unpackValues(packed) : []) if (value !== null) seen.add(value);
      }
    }
  }
  const keys = [...values.keys()];
  return { few: new Set(keys.filter((key) => !areMany(key))), many: new Set(keys.filter(areMany)) };
}
