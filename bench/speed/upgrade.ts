import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { storeFile } from '@/db/store-files';
import { sum } from '@/lib/base/collections';
import { CLOUD_BILL } from './bill-rows';
import { runCommand, startCommand } from './command';
import { benchEstate } from './estate';
import { estateFiles } from './estate-files';
import { homeOf } from './loaded-estate';
import type { Peaks } from './measure';
import { printResults } from './report';

/** With few tags, these make 11 million rows that the released version can hold. */
const WORKLOADS = 2000;
const KILLED_AFTER_SECONDS = [2, 20, 40];

/** Opens a store that the released version wrote, killing the upgrade a few times on its way. */
export async function benchUpgrade(released: string, scale: number, folder: string): Promise<Peaks> {
  const estate = benchEstate('Released', Math.ceil(WORKLOADS * scale), { tagCount: 4 });
  const home = homeOf(estate, folder);
  const [written, upgraded] = [join(home, 'written'), join(home, 'upgraded')];
  mkdirSync(home, { recursive: true });
  const { folder: files, rowsByTable } = estateFiles(estate, home);
  const tables = Object.keys(rowsByTable).filter((table) => table !== CLOUD_BILL);
  rmSync(upgraded, { recursive: true, force: true });
  if (!existsSync(written)) {
    await runCommand(['import', ...tables.map((table) => join(files, `${table}.csv`))], upgraded, released);
    renameSync(upgraded, written);
  }
  cpSync(written, upgraded, { recursive: true });
  const report = ['cost', '--by', 'sku', '--from', estate.days[0] as string, '--json'];
  const before = await runCommand(report, upgraded, released);

  const runs = [];
  for (const seconds of KILLED_AFTER_SECONDS) {
    const { child, finished } = startCommand(report, { BRICKWATCH_DATA_DIR: upgraded });
    await Promise.race([finished, sleep(1000 * seconds * scale).then(() => child.kill('SIGKILL'))]);
    runs.push(await finished);
  }
  const after = await runCommand(report, upgraded);
  runs.push(after);
  const [found, expected] = [after, before].map(({ printed }) => JSON.parse(printed) as { rows: object[] });
  assert.deepEqual(found?.rows, expected?.rows, 'The upgraded store has other costs.');
  const peak = Math.max(...runs.map(({ peakMegabytes }) => peakMegabytes || 0));
  printResults('An upgrade with its backup and new rollups, with costs equal to those before', [
    {
      Rows: sum(tables, (table) => rowsByTable[table] ?? 0),
      Kills: runs.filter(({ printed }) => printed === '').length,
      Seconds: sum(runs, ({ seconds }) => seconds),
      'Lines of progress': sum(runs, ({ said }) => said.split('\n').length - 1),
      'Store before, MB': statSync(storeFile(written)).size / 1e6,
      'After, MB': statSync(storeFile(upgraded)).size / 1e6,
    },
  ]);
  rmSync(upgraded, { recursive: true });
  return { 'An upgrade': peak };
}
