import { max } from 'drizzle-orm';
import { usageContexts } from '../schema/sources';
import type { Store } from '../store';

const UNUSED = `
  delete from usage_contexts where id > ? and id not in (select context_id from usage) and id not in (
    select cast(version ->> 'context_id' as integer) from row_claims where kind = 'usage' and version is not null
  )`;

export function readLastContextId(store: Store): number {
  return (
    store
      .select({ id: max(usageContexts.id) })
      .from(usageContexts)
      .get()?.id ?? 0
  );
}

/** Contexts hold names, addresses and tags, which must not outlast their rows. */
export function removeUnusedContexts(store: Store, afterId: number): void {
  store.$client.prepare(UNUSED).run(afterId);
}
