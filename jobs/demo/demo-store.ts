import { createHash } from 'node:crypto';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readMigrationFiles } from 'drizzle-orm/migrator';
import { openStore } from '@/db/access/open-store';
import { saveSetting } from '@/db/settings';
import { folderOf } from '@/db/store';
import { installFolder } from '@/lib/base/settings/paths';
import { addDays, dayOf } from '@/lib/base/time';
import { BUDGETS } from '@/lib/cost/budgets/budget';
import { COMMITMENTS } from '@/lib/cost/commitments/commitment';
import { demoEstate, type EstateOptions } from '@/lib/demo/estate';
import { DEMO_BUDGETS, demoCommitments, IS_DEMO } from '@/lib/demo/settings';
import type { SimulatedFile } from '@/lib/demo/simulation/scenario';
import { loadRows } from '../import/load-rows';
import { loadSources, sourceAt } from '../import/load-sources';
import { waitForLock, type JobContext } from '../run-job';
import { writeFiles } from './demo-files';

/** Written last, so a build that was cut short has none. */
const STAMP_FILE = 'built.txt';
const STORE_FILES = ['brickwatch.db', 'brickwatch.db-wal', 'brickwatch.db-shm'];
/** Before the estate's one fix, so that the demo has a saving to prove. */
const FIRST_ANALYSED_DAYS_AGO = 23;

type Options = Omit<EstateOptions, 'now'>;

/**
 * Returns the folder of the demo's store, which lies beside the context's own store and leaves that untouched.
 * It is built anew unless a whole one of today and of this format is there.
 */
export async function ensureDemoStore(context: JobContext, options: Options = {}): Promise<string> {
  const folder = join(folderOf(context.store), 'demo-store');
  const stampFile = join(folder, STAMP_FILE);
  const stamp = `${dayOf(context.clock())} ${storeFormat()}\n`;
  // Two servers may start together on one data folder.
  const release = await waitForLock('demo', context);
  try {
    const whole = existsSync(stampFile) && existsSync(join(folder, 'brickwatch.db'));
    if (whole && readFileSync(stampFile, 'utf8') === stamp) return folder;
    for (const file of [STAMP_FILE, ...STORE_FILES]) rmSync(join(folder, file), { force: true });
    await build(folder, context, options);
    writeFileSync(stampFile, stamp);
    return folder;
  } finally {
    release();
  }
}

async function build(folder: string, context: JobContext, options: Options): Promise<void> {
  context.report.progress('Simulating the demo estate');
  const store = openStore(folder);
  try {
    saveSetting(store, IS_DEMO, true);
    saveSetting(store, BUDGETS, DEMO_BUDGETS);
    const now = context.clock();
    saveSetting(store, COMMITMENTS, demoCommitments(dayOf(now)));
    const { tables, eventLogs, cloudBills } = demoEstate({ ...options, now });
    const earlier = addDays(dayOf(now), -FIRST_ANALYSED_DAYS_AGO);
    await loadBills({ ...context, store }, cloudBills());
    await loadRows({ ...context, store }, 'Demo estate', tables, earlier, eventLogs());
  } finally {
    store.$client.close();
  }
}

/** As real exports, through the same import. The analysis comes with the usage. */
async function loadBills(job: JobContext, files: SimulatedFile[]): Promise<void> {
  if (files.length === 0) return;
  const folder = join(folderOf(job.store), 'cloud-bills');
  try {
    writeFiles(folder, files);
    const [refusal] = (await loadSources(job, [await sourceAt(folder)])).refusals.values();
    if (refusal) throw refusal;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function storeFormat(): string {
  const migrations = readMigrationFiles({ migrationsFolder: join(installFolder(), 'db', 'migrations') });
  return createHash('sha256')
    .update(migrations.map(({ hash }) => hash).join())
    .digest('hex');
}
