import type { Period } from '@/lib/base/time';
import type { Cells } from '@/lib/ingest/rows/row';
import { ownerOf, placeOf, tagsOf } from './account';
import { createdAt, hasArrived, hourSlices, quartzCron, timestamp, type Calendar, type Schedule } from './calendar';
import { numericId } from './random';
import type { Description, TableRows } from './scenario';

export interface RunEnding {
  result: string;
  code: string;
}

export interface SimulatedTask extends Period {
  key: string;
  computeIds: string[];
  setupSeconds: number;
  outcome: RunEnding;
}

/** One attempt. A retry is another, with the same run id. */
export interface SimulatedRun extends Period {
  jobId: string;
  runId: string;
  /** Only a submitted run has one. */
  name?: string;
  tasks: SimulatedTask[];
  outcome: RunEnding;
}

export interface JobDefinition extends Description {
  schedule: Schedule | 'continuous';
  /** An orchestrator submits each run under a new job id, and `lakeflow.jobs` knows none of them. */
  submitted?: boolean;
  /** 0 is none. */
  timeoutSeconds?: number;
}

export const SUCCESS: RunEnding = { result: 'SUCCEEDED', code: 'SUCCESS' };

const USUAL_TIMEOUT_SECONDS = 4 * 3600;

export function jobIdOf({ name }: Pick<Description, 'name'>): string {
  return numericId('job', name);
}

export function jobTables(jobs: { job: JobDefinition; runs: SimulatedRun[] }[], calendar: Calendar): TableRows {
  const known = jobs.filter(({ job }) => !job.workspace.billingOnly);
  return {
    'lakeflow.jobs': () => known.flatMap(({ job }) => (job.submitted ? [] : [jobRow(job, calendar)])),
    'lakeflow.job_run_timeline': () =>
      known.flatMap(({ job, runs }) => runs.flatMap((run) => runRows(job, run, calendar))),
    'lakeflow.job_task_run_timeline': () =>
      known.flatMap(({ job, runs }) => runs.flatMap((run) => taskRows(job, run, calendar))),
  };
}

function triggerOf({ schedule, submitted }: JobDefinition): string {
  if (submitted) return 'ONETIME';
  return schedule === 'continuous' ? 'CONTINUOUS' : 'CRON';
}

function jobRow(job: JobDefinition, calendar: Calendar): Cells {
  const { schedule } = job;
  const created = timestamp(createdAt(calendar, job));
  return {
    ...placeOf(job),
    job_id: jobIdOf(job),
    name: job.name,
    creator_id: numericId('user', job.team),
    tags: tagsOf(job),
    run_as: numericId('user', ownerOf(job)),
    change_time: created,
    delete_time: null,
    trigger:
      schedule === 'continuous'
        ? { continuous: { enabled: true } }
        : { schedule: { quartz_cron_expression: quartzCron(schedule), timezone_id: 'UTC' } },
    trigger_type: triggerOf(job),
    run_as_user_name: ownerOf(job),
    creator_user_name: `${job.team}@example.com`,
    paused: false,
    deployment: null,
    timeout_seconds: job.timeoutSeconds ?? (schedule === 'continuous' ? 0 : USUAL_TIMEOUT_SECONDS),
    create_time: created,
  };
}

function runRows(job: JobDefinition, run: SimulatedRun, calendar: Calendar): Cells[] {
  return sliceRows(run, calendar, () => ({
    ...placeOf(job),
    job_id: run.jobId,
    run_id: run.runId,
    trigger_type: triggerOf(job),
    run_type: job.submitted ? 'SUBMIT_RUN' : 'JOB_RUN',
    run_name: run.name ?? null,
    compute_ids: [],
  }));
}

function taskRows(job: JobDefinition, run: SimulatedRun, calendar: Calendar): Cells[] {
  return run.tasks.flatMap((task) =>
    sliceRows(task, calendar, (last) => ({
      ...placeOf(job),
      job_id: run.jobId,
      run_id: numericId(run.runId, task.key, task.start),
      task_key: task.key,
      compute_ids: task.computeIds,
      job_run_id: run.runId,
      parent_run_id: run.runId,
      setup_duration_seconds: last ? task.setupSeconds : null,
    })),
  );
}

/** Rows break at clock hours, and only the last has the result. */
function sliceRows(run: SimulatedRun | SimulatedTask, calendar: Calendar, cells: (last: boolean) => Cells): Cells[] {
  return hourSlices(run)
    .filter((slice) => hasArrived(calendar, slice.end))
    .map(({ start, end }) => {
      const last = end === run.end;
      return {
        ...cells(last),
        period_start_time: timestamp(start),
        period_end_time: timestamp(end),
        result_state: last ? run.outcome.result : null,
        termination_code: last ? run.outcome.code : null,
      };
    });
}
