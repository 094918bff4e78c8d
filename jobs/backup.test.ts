import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { openStore } from '@/db/access/open-store';
import { restoreBackup } from '@/db/access/restore-backup';
import { endSession, isSessionOpen } from '@/db/access/sessions';
import { readCostReport } from '@/db/cost/cost-report';
import { refreshRollups } from '@/db/cost/refresh-rollups';
import { removeImport } from '@/db/ingest/remove-import';
import { folderOf } from '@/db/store';
import { storeFile } from '@/db/store-files';
import { importRows, PRICES, usageRow } from '@/e2e/fixtures/bill';
import { useCommandLine } from '@/e2e/fixtures/command-line';
import { scratchFolder, testContext } from '@/e2e/fixtures/store';
import { backup } from './backup';
import { erase } from './erase';
import { runJob } from './run-job';

const brickwatch = useCommandLine();
const NOW = Date.parse('2026-03-16T08:00:00Z');

function bill(context, rows): number {
  const id = importRows(context.store, { 'billing.usage': rows, 'billing.list_prices': PRICES });
  refreshRollups(context.store);
  return id;
}

/** A closed store of $11.00, and its backup from when it held $5.50. */
async function backedUp() {
  const context = testContext();
  bill(context, [usageRow(10)]);
  const file = await backup(context);
  bill(context, [usageRow(10)]);
  context.store.$client.close();
  return { file, folder: folderOf(context.store) };
}

function opened(folder: string) {
  const store = openStore(folder);
  onTestFinished(() => void store.$client.close());
  return store;
}

function restored(file: string) {
  const folder = join(scratchFolder(), 'new');
  expect(restoreBackup(folder, file, NOW)).toBeNull();
  return opened(folder);
}

const costOf = (store) => readCostReport(store, {}).total.cost;

test('a backup in the middle of a job holds what was committed, for its owner alone', async () => {
  const context = testContext();
  bill(context, [usageRow(10)]);
  const file = join(scratchFolder(), 'monday.db');
  await runJob('sync', context, async ({ store }) => {
    store.$client.exec('begin immediate; delete from usage; delete from cost_days');
    expect(await brickwatch(folderOf(store), ['backup', file])).toMatchObject({ status: 0, out: `${file}\n` });
    store.$client.exec('rollback');
    return '';
  });
  expect(readdirSync(dirname(file))).toEqual(['monday.db']);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(costOf(restored(file))).toBe(5.5);
});

test('a backup holds the accounts, but no sign-in link', async () => {
  const folder = scratchFolder();
  await brickwatch(folder, ['login-link', 'finops@example.com']);
  const store = opened(folder);
  const hash = store.$client.prepare('select token_hash from sign_in_links').pluck().get() as string;
  const bytes = readFileSync(await backup({ ...testContext(), store }));
  expect([bytes.includes('finops@example.com'), bytes.includes(hash)]).toEqual([true, false]);
});

test('a backup writes over nothing, and names what is in its way', async () => {
  const context = testContext();
  const folder = folderOf(context.store);
  await expect(backup(context, storeFile(folder))).rejects.toThrow('exists already');
  await expect(backup(context, folder)).rejects.toThrow('is a folder');
  await expect(backup(context, join(folder, 'no', 'file.db'))).rejects.toThrow('There is no folder');
});

test('an import can be undone in a restored store, though its rows have gaps between them', async () => {
  const context = testContext();
  const shared = usageRow(10);
  const gone = bill(context, [usageRow(1), usageRow(2)]);
  const first = bill(context, [shared, usageRow(100)]);
  bill(context, [shared]);
  removeImport(context.store, gone);
  const store = restored(await backup(context));
  removeImport(store, first);
  refreshRollups(store);
  expect(costOf(store)).toBe(5.5);
});

test('a restore keeps the store that it replaces', async () => {
  const { file, folder } = await backedUp();
  const { status, out } = await brickwatch(folder, ['restore', file]);
  expect(status).toBe(0);
  expect(costOf(opened(folder))).toBe(5.5);
  expect(costOf(restored(/kept as (.*)\.$/m.exec(out)![1]!))).toBe(11);
});

test('a restore replaces a damaged store, and its log', async () => {
  const { file, folder } = await backedUp();
  for (const suffix of ['', '-wal']) writeFileSync(storeFile(folder) + suffix, 'damaged '.repeat(1000));
  expect(readFileSync(restoreBackup(folder, file, NOW)!, 'utf8')).toMatch(/^damaged/);
  expect(costOf(opened(folder))).toBe(5.5);
});

test('a restore is refused while another process has the store open, even an idle one', async () => {
  const { file, folder } = await backedUp();
  const store = opened(folder);
  expect(await brickwatch(folder, ['restore', file])).toMatchObject({
    status: 1,
    errors: expect.stringMatching(/Stop it/),
  });
  expect(costOf(store)).toBe(11);
});

const withSql = (sql: string) => (file: string) => void new Database(file).exec(sql).close();

test.each<[string, (file: string, whole: Buffer) => void, RegExp]>([
  ['cut short', (file, whole) => writeFileSync(file, whole.subarray(0, whole.length - 4096)), /is damaged/],
  ['overwritten in part', (file, whole) => writeFileSync(file, whole.fill(7, 8192, 40_960)), /is damaged/],
  ['text', (file) => writeFileSync(file, 'day,cost\n'.repeat(100)), /is no backup/],
  ['empty', (file) => writeFileSync(file, ''), /not a Brickwatch backup/],
  ['a folder', (file) => mkdirSync(file), /not a file/],
  ['missing', () => {}, /not a file/],
  ["another program's", withSql('create table notes (text); pragma user_version = 1'), /not a Brickwatch backup/],
  [
    'newer',
    (file, whole) => (writeFileSync(file, whole), withSql('pragma user_version = 999')(file)),
    /newer Brickwatch/,
  ],
])('a file that is %s is refused, and nothing changes', async (_, write, message) => {
  const { file, folder } = await backedUp();
  const bad = join(scratchFolder(), 'bad.db');
  write(bad, readFileSync(file));
  const [names, bytes] = [readdirSync(folder, { recursive: true }), readFileSync(storeFile(folder))];
  expect(() => restoreBackup(folder, bad, NOW)).toThrow(message);
  expect(readdirSync(folder, { recursive: true })).toEqual(names);
  expect(readFileSync(storeFile(folder)).equals(bytes)).toBe(true);
});

test('a restore does not bring back a session that was signed out since', async () => {
  const context = testContext();
  const sessions = ['left', 'stayed'].map((userId) => ({ userId, endsAt: NOW + 1 }));
  const file = await backup(context);
  endSession(context.store, sessions[0], NOW);
  context.store.$client.close();
  restoreBackup(folderOf(context.store), file, NOW);
  const store = opened(folderOf(context.store));
  expect(sessions.map((session) => isSessionOpen(store, session, NOW))).toEqual([false, true]);
});

test('a restore does not bring back an address that was erased since', async () => {
  const context = testContext();
  bill(context, [usageRow(10, { custom_tags: { owner: 'leaver@example.com' } })]);
  const file = await backup(context);
  await erase(context, 'leaver@example.com');
  expect(context.notices).toEqual([expect.stringMatching(/Earlier backups still hold/)]);
  context.store.$client.close();
  const folder = folderOf(context.store);
  restoreBackup(folder, file, NOW);
  expect([file, storeFile(folder)].map((its) => readFileSync(its).includes('leaver@'))).toEqual([true, false]);
  expect(costOf(opened(folder))).toBe(5.5);
});
