// When full use of a cluster is a fault.
import { countWhere } from '@/lib/base/columns';
import { STATE, type MinuteRows } from '@/lib/model/minutes';
import type { ClassicWorkload } from '@/lib/model/workload';
import { countOfState } from './minute-nodes';
import { minutesTouched } from './minutes';

/** Healthy nodes swap out pages that nothing reads, so swap is a lack of memory only from this use of it. */
const FULL_MEMORY_PERCENT = 80;

/** An all-purpose cluster whose working minutes are this much its tasks' is not one that people wait for. */
const SCHEDULED_SHARE = 0.9;

/** One late run in so many is chance. */
const LATE_SHARE = 0.1;

export function swapsForMemory({ swapMax, memoryMax }: MinuteRows, row: number, leastPercent: number): boolean {
  // Memory that is not reported may be full.
  return (swapMax[row] || 0) >= leastPercent && !((memoryMax[row] as number) < FULL_MEMORY_PERCENT);
}

/** People or a stream wait for its cores, or its runs do not end in time. For other batch work, full use is the goal. */
export function isWaitedFor(workload: ClassicWorkload): boolean {
  const { streaming, compute, minutes, tasks } = workload;
  if (streaming) return true;
  if (compute !== 'all-purpose') return runsLate(workload);
  const scheduled = minutesTouched(tasks);
  const isOfTask = (at: number): boolean =>
    minutes.state[at] === STATE.active && scheduled.has(minutes.time[at] as number);
  const ofTasks = scheduled.size > 0 ? countWhere(minutes.length, isOfTask) : 0;
  return (
    ofTasks < SCHEDULED_SHARE * countOfState(minutes, 'active') || tasks.some((task) => task.result === 'TIMED_OUT')
  );
}

/** A late run times out, or is still going when its schedule starts the next. */
function runsLate({ runs }: ClassicWorkload): boolean {
  const late = runs.filter(({ attempts, end }, index) => {
    const next = runs[index + 1];
    return attempts.some(({ result }) => result === 'TIMED_OUT') || (next?.triggerType === 'CRON' && next.start < end);
  });
  return late.length > LATE_SHARE * runs.length;
}
