import { existsSync, mkdirSync, renameSync, statfsSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { messageOf, UserError } from '@/lib/base/errors';
import { formatBytes, formatNumber } from '@/lib/base/format';
import { inTransaction, storeOn, type Store } from '../../store';
import { isDamage } from '../../store-failure';
import { backupsFolder, datedBackup, moveIntoPlace, OWNER_ONLY, removeDatabase } from '../../store-files';
import { writeBackup } from '../../write-backup';
import type { Conversion } from './conversion';
import { CONVERSIONS } from './conversions';
import { DUE_CONVERSIONS, identify, migrate, readMigrations } from './migrate';

const PROGRESS_EVERY_MS = 5000;

/** Standard error is a command's place for progress, and the server's log. */
const tell = (line: string): void => console.error(line);

/** Keeps the store as the earlier release left it. Once the upgrade has begun, that backup is not touched again. */
export function backUpBeforeUpgrade(file: string): void {
  if (using(file, ({ $client }) => identify($client)) !== 'older') return;
  const [folder, name] = [backupsFolder(dirname(file)), `before-format-${readMigrations().length}`];
  const target = join(folder, `${name}.db`);
  const { size } = statSync(file);
  tell(`Upgrading the store in ${dirname(file)} (${formatBytes(size)}). If this is stopped, the next start goes on.`);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    // Of an earlier upgrade that was taken back. It may hold what the store no longer does.
    if (existsSync(target)) renameSync(target, datedBackup(dirname(file), name, statSync(target).mtimeMs));
    writeBackup(file, target, (stage) => tell(`Backing up to ${target}: ${stage}`));
  } catch (error) {
    if (isDamage(error)) throw error;
    throw new UserError(
      `The store was not upgraded, since its backup in ${folder} failed: ${messageOf(error)}. It needs up to ${formatBytes(size)}. Check the free space and the permissions there.`,
    );
  }
}

/** Brings a store that nobody else has open to this release's format, from wherever a kill has left it. */
export function upgrade(file: string): void {
  if (using(file, ({ $client }) => identify($client)) === 'current') return;
  using(file, (store) => {
    store.$client.pragma('journal_mode = WAL');
    store.$client.pragma('synchronous = NORMAL');
    migrate(store.$client);
    for (const conversion of CONVERSIONS) convert(store, conversion);
  });
  const compacted = `${file}.compacted`;
  try {
    removeDatabase(compacted);
    const isWritten = using(file, (store) => writeCompacted(store, compacted));
    // A log that is still there is another program's, and must never meet a new file.
    const finished = isWritten && !existsSync(`${file}-wal`) ? compacted : file;
    using(finished, ({ $client }) => $client.exec(`drop table ${DUE_CONVERSIONS}`));
    if (finished !== file) moveIntoPlace(finished, file);
  } finally {
    removeDatabase(compacted);
  }
}

function convert(store: Store, { name, tables, prepare }: Conversion): void {
  const client = store.$client;
  const due = client.prepare<[string], { total: number | null }>(`select total from ${DUE_CONVERSIONS} where name = ?`);
  const noted = due.get(name);
  if (!noted) return;
  const countLeft = (): number =>
    tables.reduce((sum, table) => sum + Number(client.prepare(`select count(*) from old_${table}`).pluck().get()), 0);
  let left = countLeft();
  const total = noted.total ?? left;
  client.prepare(`update ${DUE_CONVERSIONS} set total = ? where name = ?`).run(total, name);

  const step = prepare(store);
  const progress = (): void => tell(`Converting ${name}: ${formatNumber(total - left)} of ${formatNumber(total)} rows`);
  for (let [moved, toldAt] = [1, -Infinity]; moved > 0; left -= moved) {
    if (left > 0 && performance.now() - toldAt >= PROGRESS_EVERY_MS) {
      progress();
      toldAt = performance.now();
    }
    moved = inTransaction(store, step);
  }
  inTransaction(store, () => {
    if (countLeft() > 0) throw new Error(`The conversion of ${name} ended before its last row.`);
    for (const table of tables) client.exec(`drop table old_${table}`);
    client.prepare(`delete from ${DUE_CONVERSIONS} where name = ?`).run(name);
  });
  if (total > 0) progress();
}

/**
 * Writes the finished store without its free pages. Unlike a vacuum in place, this needs room for one copy and not
 * two, and none in the temporary folder. Row ids, which claims refer to, survive it in every table that has a key.
 */
function writeCompacted(store: Store, target: string): boolean {
  const client = store.$client;
  const used =
    'select (page_count - freelist_count) * page_size from pragma_page_count, pragma_freelist_count, pragma_page_size';
  const needed = Number(client.prepare(used).pluck().get());
  const { bavail, bsize } = statfsSync(dirname(target));
  if (bavail * bsize < needed) {
    tell(
      `The store is upgraded, but making its file smaller needs ${formatBytes(needed)} of free disk. Free some, and run "brickwatch prune --compact".`,
    );
    return false;
  }
  tell(`Compacting the store to about ${formatBytes(needed)}`);
  writeFileSync(target, '', { mode: OWNER_ONLY });
  client.prepare('vacuum into ?').run(target);
  return true;
}

function using<Result>(file: string, work: (store: Store) => Result): Result {
  const client = new Database(file, { fileMustExist: true });
  try {
    return work(storeOn(client));
  } finally {
    client.close();
  }
}
