import { hash } from 'node:crypto';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { openStore } from '@/db/access/open-store';
import { restoreBackup } from '@/db/access/restore-backup';
import { readCostReport } from '@/db/cost/cost-report';
import { folderOf } from '@/db/store';
import { storeFile } from '@/db/store-files';
import { billedStore, usageRow } from '@/e2e/fixtures/bill';
import { scratchFolder } from '@/e2e/fixtures/store';
import { backup } from './backup';
import { doctor } from './doctor';

const PAGE = 4096;
const DAMAGED = /is damaged: .*"brickwatch restore FILE"/;
const quiet = { clock: () => 0, report: { progress() {}, notice() {} } };

/** Overwrites part of the middle one of a table's or an index's pages of a type. */
const spoil =
  (name: string, type: string, from = 0) =>
  (file: string) => {
    const client = new Database(file);
    const pages = client.prepare('select pageno from dbstat where name = ? and pagetype = ?').pluck().all(name, type);
    client.close();
    const start = ((pages[pages.length >> 1] as number) - 1) * PAGE;
    writeFileSync(file, readFileSync(file).fill(7, start + from, start + PAGE));
  };

const DAMAGE: Record<string, (file: string) => void> = {
  empty: (file) => truncateSync(file, 0),
  'without its tables': (file) => {
    rmSync(file);
    new Database(file).exec('vacuum').close();
  },
  'gone but for its log': (file) => {
    cpSync(file, `${file}-wal`);
    rmSync(file);
  },
  'cut within its last page': (file) => truncateSync(file, readFileSync(file).length - 1024),
  'cut by a few bytes': (file) => truncateSync(file, readFileSync(file).length - 10),
  'cut in half': (file) => truncateSync(file, ((readFileSync(file).length / PAGE) >> 1) * PAGE),
  'overwritten in a table': spoil('usage', 'leaf'),
  'overwritten in an index': spoil('usage_by_day', 'leaf', PAGE - 4),
  'overwritten within a long value': spoil('cost_runs', 'overflow', 100),
};

test.each(Object.keys(DAMAGE))('a store that is %s is never taken for sound, and a backup mends it', async (name) => {
  const rows = Array.from({ length: 400 }, (_, run) =>
    usageRow(1, { usage_metadata: { cluster_id: hash('sha256', String(run)) } }),
  );
  const store = billedStore(rows);
  const [sound, folder] = [await backup({ ...quiet, store }, join(scratchFolder(), 'sound.db')), scratchFolder()];
  store.$client.pragma('wal_checkpoint(truncate)');
  cpSync(storeFile(folderOf(store)), storeFile(folder));
  DAMAGE[name]!(storeFile(folder));

  const checks = await doctor({ BRICKWATCH_DATA_DIR: folder }, quiet);
  expect(checks.find((check) => check.name === 'Store')).toMatchObject({
    status: 'failed',
    message: expect.stringMatching(DAMAGED),
  });
  const backUp = async () => {
    const opened = openStore(folder);
    await backup({ ...quiet, store: opened }).finally(() => opened.$client.close());
  };
  await expect(backUp()).rejects.toThrow(DAMAGED);
  expect(existsSync(join(folder, 'backups')) ? readdirSync(join(folder, 'backups')) : []).toEqual([]);

  restoreBackup(folder, sound, 0);
  const restored = openStore(folder);
  expect(readCostReport(restored).total.dbus).toBe(400);
  restored.$client.close();
});
