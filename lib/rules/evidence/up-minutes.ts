// An all-purpose cluster's bill, minute by minute, with what had it up.
import { sum } from '@/lib/base/collections';
import { MINUTE, type Instant, type Period } from '@/lib/base/time';
import { scaleCost, type Cost } from '@/lib/model/charge';
import { STATE } from '@/lib/model/minutes';
import type { ClassicWorkload } from '@/lib/model/workload';
import { billedCost } from '@/lib/workloads/classic/billed-cost';
import { autoscales } from '@/lib/workloads/classic/config';
import { START_UP_MINUTES } from '@/lib/workloads/classic/idle-time';
import { rowsOfRole, sumRows } from '@/lib/workloads/classic/minute-nodes';
import { minutesTouched } from '@/lib/workloads/classic/minutes';
import { clusterHours, hoursUp } from '@/lib/workloads/classic/uptime';

/** A cluster stays busy for a moment after a task has ended, and a sample of five minutes seems to for four. */
const WIND_DOWN_MINUTES = 4;

/** Uptime that is read from DBUs may be this far out in an hour. */
const BILL_TOLERANCE_MINUTES = 10;

export interface UpMinute {
  time: Instant;
  cost: Cost;
  /** `job` is a task, or the start-up and wind-down around one. What nothing else explains is put down to people. */
  use: 'job' | 'people' | 'idle';
}

type Weighted = Omit<UpMinute, 'cost'> & { nodes: number };

/** Without metrics, tasks and the timeout after each are taken to explain as much of an hour's bill as they can. */
export function upMinutes(workload: ClassicWorkload, period: Period, timeout: number): UpMinute[] {
  const { tasks, config } = workload;
  const stretched = (before: number, after: number): Set<number> =>
    minutesTouched(tasks.map(({ start, end }) => ({ start: start - before * MINUTE, end: end + after * MINUTE })));
  const running = stretched(0, 0);
  const around = stretched(START_UP_MINUTES, WIND_DOWN_MINUTES);
  const waiting = stretched(0, timeout);

  const { time: reported, state, rows } = workload.minutes;
  const all = rowsOfRole(workload.minutes, 'all');
  const measured = (at: number): Weighted => ({
    time: reported[at] as number,
    use: state[at] === STATE.idle ? 'idle' : around.has(reported[at] as number) ? 'job' : 'people',
    nodes: sumRows(all, at, (row) => rows.nodes[row] as number),
  });
  const inferred = (start: Instant, up: number): Weighted[] => {
    const times = Array.from({ length: 60 }, (_, index) => start + index * MINUTE);
    const ofTasks = times.filter((time) => running.has(time));
    const explained = new Set([...ofTasks, ...times.filter((time) => waiting.has(time) || around.has(time))]);
    // More workers during a task look like more minutes.
    const scaledUp = ofTasks.length > 0 && config !== null && autoscales(config);
    const others = explained.size === 0 || (!scaledUp && up - explained.size > BILL_TOLERANCE_MINUTES);
    return [...explained, ...(others ? times.filter((time) => !explained.has(time)) : [])]
      .slice(0, Math.max(1, ofTasks.length, Math.round(up)))
      .sort((a, b) => a - b)
      .map((time) => ({ time, use: around.has(time) ? 'job' : explained.has(time) ? 'idle' : 'people', nodes: 1 }));
  };

  const uptime = new Map(hoursUp(workload).map((hour) => [hour.start, hour]));
  return clusterHours(workload.bill, workload.minutes).flatMap(({ start, lines, minutes }) => {
    if (start < period.start || start >= period.end) return [];
    const hour = uptime.get(start);
    const weighted = hour?.basis === 'metrics' ? minutes.map(measured) : inferred(start, hour?.minutes ?? 0);
    const perNode = scaleCost(billedCost(workload, lines), 1 / sum(weighted, (minute) => minute.nodes));
    return weighted.map(({ time, use, nodes }) => ({ time, use, cost: scaleCost(perNode, nodes) }));
  });
}
