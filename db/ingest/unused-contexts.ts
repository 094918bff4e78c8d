import { max } from 'drizzle-orm';
import { contextShapes } from '../schema/sources';
import type { Store } from '../store';

/** Rows that are not in force refer to them too. */
const keptAside = (column: string): string => `
  select * from (
    select cast(version ->> '${column}' as integer) id from row_claims where version is not null
    union all select cast(row ->> '${column}' as integer) from set_aside_rows
  ) where id is not null`;

const UNUSED = [
  `usage_contexts where id not in (select context_id from usage union all ${keptAside('context_id')})`,
  `tag_sets where id not in (
    select tag_set_id from usage_contexts union all select tag_set_id from clusters
    union all select tag_set_id from jobs union all ${keptAside('tag_set_id')}
  )`,
  'tag_bases where id not in (select base_id from tag_sets)',
];

export function readLastShapeId(store: Store): number {
  return (
    store
      .select({ id: max(contextShapes.id) })
      .from(contextShapes)
      .get()?.id ?? 0
  );
}

/** Contexts and tag sets hold names and addresses, which must not outlast their rows. Needs the data lock. */
export function removeUnusedContexts(store: Store): void {
  for (const rows of UNUSED) store.$client.exec(`delete from ${rows}`);
}

export function removeUnusedShapes(store: Store, afterId: number): void {
  store.$client
    .prepare('delete from context_shapes where id > ? and id not in (select shape_id from usage_contexts)')
    .run(afterId);
}
