import { pickPlaces, stretchOf } from '@/lib/base/columns';
import { floorTo, MINUTE, type Instant, type Period } from '@/lib/base/time';
import { emptyRows, STATE, type MinuteRows, type Minutes } from '@/lib/model/minutes';
import type { TaskRun } from '@/lib/model/workload';
import { hasDriver } from './minute-nodes';
import { restingMinutes } from './resting';

/** No cluster stops and starts again between two reports this close, so what lies between them is a hole. */
export const LONGEST_STEP_OVER_HOLE = 5 * MINUTE;

/** Joins the roles of each minute and marks it active or idle. */
export function toMinutes(rows: MinuteRows, tasks: TaskRun[], jobCluster: boolean): Minutes {
  const minutes = joinRoles(rows);
  const { length, time, cluster, state } = minutes;
  const resting = restingMinutes(minutes);
  const runsTask = taskFinder(tasks);

  let inOrder = true;
  for (let at = 0; at < length; at += 1) {
    if (at > 0 && (time[at] as number) < (time[at - 1] as number)) inOrder = false;
    if (state[at] === STATE.unknown || !resting[at]) continue;
    // A job cluster exists only for its run, so without a task timeline all its minutes are the run's.
    if (runsTask(rows.clusterIds[cluster[at] as number] as string, time[at] as number) ?? jobCluster) continue;
    state[at] = hasDriver(minutes, at) ? STATE.idle : STATE.unknown;
  }
  if (inOrder) return minutes;
  const byTime = [...time.keys()].sort((a, b) => (time[a] as number) - (time[b] as number));
  return pickPlaces(minutes, new Int32Array(byTime));
}

export const NO_MINUTES: Minutes = joinRoles(emptyRows(0));

/** The start of every minute that any of the periods touches. */
export function minutesTouched(periods: Period[]): Set<number> {
  const times = new Set<number>();
  for (const { start, end } of periods) {
    for (let time = floorTo(start, MINUTE); time < end; time += MINUTE) times.add(time);
  }
  return times;
}

function joinRoles(rows: MinuteRows): Minutes {
  const { length } = rows;
  const [time, cluster, state] = [new Float64Array(length), new Int32Array(length), new Uint8Array(length)];
  const [firstRow, workersRow, endRow] = [new Int32Array(length), new Int32Array(length), new Int32Array(length)];
  let at = -1;
  for (let row = 0; row < length; row += 1) {
    if (at < 0 || time[at] !== rows.minute[row] || cluster[at] !== rows.cluster[row]) {
      at += 1;
      time[at] = rows.minute[row] as number;
      cluster[at] = rows.cluster[row] as number;
      firstRow[at] = workersRow[at] = row;
    }
    if (rows.driver[row]) {
      firstRow[at] = row;
      workersRow[at] = row + 1;
    }
    endRow[at] = row + 1;
    if (Number.isNaN(rows.cpuMax[row]) || Number.isNaN(rows.cpuAvg[row])) state[at] = STATE.unknown;
  }
  return stretchOf({ length, rows, time, cluster, state, firstRow, workersRow, endRow }, 0, at + 1);
}

/** Whether a task ran in a minute. Undefined on a cluster that has no tasks at all. */
function taskFinder(tasks: TaskRun[]): (clusterId: string, time: Instant) => boolean | undefined {
  const tasksOf = new Map<string, TaskRun[]>();
  for (const task of tasks) {
    for (const id of task.computeIds) {
      if (!tasksOf.has(id)) tasksOf.set(id, []);
      tasksOf.get(id)?.push(task);
    }
  }
  const touched = new Map<string, Set<number>>();
  return (clusterId, time) => {
    const own = tasksOf.get(clusterId);
    if (own && !touched.has(clusterId)) touched.set(clusterId, minutesTouched(own));
    return own && touched.get(clusterId)?.has(time);
  };
}

/** A sample says too little about a longer time than this. */
const LONGEST_STEP = 15 * MINUTE;

/** Fewer samples at one distance may be chance. */
const LEAST_STEPS = 12;

/**
 * An export that was thinned to one row every few minutes has each row stand for the minutes up to the next. Metrics
 * by the minute are left as they are, holes and all.
 */
export function spreadSamples(rows: MinuteRows): MinuteRows {
  const step = usualStep(rows);
  if (step === MINUTE) return rows;
  const { cluster, minute } = rows;
  const [places, times]: [number[], number[]] = [[], []];
  for (let first = 0, end = 0; first < rows.length; first = end) {
    const time = minute[first] as number;
    while (cluster[end] === cluster[first] && minute[end] === time) end += 1;
    const length = Math.min(step, cluster[end] === cluster[first] ? (minute[end] as number) - time : Infinity);
    for (let later = 0; later + MINUTE <= length; later += MINUTE) {
      for (let row = first; row < end; row += 1) {
        places.push(row);
        times.push(time + later);
      }
    }
  }
  return { ...pickPlaces(rows, new Int32Array(places)), minute: new Float64Array(times) };
}

function usualStep({ length, cluster, minute }: MinuteRows): number {
  const others = new Map<number, number>();
  let all = 0;
  for (let row = 1; row < length; row += 1) {
    const step = cluster[row] === cluster[row - 1] ? (minute[row] as number) - (minute[row - 1] as number) : 0;
    if (step <= 0 || step > LONGEST_STEP) continue;
    all += 1;
    if (step !== MINUTE) others.set(step, (others.get(step) ?? 0) + 1);
  }
  return [...others].find(([, count]) => count >= LEAST_STEPS && count > all / 2)?.[0] ?? MINUTE;
}
