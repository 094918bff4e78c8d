import { join } from 'node:path';
import Database from 'better-sqlite3';
import { and, desc, eq, gt, inArray } from 'drizzle-orm';
import type { Instant } from '@/lib/base/time';
import { runs, type RunOutcome } from './schema/loads';
import { folderOf, type Store } from './store';

/**
 * Returns the function that releases the lock, or null while another holds it. It is the operating system's lock
 * on an empty SQLite file, so it is free the moment that its process dies.
 */
export function tryLock(store: Store, name: string): (() => void) | null {
  const file = new Database(join(folderOf(store), `${name}.lock`), { timeout: 0 });
  try {
    file.exec('begin immediate');
    return () => file.close();
  } catch (error) {
    file.close();
    if (error instanceof Database.SqliteError && error.code === 'SQLITE_BUSY') return null;
    throw error;
  }
}

/** Call with the lock of these jobs held: any run of theirs that is still marked as running has died. */
export function closeDeadRuns(store: Store, jobs: readonly string[]): void {
  store
    .update(runs)
    .set({ outcome: 'interrupted', message: 'Stopped before it had finished. The next run carries on.' })
    .where(and(eq(runs.outcome, 'running'), inArray(runs.job, jobs)))
    .run();
}

export function startRun(store: Store, job: string, startedAt: Instant): number {
  return store
    .insert(runs)
    .values({ job, startedAt, pid: process.pid, outcome: 'running', notices: [] })
    .returning()
    .get().id;
}

export function updateRun(store: Store, id: number, change: Partial<typeof runs.$inferInsert>): void {
  store.update(runs).set(change).where(eq(runs.id, id)).run();
}

export type Run = typeof runs.$inferSelect;

/** Newest first. */
export function listRuns(store: Store, limit: number): Run[] {
  return store.select().from(runs).orderBy(desc(runs.id)).limit(limit).all();
}

/** The newest run of a process, of those after a run. */
export function readRunOf(store: Store, pid: number, afterId: number): Run | null {
  return (
    store
      .select()
      .from(runs)
      .where(and(eq(runs.pid, pid), gt(runs.id, afterId)))
      .orderBy(desc(runs.id))
      .limit(1)
      .get() ?? null
  );
}

export function readLastRun(store: Store, job: string, outcomes: RunOutcome[]): Run | null {
  const match = and(eq(runs.job, job), inArray(runs.outcome, outcomes));
  return store.select().from(runs).where(match).orderBy(desc(runs.id)).limit(1).get() ?? null;
}

/** When the first sync or import that is still on record finished. */
export function readFirstLoadTime(store: Store): Instant | null {
  const isLoad = and(inArray(runs.job, ['sync', 'import']), eq(runs.outcome, 'done'));
  return store.select({ at: runs.finishedAt }).from(runs).where(isLoad).orderBy(runs.id).limit(1).get()?.at ?? null;
}
