import { groupBy, sum } from '@/lib/base/collections';
import { floorTo, MINUTE, type Period } from '@/lib/base/time';
import type { ClusterMinuteRecord } from '@/lib/model/records';
import type { Minute, NodeGroup, TaskRun } from '@/lib/model/workload';
import { restingMinutes } from './resting';

/** No cluster stops and starts again between two reports this close, so what lies between them is a hole. */
export const LONGEST_STEP_OVER_HOLE = 5 * MINUTE;

export function nodeGroupsOf(minute: Minute): NodeGroup[] {
  return minute.driver ? [minute.driver, ...minute.workers] : minute.workers;
}

/** Joins the roles of each minute and marks it active or idle. The records of each cluster come in time order. */
export function toMinutes(records: ClusterMinuteRecord[], tasks: TaskRun[], jobCluster: boolean): Minute[] {
  const minutes = joinRoles(records);
  const resting = restingMinutes(minutes);
  const runsTask = taskFinder(tasks);

  minutes.forEach((minute, index) => {
    if (minute.state === 'unknown' || !resting[index]) return;
    // A job cluster exists only for its run, so without a task timeline all its minutes are the run's.
    if (runsTask(minute) ?? jobCluster) return;
    minute.state = minute.driver ? 'idle' : 'unknown';
  });
  return minutes.sort((a, b) => a.time - b.time);
}

/** The start of every minute that any of the periods touches. */
export function minutesTouched(periods: Period[]): Set<number> {
  const times = new Set<number>();
  for (const { start, end } of periods) {
    for (let time = floorTo(start, MINUTE); time < end; time += MINUTE) times.add(time);
  }
  return times;
}

function joinRoles(records: ClusterMinuteRecord[]): Minute[] {
  const minutes: Minute[] = [];
  for (const record of records) {
    let minute = minutes.at(-1);
    if (minute?.time !== record.minute || minute.clusterId !== record.clusterId) {
      minute = { time: record.minute, clusterId: record.clusterId, driver: null, workers: [], state: 'active' };
      minutes.push(minute);
    }
    if (record.driver) minute.driver = record;
    else minute.workers.push(record);
    if (record.cpuMax === null || record.cpuAvg === null) minute.state = 'unknown';
  }
  return minutes;
}

/** Whether a task ran in a minute. Undefined on a cluster that has no tasks at all. */
function taskFinder(tasks: TaskRun[]): (minute: Minute) => boolean | undefined {
  const tasksOf = new Map<string, TaskRun[]>();
  for (const task of tasks) {
    for (const id of task.computeIds) {
      if (!tasksOf.has(id)) tasksOf.set(id, []);
      tasksOf.get(id)?.push(task);
    }
  }
  const touched = new Map<string, Set<number>>();
  return ({ clusterId, time }) => {
    const own = tasksOf.get(clusterId);
    if (own && !touched.has(clusterId)) touched.set(clusterId, minutesTouched(own));
    return touched.get(clusterId)?.has(time);
  };
}

/** A sample says too little about a longer time than this. */
const LONGEST_STEP = 15 * MINUTE;

/** Fewer samples at one distance may be chance. */
const LEAST_STEPS = 12;

/**
 * An export that was thinned to one row every few minutes has each row stand for the minutes up to the next. Metrics
 * by the minute are left as they are, holes and all. The records of each cluster come in time order.
 */
export function spreadSamples(records: ClusterMinuteRecord[]): ClusterMinuteRecord[] {
  const step = usualStep(records);
  if (step === MINUTE) return records;
  return [...groupBy(records, (record) => record.clusterId).values()].flatMap((ofCluster) => {
    const samples = [...groupBy(ofCluster, (record) => record.minute)];
    return samples.flatMap(([time, sample], index) => {
      const length = Math.min(step, (samples[index + 1]?.[0] ?? Infinity) - time) / MINUTE;
      return Array.from({ length }, (_, later) =>
        sample.map((record) => ({ ...record, minute: time + later * MINUTE })),
      ).flat();
    });
  });
}

function usualStep(records: ClusterMinuteRecord[]): number {
  const counts = new Map<number, number>();
  records.forEach(({ clusterId, minute }, index) => {
    const before = records[index - 1];
    const step = before?.clusterId === clusterId ? minute - before.minute : 0;
    if (step > 0 && step <= LONGEST_STEP) counts.set(step, (counts.get(step) ?? 0) + 1);
  });
  const all = sum(counts.values(), (count) => count);
  return [...counts].find(([, count]) => count >= LEAST_STEPS && count > all / 2)?.[0] ?? MINUTE;
}
