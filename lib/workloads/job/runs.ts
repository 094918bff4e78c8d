import { groupBy, sum } from '@/lib/base/collections';
import { MINUTE, type Period } from '@/lib/base/time';
import type { JobRunSliceRecord, TaskRunSliceRecord } from '@/lib/model/records';
import type { Subject } from '@/lib/model/subject';
import type { JobRun, TaskRun } from '@/lib/model/workload';

type Slice = Period & { result: string | null };

export type RunSlice = Slice & Pick<JobRunSliceRecord, 'jobId' | 'runId' | 'terminationCode' | 'triggerType'>;

export type TaskSlice = Slice &
  Pick<TaskRunSliceRecord, 'jobId' | 'taskRunId' | 'jobRunId' | 'taskKey' | 'computeIds' | 'setupSeconds'>;

export function hasFailed({ result }: { result: string | null }): boolean {
  return result === 'FAILED' || result === 'TIMED_OUT' || result === 'ERROR';
}

/** One job's runs, oldest first. Durations come from the slices, since the duration columns are mostly zero. */
export function joinRuns(slices: RunSlice[]): JobRun[] {
  return [...groupBy(slices, (slice) => slice.runId).values()]
    .map((group): JobRun => {
      const attempts = joinAttempts(group);
      const { jobId, runId, triggerType, start } = attempts[0] ?? group[0];
      const { end, result, terminationCode } = attempts.at(-1) ?? group[0];
      return {
        jobId,
        runId,
        start,
        end,
        minutes: sum(attempts, (attempt) => attempt.end - attempt.start) / MINUTE,
        result,
        terminationCode,
        triggerType,
        attempts: attempts.map((attempt) => ({
          start: attempt.start,
          end: attempt.end,
          result: attempt.result,
          terminationCode: attempt.terminationCode,
        })),
      };
    })
    .sort((a, b) => a.start - b.start);
}

/** One job's task attempts. */
export function joinTasks(slices: TaskSlice[], job: Subject): TaskRun[] {
  const tasks: TaskRun[] = [];
  for (const group of groupBy(slices, (slice) => slice.taskRunId).values()) {
    for (const { jobId, jobRunId, taskKey, start, end, result, setupSeconds } of joinAttempts(group)) {
      const computeIds: string[] = [];
      for (const slice of group) {
        if (slice.start < start || slice.end > end) continue;
        for (const id of slice.computeIds) if (!computeIds.includes(id)) computeIds.push(id);
      }
      tasks.push({ job, jobId, jobRunId, taskKey, start, end, result, setupSeconds, computeIds });
    }
  }
  return tasks;
}

/** An attempt is its last slice, stretched back to the start of its first. A result or a gap ends it. */
function joinAttempts<Part extends Slice>(slices: Part[]): Part[] {
  if (slices.length === 1) return slices;
  const attempts: Part[] = [];
  const ordered = slices.toSorted(
    (a, b) => a.start - b.start || a.end - b.end || Number(!!a.result) - Number(!!b.result),
  );
  for (const slice of ordered) {
    const open = attempts.at(-1);
    if (open && open.result === null && slice.start - open.end <= MINUTE) {
      attempts[attempts.length - 1] = { ...slice, start: open.start };
    } else {
      attempts.push(slice);
    }
  }
  return attempts;
}
