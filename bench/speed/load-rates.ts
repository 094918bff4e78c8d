import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { readCostReport } from '@/db/cost/cost-report';
import { startCommand } from './command';
import { dayRows } from './day-rows';
import type { BenchEstate, TableRow } from './estate';
import { writeCsvFiles } from './estate-files';
import { withStore } from './loaded-estate';
import { measure, type Settings } from './measure';
import { printResults } from './report';
import { USAGE } from './usage-rows';
import { addFiles, startWarehouse } from './warehouse';

/** Enough rows to outweigh starting a process, and few enough for the test warehouse. */
const DAYS = 60;

/** By CPU time, since on the clock the test warehouse is slower than either of its readers. */
export async function benchLoadRates(estate: BenchEstate, folder: string, released?: string): Promise<void> {
  const home = join(folder, 'rates');
  rmSync(home, { recursive: true, force: true });
  const storeIn = (name: string) => ({ BRICKWATCH_DATA_DIR: join(home, name) });
  const rows: TableRow[] = estate.days
    .slice(-DAYS)
    .flatMap((day) => [...dayRows(estate, day)].filter(([table]) => table === USAGE));
  const files = { folder: join(home, 'files'), rowsByTable: writeCsvFiles(join(home, 'files'), rows) };
  const file = join(home, 'files', `${USAGE}.csv`);
  const warehouse = await startWarehouse();

  async function ratesOf(task: 'import' | 'sync', bare: 'bare-parser' | 'bare-driver', settings: Settings) {
    const job = await measure(task, file, { ...settings, ...storeIn(task) });
    const reader = await measure(bare, file, { ...settings, ...storeIn('unused') });
    assert.equal(reader.result, rows.length);
    const words = task === 'import' ? [task, file] : [task];
    const earlier =
      released && (await startCommand(words, { ...settings, ...storeIn(`released-${task}`) }, released).finished);
    return {
      Work: task,
      'Load alone': rows.length / job.load.cpuSeconds,
      'Bare reader': rows.length / reader.cpuSeconds,
      Share: reader.cpuSeconds / job.load.cpuSeconds,
      'With analysis': rows.length / job.cpuSeconds,
      ...(earlier && { 'The release, with analysis': rows.length / earlier.cpuSeconds }),
    };
  }

  try {
    await addFiles(warehouse, files);
    const rates = [await ratesOf('import', 'bare-parser', {}), await ratesOf('sync', 'bare-driver', warehouse.env)];
    const reportOf = (name: string) =>
      withStore(join(home, name), (store) => readCostReport(store, { by: 'workload' }));
    assert.deepEqual(reportOf('sync'), reportOf('import'));
    printResults(`Usage rows for each CPU second, over ${rows.length} rows`, rates);
  } finally {
    await warehouse.stop();
    rmSync(home, { recursive: true });
  }
}
