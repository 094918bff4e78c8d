import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openStore } from '@/db/access/open-store';
import { listImports } from '@/db/ingest/imports';
import { readSetting } from '@/db/settings';
import { testContext } from '@/e2e/fixtures/store';
import { IS_DEMO } from '@/lib/demo/settings';
import { ensureDemoStore } from './demo-store';

const SMALL = { days: 2, scenarios: ['genie'] };
const MORNING = Date.parse('2026-03-18T08:00:00Z');
const EVENING = Date.parse('2026-03-18T20:00:00Z');
const NEXT_DAY = Date.parse('2026-03-19T08:00:00Z');

function inspect(folder) {
  const store = openStore(folder);
  const state = { demo: readSetting(store, IS_DEMO), builtAt: listImports(store).map(({ importedAt }) => importedAt) };
  store.$client.close();
  return state;
}

function ensureAt(context, time, options = SMALL) {
  return ensureDemoStore({ ...context, clock: () => time }, options);
}

describe('ensureDemoStore', () => {
  it('builds a labelled store, and leaves the real one empty', async () => {
    const context = testContext();
    expect(inspect(await ensureAt(context, MORNING))).toEqual({ demo: true, builtAt: [MORNING] });
    expect(readSetting(context.store, IS_DEMO)).toBe(false);
    expect(listImports(context.store)).toEqual([]);
  });

  it('keeps it for the day, and builds anew on the next', async () => {
    const context = testContext();
    await ensureAt(context, MORNING);
    expect(inspect(await ensureAt(context, EVENING)).builtAt).toEqual([MORNING]);
    expect(inspect(await ensureAt(context, NEXT_DAY)).builtAt).toEqual([NEXT_DAY]);
  });

  it.each([
    ['is of another format', (folder) => writeFileSync(join(folder, 'built.txt'), '2026-03-18 another\n')],
    ['has lost its file', (folder) => rmSync(join(folder, 'brickwatch.db'))],
  ])('builds anew when it %s', async (_, damage) => {
    const context = testContext();
    damage(await ensureAt(context, MORNING));
    expect(inspect(await ensureAt(context, EVENING))).toEqual({ demo: true, builtAt: [EVENING] });
  });

  it('builds anew after a build that was cut short', async () => {
    const context = testContext();
    const cutShort = () => {
      throw new Error('cut short');
    };
    const failing = { name: 'failing', expectations: [], simulate: () => ({ 'compute.clusters': cutShort }) };
    await expect(ensureAt(context, MORNING, { ...SMALL, scenarios: ['genie', failing] })).rejects.toThrow('cut short');
    expect(inspect(await ensureAt(context, EVENING)).builtAt).toEqual([EVENING]);
  });

  it('builds once when two start together', async () => {
    const context = testContext();
    const folders = await Promise.all([ensureAt(context, MORNING), ensureAt(context, EVENING)]);
    expect(folders.map((folder) => inspect(folder).builtAt)).toEqual([[MORNING], [MORNING]]);
  });
});
