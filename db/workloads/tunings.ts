import { and, desc, eq, or, sql } from 'drizzle-orm';
import { groupBy } from '@/lib/base/collections';
import { UserError } from '@/lib/base/errors';
import type { Instant } from '@/lib/base/time';
import { describeShape } from '@/lib/model/shape';
import { subjectOf, type Subject } from '@/lib/model/subject';
import type { ClassicWorkload } from '@/lib/model/workload';
import { sinceResize, sparkSigns } from '@/lib/sizing/spark-signs';
import { knownRuns, type StartedTuning } from '@/lib/sizing/trials/heed-trials';
import { hintsFromLogs, hintsFromMetrics } from '@/lib/sizing/trials/hints';
import { judgeSizes, USUAL_GOAL, type TuningGoal } from '@/lib/sizing/trials/judge-sizes';
import type { Caution } from '@/lib/sizing/trials/next-trial';
import type { SizedRun } from '@/lib/sizing/trials/sized-runs';
import { tuneJob, type Tuning } from '@/lib/sizing/trials/tuning';
import { readCurrency } from '../cost/usage-span';
import { workloads } from '../schema/analysis';
import { tunings } from '../schema/tunings';
import { wholeStore } from '../scope';
import type { Store } from '../store';
import { readWorkload } from './read-workload';
import { readSizingGround, type StoredGround } from './sizing-ground';

type Started = typeof tunings.$inferSelect;

export interface JobTuning extends Tuning {
  subject: Subject;
  goal: TuningGoal;
  /** Null until somebody starts tuning. */
  started: Pick<Started, 'startedAt' | 'startedBy'> | null;
}

/** For each size, since a job that runs every few minutes must not push out the sizes before. */
const RUNS_KEPT = 30;

/** Of a classic job in the latest analysis. `asked` takes the place of the goal that it was started with. */
export function readTuning(
  store: Store,
  key: string,
  asked: Partial<TuningGoal> = {},
  caution?: Caution,
): JobTuning | null {
  const job = readJob(store, key);
  if (!job) return null;
  const { workload, runs, ground } = job;
  const { started, catalog, applications, sparkLimits } = ground;
  const goal = { ...(started?.goal ?? USUAL_GOAL), ...asked };
  const judged = judgeSizes({ runs, goal, baseline: started?.baseline });
  const first = judged.baseline?.shape;
  const latest = runs.at(-1)?.shape;
  const signs = sparkSigns(sinceResize(workload, applications), sparkLimits);
  const measured = first && hintsFromMetrics(workload, first, catalog);
  const tuning = tuneJob(workload, judged, {
    runs,
    catalog,
    currency: readCurrency(store),
    goal,
    baseline: started?.baseline,
    ...(latest && hintsFromLogs(signs, latest, workload, catalog, measured)),
    caution,
  });
  return {
    ...tuning,
    subject: subjectOf(workload),
    goal,
    started: started ? { startedAt: started.startedAt, startedBy: started.startedBy } : null,
  };
}

/** The keys of all classic jobs' workloads, or of one job's, the costliest first. */
export function listTunableJobs(store: Store, jobId?: string): string[] {
  const isJob =
    jobId === undefined ? undefined : or(sql`${workloads.report} ->> '$.ref.id' = ${jobId}`, eq(workloads.key, jobId));
  const match = and(eq(workloads.kind, 'job'), eq(workloads.compute, 'job'), eq(workloads.gone, false), isJob);
  const rows = store
    .select({ key: workloads.key })
    .from(workloads)
    .where(match)
    .orderBy(desc(workloads.cost), workloads.key)
    .all();
  return rows.map(({ key }) => key);
}

export function listStartedTunings(store: Store): JobTuning[] {
  const keys = store.select({ key: tunings.key }).from(tunings).all();
  return keys.flatMap(({ key }) => readTuning(store, key) ?? []);
}

/** From the size of its latest run. Starting again changes only the goal. */
export function startTuning(
  store: Store,
  key: string,
  goal: TuningGoal,
  by: { actor: string | null; at: Instant },
): void {
  const job = readJob(store, key);
  if (!job) throw new UserError('Only a job on classic job compute can be tuned.');
  const baseline = job.runs.at(-1)?.shape;
  if (!baseline)
    throw new UserError('No finished run is known with its size and its bill. Start tuning after its next run.');
  const row = { key, startedAt: by.at, startedBy: by.actor, baseline, goal, runs: latestOfEach(job.runs) };
  wholeStore(store).insert(tunings).values(row).onConflictDoUpdate({ target: tunings.key, set: { goal } }).run();
}

export function stopTuning(store: Store, key: string): void {
  const seen = store.select({ key: tunings.key }).from(tunings).where(eq(tunings.key, key)).get();
  if (!seen) throw new UserError('That job is not being tuned.');
  wholeStore(store).delete(tunings).where(eq(tunings.key, key)).run();
}

export function readStartedTunings(store: Store): Map<string, StartedTuning> {
  return new Map(
    store
      .select()
      .from(tunings)
      .all()
      .map((started) => [started.key, started]),
  );
}

/** Call it once an analysis is saved. */
export function rememberTrialRuns(store: Store): void {
  for (const { key } of store.select({ key: tunings.key }).from(tunings).all()) {
    const job = readJob(store, key);
    if (job)
      store
        .update(tunings)
        .set({ runs: latestOfEach(job.runs) })
        .where(eq(tunings.key, key))
        .run();
  }
}

function readJob(
  store: Store,
  key: string,
): { workload: ClassicWorkload; runs: SizedRun[]; ground: StoredGround } | null {
  const { workload, window } = readWorkload(store, key) ?? {};
  if (!workload || !window || workload.compute !== 'job' || workload.ref.kind !== 'job' || workload.gone) return null;
  const ground = readSizingGround(store, workload, window);
  return { workload, runs: knownRuns(workload, ground), ground };
}

function latestOfEach(runs: SizedRun[]): SizedRun[] {
  const bySize = [...groupBy(runs, ({ shape }) => describeShape(shape)).values()];
  return bySize.flatMap((own) => own.slice(-RUNS_KEPT)).sort((a, b) => a.start - b.start);
}
