import { writeFileSync } from 'node:fs';
import Database from 'better-sqlite3';
import { messageOf, UserError } from '@/lib/base/errors';
import { checkEveryPage } from './store-damage';
import { isDamage } from './store-failure';
import { moveIntoPlace, OWNER_ONLY, removeDatabase } from './store-files';

/** A restore would make links work again that have been used since. */
const LEFT_OUT_TABLES = ['sign_in_links'];

/**
 * Copies the store as it is at one moment, while others go on writing. The copy has no free pages, so nothing that
 * was deleted is in it. A damaged store is not copied, and the copy is checked. Only one caller at a time may write to a target.
 */
export function writeBackup(storeFile: string, target: string, onStage?: (stage: string) => void): void {
  const partial = `${target}.partial`;
  try {
    removeDatabase(partial);
    writeFileSync(partial, '', { mode: OWNER_ONLY, flag: 'wx' });
    using(storeFile, (source) => {
      onStage?.('checking the store');
      checkEveryPage(source, 'quick');
      onStage?.('copying');
      source.prepare('vacuum into ?').run(partial);
    });
    using(partial, (copy) => {
      copy.pragma('secure_delete = ON');
      const exists = copy.prepare('select 1 from sqlite_master where name = ?');
      for (const table of LEFT_OUT_TABLES) if (exists.get(table)) copy.exec(`delete from ${table}`);
    });
    onStage?.('checking the copy');
    checkCopy(partial, storeFile);
    moveIntoPlace(partial, target);
  } finally {
    removeDatabase(partial);
  }
}

function checkCopy(copy: string, storeFile: string): void {
  try {
    using(copy, checkEveryPage);
  } catch (error) {
    if (!isDamage(error)) throw error;
    // Indexes are copied as they are, so the fault may be the store's.
    using(storeFile, checkEveryPage);
    throw new UserError(`the copy does not read back as it was written: ${messageOf(error)}`, { cause: error });
  }
}

function using(file: string, work: (client: Database.Database) => void): void {
  const client = new Database(file, { fileMustExist: true });
  try {
    work(client);
  } finally {
    client.close();
  }
}
