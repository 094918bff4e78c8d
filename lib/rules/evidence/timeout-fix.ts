// What a timeout would save, for the rules about idle time.
import { groupBy, sum } from '@/lib/base/collections';
import { formatCount } from '@/lib/base/format';
import { DAY, HOUR, MINUTE, type Period } from '@/lib/base/time';
import { scaleCost, subtractCost, totalOf } from '@/lib/model/charge';
import type { Advice } from '@/lib/model/finding';
import { STATE, type Minutes } from '@/lib/model/minutes';
import type { Subject } from '@/lib/model/subject';
import type { ClassicWorkload, TaskRun } from '@/lib/model/workload';
import { billedCost } from '@/lib/workloads/classic/billed-cost';
import { hasGpus } from '@/lib/workloads/classic/config';
import { historySince, type History } from '@/lib/workloads/classic/history';
import {
  idleHourCost,
  idleStretches,
  minuteCosts,
  offHours,
  outlasts,
  replayTimeout,
  type TimeoutReplay,
} from '@/lib/workloads/classic/idle-time';
import { countOfState } from '@/lib/workloads/classic/minute-nodes';
import { LONGEST_STEP_OVER_HOLE, minutesTouched } from '@/lib/workloads/classic/minutes';
import { restsHigh } from '@/lib/workloads/classic/resting';
import { hoursUp } from '@/lib/workloads/classic/uptime';
import type { Estate, EvidenceWords, FixProof, Saving } from '../engine/rule';

export const LONGEST_GOOD_TIMEOUT = 30;
export const TIMEOUT_RISK = 'After a stop, the next person waits about five minutes, and notebook state is lost.';

export const TIMEOUT_EVIDENCE: EvidenceWords = {
  basis: null,
  idleHoursAMonth: ['Idle time a month', 'hour'],
  keptAwakeHoursAMonth: ['Of that, kept awake by something attached', 'hour'],
  timeouts: [
    'What each timeout would save in a month',
    {
      minutes: ['Stop after', 'minute'],
      hoursSaved: ['Uptime saved', 'hour'],
      restarts: ['Extra starts', 'times'],
      monthlySaving: ['Saving', 'money'],
    },
  ],
};

export const TIMEOUT_PROOF: FixProof = {
  settings: ['autoTerminationMinutes'],
  whenAbsent: ({ evidence }, { usual, hasMetrics }) =>
    evidence.basis === 'bill' && hasMetrics
      ? { state: 'withdrawn', note: 'It was estimated from the bill, and its metrics do not bear it out.' }
      : usual,
};

const TIMEOUTS = [10, 15, 20, 30, 60];
/** The longer of each pair interrupts people less. */
const FOR_ONE_PERSON = [10, 15] as const;
const FOR_SHARED_USE = [20, 30] as const;
/** The shorter timeout must save this many times as much to be worth its restarts. */
const WORTH_MORE_RESTARTS = 1.15;
/** With fewer minutes of metrics, the bill tells more. */
const LEAST_MINUTES = 120;
/** Fewer working minutes than this may all be noise. */
const LEAST_WORKING_MINUTES = 10;
/** When its timeout has worked for this long, whatever kept it awake is gone. */
const CURED_AFTER = 7 * DAY;

interface TimeoutFix extends Pick<Advice, 'confidence' | 'checks' | 'evidence'> {
  /** Null when the present timeout is good, since then it is not the cure. */
  advised: number | null;
  /** A month's idle hours that the present timeout failed to end. */
  keptAwakeHours: number;
  /** A month's idle hours that the fix ends, the above included. */
  savedHours: number;
  lines: Saving['lines'];
}

/** In minutes; 0 when it is off, and null when its settings are not loaded. */
export function timeoutOf({ config }: ClassicWorkload): number | null {
  return config?.autoTerminationKnown ? (config.autoTerminationMinutes ?? 0) : null;
}

/** `reread` may mark more minutes as idle before they are replayed. */
export function timeoutFix(
  workload: ClassicWorkload,
  estate: Estate,
  { longest = LONGEST_GOOD_TIMEOUT, reread = (minutes: Minutes): Minutes => minutes } = {},
): TimeoutFix {
  const history = historySince(workload, estate.window, ['autoTerminationMinutes']);
  const present = timeoutOf(workload) ?? 0;
  const onePerson = /SINGLE_USER|DEDICATED/.test(workload.config?.securityMode ?? '');
  const pair = (onePerson ? FOR_ONE_PERSON : FOR_SHARED_USE).map((timeout) => Math.min(timeout, longest));
  const choices = present > 0 && present <= longest ? [] : pair;
  return joinedMinutes(history.minutes) >= LEAST_MINUTES
    ? replayed(workload, estate, { ...history, minutes: reread(history.minutes) }, present, choices)
    : estimated(workload, history, present, choices.at(-1) ?? null);
}

/** Readings that stand far apart show no stretches to replay. */
function joinedMinutes({ length, time, state }: Minutes): number {
  let [joined, before] = [0, Infinity];
  for (let at = 0; at < length; at += 1) {
    if (state[at] === STATE.unknown) continue;
    if ((time[at] as number) - before <= LONGEST_STEP_OVER_HOLE) joined += 1;
    before = time[at] as number;
  }
  return joined;
}

function replayed(
  workload: ClassicWorkload,
  estate: Estate,
  history: History,
  present: number,
  choices: number[],
): TimeoutFix {
  const monthly = history.minutesToMonthly;
  const costs = minuteCosts(workload, history.minutes);
  const stretches = idleStretches(history.minutes);
  const endable = stretches.filter((stretch) => !outlasts(stretch, present));
  const replay = (timeout: number): TimeoutReplay => replayTimeout(endable, timeout, costs);
  const net = ({ cost, restartCost }: TimeoutReplay): number => totalOf(subtractCost(cost, restartCost)) * monthly;
  const [shorter, longer = null] = choices;
  const advised =
    shorter && longer && net(replay(shorter)) > WORTH_MORE_RESTARTS * Math.max(0, net(replay(longer)))
      ? shorter
      : longer;

  const ended = replay(advised ?? Infinity);
  const outlasting = stretches.filter((stretch) => outlasts(stretch, present));
  const { time } = history.minutes;
  const sinceLast = (time.at(-1) ?? 0) - (time[outlasting.at(-1)?.minutes.at(-1) ?? -1] ?? 0);
  const keptAwake = replayTimeout(sinceLast < CURED_AFTER ? outlasting : [], present, costs);
  const hours = ({ minutes }: TimeoutReplay): number => (minutes * monthly) / 60;
  const restarts = (ended.restarts + keptAwake.restarts) * monthly;
  const lines = [
    { label: `${formatCount(hours(ended), 'idle hour')} ended by a ${advised}-minute timeout`, cost: ended.cost },
    { label: `${formatCount(hours(keptAwake), 'idle hour')} ended once nothing keeps it awake`, cost: keptAwake.cost },
    {
      label: `${formatCount(restarts, 'extra restart')}`,
      cost: subtractCost(scaleCost(ended.restartCost, -1), keptAwake.restartCost),
    },
  ].flatMap(({ label, cost }) => (totalOf(cost) === 0 ? [] : [{ label, cost: scaleCost(cost, monthly) }]));

  const doubts = doubtsAboutIdleness(workload, history, estate);
  return {
    advised,
    keptAwakeHours: hours(keptAwake),
    savedHours: hours(ended) + hours(keptAwake),
    lines,
    confidence: doubts.length ? 'estimated' : history.confidence,
    checks: doubts,
    evidence: {
      basis: 'metrics',
      idleHoursAMonth: (sum(stretches, (stretch) => stretch.minutes.length) * monthly) / 60,
      keptAwakeHoursAMonth: hours(keptAwake),
      timeouts: TIMEOUTS.filter((timeout) => present === 0 || timeout < present).map((minutes) => {
        const result = replay(minutes);
        return { minutes, hoursSaved: hours(result), restarts: result.restarts * monthly, monthlySaving: net(result) };
      }),
    },
  };
}

function doubtsAboutIdleness({ config }: ClassicWorkload, { minutes }: History, { catalog }: Estate): string[] {
  if (hasGpus({ config, minutes }, catalog)) {
    return ['Confirm first: it has GPUs, and a busy GPU looks idle in these metrics.'];
  }
  if (countOfState(minutes, 'active') < LEAST_WORKING_MINUTES) {
    return ['Confirm first: its load never varies, and a light stream would look the same.'];
  }
  return restsHigh(minutes)
    ? ['Confirm first: it is busier at rest than most clusters, and a light stream would look the same.']
    : [];
}

function estimated(workload: ClassicWorkload, history: History, present: number, advised: number | null): TimeoutFix {
  const hours = hoursUp(workload).filter((hour) => hour.start + HOUR > history.start);
  const upHours = sum(hours, (hour) => hour.minutes) / 60;
  const hourCost = idleHourCost(workload, billedCost(workload, history.bill), upHours);
  const nights = offHours(hours);
  // Each spell of use that the timeout ended paid for the timeout once.
  const stops = hours.filter((hour, index) => (hours[index + 1]?.start ?? history.end) > hour.start + HOUR).length;
  const waits = advised && present ? Math.min((stops * (present - advised)) / 60, (upHours - nights) / 2) : 0;
  const parts = [
    { what: 'at night and at weekends', hours: nights * history.toMonthly },
    { what: 'of waiting for the timeout', hours: waits * history.toMonthly },
  ].filter((part) => part.hours > 0);
  return {
    advised,
    keptAwakeHours: 0,
    savedHours: sum(parts, (part) => part.hours),
    lines: parts.map((part) => ({
      label: `${formatCount(part.hours, 'hour')} ${part.what}`,
      cost: scaleCost(hourCost, part.hours),
    })),
    confidence: 'estimated',
    checks: [
      nights > 0
        ? 'Confirm first: without metrics, this assumes that it is needed 12 hours on weekdays, and not at weekends.'
        : 'Confirm first: without metrics, its idle time cannot be seen.',
    ],
    evidence: { basis: 'bill' },
  };
}

// Why a cluster does not stop.

/** A poll shows for a minute, or two when it straddles one. People work for longer. */
const LONGEST_POLL = 2;

/** The jobs on a cluster, busiest first, if their tasks and the timeout after each fill over half of the period. */
export function jobsKeepingAwake(tasks: TaskRun[], timeout: number, period: Period): Subject[] {
  const awake = (some: TaskRun[]): number =>
    minutesTouched(
      some.map((task) => ({
        start: Math.max(period.start, task.start),
        end: Math.min(period.end, task.end + timeout * MINUTE),
      })),
    ).size;
  const recent = tasks.filter((task) => task.end > period.start);
  if (awake(recent) * MINUTE <= (period.end - period.start) / 2) return [];
  return [...groupBy(recent, (task) => task.job.key).values()]
    .map((ofJob) => ({ job: ofJob[0].job, minutes: awake(ofJob) }))
    .sort((a, b) => b.minutes - a.minutes)
    .map(({ job }) => job);
}

/** The minutes as they would be without a client that polls: brief activity outside any task becomes idle. */
export function withoutPolls(minutes: Minutes, tasks: TaskRun[]): Minutes {
  const { time, state } = minutes;
  const scheduled = minutesTouched(tasks);
  const isBrief = (at: number): boolean => {
    for (let before = Math.max(0, at - LONGEST_POLL); before < at; before += 1)
      if (state[before] === STATE.idle && state[before + LONGEST_POLL + 1] === STATE.idle) return true;
    return false;
  };
  const isPoll = (at: number): boolean =>
    state[at] === STATE.active && isBrief(at) && !scheduled.has(time[at] as number);
  return { ...minutes, state: state.map((own, at) => (isPoll(at) ? STATE.idle : own)) };
}
