import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { folderOf } from '@/db/store';
import { explainStoreFailure, isDamage } from '@/db/store-failure';
import { backupsFolder, datedBackup } from '@/db/store-files';
import { writeBackup } from '@/db/write-backup';
import { messageOf, UserError } from '@/lib/base/errors';
import { waitForLock, type JobContext } from './run-job';

/** Writes a copy of the store to a new file, or under a dated name, and returns its path. Loads go on meanwhile. */
export async function backup(context: JobContext, path?: string): Promise<string> {
  const { store, clock } = context;
  const release = await waitForLock('backup', context);
  try {
    const folder = folderOf(store);
    const target = path === undefined ? datedBackup(folder, 'brickwatch', clock()) : resolve(path);
    if (existsSync(target)) {
      const kind = statSync(target).isDirectory() ? 'is a folder' : 'exists already';
      throw new UserError(`${target} ${kind}. Name a new file for the backup.`);
    }
    if (!existsSync(dirname(target))) throw new UserError(`There is no folder ${dirname(target)}. Make it first.`);
    discardPartialBackups(backupsFolder(folder));
    try {
      writeBackup(store.$client.name, target);
    } catch (error) {
      if (isDamage(error)) throw explainStoreFailure(error, folder);
      throw new UserError(
        `Cannot write ${target}: ${messageOf(error)}. Check its folder's free space and permissions.`,
      );
    }
    return target;
  } finally {
    release();
  }
}

/** What a killed backup left. Each has a name of its own, so none would be written over. */
function discardPartialBackups(folder: string): void {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  for (const name of names)
    if (/\.db\.partial(-journal|-wal)?$/.test(name)) rmSync(join(folder, name), { force: true });
}
