// Commands run as a user runs them, so that their start-up counts.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { installFolder } from '@/lib/base/settings/paths';
import { environmentWith, type Settings, type Spent } from './measure';
import { watchMemory } from './watch-memory';

export interface CommandRun extends Spent {
  peakMegabytes: number;
  printed: string;
  /** What it wrote to standard error. */
  said: string;
}

const REPORT_CPU = `data:text/javascript,import { writeSync } from 'node:fs'; import { isMainThread } from 'node:worker_threads';
  if (isMainThread && !process.send) process.on('exit', () => writeSync(3, JSON.stringify(process.cpuUsage())))`;

/** `install` is a built copy of Brickwatch, by default this one. */
export function startCommand(
  words: string[],
  settings: Settings,
  install = installFolder(),
): { child: ChildProcess; finished: Promise<CommandRun> } {
  const started = performance.now();
  const child = spawn(process.execPath, ['--import', REPORT_CPU, join(install, 'bin', 'brickwatch.js'), ...words], {
    env: environmentWith(settings),
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const peakOf = watchMemory(child);
  let printed = '';
  child.stdout?.setEncoding('utf8').on('data', (part: string) => (printed += part));
  const finished = Promise.all([
    text(child.stderr as Readable),
    text(child.stdio[3] as Readable),
    once(child, 'close'),
  ]).then(([said, cpu, [status]]) => {
    const [seconds, peakMegabytes] = [(performance.now() - started) / 1000, peakOf()];
    if (status !== 0 && !child.killed) throw new Error(`"${words.join(' ')}" exited with ${status}: ${said}`);
    const { user = NaN, system = NaN } = JSON.parse(cpu || '{}') as Partial<NodeJS.CpuUsage>;
    return { seconds, cpuSeconds: (user + system) / 1e6, peakMegabytes, printed, said };
  });
  return { child, finished };
}

export function runCommand(words: string[], dataFolder: string, install?: string): Promise<CommandRun> {
  return startCommand(words, { BRICKWATCH_DATA_DIR: dataFolder }, install).finished;
}
