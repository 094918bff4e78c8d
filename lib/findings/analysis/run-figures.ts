import cronstrue from 'cronstrue';
import { sum } from '@/lib/base/collections';
import type { JobRecord } from '@/lib/model/records';
import type { WorkloadHistory } from '@/lib/model/workload';
import { clusterRuns, medianOf, minutesOf } from '@/lib/rules/evidence/runs';
import { hasFailed } from '@/lib/workloads/job/runs';

/** What a job's timelines say of its runs. A null is unknown. */
export interface RunFigures {
  /** Those that were not skipped. */
  runs: number;
  failedRuns: number | null;
  /** Those that succeeded after a failed attempt. */
  retriedRuns: number | null;
  usualMinutes: number | null;
  startUpShare: number | null;
  lastTrigger: string | null;
}

type Timed = Pick<WorkloadHistory, 'runs' | 'tasks'>;

export function runIdsOf({ runs, tasks }: Timed): Set<string> {
  const ids = new Set<string>();
  for (const { result, runId } of runs) if (result !== 'SKIPPED') ids.add(runId);
  for (const { result, jobRunId } of tasks) if (result !== 'SKIPPED' && jobRunId !== null) ids.add(jobRunId);
  return ids;
}

export function runFiguresOf(history: Timed): RunFigures {
  const runs = history.runs.filter((run) => run.result !== 'SKIPPED');
  const retried = runs.filter((run) => run.result === 'SUCCEEDED' && run.attempts.some(hasFailed));
  return {
    runs: runIdsOf(history).size,
    failedRuns: runs.length ? runs.filter(hasFailed).length : null,
    retriedRuns: runs.length ? retried.length : null,
    usualMinutes: medianOf(runs, (run) => (run.result ? run.minutes : null)),
    startUpShare: startUpShareOf(history),
    lastTrigger: runs.at(-1)?.triggerType ?? null,
  };
}

function startUpShareOf(history: Timed): number | null {
  const timed = clusterRuns(history).filter((run) => run.startUpMinutes !== null);
  const minutes = sum(timed, minutesOf);
  return minutes > 0 ? Math.min(1, sum(timed, (run) => run.startUpMinutes ?? 0) / minutes) : null;
}

const TRIGGERS: Record<string, string> = {
  CONTINUOUS: 'Continuous',
  CRON: 'On a schedule',
  PERIODIC: 'At intervals',
  FILE_ARRIVAL: 'When a file arrives',
  TABLE: 'When a table changes',
  MODEL: 'When a model changes',
  MULTIPLE: 'Several triggers',
  RUN_JOB_TASK: 'Started by another job',
  ONETIME: 'By hand or by API',
  ONETIME_RETRY: 'By hand or by API',
};

/** What starts a job, in words. Null when nothing tells. */
export function scheduleOf(job: JobRecord | null, submitted: boolean, lastTrigger: string | null): string | null {
  if (submitted) return 'Submitted by an orchestrator';
  const trigger = job?.triggerType ?? lastTrigger;
  const when = job?.cron
    ? `${cronInWords(job.cron)}${job.timeZone ? ` (${job.timeZone})` : ''}`
    : trigger && (TRIGGERS[trigger] ?? trigger);
  return job?.paused ? `Paused${when ? `: ${when}` : ''}` : when;
}

function cronInWords(cron: string): string {
  try {
    // Quartz counts weekdays from 1.
    return cronstrue.toString(cron, { use24HourTimeFormat: true, dayOfWeekStartIndexZero: false });
  } catch {
    return cron;
  }
}
