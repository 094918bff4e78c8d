import assert from 'node:assert/strict';
import { join } from 'node:path';
import { readCostReport } from '@/db/cost/cost-report';
import { listFindings } from '@/db/findings/list-findings';
import { sum } from '@/lib/base/collections';
import { addDays } from '@/lib/base/time';
import { MINUTES } from './activity-rows';
import { dayRows } from './day-rows';
import { standingRows } from './estate';
import { withScratchStore, withStore, type LoadedEstate } from './loaded-estate';
import type { Peaks } from './measure';
import { syncInto, syncNextDay } from './next-day';
import { readDuring } from './readers';
import { printResults } from './report';
import { addFiles, addRows, startWarehouse, type TestWarehouse } from './warehouse';

/** As far back as a routine sync reads again. */
const OVERLAP_DAYS = 4;

/** On a copy of the imported store: a sync under readers, and then one more day. */
export function benchRoutineSyncs(imported: LoadedEstate): Promise<Peaks> {
  return withScratch(imported, 'copied', async (estate, warehouse) => {
    const recent = estate.days
      .slice(-OVERLAP_DAYS)
      .flatMap((day) => [...dayRows(estate, day)].filter(([table]) => table !== MINUTES || day === estate.lastDay));
    await addRows(warehouse, [...standingRows(estate), ...recent], join(estate.home, 'added'));
    // This one gives the store the bookmarks that make the next ones routine.
    await syncInto(estate, warehouse);
    const routine = await syncNextDay(estate, warehouse, 'import');
    await addRows(warehouse, dayRows(estate, addDays(estate.lastDay, 2)), join(estate.home, 'added'));
    const server = await readDuring(estate, () => syncInto(estate, warehouse));
    return {
      [`One more day, ${estate.name}`]: routine.peakMegabytes,
      [`Server under readers, ${estate.name}`]: server,
    };
  });
}

/** The whole estate from the warehouse into an empty store, and then one more day. */
export function benchFirstSync(imported: LoadedEstate): Promise<Peaks> {
  return withScratch(imported, 'empty', async (estate, warehouse) => {
    await addFiles(warehouse, estate.files);
    const firstLoad = await syncInto(estate, warehouse);
    assert.deepEqual(answersOf(estate), answersOf(imported), 'The synced and the imported store differ.');
    printResults(`First sync of ${estate.name}: ${firstLoad.result}`, [
      {
        Rows: sum(Object.values(estate.files.rowsByTable), Number),
        Statements: warehouse.statements.length,
        'Sync CPU s': firstLoad.load.cpuSeconds,
        'With analysis': firstLoad.cpuSeconds,
        'On the clock s': firstLoad.seconds,
      },
    ]);
    const routine = await syncNextDay({ ...estate, firstLoad }, warehouse, 'sync');
    return {
      [`First sync, ${estate.name}`]: firstLoad.peakMegabytes,
      [`The day after it, ${estate.name}`]: routine.peakMegabytes,
    };
  });
}

/** Not the number of findings: the files lack the column that shows a cluster to have no policy. */
function answersOf({ dataFolder }: LoadedEstate) {
  return withStore(dataFolder, (store) => {
    const { monthlySaving } = listFindings(store, {}, { limit: 0, offset: 0 });
    return { cost: readCostReport(store, { by: 'workload' }), monthlySaving };
  });
}

function withScratch(
  imported: LoadedEstate,
  start: 'empty' | 'copied',
  work: (estate: LoadedEstate, warehouse: TestWarehouse) => Promise<Peaks>,
): Promise<Peaks> {
  return withScratchStore(imported, start, async (estate) => {
    const warehouse = await startWarehouse();
    return work(estate, warehouse).finally(() => warehouse.stop());
  });
}
