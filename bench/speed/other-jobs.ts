import { join } from 'node:path';
import { saveSetting } from '@/db/settings';
import { addDays } from '@/lib/base/time';
import { RETENTION } from '@/lib/ingest/loads/retention';
import { withScratchStore, withStore, type LoadedEstate } from './loaded-estate';
import { runCommand } from './command';
import type { Peaks } from './measure';
import { printResults } from './report';

/** Runs the jobs besides sync and import, on a copy of the store. */
export function benchOtherJobs(imported: LoadedEstate): Promise<Peaks> {
  return withScratchStore(imported, 'copied', async ({ name, dataFolder, lastDay }) => {
    withStore(dataFolder, (store) => saveSetting(store, RETENTION, { metricDays: 60, usageDays: 365 }));
    const week = ['--from', addDays(lastDay, -6), '--to', lastDay];
    const commands = [
      ['analyze'],
      ['review', '--issue'],
      ['alerts', '--dry-run'],
      ['export', '--format', 'focus', '--out', join(dataFolder, 'focus.csv'), ...week],
      ['backup'],
      ['prune'],
      ['erase', 'owner-0@example.com'],
    ];
    const rows = [];
    for (const command of commands) {
      const { seconds, peakMegabytes } = await runCommand(command, dataFolder);
      rows.push({ Command: command[0] as string, Seconds: seconds, MB: peakMegabytes });
    }
    printResults(`Other jobs on ${name}`, rows);
    return { [`The largest other job, ${name}`]: Math.max(...rows.map((row) => row.MB)) };
  });
}
