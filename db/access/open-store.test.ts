import { appendFileSync, cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, onTestFinished, test, vi } from 'vitest';
import { billedStore, usageRow } from '@/e2e/fixtures/bill';
import { scratchFolder } from '@/e2e/fixtures/store';
import { UserError } from '@/lib/base/errors';
import { readCostReport } from '../cost/cost-report';
import { folderOf } from '../store';
import { storeFile } from '../store-files';
import { openStore } from './open-store';
import { readMigrations } from './upgrade/migrate';

const FORMAT = readMigrations().length;

function closedStore(): string {
  const store = billedStore([usageRow(10)]);
  store.$client.close();
  return folderOf(store);
}

function inFile(file: string, work: (client: Database.Database) => unknown) {
  const client = new Database(file);
  try {
    return work(client);
  } finally {
    client.close();
  }
}

function bytesIn(folder: string) {
  const names = readdirSync(folder).filter((name) => /\.db(-wal)?$/.test(name));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name)).toString('base64')]));
}

/** Makes this release one that has a further migration. */
function upgradeWith(sql: string): void {
  const migrations = join(scratchFolder(), 'db', 'migrations');
  cpSync('db/migrations', migrations, { recursive: true });
  const journal = JSON.parse(readFileSync(join(migrations, 'meta/_journal.json'), 'utf8'));
  journal.entries.push({ ...journal.entries[0], idx: FORMAT, tag: 'next' });
  writeFileSync(join(migrations, 'meta/_journal.json'), JSON.stringify(journal));
  appendFileSync(join(migrations, 'next.sql'), sql);
  vi.stubEnv('BRICKWATCH_INSTALL_DIR', join(migrations, '../..'));
  onTestFinished(() => void vi.unstubAllEnvs());
}

test('a new store is for its owner alone, and needs no backup', () => {
  const folder = closedStore();
  expect(statSync(storeFile(folder)).mode & 0o777).toBe(0o600);
  expect(existsSync(join(folder, 'backups'))).toBe(false);
});

test('a backup in the old format is taken before a migration', () => {
  const folder = closedStore();
  upgradeWith('alter table usage add column note text');
  const store = openStore(folder);
  expect(store.$client.prepare('select note from usage').all()).toEqual([{ note: null }]);
  expect(readCostReport(store, {}).total.cost).toBe(5.5);
  store.$client.close();
  inFile(join(folder, 'backups', `before-format-${FORMAT + 1}.db`), (backup) => {
    expect(backup.pragma('user_version', { simple: true })).toBe(FORMAT);
    expect(backup.prepare('select * from usage').all()).toEqual([expect.not.objectContaining({ note: null })]);
  });
});

test.each([
  ['fails half-way', 'delete from usage;\n--> statement-breakpoint\nselect * from nowhere', false],
  ['can have no backup', 'delete from usage', true],
])('a migration that %s changes nothing', (_, sql, blocked) => {
  const folder = closedStore();
  if (blocked) writeFileSync(join(folder, 'backups'), '');
  upgradeWith(sql);
  expect(() => openStore(folder)).toThrow(blocked ? UserError : /nowhere/);
  inFile(storeFile(folder), (client) => {
    expect(client.pragma('user_version', { simple: true })).toBe(FORMAT);
    expect(client.prepare('select count(*) from usage').pluck().get()).toBe(1);
  });
});

test.each(['WAL', 'DELETE'])('a store from a newer release, in %s mode, is refused with no byte changed', (mode) => {
  const folder = closedStore();
  inFile(storeFile(folder), (client) =>
    client.exec(`pragma journal_mode = ${mode}; pragma user_version = ${FORMAT + 1}`),
  );
  const before = bytesIn(folder);
  expect(() => openStore(folder)).toThrow(/newer Brickwatch/);
  expect(bytesIn(folder)).toEqual(before);
});

test('so is one whose newer release was killed with the migration still in its log', () => {
  const [live, folder] = [closedStore(), scratchFolder()];
  inFile(storeFile(live), (client) => {
    client.pragma(`user_version = ${FORMAT + 1}`);
    cpSync(live, folder, { recursive: true });
  });
  const before = bytesIn(folder);
  expect(Object.keys(before)).toContain('brickwatch.db-wal');
  expect(() => openStore(folder)).toThrow(/newer Brickwatch/);
  expect(bytesIn(folder)).toEqual(before);
});

test.each<[string, (file: string) => unknown, RegExp]>([
  ['text', (file) => writeFileSync(file, 'Not a database. '.repeat(100)), /is damaged.*brickwatch restore/],
  [
    'half a store',
    (file) => writeFileSync(file, readFileSync(storeFile(closedStore())).subarray(0, 20_000)),
    /is damaged/,
  ],
  [
    "another program's database",
    (file) => inFile(file, (client) => client.exec('create table notes (text)')),
    /another program/,
  ],
])('%s in the place of the store is named plainly and left alone', (_, write, message) => {
  const folder = scratchFolder();
  write(storeFile(folder));
  const before = bytesIn(folder);
  expect(() => openStore(folder)).toThrow(message);
  expect(bytesIn(folder)).toEqual(before);
});
