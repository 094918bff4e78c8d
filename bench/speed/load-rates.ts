import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { readCostReport } from '@/db/cost/cost-report';
import { storeFile } from '@/db/store-files';
import { dayRows } from './day-rows';
import { USAGE } from './usage-rows';
import type { BenchEstate, TableRow } from './estate';
import { writeCsvFiles } from './estate-files';
import { withStore } from './loaded-estate';
import { measure, type Measured } from './measure';
import { printResults, verdict } from './report';
import { addFiles, startWarehouse } from './warehouse';

const LEAST_SHARE = 0.5;
/** Enough rows to outweigh starting a process, and few enough for the test warehouse. */
const DAYS = 120;

/** By CPU time, since on the clock the test warehouse is slower than either of its readers. */
export async function benchLoadRates(estate: BenchEstate, folder: string): Promise<void> {
  const home = join(folder, 'rates');
  rmSync(home, { recursive: true, force: true });
  const storeIn = (name: string) => ({ BRICKWATCH_DATA_DIR: join(home, name) });
  const rows: TableRow[] = estate.days
    .slice(-DAYS)
    .flatMap((day) => [...dayRows(estate, day)].filter(([table]) => table === USAGE));
  const files = { folder: join(home, 'files'), rowsByTable: writeCsvFiles(join(home, 'files'), rows) };
  const file = join(home, 'files', `${USAGE}.csv`);

  const imported = await measure('import', file, storeIn('imported'));
  const parser = await measure('bare-parser', file, storeIn('unused'));
  const inserts = await measure('bare-inserts', storeFile(join(home, 'imported')), storeIn('inserted'));
  const warehouse = await startWarehouse();
  try {
    await addFiles(warehouse, files);
    const synced = await measure('sync', '', { ...warehouse.env, ...storeIn('synced') });
    const driver = await measure('bare-driver', '', { ...warehouse.env, ...storeIn('unused') });

    assert.deepEqual([parser.result, driver.result], [rows.length, rows.length]);
    const reportOf = (name: string) =>
      withStore(join(home, name), (store) => readCostReport(store, { by: 'workload' }));
    assert.deepEqual(reportOf('synced'), reportOf('imported'));

    const rowOf = (name: string, job: Measured<string>, reader: Measured<number>) => {
      const share = Math.max(reader.cpuSeconds, inserts.result) / job.load.cpuSeconds;
      return {
        Work: name,
        Rate: rows.length / job.load.cpuSeconds,
        'With analysis': rows.length / job.cpuSeconds,
        'Bare reader': rows.length / reader.cpuSeconds,
        'Bare inserts': rows.length / inserts.result,
        'Share of the slower': share,
        'Peak MB': job.peakMegabytes,
        [`At least ${LEAST_SHARE}`]: verdict(share >= LEAST_SHARE),
      };
    };
    printResults(`Usage rows for each CPU second, over ${rows.length} rows`, [
      rowOf('Import', imported, parser),
      rowOf('First sync', synced, driver),
    ]);
  } finally {
    await warehouse.stop();
  }
}
