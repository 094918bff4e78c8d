import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readCostReport } from '@/db/cost/cost-report';
import { readDeliveriesInForce } from '@/db/ingest/cloud-bills';
import { listImports } from '@/db/ingest/imports';
import { countedAs } from '@/db/scope';
import { scratchFolder, testContext } from '@/e2e/fixtures/store';
import { sum } from '@/lib/base/collections';
import { CLOUD_APART } from '@/lib/cost/counting';
import { demoEstate } from '@/lib/demo/estate';
import { importPaths } from '../import/import-paths';
import { loadRows } from '../import/load-rows';
import { writeDemoFiles } from './demo-files';

const NOW = '2026-03-18T14:30:00Z';
const SMALL = {
  now: Date.parse(NOW),
  days: 1,
  scenarios: ['campaign-analysis', 'orders-nightly', 'web-events-ingest'],
};

describe('writeDemoFiles', () => {
  it('writes files that import as the very rows of the estate', async () => {
    const context = testContext(NOW);
    const folder = join(scratchFolder(), 'new');
    await writeDemoFiles(folder, SMALL);
    await importPaths(context, [folder]);
    const { tables } = demoEstate(SMALL);
    const added = () =>
      sum(
        listImports(context.store).flatMap((load) => load.tables),
        (table) => table.added,
      );
    const rowCount = sum(Object.values(tables), (rows) => [...rows].length);
    expect(added()).toBe(rowCount);

    await loadRows(context, 'rows', tables);
    expect(added()).toBe(rowCount);
    expect(context.notices.filter((notice) => notice.includes('of the repeats'))).toEqual([]);
  });

  it('writes a cloud bill that has every VM of the usage, but for the last two days', async () => {
    const context = testContext(NOW);
    const folder = join(scratchFolder(), 'new');
    await writeDemoFiles(folder, { ...SMALL, days: 5 });
    await importPaths(context, [folder]);
    expect(readDeliveriesInForce(context.store)).toMatchObject([{ lastDay: '2026-03-15', missingTags: [] }]);
    const { rows } = readCostReport(countedAs(context.store, CLOUD_APART), { by: 'day' });
    const sources = rows.map(({ cloudBilled, cloudEstimated }) => [cloudBilled > 0, cloudEstimated > 0]);
    expect(sources).toEqual([...Array(3).fill([true, false]), ...Array(3).fill([false, true])]);
  });

  it('leaves a folder that holds files as it is', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'billing.usage.csv'), 'real');
    await expect(writeDemoFiles(folder, SMALL)).rejects.toThrow('is not empty');
    expect(readdirSync(folder)).toEqual(['billing.usage.csv']);
    expect(readFileSync(join(folder, 'billing.usage.csv'), 'utf8')).toBe('real');
  });

  it('says so when the folder cannot be made', async () => {
    const file = join(scratchFolder(), 'file');
    writeFileSync(file, '');
    await expect(writeDemoFiles(file, SMALL)).rejects.toThrow(`Cannot write to ${file}`);
  });
});
