import { groupBy, sum } from '@/lib/base/collections';
import { DAY, dayOf, floorTo, isWeekend } from '@/lib/base/time';
import { hourlyCost } from '@/lib/cost/pricing';
import { NO_COST, scaleCost, type Cost } from '@/lib/model/charge';
import { STATE, type Minutes } from '@/lib/model/minutes';
import type { NodeCount } from '@/lib/model/shape';
import type { ClassicWorkload } from '@/lib/model/workload';
import { lastChange, SHAPE_FIELDS, smallestSize } from './config';
import { keepsNodes, placeOfTime } from './minute-nodes';
import { LONGEST_STEP_OVER_HOLE } from './minutes';
import { nodesOfMinute, nodesUnder } from './spot-price';
import type { HourUp } from './uptime';

/** A classic cluster takes about this long to start, and is paid for meanwhile. */
export const START_UP_MINUTES = 5;

/** Metrics cannot show the last light command, so a timeout may seem to fire this much late. */
const TIMEOUT_GRACE = 10;

const WORKING_HOURS_A_WEEKDAY = 12;
/** A cluster that was up this long in a day was left on overnight. */
const LEFT_ON_HOURS = 20;

interface IdleStretch {
  /** Their places. */
  minutes: number[];
  /** Work came straight after it, so ending it early means a restart. */
  resumed: boolean;
}

/** Minutes and money over the history replayed, not scaled to a month. */
export interface TimeoutReplay {
  minutes: number;
  cost: Cost;
  restarts: number;
  restartCost: Cost;
}

/** What each minute costs, by its place. */
type MinuteCosts = Record<keyof Cost, Float64Array>;

/** A minute without metrics is not known to be idle. It is never counted, and more than a few end a stretch. */
export function idleStretches({ length, time, state }: Minutes): IdleStretch[] {
  const stretches: IdleStretch[] = [];
  let open: IdleStretch | null = null;
  let before = -Infinity;
  for (let at = 0; at < length; at += 1) {
    if (state[at] === STATE.unknown) continue;
    if ((time[at] as number) - before > LONGEST_STEP_OVER_HOLE) open = null;
    before = time[at] as number;
    if (state[at] !== STATE.idle) {
      if (open) open.resumed = true;
      open = null;
    } else if (open) open.minutes.push(at);
    else stretches.push((open = { minutes: [at], resumed: false }));
  }
  return stretches;
}

/** The timeout that was set did not end it, so something kept the cluster awake. A timeout of 0 is none. */
export function outlasts(stretch: IdleStretch, timeout: number): boolean {
  return timeout > 0 && stretch.minutes.length > timeout + TIMEOUT_GRACE;
}

export function replayTimeout(stretches: IdleStretch[], timeout: number, { dbu, vm }: MinuteCosts): TimeoutReplay {
  const [cost, restarted] = [{ ...NO_COST }, { ...NO_COST }];
  const add = (total: Cost, at: number): void => {
    total.dbu += dbu[at] as number;
    total.vm += vm[at] as number;
  };
  let [saved, restarts] = [0, 0];
  for (const { minutes, resumed } of stretches) {
    if (minutes.length <= timeout) continue;
    for (let at = Math.floor(timeout); at < minutes.length; at += 1, saved += 1) add(cost, minutes[at] as number);
    if (!resumed) continue;
    add(restarted, minutes.at(-1) as number);
    restarts += 1;
  }
  return { minutes: saved, cost, restarts, restartCost: scaleCost(restarted, START_UP_MINUTES) };
}

/** Minutes from before a resize are priced at the present size, since that is what they would cost now. */
export function minuteCosts(workload: ClassicWorkload, minutes: Minutes): MinuteCosts {
  const { config, rates } = workload;
  const present = smallestSize(config);
  const resized = present ? placeOfTime(minutes, lastChange(workload, SHAPE_FIELDS) ?? -Infinity) : 0;
  const costOf = (nodes: NodeCount[]): Cost => scaleCost(hourlyCost(nodes, rates), 1 / 60);
  const costs = { dbu: new Float64Array(minutes.length), vm: new Float64Array(minutes.length) };
  let cost = present ? costOf(nodesUnder(config, present)) : NO_COST;
  for (let at = 0; at < minutes.length; at += 1) {
    if (at === resized || (at > resized && !keepsNodes(minutes, at))) cost = costOf(nodesOfMinute(config, minutes, at));
    costs.dbu[at] = cost.dbu;
    costs.vm[at] = cost.vm;
  }
  return costs;
}

/** Without metrics: the hours of nights and weekends, on the days when the cluster was left on. */
export function offHours(hours: HourUp[]): number {
  return sum(
    groupBy(hours, (hour) => floorTo(hour.start, DAY)),
    ([day, ofDay]) => {
      const up = sum(ofDay, (hour) => hour.minutes) / 60;
      const weekend = isWeekend(dayOf(day));
      return up < LEFT_ON_HOURS ? 0 : up - (weekend ? 0 : WORKING_HOURS_A_WEEKDAY);
    },
  );
}

/** The average, but no more than its smallest size costs, to which an idle cluster shrinks. */
export function idleHourCost(workload: ClassicWorkload, billed: Cost, upHours: number): Cost {
  if (upHours <= 0) return NO_COST;
  const average = scaleCost(billed, 1 / upHours);
  const smallest = hourlyCost(nodesUnder(workload.config, smallestSize(workload.config) ?? []), workload.rates);
  return smallest.dbu > 0 && smallest.dbu < average.dbu ? smallest : average;
}
