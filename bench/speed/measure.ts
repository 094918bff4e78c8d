// Measured work runs in a process of its own, from a bundle, so that its time and memory are its alone.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { build } from 'esbuild';
import { installFolder } from '@/lib/base/settings/paths';
import { quantile } from '@/lib/base/statistics';
import type { Task, TaskResults } from './tasks';

export interface Spent {
  seconds: number;
  cpuSeconds: number;
}

export interface Measured<Result> extends Spent {
  peakMegabytes: number;
  /** The time until a job started on its rollups. */
  load: Spent;
  result: Result;
}

/** Peak memory in megabytes, by the name of the work. */
export type Peaks = Record<string, number>;

export type Settings = Record<string, string>;

const BUNDLE = join(installFolder(), 'node_modules', '.cache', `bench-${process.pid}`);
const OUR_SETTINGS = /^(BRICKWATCH_|DATABRICKS_|NEXTAUTH_|SMTP_URL$|PORT$|NODE_EXTRA_CA_CERTS$)/;

/** Returns the folder to remove afterwards. */
export async function bundleTasks(): Promise<string> {
  await build({
    entryPoints: [join(installFolder(), 'bench', 'speed', 'run-task.ts')],
    outdir: BUNDLE,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    splitting: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
  });
  return BUNDLE;
}

/** The developer's own connection and mail settings are left out. */
export function environmentWith(settings: Settings): NodeJS.ProcessEnv {
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OUR_SETTINGS.test(name)));
  return { ...inherited, NODE_ENV: 'production', ...settings };
}

export async function measure<Name extends Task>(
  task: Name,
  input: string,
  settings: Settings,
): Promise<Measured<TaskResults[Name]>> {
  const env = environmentWith({ BRICKWATCH_INSTALL_DIR: installFolder(), ...settings });
  const child = spawn(process.execPath, [join(BUNDLE, 'run-task.mjs'), task, input], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [output, [status]] = await Promise.all([text(child.stdout), once(child, 'close')]);
  if (status !== 0) throw new Error(`The task "${task}" exited with ${status}.`);
  return JSON.parse(output.slice(output.trimEnd().lastIndexOf('\n'))) as Measured<TaskResults[Name]>;
}

export function median(values: number[]): number {
  return quantile(values, 0.5) ?? NaN;
}

export async function millisecondsOf(work: () => unknown): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}
