// The one way in which a page starts a job: it gets a ticket, and asks with it until the job has ended.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { closeAbandonedRuns, startJob, type JobExit } from '@/jobs/start-job';
import { listRuns, readRunOf, type Run } from '@/db/runs';
import { folderOf, type Store } from '@/db/store';
import type { Outcome } from './outcome';

const MOST_TICKETS = 1000;
const LOST = 'The server was restarted meanwhile. Last runs, on the Data page, shows how this ended.';
const DOING = new Map([
  ['analyze', 'Analysing'],
  ['import', 'Importing'],
  ['sync', 'Syncing'],
  ['undo', 'Undoing an import'],
  ['undo-import', 'Undoing an import'],
]);

interface Followed {
  store: Store;
  command: string;
  /** Stands before what the job says. */
  lead: string;
  runOf(): Run | null;
  ended: Promise<Outcome>;
  outcome?: Outcome;
}

interface Following<Result> {
  /** What was done before the job started, such as "Saved." */
  lead?: string;
  /** Words the outcome otherwise, and cleans up. */
  conclude?(outcome: Outcome, exit: JobExit): Result;
}

// Pages, routes and actions are bundled apart, and share the tickets through the global object.
const shared = globalThis as { brickwatchTickets?: LRUCache<string, Followed> };
const tickets = () => (shared.brickwatchTickets ??= new LRUCache({ max: MOST_TICKETS }));

/** Starts a command, and gives what its form shows until the job says more. */
export function followJob<Result extends Outcome>(
  store: Store,
  command: string[],
  { lead = '', conclude }: Following<Result> = {},
): Outcome & { job: string } {
  const before = listRuns(store, 1)[0]?.id ?? 0;
  const started = startJob(store, command);
  const runOf = () => (started.pid ? readRunOf(store, started.pid, before) : null);
  const ended = started.then((exit) => {
    const run = runOf();
    const recorded = run?.finishedAt && (run.outcome === 'done') === exit.ok ? run.message : null;
    const said = recorded ?? ((exit.ok ? exit.output : exit.errors) || 'The job was stopped before it had finished.');
    const outcome = { ok: exit.ok, message: `${lead} ${said}`.trim(), notices: run?.notices ?? [] };
    return (followed.outcome = conclude?.(outcome, exit) ?? outcome);
  });
  const followed: Followed = { store, command: command[0] ?? '', lead, runOf, ended };
  const job = randomUUID();
  tickets().set(job, followed);
  return { ...readOutcome(job), job };
}

/** For a change of settings that the findings rest on. */
export function analyseAgain(store: Store, lead = 'Saved.'): Outcome {
  // Its notices are about the data, and not about the change.
  return followJob(store, ['analyze'], { lead, conclude: ({ ok, message }) => ({ ok, message }) });
}

export function readOutcome(job: string): Outcome {
  const followed = tickets().get(job);
  if (!followed) return { ok: false, message: LOST };
  const { outcome, lead, command, runOf } = followed;
  return (
    outcome ?? { ok: true, job, message: `${lead} ${runOf()?.message ?? DOING.get(command) ?? 'Working'}…`.trim() }
  );
}

/** For a caller that does not ask again. */
export function outcomeWithin(job: string, milliseconds: number): Promise<Outcome> {
  const later = sleep(milliseconds, null, { ref: false }).then(() => readOutcome(job));
  return Promise.race([tickets().get(job)?.ended ?? later, later]);
}

/** Whoever started it. A job of ours counts from its start, which is before it has recorded a run. */
export function readDoing(store: Store): string | null {
  const ours = [...tickets().values()].filter((its) => !its.outcome && folderOf(its.store) === folderOf(store));
  const readRunning = () => listRuns(store, 5).filter(({ outcome }) => outcome === 'running');
  let running = readRunning();
  if (running.length > 0) {
    closeAbandonedRuns(store);
    running = readRunning();
  }
  const names = [...running.map(({ job }) => job), ...ours.map(({ command }) => command)];
  return names.flatMap((name) => DOING.get(name) ?? [])[0] ?? null;
}
