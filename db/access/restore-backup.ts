import { chmodSync, copyFileSync, existsSync, mkdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { messageOf, UserError } from '@/lib/base/errors';
import type { Instant } from '@/lib/base/time';
import { ERASURES, type Erasure } from '@/lib/model/stand-in';
import { changeSetting, readSetting } from '../settings';
import { storeOn } from '../store';
import { checkEveryPage } from '../store-damage';
import { isDamage } from '../store-failure';
import { datedBackup, lockStoreFile, moveIntoPlace, OWNER_ONLY, removeDatabase, storeFile } from '../store-files';
import { compactStore } from '../store-size';
import { eraseAddresses } from './erase-addresses';
import { SIGNED_OUT, type Session } from './sessions';
import { identify } from './upgrade/migrate';
import { upgrade } from './upgrade/upgrade';

const SECOND = 1000;

/** What a restore must not take back. */
interface Lasting {
  erasures: Erasure[];
  signedOut: Session[];
}

const NOTHING_LASTING: Lasting = { erasures: [], signedOut: [] };

/** Puts a checked copy of a backup in the place of a folder's store. Returns where the store that was there is kept. */
export function restoreBackup(folder: string, backup: string, now: Instant): string | null {
  if (!statSync(backup, { throwIfNoEntry: false })?.isFile()) throw refusal(backup, 'is not a file. Check the path.');
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const release = lockStoreFile(folder, 'alone');
  if (!release) {
    throw new UserError(
      `A server or a job has the store in ${folder} open. Stop it, and restore again. Nothing was changed.`,
    );
  }
  const [file, staged] = [storeFile(folder), join(folder, 'restoring.db')];
  try {
    copyDatabase(backup, staged);
    check(staged, backup);
    const exists = existsSync(file);
    prepare(staged, exists ? settle(file) : NOTHING_LASTING);
    const kept = exists ? keep(folder, now) : null;
    // The old store's log must never meet the new file.
    for (const suffix of ['-wal', '-shm', '-journal']) rmSync(file + suffix, { force: true });
    moveIntoPlace(staged, file);
    return kept;
  } finally {
    removeDatabase(staged);
    release();
  }
}

function check(staged: string, backup: string): void {
  const client = new Database(staged);
  try {
    const kind = identify(client);
    if (kind === 'newer') throw refusal(backup, 'was written by a newer Brickwatch. Upgrade Brickwatch first.');
    if (kind === 'empty' || kind === 'foreign')
      throw refusal(backup, 'is not a Brickwatch backup. Give a file that "brickwatch backup" wrote.');
    checkEveryPage(client);
  } catch (error) {
    throw isDamage(error) ? refusal(backup, `is damaged, or is no backup (${messageOf(error)}). Use another.`) : error;
  } finally {
    client.close();
  }
}

/** Brings the copy to this release's format, with the erasures and sign-outs since it was made. */
function prepare(staged: string, { erasures, signedOut }: Lasting): void {
  upgrade(staged);
  const store = storeOn(new Database(staged));
  try {
    if (signedOut.length > 0) changeSetting(store, SIGNED_OUT, (earlier) => [...earlier, ...signedOut]);
    const noted = readSetting(store, ERASURES).map(({ hash }) => hash);
    const since = erasures.filter(({ hash }) => !noted.includes(hash));
    if (since.length === 0) return;
    eraseAddresses(store, since);
    compactStore(store);
  } finally {
    store.$client.close();
  }
}

/** Folds the store's log into its file, and returns what lasts of it. A damaged store gives nothing. */
function settle(file: string): Lasting {
  const store = storeOn(new Database(file));
  try {
    if (['empty', 'foreign'].includes(identify(store.$client))) return NOTHING_LASTING;
    return { erasures: readSetting(store, ERASURES), signedOut: readSetting(store, SIGNED_OUT) };
  } catch (error) {
    if (isDamage(error)) return NOTHING_LASTING;
    throw error;
  } finally {
    store.$client.close();
  }
}

function keep(folder: string, now: Instant): string {
  const kept = datedBackup(folder, 'replaced', now);
  if (existsSync(kept)) return keep(folder, now + SECOND);
  const partial = `${kept}.partial`;
  try {
    copyDatabase(storeFile(folder), partial);
    if (existsSync(`${partial}-wal`)) moveIntoPlace(`${partial}-wal`, `${kept}-wal`);
    moveIntoPlace(partial, kept);
    return kept;
  } finally {
    removeDatabase(partial);
  }
}

/** With its log, which holds the latest changes of a store that was not closed. */
function copyDatabase(from: string, to: string): void {
  removeDatabase(to);
  for (const suffix of ['', '-wal'].filter((its) => existsSync(from + its))) {
    copyFileSync(from + suffix, to + suffix);
    chmodSync(to + suffix, OWNER_ONLY);
  }
}

function refusal(backup: string, problem: string): UserError {
  return new UserError(`${backup} ${problem} Nothing was changed.`);
}
