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
  'bare-parser': async (_: JobContext, path: string): Promise<number> => (await import('./baselines')).parseBare(path),
  'bare-driver': async (): Promise<number> => (await import('./baselines')).fetchBare(process.env),
};

export type Task = keyof typeof TASKS;
export type TaskResults = { [Name in Task]: Awaited<ReturnType<(typeof TASKS)[Name]>> };
