import type { Tags } from '@/lib/model/records';
import type { TeamSettings } from './team-settings';

export interface TagValue {
  value: string;
  /** Before merges. */
  spelling: string;
  inherited: boolean;
}

/** By key in lower case, after merges. */
export type MergedTags = Map<string, TagValue>;

export interface TagReader {
  /** The name under which a key is filed, however it is spelled. */
  keyOf(spelling: string): string;
  valueOf(key: string, spelling: string): string;
  read(own: Tags, inherited?: Tags): MergedTags;
}

/** Keys match in any letter case. Values keep theirs until they are merged. An empty value is no value. */
export function tagReader({ keyMerges, valueMerges }: Pick<TeamSettings, 'keyMerges' | 'valueMerges'>): TagReader {
  const fold = (text: string) => text.trim().toLowerCase();
  const keys = new Map(keyMerges.map(({ from, into }) => [fold(from), fold(into)]));
  const keyOf = (spelling: string) => keys.get(fold(spelling)) ?? fold(spelling);
  const values = new Map(valueMerges.map(({ key, from, into }) => [`${keyOf(key)}\n${fold(from)}`, into]));
  const valueOf = (key: string, spelling: string) =>
    values.size === 0 ? spelling : (values.get(`${key}\n${fold(spelling)}`) ?? spelling);

  function add(merged: MergedTags, tags: Tags, inherited: boolean): void {
    // Where two spellings of a key disagree, the one nearest to the filed name wins.
    const distance = (spelling: string) => (spelling === keyOf(spelling) ? 0 : keys.has(fold(spelling)) ? 2 : 1);
    for (const [spelling, value] of Object.entries(tags).sort(([a], [b]) => distance(a) - distance(b))) {
      const key = keyOf(spelling);
      if (value.trim() !== '' && !merged.has(key))
        merged.set(key, { value: valueOf(key, value), spelling: value, inherited });
    }
  }

  return {
    keyOf,
    valueOf,
    read(own, inherited = {}) {
      const merged: MergedTags = new Map();
      add(merged, own, false);
      add(merged, inherited, true);
      return merged;
    },
  };
}

const PLATFORM_KEYS = new Set(
  'vendor creator clustername clusterid name jobid runname sqlendpointid resourceclass databricksinstancepoolid databricksinstancepoolcreatorid endpointid servingtype budgetpolicyid'.split(
    ' ',
  ),
);

export function hasCustomTag(keys: readonly string[]): boolean {
  return keys.some((key) => !isPlatformTag(key));
}

/** Databricks sets these itself, so they do not make usage count as tagged. */
export function isPlatformTag(key: string): boolean {
  return PLATFORM_KEYS.has(key) || key.startsWith('lakehousemonitoring');
}
