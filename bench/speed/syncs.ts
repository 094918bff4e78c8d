import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { readCostReport } from '@/db/cost/cost-report';
import { listFindings } from '@/db/findings/list-findings';
import { storeFile } from '@/db/store-files';
import { sum } from '@/lib/base/collections';
import { addDays, type Day } from '@/lib/base/time';
import type { Dimension } from '@/lib/cost/dimensions';
import { dayRows } from './day-rows';
import { standingRows, type TableRow } from './estate';
import { withScratchStore, withStore, type LoadedEstate } from './loaded-estate';
import { measure, type Measured, type Peaks, type Settings } from './measure';
import { printResults } from './report';
import { USAGE } from './usage-rows';
import { addFiles, addRows, startWarehouse, type TestWarehouse } from './warehouse';

/** As far back as a routine sync looks again. */
const OVERLAP_DAYS = 4;
const COMPARED: Dimension[] = ['day', 'sku', 'team', 'workload'];

/** One more day, on a copy of the imported store. */
export function benchRoutineSync(imported: LoadedEstate): Promise<Peaks> {
  return withWarehouse((warehouse) =>
    withScratchStore(imported, 'copied', async (estate) => {
      function* recentRows(): Generator<TableRow> {
        yield* standingRows(estate);
        for (const day of estate.days.slice(-OVERLAP_DAYS)) yield* dayRows(estate, day);
      }
      await addRows(warehouse, recentRows(), join(estate.home, 'added'));
      // This one gives the store the bookmarks that make the next one routine.
      await syncInto(estate, warehouse);
      return syncNextDay(estate, warehouse, 'import');
    }),
  );
}

/** The whole estate from the warehouse into an empty store, summed and in detail, and then one more day. */
export function benchFirstSyncs(imported: LoadedEstate): Promise<Peaks> {
  return withWarehouse(async (warehouse) => {
    await addFiles(warehouse, imported.files);
    const [rows, peaks]: [Record<string, string | number>[], Peaks] = [[], {}];
    const savings = new Set<number>();
    for (const history of ['summed', 'detailed']) {
      await withScratchStore(imported, 'empty', async (estate) => {
        const before = warehouse.sent();
        const firstLoad = await syncInto(estate, warehouse, { BRICKWATCH_HISTORY: history });
        const after = warehouse.sent();
        assert.deepEqual(costsOf(estate), costsOf(imported), 'The synced and the imported store differ.');
        savings.add(
          withStore(estate.dataFolder, (store) => listFindings(store, {}, { limit: 0, offset: 0 })).monthlySaving,
        );
        peaks[`First sync of ${estate.name}, ${history}`] = firstLoad.peakMegabytes;
        rows.push({
          History: history,
          Statements: after.statements - before.statements,
          'Rows sent': after.rows - before.rows,
          'MB sent': (after.bytes - before.bytes) / 1e6,
          'CPU s': firstLoad.cpuSeconds,
          'On the clock s': firstLoad.seconds,
          'Store MB': statSync(storeFile(estate.dataFolder)).size / 1e6,
        });
        if (history === 'detailed')
          Object.assign(peaks, await syncNextDay({ ...estate, firstLoad }, warehouse, 'sync'));
      });
    }
    assert.equal(savings.size, 1, 'The two syncs found other savings.');
    printResults(`First sync of ${imported.name}, with costs equal to the import's`, rows);
    return peaks;
  });
}

function syncInto(
  { dataFolder }: LoadedEstate,
  warehouse: TestWarehouse,
  settings?: Settings,
): Promise<Measured<string>> {
  return measure('sync', '', { ...warehouse.env, BRICKWATCH_DATA_DIR: dataFolder, ...settings });
}

/** A routine sync with its analysis. Its CPU time leaves out the warehouse's. */
async function syncNextDay(estate: LoadedEstate, warehouse: TestWarehouse, firstLoadName: string): Promise<Peaks> {
  const day = addDays(estate.lastDay, 1);
  await addRows(warehouse, dayRows(estate, day), join(estate.home, 'added'));
  const before = warehouse.sent();
  const routine = await syncInto(estate, warehouse);
  const { dbus } = withStore(estate.dataFolder, (store) => readCostReport(store, { from: day, to: day }).total);
  assert.equal(Math.round(dbus * 1e6), millionthsBilled(estate, day), 'The new day has other DBUs than the warehouse.');
  printResults(`One more day on ${estate.name}, against its first ${firstLoadName}: ${routine.result}`, [
    {
      Statements: warehouse.sent().statements - before.statements,
      'Rows sent': warehouse.sent().rows - before.rows,
      'Sync CPU s': routine.load.cpuSeconds,
      'With analysis': routine.cpuSeconds,
      'On the clock s': routine.seconds,
      '% of first CPU': (100 * routine.cpuSeconds) / estate.firstLoad.cpuSeconds,
      '% on the clock': (100 * routine.seconds) / estate.firstLoad.seconds,
    },
  ]);
  return { [`One more day on ${estate.name}, after its ${firstLoadName}`]: routine.peakMegabytes };
}

function millionthsBilled(estate: LoadedEstate, day: Day): number {
  return sum(dayRows(estate, day), ([table, cells]) =>
    table === USAGE ? Math.round(Number(cells.usage_quantity) * 1e6) : 0,
  );
}

function costsOf({ dataFolder }: LoadedEstate): object[] {
  return withStore(dataFolder, (store) => COMPARED.map((by) => readCostReport(store, { by }).rows));
}

async function withWarehouse(work: (warehouse: TestWarehouse) => Promise<Peaks>): Promise<Peaks> {
  const warehouse = await startWarehouse();
  return work(warehouse).finally(() => warehouse.stop());
}
