import { groupBy, sum } from '@/lib/base/collections';
import { DAY, dayOf, floorTo, isWeekend } from '@/lib/base/time';
import { hourlyCost } from '@/lib/cost/pricing';
import { addCosts, NO_COST, scaleCost, type Cost } from '@/lib/model/charge';
import type { ClassicWorkload, Minute } from '@/lib/model/workload';
import { lastChange, SHAPE_FIELDS, smallestSize } from './config';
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
  minutes: Minute[];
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

type MinutePrice = (minute: Minute) => Cost;

/** A minute without metrics is not known to be idle. It is never counted, and more than a few end a stretch. */
export function idleStretches(minutes: Minute[]): IdleStretch[] {
  const stretches: IdleStretch[] = [];
  const known = minutes.filter((minute) => minute.state !== 'unknown');
  known.forEach((minute, index) => {
    const before = known[index - 1];
    const follows = before?.state === 'idle' && minute.time - before.time <= LONGEST_STEP_OVER_HOLE;
    const open = follows ? stretches.at(-1) : undefined;
    if (minute.state !== 'idle') {
      if (open) open.resumed = true;
    } else if (open) open.minutes.push(minute);
    else stretches.push({ minutes: [minute], resumed: false });
  });
  return stretches;
}

/** The timeout that was set did not end it, so something kept the cluster awake. A timeout of 0 is none. */
export function outlasts(stretch: IdleStretch, timeout: number): boolean {
  return timeout > 0 && stretch.minutes.length > timeout + TIMEOUT_GRACE;
}

export function replayTimeout(stretches: IdleStretch[], timeout: number, priceOf: MinutePrice): TimeoutReplay {
  const ended = stretches.filter((stretch) => stretch.minutes.length > timeout);
  const restarted = ended.flatMap((stretch) => (stretch.resumed ? stretch.minutes.slice(-1) : []));
  const saved = ended.flatMap((stretch) => stretch.minutes.slice(timeout));
  return {
    minutes: saved.length,
    cost: addCosts(saved.map(priceOf)),
    restarts: restarted.length,
    restartCost: scaleCost(addCosts(restarted.map(priceOf)), START_UP_MINUTES),
  };
}

/** Minutes from before a resize are priced at the present size, since that is what they would cost now. */
export function minutePricer(workload: ClassicWorkload): MinutePrice {
  const resizedAt = lastChange(workload, SHAPE_FIELDS) ?? -Infinity;
  const { config } = workload;
  const present = smallestSize(config);
  return (minute) => {
    const nodes = minute.time < resizedAt && present ? nodesUnder(config, present) : nodesOfMinute(config, minute);
    return scaleCost(hourlyCost(nodes, workload.rates), 1 / 60);
  };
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
