import assert from 'node:assert/strict';
import { join } from 'node:path';
import { readCostReport } from '@/db/cost/cost-report';
import { yieldToPages } from '@/jobs/start-job';
import { sum } from '@/lib/base/collections';
import { addDays } from '@/lib/base/time';
import { dayRows } from './day-rows';
import { USAGE } from './usage-rows';
import { withStore, type LoadedEstate } from './loaded-estate';
import { start, type Measured } from './measure';
import { printResults, verdict } from './report';
import { addRows, type TestWarehouse } from './warehouse';

const MOST_PERCENT_OF_FIRST_LOAD = 5;

/** At the priority that the server gives it. */
export function syncInto({ dataFolder }: LoadedEstate, warehouse: TestWarehouse): Promise<Measured<string>> {
  const { child, measured } = start('sync', '', { ...warehouse.env, BRICKWATCH_DATA_DIR: dataFolder });
  yieldToPages(child);
  return measured;
}

/** A routine sync with its analysis, for a store that has synced before. By CPU time, which leaves out the warehouse's. */
export async function syncNextDay(
  estate: LoadedEstate,
  warehouse: TestWarehouse,
  firstLoadName: string,
): Promise<Measured<string>> {
  const day = addDays(estate.lastDay, 1);
  const rows = [...dayRows(estate, day)];
  await addRows(warehouse, rows, join(estate.home, 'added'));
  const statementsBefore = warehouse.statements.length;
  const routine = await syncInto(estate, warehouse);

  const { dbus } = withStore(estate.dataFolder, (store) => readCostReport(store, { from: day, to: day }).total);
  const billed = sum(rows, ([table, cells]) => (table === USAGE ? Math.round(Number(cells.usage_quantity) * 1e6) : 0));
  assert.equal(Math.round(dbus * 1e6), billed, 'The new day has other DBUs than the warehouse.');
  const percent = (100 * routine.cpuSeconds) / estate.firstLoad.cpuSeconds;
  printResults(`One more day on ${estate.name}, against its first ${firstLoadName}: ${routine.result}`, [
    {
      Statements: warehouse.statements.length - statementsBefore,
      'Sync CPU s': routine.load.cpuSeconds,
      'With analysis': routine.cpuSeconds,
      'On the clock s': routine.seconds,
      '% of first CPU': percent,
      '% on the clock': (100 * routine.seconds) / estate.firstLoad.seconds,
      [`Under ${MOST_PERCENT_OF_FIRST_LOAD}%`]: verdict(percent < MOST_PERCENT_OF_FIRST_LOAD),
    },
  ]);
  return routine;
}
