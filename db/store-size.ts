import { UserError } from '@/lib/base/errors';
import type { Store } from './store';

/** Writes the store afresh and empties its log, so that the file shrinks and nothing deleted is left in either. */
export function compactStore(store: Store): void {
  // Row ids, which claims refer to, survive this in every table that has a key.
  store.$client.exec('vacuum');
  if (!emptyLog(store)) {
    throw new UserError('A long read, such as a download, still holds old pages of the store. Run the command again.');
  }
}

/** False while a long read still needs it. */
export function emptyLog(store: Store): boolean {
  const [checkpoint] = store.$client.pragma('wal_checkpoint(TRUNCATE)') as { busy: number }[];
  return !checkpoint?.busy;
}

/** From now on, on this connection. */
export function overwriteWhatIsDeleted(store: Store): void {
  store.$client.pragma('secure_delete = ON');
}

export function readStoreBytes(store: Store): number {
  const size = 'select page_count * page_size from pragma_page_count, pragma_page_size';
  return store.$client.prepare(size).pluck().get() as number;
}
