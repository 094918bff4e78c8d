import { ByWorkspace } from '@/lib/base/collections';
import type { Period } from '@/lib/base/time';
import type { JobRecord } from '@/lib/model/records';
import { subjectOf, type Resource, type Subject } from '@/lib/model/subject';
import type { JobRun, ManagedOutline, TaskRun, WorkloadHistory } from '@/lib/model/workload';
import { cluesOf } from '../descriptor/clues';
import { jobKind } from '../job/kind';
import { joinRuns, joinTasks, type RunSlice, type TaskSlice } from '../job/runs';
import { describeResource, type Description, type Lookups } from './describe';
import type { Ledger } from './ledger';

/** A job with runs or tasks in the window, whether or not the bill names it. */
export interface TimedJob extends Subject, Pick<ManagedOutline, 'gone' | 'paused'> {
  job: JobRecord | null;
  submitted: boolean;
  hasTasks: boolean;
  /** These read the store at each call, since the timelines of an estate do not fit in memory. In time order. */
  readRuns(): JobRun[];
  readTasks(): TaskRun[];
}

/** All the runs and tasks of a job, for whoever has to ask several things of them. */
export interface JobTimeline extends Pick<WorkloadHistory, 'runs' | 'tasks'> {
  job: TimedJob;
}

export function readTimeline(job: TimedJob): JobTimeline {
  return { job, runs: job.readRuns(), tasks: job.readTasks() };
}

export interface Timelines {
  /** By resource key. */
  jobs: Map<string, TimedJob>;
  /** Reads the tasks that ran on any of these clusters or warehouses, in time order, but for those that are in hand. */
  readTasksOn(workspaceId: string, computeIds: string[], inHand?: JobTimeline): TaskRun[];
}

/** Where the timelines of one job id are stored. */
export interface JobSlices {
  workspaceId: string;
  jobId: string;
  runRows: number[];
  taskRows: number[];
  /** What its tasks ran on. */
  computeIds: string[];
}

/** Gives the slices in the order of the rows. */
export interface SliceReader {
  readRuns(rows: number[]): RunSlice[];
  readTasks(rows: number[]): TaskSlice[];
}

export interface StoredSlices {
  jobs: JobSlices[];
  reader: SliceReader;
}

const byStart = (a: Period, b: Period): number => a.start - b.start;

export function joinTimelines({ jobs: slices, reader }: StoredSlices, ledger: Ledger, lookups: Lookups): Timelines {
  // Submitted runs have a job id each, and the first stands for them all.
  const byKey = new Map<string, { identity: string | null; resource: Resource; ids: JobSlices[] }>();
  for (const own of slices) {
    const { workspaceId, jobId } = own;
    const identity = ledger.identityOf(workspaceId, jobId);
    const resource = jobKind.claim(cluesOf({ workspaceId, jobId, identity }, lookups.directory), lookups.directory);
    const known = resource && byKey.get(resource.key);
    if (known) known.ids.push(own);
    else if (resource) byKey.set(resource.key, { identity, resource, ids: [own] });
  }
  const jobs = new Map<string, TimedJob>();
  const users = new ByWorkspace<TimedJob[]>();
  for (const [key, { identity, resource, ids }] of byKey) {
    const account = ledger.accounts.get(key);
    // Submitted runs have no settings of their own, so their team is in the tags of their latest usage.
    const latest = resource.submitted ? [...(account?.parts.values() ?? [])].findLast((part) => part.context) : null;
    const billed = { identity, tags: latest?.context?.tags };
    const description = describeResource(account?.resource ?? resource, { billed }, lookups);
    const rows = { runRows: ids.flatMap(({ runRows }) => runRows), taskRows: ids.flatMap(({ taskRows }) => taskRows) };
    const job = timedJob(description, resource, rows, reader);
    jobs.set(key, job);
    const alone = [job];
    for (const id of new Set(ids.flatMap(({ computeIds }) => computeIds))) {
      users.set(resource.workspaceId, id, users.get(resource.workspaceId, id)?.concat(job) ?? alone);
    }
  }
  return { jobs, readTasksOn: taskReader(users) };
}

// Each closure here is made in a function of its own, so that it does not keep the ledger and the directory alive.

function taskReader(users: ByWorkspace<TimedJob[]>): Timelines['readTasksOn'] {
  return (workspaceId, computeIds, inHand) => {
    const found = new Map(computeIds.map((id): [string, TaskRun[]] => [id, []]));
    for (const job of new Set(computeIds.flatMap((id) => users.get(workspaceId, id) ?? []))) {
      for (const task of job === inHand?.job ? inHand.tasks : job.readTasks())
        for (const id of task.computeIds) found.get(id)?.push(task);
    }
    return [...new Set([...found.values()].flat())].sort(byStart);
  };
}

function timedJob(
  description: Description,
  resource: Resource,
  { runRows, taskRows }: Pick<JobSlices, 'runRows' | 'taskRows'>,
  reader: SliceReader,
): TimedJob {
  const subject = subjectOf(description);
  const { job, submitted } = jobKind.describe(description.settings as JobRecord | null, resource, null);
  const readRuns = () => joinEach(reader.readRuns(runRows), joinRuns);
  const readTasks = () => joinEach(reader.readTasks(taskRows), (slices) => joinTasks(slices, subject));
  const paused = (job && jobKind.isPaused?.(job, () => ({ runs: readRuns(), bill: [] }))) ?? false;
  return {
    ...subject,
    gone: description.gone,
    paused,
    job,
    submitted,
    hasTasks: taskRows.length > 0,
    readRuns,
    readTasks,
  };
}

/** Joins the slices of each job id, which come together. */
function joinEach<Slice extends Period & { jobId: string }, Joined extends Period>(
  slices: Slice[],
  join: (ofOneJob: Slice[]) => Joined[],
): Joined[] {
  const joined: Joined[] = [];
  for (let first = 0, end = 0; first < slices.length; first = end) {
    while (end < slices.length && slices[end]?.jobId === slices[first]?.jobId) end += 1;
    for (const one of join(slices.slice(first, end).sort(byStart))) joined.push(one);
  }
  return joined.sort(byStart);
}
