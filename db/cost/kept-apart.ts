// What the warehouse's sums must tell apart, for the store to price and attribute them as it would their rows.
import { addDays, dayOf, type Day, type Instant } from '@/lib/base/time';
import { BUDGETS } from '@/lib/cost/budgets/budget';
import { tagReader } from '@/lib/cost/teams/tag-reader';
import { REQUIRED_TAGS, TEAM_SETTINGS } from '@/lib/cost/teams/team-settings';
import type { KeptApart } from '@/lib/ingest/databricks/sums/sum-statement';
import { readCloudDays, readDeliveriesInForce } from '../ingest/cloud-bills';
import { readSetting } from '../settings';
import type { Store } from '../store';

const changesOf = (table: string, id: string, attributes: string): string => `
  select id, time from (
    select ${id} id, change_time time, json_array(${attributes}) now, lag(json_array(${attributes})) over versions earlier
    from ${table} where change_time < :before
    window versions as (partition by ${id}, workspace_id order by change_time, delete_time)
  ) where now <> earlier`;

/** Usage takes the price at its end, so a price that starts at midnight reaches the last hour of the day before. */
const CHANGES = [
  changesOf('clusters', 'cluster_id', 'tag_set_id, owner'),
  changesOf('jobs', 'job_id', 'tag_set_id, run_as_name, creator_name'),
  changesOf('pipelines', 'pipeline_id', 'tags, owner'),
  changesOf('warehouses', 'warehouse_id', 'tags, owner'),
  'select endpoint_id, change_time from served_entities',
  'select endpoint_name, change_time from served_entities',
  'select sku, start - 1 from prices',
  'select sku, "end" - 1 from prices',
].join(' union ');

/** For the days before a midnight. */
export function readKeptApart(store: Store, before: Instant): (day: Day) => KeptApart {
  const changing = new Map<Day, Set<string>>();
  const changes = store.$client.prepare<object, [string | null, Instant | null]>(CHANGES).raw();
  for (const [id, time] of changes.iterate({ before })) {
    if (id !== null && time !== null && time < before)
      changing.set(dayOf(time), (changing.get(dayOf(time)) ?? new Set<string>()).add(id));
  }
  const bills = new Map<Day, KeptApart['cloudBill']>();
  const deliveries = readDeliveriesInForce(store);
  // A charge without usage on its own day falls on that of the day before or after.
  for (const day of deliveries.flatMap(({ id }) => readCloudDays(store, id)))
    for (const step of [-1, 0, 1]) bills.set(addDays(day, step), 'whole');
  for (const { through } of deliveries) if (through !== null) bills.set(dayOf(through), 'part');
  return (day) => ({ changing: [...(changing.get(day) ?? [])].sort(), cloudBill: bills.get(day) ?? null });
}

/** Whether a team, an owner, a budget or a required tag rests on a tag key, however that is spelled. */
export function readTagsInUse(store: Store): (key: string) => boolean {
  const settings = readSetting(store, TEAM_SETTINGS);
  const { keyOf } = tagReader(settings);
  const budgeted = readSetting(store, BUDGETS).flatMap(({ covers, andTag }) => [covers?.by ?? '', andTag?.by ?? '']);
  const keys = [
    ...['owner', ...(settings.fallbackTag ? [settings.fallbackTag] : []), ...readSetting(store, REQUIRED_TAGS)],
    ...settings.rules.flatMap(({ conditions }) => conditions.flatMap((its) => (its.field === 'tag' ? its.key : []))),
    ...budgeted.flatMap((by) => (by.startsWith('tag:') ? by.slice('tag:'.length) : [])),
  ];
  const inUse = new Set(keys.map(keyOf));
  return (key) => inUse.has(keyOf(key));
}
