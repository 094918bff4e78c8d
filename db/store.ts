import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { drizzle, type BetterSQLite3Database } from 'drizzle-orm/better-sqlite3';
import { messageOf, UserError } from '@/lib/base/errors';
import { LIST_COST_ALONE, type Counting } from '@/lib/cost/counting';
import { EVERYTHING, type Scope } from '@/lib/model/viewer';
import type { ConfinedConnection } from './confined-connection';
import { identify, migrate } from './migrate';
import { addSearchFunctions } from './search-functions';
import { damage, refuseCutShort } from './store-damage';
import { explainStoreFailure } from './store-failure';
import { lockStoreFile, moveIntoPlace, OWNER_ONLY, removeDatabase, storeFile } from './store-files';

export type Store = BetterSQLite3Database & {
  $client: Database.Database;
  /** What its readers give: see `scopedStore`. */
  scope: Scope;
  /** What its cost queries add up: see `countedAs`. */
  counting: Counting;
  /** The store that a scoped or counted one was made from. */
  whole?: Store;
  /** What the scoped stores made from this one read through. */
  confined?: ConfinedConnection;
};

const BUSY_TIMEOUT_MS = 30_000;
/** The log grows while a backup reads, and is cut back to this afterwards. */
const KEPT_LOG_BYTES = 64 * 1024 * 1024;
/** A checkpoint waits for the disk. At SQLite's own 1,000 pages, a load would wait after every batch. */
const PAGES_BETWEEN_CHECKPOINTS = 8000;

/** Opens the store in a folder, making and migrating it as needed. */
export function openStore(folder: string): Store {
  const release = enter(folder);
  let client: Database.Database | undefined;
  try {
    refuseCutShort(storeFile(folder));
    if (!existsSync(storeFile(folder))) makeStore(folder);
    refuseUnknown(storeFile(folder));
    client = new Database(storeFile(folder), { timeout: BUSY_TIMEOUT_MS });
    useWriteAheadLog(client);
    client.pragma('synchronous = NORMAL');
    client.pragma(`journal_size_limit = ${KEPT_LOG_BYTES}`);
    client.pragma(`wal_autocheckpoint = ${PAGES_BETWEEN_CHECKPOINTS}`);
    client.pragma('foreign_keys = ON');
    addSearchFunctions(client);
    migrate(client, { backUp: true });
  } catch (error) {
    client?.close();
    release();
    throw explainStoreFailure(error, folder);
  }
  const store = storeOn(client);
  const close = client.close.bind(client);
  client.close = () => {
    // The lock that keeps a restore out stands for this connection too.
    store.confined?.close();
    const closed = close();
    release();
    return closed;
  };
  return store;
}

export function storeOn(client: Database.Database): Store {
  return Object.assign(drizzle({ client, casing: 'snake_case' }), { scope: EVERYTHING, counting: LIST_COST_ALONE });
}

export function folderOf(store: Store): string {
  return dirname(store.$client.name);
}

/** Takes the write lock at the start: a transaction that reads first cannot wait for another writer. */
export function inTransaction<Result>(store: Store, work: () => Result): Result {
  return store.$client.transaction(work).immediate();
}

function enter(folder: string): () => void {
  let release: (() => void) | null;
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    release = lockStoreFile(folder, 'shared');
  } catch (error) {
    throw new UserError(
      `Cannot open the store in ${folder}: ${messageOf(error)}. Set BRICKWATCH_DATA_DIR to a folder that you can write to.`,
    );
  }
  if (!release) throw new UserError(`The store in ${folder} is being restored. Try again when that has finished.`);
  return release;
}

/** It appears whole or not at all, so a store without tables has always been emptied. */
function makeStore(folder: string): void {
  const turn = new Database(join(folder, 'making.lock'), { timeout: BUSY_TIMEOUT_MS });
  const staged = join(folder, 'making.db');
  try {
    turn.exec('begin immediate');
    if (existsSync(storeFile(folder))) return;
    removeDatabase(staged);
    // SQLite would let others read it. Its log files take these permissions too.
    writeFileSync(staged, '', { mode: OWNER_ONLY });
    const client = new Database(staged);
    try {
      client.pragma('synchronous = OFF');
      migrate(client, { backUp: false });
    } finally {
      client.close();
    }
    moveIntoPlace(staged, storeFile(folder));
  } finally {
    turn.close();
  }
}

/** Changes no byte. Closing would fold a log into the file unless read-only, and would leave a new log behind if so. */
function refuseUnknown(file: string): void {
  const client = new Database(file, { readonly: existsSync(`${file}-wal`), timeout: BUSY_TIMEOUT_MS });
  try {
    const kind = identify(client);
    if (kind === 'empty') throw damage('it holds no tables');
    if (kind === 'newer') {
      throw new UserError(`The store ${file} was written by a newer Brickwatch. Upgrade Brickwatch to open it.`);
    }
    if (kind === 'foreign') {
      throw new UserError(`${file} is another program's database. Move it away, or set BRICKWATCH_DATA_DIR.`);
    }
  } finally {
    client.close();
  }
}

/** SQLite does not wait for this change, so of two processes that make a store together one has to try again. */
function useWriteAheadLog(client: Database.Database): void {
  const deadline = performance.now() + BUSY_TIMEOUT_MS;
  for (;;) {
    try {
      client.pragma('journal_mode = WAL');
      return;
    } catch (error) {
      const busy = error instanceof Database.SqliteError && error.code.startsWith('SQLITE_BUSY');
      if (!busy || performance.now() > deadline) throw error;
    }
  }
}
