import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { messageOf, UserError } from '@/lib/base/errors';
import { addSearchFunctions } from '../search-functions';
import { storeOn, type Store } from '../store';
import { damage, refuseCutShort } from '../store-damage';
import { explainStoreFailure } from '../store-failure';
import { lockStoreFile, moveIntoPlace, OWNER_ONLY, removeDatabase, storeFile } from '../store-files';
import { identify, migrate } from './upgrade/migrate';
import { backUpBeforeUpgrade, upgrade } from './upgrade/upgrade';

const BUSY_TIMEOUT_MS = 30_000;
/** An ordinary opening takes milliseconds. */
const SILENT_WAIT_MS = 2000;
/** The log grows while a backup reads, and is cut back to this afterwards. */
const KEPT_LOG_BYTES = 64 * 1024 * 1024;
/** A checkpoint waits for the disk. At SQLite's own 1,000 pages, a load would wait after every batch. */
const PAGES_BETWEEN_CHECKPOINTS = 8000;

/** Opens the store in a folder, making and upgrading it as needed. An upgrade is told on standard error. */
export function openStore(folder: string): Store {
  let release = (): void => {};
  let client: Database.Database | undefined;
  const turn = takeTurn(folder);
  try {
    release = enter(folder);
    refuseCutShort(storeFile(folder));
    if (!existsSync(storeFile(folder))) makeStore(folder);
    if (isOutdated(storeFile(folder))) {
      release();
      upgradeAlone(folder);
      release = enter(folder);
    }
    client = new Database(storeFile(folder), { timeout: BUSY_TIMEOUT_MS });
    client.pragma('journal_mode = WAL');
    client.pragma('synchronous = NORMAL');
    client.pragma(`journal_size_limit = ${KEPT_LOG_BYTES}`);
    client.pragma(`wal_autocheckpoint = ${PAGES_BETWEEN_CHECKPOINTS}`);
    client.pragma('foreign_keys = ON');
    addSearchFunctions(client);
  } catch (error) {
    client?.close();
    release();
    throw explainStoreFailure(error, folder);
  } finally {
    turn.close();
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

/** One process at a time opens the store, so that none sees it half made or half upgraded. A kill frees the turn. */
function takeTurn(folder: string): Database.Database {
  let turn: Database.Database | undefined;
  for (let waits = 0; ; waits += 1) {
    try {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      turn ??= new Database(join(folder, 'opening.lock'), { timeout: SILENT_WAIT_MS });
      return turn.exec('begin immediate');
    } catch (error) {
      if (!(error instanceof Database.SqliteError && error.code === 'SQLITE_BUSY')) {
        turn?.close();
        throw unusable(folder, error);
      }
      if (waits === 0)
        console.error(`Another Brickwatch is making or upgrading the store in ${folder}. Waiting for it.`);
    }
  }
}

function enter(folder: string): () => void {
  let release: (() => void) | null;
  try {
    release = lockStoreFile(folder, 'shared');
  } catch (error) {
    throw unusable(folder, error);
  }
  if (!release) throw new UserError(`The store in ${folder} is being restored. Try again when that has finished.`);
  return release;
}

function unusable(folder: string, error: unknown): UserError {
  return new UserError(
    `Cannot open the store in ${folder}: ${messageOf(error)}. Set BRICKWATCH_DATA_DIR to a folder that you can write to.`,
  );
}

/** It appears whole or not at all, so a store without tables has always been emptied. */
function makeStore(folder: string): void {
  const staged = join(folder, 'making.db');
  removeDatabase(staged);
  // SQLite would let others read it. Its log files take these permissions too.
  writeFileSync(staged, '', { mode: OWNER_ONLY });
  const client = new Database(staged);
  try {
    client.pragma('synchronous = OFF');
    migrate(client);
  } finally {
    client.close();
  }
  moveIntoPlace(staged, storeFile(folder));
}

/** An earlier release that still runs would take a half-converted store for a whole one. */
function upgradeAlone(folder: string): void {
  const release = lockStoreFile(folder, 'alone');
  if (!release) {
    throw new UserError(
      `The store in ${folder} needs an upgrade, but a server or a job of an earlier Brickwatch has it open. Stop that, and start again.`,
    );
  }
  try {
    backUpBeforeUpgrade(storeFile(folder));
    upgrade(storeFile(folder));
  } finally {
    release();
  }
}

/**
 * Refuses what is no store of this release or an earlier one, and changes no byte. Closing would fold a log into the
 * file unless read-only, and would leave a new log behind if so.
 */
function isOutdated(file: string): boolean {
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
    return kind !== 'current';
  } finally {
    client.close();
  }
}
