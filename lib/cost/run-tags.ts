// Finds the tags that would give each run a group of its own. It decides where values are stored, and never an answer.
import type { CostGroup } from './cost-group';

type Tagged = Pick<CostGroup, 'resource' | 'tags' | 'inheritedTags'>;

/** A key is new for each run where it gives workloads so many new values in a day, and this share of all theirs. */
const NEW_VALUES = { count: 4, share: 0.2 };

/** The keys, as they are spelled, among the groups of a day. `nearby` are those of another day, if there is one. */
export function runTagKeysOf(groups: Tagged[], nearby: Tagged[]): Set<string> {
  const changes = [...changedGroups(groups, nearby)].filter(([key, changed]) => {
    if (changed.length < NEW_VALUES.count) return false;
    // Many teams may take turns at one shared workload, with the same values day after day.
    const known = new Set(nearby.flatMap((group) => valuesOf(group, key)));
    const countOf = (some: Tagged[], counts: (value: string) => boolean) =>
      new Set(
        some.flatMap((group) =>
          valuesOf(group, key)
            .filter(counts)
            .map((value) => group.resource.key + value),
        ),
      ).size;
    const fresh = countOf(changed, (value) => !known.has(value));
    return fresh >= NEW_VALUES.count && fresh >= NEW_VALUES.share * countOf(groups, () => true);
  });
  return new Set(changes.map(([key]) => key));
}

/** For each key, the groups in which it has another value than in the workload's group before. */
function changedGroups(groups: Tagged[], nearby: Tagged[]): Map<string, Tagged[]> {
  const latest = new Map(nearby.map((group) => [group.resource.key, group]));
  const changed = new Map<string, Tagged[]>();
  for (const group of groups) {
    const before = latest.get(group.resource.key) ?? group;
    latest.set(group.resource.key, group);
    for (const field of ['tags', 'inheritedTags'] as const) {
      const [now, then] = [group[field], before[field]];
      if (now === then) continue;
      for (const key in now) {
        if (now[key] === then[key] || !Object.hasOwn(then, key)) continue;
        if (!changed.has(key)) changed.set(key, []);
        changed.get(key)?.push(group);
      }
    }
  }
  return changed;
}

function valuesOf({ tags, inheritedTags }: Tagged, key: string): string[] {
  return [tags, inheritedTags].flatMap((its) => (Object.hasOwn(its, key) ? [its[key] as string] : []));
}
