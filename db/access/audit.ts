import { count, desc } from 'drizzle-orm';
import type { Paging } from '../lists';
import { auditEvents } from '../schema/auth';
import { wholeStore } from '../scope';
import { holdsWords } from '../search-functions';
import type { Store } from '../store';

export type AuditEvent = Omit<typeof auditEvents.$inferSelect, 'id'>;

/** The one way into the audit log. */
export function recordEvent(store: Store, event: AuditEvent): void {
  wholeStore(store).insert(auditEvents).values(event).run();
}

/** Newest first. */
export function listEvents(
  store: Store,
  search: string | undefined,
  { limit, offset }: Paging,
): { rows: AuditEvent[]; total: number } {
  const { id, actor, action, detail } = auditEvents;
  const match = search ? holdsWords(search, [actor, action, detail]) : undefined;
  return {
    rows: store.select().from(auditEvents).where(match).orderBy(desc(id)).limit(limit).offset(offset).all(),
    total: store.select({ total: count() }).from(auditEvents).where(match).get()?.total ?? 0,
  };
}
