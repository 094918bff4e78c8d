// Each task loads only its own code, as a command does.
import type { JobContext } from '@/jobs/run-job';

export const TASKS = {
  async import(context: JobContext, path: string): Promise<string> {
    const { importPaths } = await import('@/jobs/import/import-paths');
    return (await importPaths(context, [path])).summary;
  },
  async sync(context: JobContext): Promise<string> {
    return (await import('@/jobs/sync')).sync(context, { env: process.env });
  },
  async command(_: JobContext, words: string): Promise<void> {
    const { createProgram } = await import('@/jobs/cli/program');
    const line = JSON.parse(words) as string[];
    await (await createProgram(line[0])).parseAsync(line, { from: 'user' });
  },
  async serve(context: JobContext): Promise<void> {
    await (await import('@/jobs/server/serve')).serve(context, { host: '127.0.0.1', port: 0, demo: 'never' });
  },
  'bare-parser': async (_: JobContext, path: string): Promise<number> => (await import('./baselines')).parseBare(path),
  'bare-driver': async (): Promise<number> => (await import('./baselines')).fetchBare(process.env),
  'bare-inserts': async ({ store }: JobContext, source: string): Promise<number> =>
    (await import('./baselines')).insertBare(store, source),
};

export type Task = keyof typeof TASKS;
export type TaskResults = { [Name in Task]: Awaited<ReturnType<(typeof TASKS)[Name]>> };
