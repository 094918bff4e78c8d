import { openStore } from '@/db/access/open-store';
import { keepHeapSmall } from '@/jobs/heap';
import type { Measured, Spent } from './measure';
import { TASKS, type Task } from './tasks';
import { kibibytes } from './watch-memory';

const [task, input = ''] = process.argv.slice(2) as [Task, string?];

function spent(): Spent {
  const { user, system } = process.cpuUsage();
  return { seconds: process.uptime(), cpuSeconds: (user + system) / 1e6 };
}

keepHeapSmall();
let load: Spent | undefined;
const store = openStore(process.env.BRICKWATCH_DATA_DIR ?? '');
const report = {
  progress: (label: string) => void (label === 'Adding up cost' && (load ??= spent())),
  notice: (text: string) => console.error(text),
};
const result = await TASKS[task]({ store, clock: Date.now, report }, input);
store.$client.close();

// Not `maxRSS`, which starts from the size of the parent.
const peakMegabytes = (kibibytes('self', 'VmHWM') * 1024) / 1e6;
const measured: Measured<unknown> = { ...spent(), peakMegabytes, load: load ?? spent(), result };
process.stdout.write(`\n${JSON.stringify(measured)}\n`, () => process.exit());
