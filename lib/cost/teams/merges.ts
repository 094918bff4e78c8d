import { groupBy } from '@/lib/base/collections';
import { UserError } from '@/lib/base/errors';
import { tagReader } from './tag-reader';
import type { TeamSettings } from './team-settings';

/** Of values of the tag `key`, or with an empty `key`, of tag keys. */
export interface Merge {
  key: string;
  from: string;
  into: string;
}

const same = (a: string, b: string) => a.toLowerCase() === b.toLowerCase();

export function withMerge(settings: TeamSettings, { key, from, into }: Merge): TeamSettings {
  if (!from || !into) throw new UserError('Enter both spellings.');
  if (key === '') {
    if (same(from, into)) throw new UserError('Keys match in any letter case already.');
    const keyMerges = flattened(settings.keyMerges, { from, into }).filter((merge) => !same(merge.from, merge.into));
    return { ...settings, keyMerges };
  }
  const { keyOf } = tagReader(settings);
  const ofKey = groupBy(settings.valueMerges, (merge) => keyOf(merge.key) === keyOf(key));
  return {
    ...settings,
    valueMerges: [...(ofKey.get(false) ?? []), ...flattened(ofKey.get(true) ?? [], { key, from, into })],
  };
}

/** Keys of workloads go on resting on the merges that stood `before`, as far as those still hold. */
export function withKeysKept(before: TeamSettings, after: TeamSettings): TeamSettings {
  const { keyOf, valueOf } = tagReader(after);
  const keyedMerges = (before.keyedMerges ?? before.valueMerges).filter(
    ({ key, from, into }) => valueOf(keyOf(key), from) === valueOf(keyOf(key), into),
  );
  return { ...after, keyedMerges };
}

/** Merges never chain or loop: each points straight at the spelling that is kept. */
function flattened<One extends Omit<Merge, 'key'>>(merges: One[], added: One): One[] {
  const others = merges.filter(({ from }) => !same(from, added.from));
  const onward = others.find(({ from }) => same(from, added.into))?.into;
  const into = onward === undefined || same(onward, added.from) ? added.into : onward;
  return [...others.map((merge) => (same(merge.into, added.from) ? { ...merge, into } : merge)), { ...added, into }];
}

/** Spellings that differ only in case and punctuation, each to be merged into the one with most spend. */
export function suggestMerges(keys: { key: string; cost: number; costByValue: Map<string, number> }[]): Merge[] {
  const variants = (key: string, costs: Iterable<[string, number]>) =>
    [
      ...groupBy(costs, ([spelling]) => spelling.toLowerCase().replace(/(?<!\d)[\s_.-]|[\s_.-](?!\d)/g, '')).values(),
    ].flatMap((alike) => {
      const [[into], ...others] = alike.sort((a, b) => b[1] - a[1]);
      return others.map(([from]) => ({ key, from, into }));
    });
  return [
    ...variants(
      '',
      keys.map(({ key, cost }) => [key, cost]),
    ),
    ...keys.flatMap(({ key, costByValue }) => variants(key, costByValue)),
  ];
}
