// A change within the window has saved part of its bill already. No further advice may promise that part again.
import { sum } from '@/lib/base/collections';
import { stretchOf } from '@/lib/base/columns';
import { DAY, type Instant } from '@/lib/base/time';
import { scaleCost, totalOf, type BillLine, type Cost } from '@/lib/model/charge';
import type { Window } from '@/lib/model/window';
import type { ClassicWorkload } from '@/lib/model/workload';
import { billedCost } from './billed-cost';
import { configAt, lastChange, SHAPE_FIELDS } from './config';
import { idleStretches, minuteCosts, outlasts, replayTimeout } from './idle-time';
import { placeOfTime } from './minute-nodes';
import { hoursUp } from './uptime';

const WEEK = 7 * DAY;

/** The part of the window's cost that would remain, had a cluster had its present timeout all along. */
export function shareUnderPresentTimeout(workload: ClassicWorkload, window: Window): number {
  const { compute, config, configHistory, minutes } = workload;
  const timeout = config?.autoTerminationMinutes;
  const setAt = compute === 'all-purpose' && timeout ? lastChange(workload, ['autoTerminationMinutes']) : null;
  if (!timeout || setAt === null) return 1;
  const timeoutAt = (time = setAt): number => configAt(configHistory, time)?.autoTerminationMinutes ?? 0;
  if (timeoutAt(setAt - 1) > 0 && timeoutAt(setAt - 1) < timeout) return 1;

  const before = stretchOf(minutes, 0, placeOfTime(minutes, setAt));
  const since = idleStretches(stretchOf(minutes, before.length));
  if (before.length === 0 || since.some((stretch) => outlasts(stretch, timeout))) {
    return shareOfUptimeSince(workload, setAt, window);
  }
  const costs = minuteCosts(workload, minutes);
  const endable = idleStretches(before).filter(
    (stretch) => !outlasts(stretch, timeoutAt(minutes.time[stretch.minutes[0] as number])),
  );
  const { cost, restartCost } = replayTimeout(endable, timeout, costs);
  const whole = totalOf({ dbu: sum(costs.dbu, Number), vm: sum(costs.vm, Number) });
  return atMostAll(1 - (totalOf(cost) - totalOf(restartCost)) / whole);
}

/** Its monthly cost, less what a cut in size has saved: by the hour for a shared cluster, and else by the run. */
export function costAtPresentSize(workload: ClassicWorkload): Cost {
  const resizedAt = lastChange(workload, SHAPE_FIELDS);
  if (resizedAt === null) return workload.monthlyCost;
  const hours = workload.compute === 'all-purpose' ? hoursUp(workload) : null;
  const useOf = (lines: BillLine[], from: Instant): number =>
    hours
      ? sum(hours, ({ start, minutes }) => (start >= from ? minutes : 0))
      : new Set(lines.map(({ clusterId }) => clusterId)).size;
  const rateSince = (from: Instant): number => {
    const lines = workload.bill.filter(({ start, end }) => (hours ? start >= from : end > from));
    return totalOf(billedCost(workload, lines)) / useOf(lines, from);
  };
  return scaleCost(workload.monthlyCost, atMostAll(rateSince(resizedAt) / rateSince(-Infinity)));
}

/** Where no replay will do: a day's uptime in the whole weeks since, against that of the window. */
function shareOfUptimeSince(workload: ClassicWorkload, since: Instant, window: Window): number {
  const length = Math.floor(Math.min(window.end - since, window.unbrokenDays * DAY) / WEEK) * WEEK;
  const hours = hoursUp(workload);
  const lately = sum(hours, ({ start, minutes }) => (start >= window.end - length ? minutes : 0));
  return atMostAll(lately / (length / DAY) / (sum(hours, ({ minutes }) => minutes) / window.coveredDays));
}

/** With nothing to go by, the window's cost stands. */
function atMostAll(share: number): number {
  return share > 0 ? Math.min(1, share) : 1;
}
