import { memoized } from '@/lib/base/memoized';
import { hashOf } from '@/lib/base/text-hash';
import type { BareGroup, CostGroup } from '@/lib/cost/cost-group';
import type { LineRun, RunIds } from '@/lib/cost/day-rollup';
import { joinTags, splitTags, type SplitTags, type TagKeys } from '@/lib/cost/group-tags';
import type { RunLine } from '@/lib/cost/run-columns';
import { parseGroup } from '@/lib/workloads/billing/trace-usage';
import type { Store } from '../store';

export interface StoredGroup extends SplitTags {
  group: BareGroup;
}

/** Up to format 2 a group held its tags itself. */
type Attributes = CostGroup & { tagIds?: [keys: number, values: number] };

type Line = RunIds & { group: CostGroup; quantity: bigint };

/** Some groups of format 2 have no resource until they are read. */
const OF_RESOURCES = `
  select id from cost_groups where attributes ->> '$.resource.key' in (select value from json_each(?))
  union all select id from cost_groups where attributes ->> '$.resource.key' is null`;

const MOST_CACHED = 20_000;
const NO_KEYS = new Set<string>();

/** Gives a line the id of its group, which is stored if it is new. Use it within one transaction, or one job. */
export function groupInterner(store: Store): (line: Line, runKeys: ReadonlySet<string>) => RunLine {
  const client = store.$client;
  const findGroup = client.prepare<[string], number>('select id from cost_groups where attributes = ?').pluck();
  const addGroup = client.prepare('insert into cost_groups (attributes) values (?)');
  const findList = client.prepare<unknown[], number>('select id from cost_tags where hash = ? and list = ?').pluck();
  const addList = client.prepare('insert into cost_tags (hash, list) values (?, ?)');
  const groupId = memoized((json) => findGroup.get(json) ?? Number(addGroup.run(json).lastInsertRowid), MOST_CACHED);
  const listId = memoized((json) => {
    const hash = hashOf(json);
    return findList.get(hash, json) ?? Number(addList.run(hash, json).lastInsertRowid);
  }, MOST_CACHED);
  return ({ group, clusterId, jobId, quantity }, runKeys) => {
    const { keys, values, runTags } = splitTags(group, runKeys);
    const tagIds = [listId(JSON.stringify(keys)), listId(JSON.stringify(values))];
    const attributes = JSON.stringify({ ...group, tags: undefined, inheritedTags: undefined, tagIds });
    return { groupId: groupId(attributes), clusterId, jobId, quantity, runTags };
  };
}

/** Groups with the same keys share one `keys`. */
export function groupReader({ $client: client }: Store): (id: number) => StoredGroup {
  const attributesOf = client.prepare<[number], string>('select attributes from cost_groups where id = ?').pluck();
  const listOf = client.prepare<[number], string>('select list from cost_tags where id = ?').pluck();
  const parsedList = memoized((id) => JSON.parse(listOf.get(Number(id)) as string) as unknown, MOST_CACHED);
  return (id) => {
    const group: Attributes = parseGroup(attributesOf.get(id) as string);
    if (!group.tagIds) return asStored(group);
    const [keys, values] = group.tagIds.map((listId) => parsedList(String(listId)));
    return { group, keys: keys as TagKeys, values: values as string[] };
  };
}

/** At least those of these workloads. A workload that has a namesake is billed under the start of its key. */
export function readGroupIdsOf(store: Store, workloadKeys: (string | null)[]): Set<number> {
  const starts = workloadKeys.flatMap(
    (key) => key?.split('.').map((_, at, parts) => parts.slice(0, at + 1).join('.')) ?? [],
  );
  const ids = store.$client.prepare<[string], number>(OF_RESOURCES).pluck();
  return new Set(ids.all(JSON.stringify(starts)));
}

/** Once every day has been rolled up again after an upgrade. They are the oldest, and may be most of the store. */
export function removeEarlierGroups({ $client: client }: Store): void {
  const removeSome = client.prepare(`
    delete from cost_groups
    where id in (select id from cost_groups order by id limit 1000) and attributes ->> 'tagIds' is null`);
  const isLeft = client.prepare(`select attributes ->> 'tagIds' is null from cost_groups order by id limit 1`).pluck();
  while (isLeft.get()) removeSome.run();
}

/** As it was before it was stored. */
export function wholeGroup(stored: StoredGroup, run: LineRun): CostGroup {
  const group: Attributes = { ...stored.group, ...joinTags(stored, run) };
  group.tagIds = undefined;
  return group;
}

/** For a group that is in no rollup. */
export function asStored(group: CostGroup): StoredGroup {
  const { keys, values } = splitTags(group, NO_KEYS);
  return { group, keys, values };
}
