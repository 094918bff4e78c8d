// Reduces an hour's statements to what a replay on another size needs, in a bounded number of rows.
// A sync has the warehouse do the same, so work is counted in integers, which add up alike in any order.
import { floorTo, HOUR, MINUTE } from '@/lib/base/time';
import type { HourLoad, StatementGroup } from '@/lib/model/query-records';

type Amount = number | null;

/** One statement that ran. Times are milliseconds from the hour in which it ended. It arrives after any wait for a start. */
export type Execution = [
  arrival: number,
  end: number,
  queuedMs: Amount,
  taskMs: Amount,
  readBytes: Amount,
  shuffledBytes: Amount,
  spilledBytes: Amount,
];

export const GROUPS_PER_HOUR = 60;
/**
 * The logarithms of the factors by which the statements of a group may differ, from 1.25 up. An hour takes the first
 * that leaves it few enough groups.
 */
export const GROUP_WIDTHS = Array.from({ length: 10 }, (_, index) => Math.log(1.25) * 1.5 ** index);
/** Keeps an amount that lies just on a step from falling short of it by rounding. */
export const NUDGE = 1e-9;
export const SLOT = 5 * MINUTE;
/** Nobody notices a shorter wait. */
export const SHORTEST_QUEUE_MS = 1000;
/** A `rate` is in billionths of a core, and `work` is a rate times milliseconds. */
export const CORE = 1e9;
/** A higher rate would be no exact float. */
export const MOST_CORES = 9e6;

/** What the statements that arrive, start or end in one slot change. */
export interface SlotChange {
  from: number;
  /** The milliseconds until its first change. */
  first: number;
  /** After any of its changes. */
  mostAtOnce: number;
  atOnce: number;
  rate: bigint;
  /** By its end. */
  work: bigint;
}

export function loadOf(executions: Execution[]): HourLoad {
  const { atOnce, crowdTaskMs, changes } = sweep(executions);
  const singleAt = (index: number): StatementGroup => {
    const execution = executions[index] as Execution;
    const [, , queuedMs, taskMs, readBytes, shuffledBytes, spilledBytes] = execution;
    const [start, end] = runOf(execution);
    return {
      runs: 1,
      queued: queuedMs === null ? null : Number(queuedMs >= SHORTEST_QUEUE_MS),
      spilled: spilledBytes === null ? null : Number(spilledBytes > 0),
      runMs: end - start,
      queuedMs: queuedMs ?? 0,
      taskMs,
      crowdTaskMs: crowdTaskMs[index] as number,
      atOnce: atOnce[index] as number,
      readBytes,
      shuffledBytes,
      spilledBytes,
    };
  };
  let groups = new Map<string, StatementGroup>();
  for (const width of GROUP_WIDTHS) {
    groups = new Map();
    for (let index = 0; index < executions.length && groups.size <= GROUPS_PER_HOUR; index += 1) {
      const single = singleAt(index);
      const steps = stepsOf(single, width);
      const earlier = groups.get(steps);
      groups.set(steps, earlier ? worstOf(earlier, single) : single);
    }
    if (groups.size <= GROUPS_PER_HOUR) break;
  }
  return { groups: inOrder([...groups]), slots: slotsOf(changes) };
}

export function inOrder(groups: [steps: string, group: StatementGroup][]): StatementGroup[] {
  return groups.sort(([a], [b]) => (a < b ? -1 : 1)).map(([, group]) => group);
}

/** At least a millisecond, so that its task time has somewhere to go. */
function runOf([arrival, end, queuedMs]: Execution): [start: number, end: number] {
  const start = arrival + (queuedMs ?? 0);
  return [start, Math.max(end, start + 1)];
}

/** Goes through each statement's arrival, start and end in time order. Its task time is spread evenly over its run. */
function sweep(executions: Execution[]) {
  const count = executions.length;
  const [times, rates] = [new Float64Array(3 * count), new Float64Array(count)];
  for (const [index, execution] of executions.entries()) {
    const [[arrival, , , taskMs], [start, end]] = [execution, runOf(execution)];
    times.set([arrival, start, end], 3 * index);
    rates[index] = Math.floor(Math.min((taskMs ?? 0) / (end - start), MOST_CORES) * CORE + 0.5);
  }
  const timeOf = (event: number): number => times[event] as number;
  const events = new Uint32Array(3 * count).map((_, event) => event).sort((a, b) => timeOf(a) - timeOf(b));

  const swept = { atOnce: new Uint32Array(count), crowdTaskMs: new Float64Array(count), changes: [] as SlotChange[] };
  const workAtStart = new Map<number, bigint>();
  let [time, atOnce, rate, work] = [0, 0, 0n, 0n];
  for (let next = 0; next < events.length;) {
    const [before, arrived] = [{ time, atOnce, rate }, [] as number[]];
    time = timeOf(events[next] as number);
    work += rate * BigInt(time - before.time);
    for (; next < events.length && timeOf(events[next] as number) === time; next += 1) {
      const [index, kind] = [Math.floor((events[next] as number) / 3), (events[next] as number) % 3];
      if (kind === 0) {
        atOnce += 1;
        arrived.push(index);
      } else if (kind === 1) {
        rate += BigInt(rates[index] as number);
        workAtStart.set(index, work);
      } else {
        atOnce -= 1;
        rate -= BigInt(rates[index] as number);
        swept.crowdTaskMs[index] = taskMsOf(work - (workAtStart.get(index) as bigint));
        workAtStart.delete(index);
      }
    }
    for (const index of arrived) swept.atOnce[index] = atOnce;

    const from = floorTo(time, SLOT);
    let change = swept.changes.at(-1);
    if (change?.from !== from)
      swept.changes.push((change = { from, first: time - from, mostAtOnce: 0, atOnce: 0, rate: 0n, work: 0n }));
    change.mostAtOnce = Math.max(change.mostAtOnce, atOnce);
    change.atOnce += atOnce - before.atOnce;
    change.rate += rate - before.rate;
    change.work += (rate - before.rate) * BigInt(from + SLOT - time);
  }
  return swept;
}

function taskMsOf(work: bigint): number {
  return Number((work + BigInt(CORE / 2)) / BigInt(CORE));
}

export function slotsOf(changes: SlotChange[]): HourLoad['slots'] {
  const byStart = new Map(changes.map((change) => [change.from, change]));
  const slots: [from: number, to: number, atOnce: number, work: bigint][] = [];
  let [atOnce, rate] = [0, 0n];
  for (let start = Math.min(...byStart.keys()); start <= HOUR; start += SLOT) {
    const change = byStart.get(start);
    const most = Math.max(change?.first === 0 ? 0 : atOnce, change?.mostAtOnce ?? 0);
    const work = rate * BigInt(SLOT) + (change?.work ?? 0n);
    atOnce += change?.atOnce ?? 0;
    rate += change?.rate ?? 0n;
    if (most === 0) continue;
    // Long statements reach far back, so earlier hours get one slot each.
    const length = start < -HOUR ? HOUR : SLOT;
    const from = floorTo(start, length);
    const [, , mostBefore = 0, workBefore = 0n] = (slots.at(-1)?.[0] === from && slots.pop()) || [];
    slots.push([from, from + length, Math.max(mostBefore, most), workBefore + work]);
  }
  return slots.map(([from, to, most, work]) => [from / 1000, to / 1000, most, taskMsOf(work)]);
}

function stepsOf({ runMs, queuedMs, crowdTaskMs, taskMs, atOnce }: StatementGroup, width: number): string {
  const step = (amount: number): number => Math.floor(Math.log(1 + amount) / width + NUDGE);
  return `${step((runMs + queuedMs) / 1000)},${taskMs === null ? '' : step(crowdTaskMs / 1000)},${step(atOnce - 1)}`;
}

function worstOf(a: StatementGroup, b: StatementGroup): StatementGroup {
  const count = (left: Amount, right: Amount): Amount => (left === null ? right : left + (right ?? 0));
  const most = (left: Amount, right: Amount): Amount => (left === null ? right : Math.max(left, right ?? left));
  return {
    runs: a.runs + b.runs,
    queued: count(a.queued, b.queued),
    spilled: count(a.spilled, b.spilled),
    runMs: Math.max(a.runMs, b.runMs),
    queuedMs: Math.max(a.queuedMs, b.queuedMs),
    taskMs: most(a.taskMs, b.taskMs),
    crowdTaskMs: Math.max(a.crowdTaskMs, b.crowdTaskMs),
    atOnce: Math.max(a.atOnce, b.atOnce),
    readBytes: most(a.readBytes, b.readBytes),
    shuffledBytes: most(a.shuffledBytes, b.shuffledBytes),
    spilledBytes: most(a.spilledBytes, b.spilledBytes),
  };
}
