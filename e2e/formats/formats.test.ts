import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openStore } from '@/db/access/open-store';
import { restoreBackup } from '@/db/access/restore-backup';
import { readMigrations } from '@/db/access/upgrade/migrate';
import { storeFile } from '@/db/store-files';
import { readOutline } from '@/db/workloads/read-workload';
import { analyze } from '@/jobs/analyze';
import { scratchFolder, testContext } from '../fixtures/store';
import { fixtureOf, MADE_AT, readingsOf } from './readings';

const REMEDY = 'A released migration never changes. For a new one, run "npm run db:fixture".';

const schemaOf = (store) => store.$client.prepare('select name, sql from sqlite_master order by name').all();

describe.each(readMigrations().map((_, index) => index + 1))('a store of format %i', (format) => {
  const fixture = fixtureOf(format);

  test.each(['opened', 'restored'])('is %s with all that it held', (way) => {
    expect(existsSync(fixture.store), REMEDY).toBe(true);
    const folder = scratchFolder();
    const file = way === 'opened' ? storeFile(folder) : join(scratchFolder(), 'backup.db');
    writeFileSync(file, brotliDecompressSync(readFileSync(fixture.store)));
    if (way === 'restored') restoreBackup(folder, file, 0);
    const fresh = testContext(MADE_AT);
    const context = { ...fresh, store: openStore(folder) };
    onTestFinished(() => void context.store.$client.close());
    expect(schemaOf(context.store), REMEDY).toEqual(schemaOf(fresh.store));

    const expected = JSON.parse(readFileSync(fixture.readings, 'utf8'));
    for (const rows of [expected.cost, expected.findings, ...Object.values(expected.kept)])
      expect(rows).not.toEqual([]);
    expect(readingsOf(context)).toMatchObject(expected);

    // Pages show the stored analysis until the next has run.
    const keys = context.store.$client.prepare<[], string>('select key from workload_outlines').pluck().all();
    expect(keys.length).toBeGreaterThan(0);
    for (const key of keys) expect(readOutline(context.store, key)!.charged, key).toBeGreaterThan(0);

    // Rules may learn from one release to the next. Money may not.
    context.store.$client.exec(`insert or ignore into pending_changes select 'day', day, 0 from cost_days`);
    analyze(context);
    expect(readingsOf(context).cost).toEqual(expected.cost);
    expect(
      context.store.$client.prepare(`select id from cost_groups where attributes ->> 'tags' is not null`).all(),
    ).toEqual([]);
  });
});
