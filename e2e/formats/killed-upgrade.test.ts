import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import Database from 'better-sqlite3';
import fc from 'fast-check';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { openStore } from '@/db/access/open-store';
import { readMigrations } from '@/db/access/upgrade/migrate';
import { readDirectory } from '@/db/ingest/directory';
import { removeImport } from '@/db/ingest/remove-import';
import { backupsFolder, lockStoreFile, storeFile } from '@/db/store-files';
import { readTableNames } from '@/db/table-access';
import { speltOutRows } from '../fixtures/spelt-out-rows';
import { scratchFolder } from '../fixtures/store';
import { fixtureOf } from './readings';

const BACKUP = `before-format-${readMigrations().length}.db`;
const KILLS_AMONG_WRITES = 5;
/** How tags are split depends on what one start has met. They are compared through the rows that have them. */
const SHARED_TABLES = /^(tag_sets|tag_bases|usage_contexts)$/;

let told: string[];
let onTold = (): void => {};

beforeEach(() => {
  [told, onTold] = [[], () => {}];
  vi.spyOn(console, 'error').mockImplementation((line: string) => {
    told.push(line);
    onTold();
  });
});

function released(format: number): string {
  const folder = scratchFolder();
  writeFileSync(storeFile(folder), brotliDecompressSync(readFileSync(fixtureOf(format).store)));
  // The fixtures have none.
  const job = `insert into jobs (load_id, workspace_id, job_id, change_time, tags) values (0, '7', '8', 1, '{"team":"a"}')`;
  inFile(storeFile(folder), (client) => client.exec(job));
  return folder;
}

function inFile<Result>(file: string, work: (client: Database.Database) => Result): Result {
  const client = new Database(file, { fileMustExist: true });
  try {
    return work(client);
  } finally {
    client.close();
  }
}

const digestOf = (rows: unknown[]): string =>
  createHash('sha1')
    .update(
      rows
        .map((row) => JSON.stringify(row))
        .sort()
        .join(),
    )
    .digest('hex');

function upgraded(folder: string) {
  const store = openStore(folder);
  const tables = readTableNames(store.$client).filter((table) => !SHARED_TABLES.test(table));
  const rows = Object.fromEntries(
    tables.map((table) => [table, digestOf(speltOutRows(store, `select * from ${table}`))]),
  );
  store.$client.close();
  const backup = inFile(join(backupsFolder(folder), BACKUP), (client) => ({
    format: client.pragma('user_version', { simple: true }),
    rows: readTableNames(client).map((table) => digestOf(client.prepare(`select * from ${table}`).raw().all())),
  }));
  const files = [folder, backupsFolder(folder)].flatMap((its) => readdirSync(its));
  return { rows, backup, leftOver: files.filter((name) => /partial|compacted/.test(name)) };
}

/** Upgrades, and calls back before each statement that writes. */
function upgradeWatched(folder: string, onWrite: () => void): void {
  const statements = inFile(storeFile(folder), (client) => Object.getPrototypeOf(client.prepare('select 1')));
  const { run } = statements;
  statements.run = function (this: Database.Statement, ...values: unknown[]) {
    onWrite();
    return run.apply(this, values);
  };
  try {
    openStore(folder).$client.close();
  } finally {
    statements.run = run;
  }
}

test.each([1, 2])('an upgrade from format %i ends the same wherever it is killed', (format) => {
  const undisturbed = released(format);
  let writes = 0;
  upgradeWatched(undisturbed, () => (writes += 1));
  const expected = upgraded(undisturbed);
  expect(expected).toMatchObject({ backup: { format }, leftOver: [] });
  expect(told.join('\n')).toMatch(/Backing up.*Converting tags: ([\d,]+) of \1 rows.*Compacting/s);

  // A copy of the folder is what a kill at that moment would leave.
  const [folder, killed] = [released(format), [] as string[]];
  const kill = (): void => cpSync(folder, killed[killed.push(scratchFolder()) - 1]!, { recursive: true });
  const points = fc.sample(fc.nat(writes - 1), { numRuns: KILLS_AMONG_WRITES, seed: format });
  let write = 0;
  onTold = kill;
  upgradeWatched(folder, () => points.includes(write++) && kill());
  onTold = () => {};
  expect(killed.length).toBeGreaterThan(KILLS_AMONG_WRITES);
  for (const left of killed) expect(upgraded(left)).toEqual(expected);
});

test.each([1, 2])('every context and tag of format %i is read as it was stored', (format) => {
  const folder = released(format);
  const queries = {
    'select context from usage join usage_contexts on id = context_id order by usage.rowid': 'context_id from usage',
    'select tags from clusters order by rowid': 'tag_set_id from clusters',
    'select tags from jobs order by rowid': 'tag_set_id from jobs',
  };
  const parsed = (rows: unknown[]) => rows.map((row) => JSON.parse(Object.values(row as object)[0]));
  const before = inFile(storeFile(folder), (client) =>
    Object.keys(queries).map((its) => parsed(client.prepare(its).all())),
  );
  const store = openStore(folder);
  onTestFinished(() => void store.$client.close());
  for (const rows of before) expect(rows).not.toEqual([]);
  expect(Object.values(queries).map((its) => parsed(speltOutRows(store, `select ${its} order by rowid`)))).toEqual(
    before,
  );
});

test('an undo after the upgrade brings back the version that an earlier import had', () => {
  const folder = released(2);
  const job = inFile(storeFile(folder), (client) => {
    const {
      rowid,
      load_id: _,
      ...row
    } = client.prepare<[], Record<string, string>>('select rowid, * from jobs').get()!;
    client.prepare('update jobs set load_id = 91 where rowid = ?').run(rowid);
    const earlier = JSON.stringify({ ...row, tags: '{"team":"earlier"}' });
    client.prepare(`insert into row_claims values ('jobs', ?, 90, ?)`).run(rowid, earlier);
    return row;
  });
  const store = openStore(folder);
  onTestFinished(() => void store.$client.close());
  removeImport(store, 91);
  expect(readDirectory(store).job(job.workspace_id!, job.job_id!)).toContainEqual(
    expect.objectContaining({ changeTime: job.change_time, tags: { team: 'earlier' } }),
  );
});

test('the backup of an upgrade that was taken back is kept', () => {
  const folder = released(2);
  openStore(folder).$client.close();
  const first = readFileSync(join(backupsFolder(folder), BACKUP));
  cpSync(storeFile(released(1)), storeFile(folder));
  expect(upgraded(folder).backup.format).toBe(1);
  const others = readdirSync(backupsFolder(folder)).filter((name) => name !== BACKUP);
  expect(others.map((name) => readFileSync(join(backupsFolder(folder), name)).equals(first))).toEqual([true]);
});

test('a store that an earlier release has open is not upgraded', () => {
  const folder = released(2);
  onTestFinished(lockStoreFile(folder, 'shared')!);
  expect(() => openStore(folder)).toThrow(/an earlier Brickwatch has it open/);
  expect(inFile(storeFile(folder), (client) => client.pragma('user_version', { simple: true }))).toBe(2);
  expect(existsSync(backupsFolder(folder))).toBe(false);
});

test('a second start says that it waits, and goes on when the first is killed', async () => {
  const folder = released(2);
  const hold = `const turn = new (require('better-sqlite3'))(process.argv[1]).exec('begin immediate');
    console.log('held'); setInterval(() => turn, 1000)`;
  const first = spawn(process.execPath, ['-e', hold, join(folder, 'opening.lock')]);
  onTestFinished(() => void first.kill('SIGKILL'));
  await once(first.stdout, 'data');
  onTold = () => first.kill('SIGKILL');
  openStore(folder).$client.close();
  expect(told.slice(0, 2)).toEqual([expect.stringMatching(/Waiting/), expect.stringMatching(/^Upgrading/)]);
});
