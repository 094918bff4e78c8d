// The one way in which a page starts a job: it gets a ticket, and asks with it until the job has ended.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { closeAbandonedRuns, startJob, type JobExit } from '@/jobs/start-job';
import { listRuns, readRunOf, type Run } from '@/db/runs';
import { folderOf, type Store } from '@/db/store';
import { MirroredMap } from '@/lib/base/mirrored-map';
import type { Outcome } from './outcome';

const MOST_TICKETS = 1000;
const LOOK_EVERY_MS = 50;
const LOST = 'The server was restarted meanwhile. Last runs, on the Data page, shows how this ended.';
const DOING = new Map([
  ['analyze', 'Analysing'],
  ['import', 'Importing'],
  ['sync', 'Syncing'],
  ['undo', 'Undoing an import'],
  ['undo-import', 'Undoing an import'],
]);

interface Followed {
  /** Of its store. */
  folder: string;
  command: string;
  /** Stands before what the job says. */
  lead: string;
  pid?: number;
  /** The id of the last run before it. */
  before: number;
  outcome?: Outcome;
}

interface Following<Result> {
  /** What was done before the job started, such as "Saved." */
  lead?: string;
  /** Words the outcome otherwise, and cleans up. */
  conclude?(outcome: Outcome, exit: JobExit): Result;
}

const tickets = new MirroredMap<Followed>('tickets', MOST_TICKETS);

/** Starts a command, and gives what its form shows until the job says more. */
export function followJob<Result extends Outcome>(
  store: Store,
  command: string[],
  { lead = '', conclude }: Following<Result> = {},
): Outcome & { job: string } {
  const before = listRuns(store, 1)[0]?.id ?? 0;
  const started = startJob(store, command);
  const followed: Followed = { folder: folderOf(store), command: command[0] ?? '', lead, pid: started.pid, before };
  const job = randomUUID();
  tickets.set(job, followed);
  void started.then((exit) => {
    const run = runOf(store, followed);
    const recorded = run?.finishedAt && (run.outcome === 'done') === exit.ok ? run.message : null;
    const said = recorded ?? ((exit.ok ? exit.output : exit.errors) || 'The job was stopped before it had finished.');
    const outcome = { ok: exit.ok, message: `${lead} ${said}`.trim(), notices: run?.notices ?? [] };
    tickets.set(job, { ...followed, outcome: conclude?.(outcome, exit) ?? outcome });
  });
  return { ...readOutcome([store], job), job };
}

function runOf(store: Store, { pid, before }: Followed): Run | null {
  return pid ? readRunOf(store, pid, before) : null;
}

/** For a change of settings that the findings rest on. */
export function analyseAgain(store: Store, lead = 'Saved.'): Outcome {
  // Its notices are about the data, and not about the change.
  return followJob(store, ['analyze'], { lead, conclude: ({ ok, message }) => ({ ok, message }) });
}

/** The job runs on one of the stores. */
export function readOutcome(stores: Store[], job: string): Outcome {
  const followed = tickets.get(job);
  if (!followed) return { ok: false, message: LOST };
  const { outcome, lead, command, folder } = followed;
  if (outcome) return outcome;
  const store = stores.find((its) => folderOf(its) === folder);
  const doing = (store && runOf(store, followed)?.message) ?? DOING.get(command) ?? 'Working';
  return { ok: true, job, message: `${lead} ${doing}…`.trim() };
}

/** For a caller that does not ask again. */
export async function outcomeWithin(store: Store, job: string, milliseconds: number): Promise<Outcome> {
  for (let waited = 0; waited < milliseconds && !tickets.get(job)?.outcome; waited += LOOK_EVERY_MS)
    await sleep(LOOK_EVERY_MS);
  return readOutcome([store], job);
}

/** Whoever started it. A job of ours counts from its start, which is before it has recorded a run. */
export function readDoing(store: Store): string | null {
  const ours = tickets.values().filter((its) => !its.outcome && its.folder === folderOf(store));
  const readRunning = () => listRuns(store, 5).filter(({ outcome }) => outcome === 'running');
  let running = readRunning();
  if (running.length > 0) {
    closeAbandonedRuns(store);
    running = readRunning();
  }
  const names = [...running.map(({ job }) => job), ...ours.map(({ command }) => command)];
  return names.flatMap((name) => DOING.get(name) ?? [])[0] ?? null;
}
