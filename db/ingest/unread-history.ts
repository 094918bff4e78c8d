// A first sync reads the newest days first. Until the rest is in, no figure of an earlier day may pass for whole.
import { and, eq } from 'drizzle-orm';
import { z } from 'zod';
import { maximum } from '@/lib/base/collections';
import { formatDay } from '@/lib/base/format';
import type { StoredSetting } from '@/lib/base/settings/stored-setting';
import { dayOf, type Day } from '@/lib/base/time';
import { syncConnections, syncTables } from '../schema/sync';
import { readSetting, saveSetting } from '../settings';
import type { Store } from '../store';
import { unreadBefore, type Bookmark } from '@/lib/ingest/databricks/sync-state';

/** Apart from the bookmarks, since rows that have been read count only once they are rolled up. */
const UNREAD_BEFORE: StoredSetting<Day> = { key: 'unread-history', schema: z.string(), fallback: '' };

/** Days before this one may lack any part of their usage. Null when none from `from` on is waiting. */
export function readUnreadBefore(store: Store, from: Day = ''): Day | null {
  const before = readSetting(store, UNREAD_BEFORE);
  return from < before ? before : null;
}

/** What to say beside figures that start on a day, or that may start on any. Null where they are whole. */
export function readUnreadNotice(store: Store, from?: Day): string | null {
  const before = readUnreadBefore(store, from);
  if (!before) return null;
  return `Usage before ${formatDay(before)} has not all been read yet, so any total that reaches further back may be too low. A sync reads the rest.`;
}

/** Call it as soon as a bookmark leaves usage for later. */
export function noteUnreadHistory(store: Store): void {
  const before = unreadByBookmarks(store);
  if (before && before > (readUnreadBefore(store) ?? '')) saveSetting(store, UNREAD_BEFORE, before);
}

/** Call it when the rollups have caught up with all that was read. */
export function settleUnreadHistory(store: Store): void {
  // What an earlier connection left unread stays so until another has begun on the bill.
  if (readBillBookmarks(store).every(({ newest }) => newest === null)) return;
  const before = unreadByBookmarks(store);
  if (before !== readUnreadBefore(store)) saveSetting(store, UNREAD_BEFORE, before ?? '');
}

/** Whether syncs have read the whole bill, and none of it as sums. */
export function hasSyncedAllRows(store: Store): boolean {
  const bookmarks = readBillBookmarks(store);
  return bookmarks.length > 0 && bookmarks.every(({ newest, history }) => newest !== null && !history);
}

function unreadByBookmarks(store: Store): Day | null {
  const before = maximum(readBillBookmarks(store).map(({ history }) => unreadBefore(history)));
  return before === null ? null : dayOf(before);
}

function readBillBookmarks(store: Store): Bookmark[] {
  return store
    .select({ bookmark: syncTables.bookmark })
    .from(syncTables)
    .innerJoin(syncConnections, eq(syncConnections.key, syncTables.connection))
    .where(and(eq(syncTables.name, 'billing.usage'), eq(syncConnections.active, true)))
    .all()
    .flatMap(({ bookmark }) => bookmark ?? []);
}
