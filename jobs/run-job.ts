import { setTimeout as sleep } from 'node:timers/promises';
import { removeUnfinishedImports } from '@/db/ingest/remove-import';
import { closeDeadRuns, startRun, tryLock, updateRun } from '@/db/runs';
import { folderOf, type Store } from '@/db/store';
import { wholeStore } from '@/db/scope';
import { explainStoreFailure } from '@/db/store-failure';
import { messageOf, UserError } from '@/lib/base/errors';
import { MINUTE, type Clock } from '@/lib/base/time';

/** Jobs that change source rows or derive from them share a lock, so that no analysis sees half a load. */
const LOCK_OF_JOB = {
  sync: 'data',
  import: 'data',
  undo: 'data',
  analyze: 'data',
  review: 'data',
  alerts: 'alerts',
  prune: 'data',
  erase: 'data',
} as const;

const LONGEST_WAIT = 60 * MINUTE;
const POLL_MS = 250;
const PROGRESS_SAVED_EVERY_MS = 1000;

type JobName = keyof typeof LOCK_OF_JOB;

export interface Reporter {
  progress(label: string, done?: number, total?: number): void;
  /** Something that the user should know, but that does not stop the job. */
  notice(text: string): void;
}

export interface JobContext {
  store: Store;
  clock: Clock;
  report: Reporter;
}

/** Runs work under its job's lock, waiting its turn, and records the run. The work returns a one-line summary. */
export async function runJob(
  job: JobName,
  context: JobContext,
  work: (context: JobContext) => string | Promise<string>,
): Promise<string> {
  const { store, clock } = context;
  const lock = LOCK_OF_JOB[job];
  const release = await waitForLock(lock, context);
  try {
    closeDeadRuns(store, jobsUnder(lock));
    const id = startRun(store, job, clock());
    const notices: string[] = [];
    try {
      if (lock === 'data') removeUnfinishedImports(store);
      const message = await work({ ...context, report: recordingReporter(context, id, notices) });
      updateRun(store, id, { outcome: 'done', finishedAt: clock(), message, notices });
      return message;
    } catch (error) {
      const message = messageOf(explainStoreFailure(error, folderOf(store)));
      updateRun(store, id, { outcome: 'failed', finishedAt: clock(), message, notices });
      throw error;
    }
  } catch (error) {
    // On a full disk even the record of the failure fails, and the run is later marked as interrupted.
    throw explainStoreFailure(error, folderOf(store));
  } finally {
    release();
  }
}

/** Marks the runs whose process has died as interrupted, without waiting for the next job to do so. */
export function closeAbandonedRuns(store: Store): void {
  for (const lock of new Set(Object.values(LOCK_OF_JOB))) {
    const release = tryLock(store, lock);
    try {
      if (release) closeDeadRuns(wholeStore(store), jobsUnder(lock));
    } finally {
      release?.();
    }
  }
}

function jobsUnder(lock: string): string[] {
  return Object.entries(LOCK_OF_JOB).flatMap(([name, its]) => (its === lock ? [name] : []));
}

/** Returns the function that releases it. */
export async function waitForLock(lock: string, { store, report }: JobContext): Promise<() => void> {
  for (let waited = 0; waited < LONGEST_WAIT; waited += POLL_MS) {
    const release = tryLock(store, lock);
    if (release) return release;
    if (waited === 0) report.notice('Another job is using the store. Waiting for it to finish.');
    await sleep(POLL_MS);
  }
  throw new UserError('Another job has held the store for an hour. See the Data page, and try again when it is done.');
}

function recordingReporter({ store, report }: JobContext, runId: number, notices: string[]): Reporter {
  let saved = { label: '', at: -Infinity };
  return {
    progress(label, done, total) {
      report.progress(label, done, total);
      if (label === saved.label && performance.now() - saved.at < PROGRESS_SAVED_EVERY_MS) return;
      saved = { label, at: performance.now() };
      const count = [done, total].flatMap((part) => part?.toLocaleString('en-US') ?? []).join(' of ');
      updateRun(store, runId, { message: count ? `${label}: ${count}` : label });
    },
    notice(text) {
      report.notice(text);
      notices.push(text);
    },
  };
}
