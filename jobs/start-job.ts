import { spawn, type ChildProcess } from 'node:child_process';
import { constants, getPriority, setPriority } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { folderOf, type Store } from '@/db/store';
import { installFolder } from '@/lib/base/settings/paths';

export { closeAbandonedRuns } from './run-job';

const KEPT_OUTPUT_CHARACTERS = 256_000;

export interface JobExit {
  ok: boolean;
  /** The ends of what it wrote to standard output and to standard error. */
  output: string;
  errors: string;
}

/**
 * Runs a command of the command line on this store, in a process of its own, so that pages answer meanwhile.
 * The job records its own run. The promise never rejects, and need not be awaited.
 */
export function startJob(store: Store, command: string[]): Promise<JobExit> & { pid?: number } {
  const child = spawn(process.execPath, [join(installFolder(), 'bin', 'brickwatch.js'), ...command], {
    env: { ...process.env, BRICKWATCH_DATA_DIR: folderOf(store) },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  yieldToPages(child);
  const [output, errors] = [tailOf(child.stdout), tailOf(child.stderr)];
  const stop = (): void => void child.kill();
  process.once('exit', stop);
  const exit = new Promise<JobExit>((resolve) => {
    child.once('error', (error) => resolve({ ok: false, output: '', errors: error.message }));
    child.once('close', (status) => {
      process.off('exit', stop);
      if (status !== 0) console.error(`The job "${command[0]}" failed.\n${errors()}`);
      resolve({ ok: status === 0, output: output(), errors: errors() });
    });
  });
  return Object.assign(exit, { pid: child.pid });
}

/** Lowers a job's priority, so that the server gets the processor first. */
export function yieldToPages({ pid }: ChildProcess): void {
  try {
    if (pid) setPriority(pid, Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  } catch {
    // It has ended already, or the system forbids this. The job runs all the same.
  }
}

function tailOf(stream: Readable): () => string {
  let tail = '';
  stream.setEncoding('utf8').on('data', (text: string) => (tail = (tail + text).slice(-KEPT_OUTPUT_CHARACTERS)));
  return () => tail.trim();
}
