import { groupBy } from '@/lib/base/collections';
import { capitalised, formatCount, formatPercent, formatRoughMoney } from '@/lib/base/format';
import { roundToCents } from '@/lib/base/money';
import { HOUR, type Period } from '@/lib/base/time';
import type { WarehouseType } from '@/lib/cost/nodes/warehouses';
import { scaleCost, totalOf } from '@/lib/model/charge';
import {
  autoStopOf,
  daysTouched,
  HABIT_DAYS,
  monthlyCostOf,
  replayAutoStop,
  shorterAutoStops,
  STARTS,
  typeOfWarehouse,
  type AutoStopReplay,
} from '@/lib/workloads/warehouse/auto-stop';
import { knownTime } from '@/lib/workloads/warehouse/known-time';
import { OWN_SYNC, scheduledCallers, thinned, type Scheduled } from '@/lib/workloads/warehouse/schedules';
import { common, lengthOf, outside, spanOf, unite } from '@/lib/workloads/warehouse/spells';
import { steadyTime, type SteadyTime } from '@/lib/workloads/warehouse/steady-time';
import type { WakeShares } from './engine/remainder';
import { workloadRule, type Draft } from './engine/rule';
import { warehouseIdle } from './warehouse-idle';

const SLOWER = [
  { minutes: 60, words: 'once an hour' },
  { minutes: 120, words: 'every 2 hours' },
  { minutes: 360, words: 'every 6 hours' },
  { minutes: 1440, words: 'once a day' },
];
/** The advice is the least slowing that saves this much of what it alone costs. */
const WORTH_SLOWING = 0.5;
/** A caller that works for more of its own hours than this is a workload, and would only work longer at each run. */
const MOST_WORK = 0.5;

const WHERE: Record<string, string> = {
  dashboard: 'Change its schedule, and close any screen that keeps refreshing it.',
  alert: 'Change the schedule on the alert’s page.',
  job: 'Change the job’s trigger.',
  'saved query': 'Change the schedule on the query’s page.',
  client: 'Change the refresh interval in that tool, or turn off its connection test.',
  [OWN_SYNC.kind]: 'Set BRICKWATCH_SYNC_CRON.',
};

interface Replaying {
  time: SteadyTime;
  busy: Period[];
  autoStop: number;
  type: WarehouseType;
}

export const warehouseWaker = workloadRule({
  id: 'warehouse-waker',
  name: 'Warehouse kept awake',
  looksFor: 'One dashboard, alert or client keeps waking a warehouse',
  kinds: ['warehouse'],
  needs: ['queries', 'query-details', 'warehouse-settings', 'history'],
  pricesSaving: true,
  stage: 'week-2',
  evidence: {
    caller: ['What wakes it'],
    user: ['Runs as'],
    everyMinutes: ['It runs every', 'minute'],
    aloneHours: ['Uptime a month that it alone causes', 'hour'],
    aloneCost: ['What that costs a month', 'money'],
    aloneShare: ['Share of the warehouse’s cost', 'share'],
    schedules: [
      'What each schedule would save in a month',
      { schedule: ['Run it'], hoursSaved: ['Uptime saved', 'hour'], monthlySaving: ['Saving', 'money'] },
    ],
  },
  thresholds: {
    interval: { label: 'It runs more often than every', unit: 'minutes', fallback: 60, min: 2, max: 360 },
    aloneShare: {
      label: 'And alone causes at least',
      unit: '% of the warehouse’s cost',
      fallback: 25,
      min: 1,
      max: 100,
    },
  },
  check(workload, { window, limits, activity, currency }) {
    const use = activity?.warehouseUse(workload.ref);
    const span = use && spanOf(common([window], knownTime(workload, use)));
    if (!activity || !use || !span) return { needs: 'queries' };
    const hours = activity.queryHours(workload.ref);
    if (hours.length > 0 && daysTouched(use.busy) < HABIT_DAYS) return { needs: 'history' };
    const recorded = hours.flatMap(({ hour, callers }) => (callers ? { start: hour, end: hour + HOUR } : []));
    if (hours.some(({ callers }) => !callers) && daysTouched(recorded) < HABIT_DAYS) return { needs: 'query-details' };
    const autoStop = autoStopOf(workload.warehouse);
    if (autoStop === null) return { needs: 'warehouse-settings' };

    const type = typeOfWarehouse(workload) ?? 'PRO';
    const frequent = scheduledCallers(hours, span).filter(({ everyMinutes }) => everyMinutes < limits.interval * 0.95);
    const drafts = frequent.flatMap((caller) => {
      const time = steadyTime(workload, use, window, autoStop, caller.since);
      return time ? draftOf(caller, { time, busy: use.busy, autoStop, type }, limits.aloneShare, currency) : [];
    });
    // One sender may run under two users, and a finding's key names nobody.
    return [...groupBy(drafts, ({ detail }) => detail).values()].map(([first]) => first);
  },
});

function draftOf(caller: Scheduled, replaying: Replaying, leastShare: number, currency: string): Draft[] {
  const { sender, user, everyMinutes, runs } = caller;
  const { time, busy, autoStop, type } = replaying;
  const others = caller.readOthersBusy();
  const replay = (busyThen: Period[]): AutoStopReplay =>
    replayAutoStop(time, busy, { from: autoStop, to: autoStop, startUpMinutes: STARTS[type].startUpMinutes, busyThen });
  const alone = replay(others);
  const aloneCost = totalOf(alone.net);
  const aloneShare = aloneCost / totalOf(monthlyCostOf(time));
  const workHours = (lengthOf(common(runs, [time.span], outside(others))) / HOUR) * time.toMonthly;
  if (!(aloneShare * 100 >= leastShare) || workHours > MOST_WORK * alone.hoursSaved) return [];

  const options = SLOWER.filter(({ minutes }) => minutes > everyMinutes).map(({ minutes, words }) => {
    const busyThen = unite([...others, ...thinned(runs, minutes)]);
    return { words, busyThen, slowed: replay(busyThen) };
  });
  const advised = options.find(({ slowed }) => totalOf(slowed.net) >= WORTH_SLOWING * aloneCost);
  if (!advised) return [];
  const { words, slowed, busyThen } = advised;
  const name =
    sender === OWN_SYNC
      ? 'Brickwatch’s own sync'
      : sender.kind === 'client'
        ? `the client ${sender.id}`
        : `${sender.kind} ${sender.id}`;
  const pace = everyMinutes === 1 ? 'every minute' : `every ${formatCount(everyMinutes, 'minute')}`;
  const lines = [
    { label: `${formatCount(slowed.hoursSaved, 'hour')} less running time`, cost: slowed.saved },
    {
      label: `Start-up time of ${formatCount(Math.round(slowed.restarts), 'more start')}`,
      cost: scaleCost(slowed.restartCost, -1),
    },
  ];
  return [
    {
      detail: `${sender.kind} ${sender.id}`,
      title: `Kept awake by ${name}`,
      summary: `${capitalised(name)} sends queries ${pace}. It alone keeps the warehouse up for ${formatCount(alone.hoursSaved, 'hour')} a month, which is ${formatRoughMoney(aloneCost, currency)} or ${formatPercent(aloneShare)} of its cost. The month is scaled from ${formatCount(Math.round(time.days), 'day')}.`,
      action: `Have ${name} send its queries only ${words}. ${WHERE[sender.kind] ?? 'Change its schedule.'}`,
      risk: `Its results are older, and more queries wait ${STARTS[type].wait} for the warehouse to start.`,
      checks: [
        'Check how fresh its results must be. If they matter only in working hours, pause it outside them instead.',
        'Check whether a run takes longer when there are fewer of them.',
      ],
      confidence: time.measured ? 'measured' : 'estimated',
      evidence: {
        ...{ caller: capitalised(name), user, everyMinutes, aloneHours: alone.hoursSaved, aloneCost, aloneShare },
        schedules: options.map((option) => ({
          schedule: capitalised(option.words),
          hoursSaved: Math.round(option.slowed.hoursSaved),
          monthlySaving: roundToCents(totalOf(option.slowed.net)),
        })),
      },
      saving: {
        lever: 'other',
        lines: lines.filter(({ cost }) => totalOf(cost) !== 0),
        after: { kind: 'fewer-wakes', cost: monthlyCostOf(time), ...sharesSaved(replaying, busyThen) },
      },
    },
  ];
}

function sharesSaved({ time, busy, autoStop: from, type }: Replaying, busyThen: Period[]): WakeShares {
  const cost = totalOf(monthlyCostOf(time));
  const shareAt = (to: number, { startUpMinutes }: { startUpMinutes: number }): number => {
    const left = (then: Period[]) =>
      cost - totalOf(replayAutoStop(time, busy, { from, to, startUpMinutes, busyThen: then }).net);
    return 1 - left(busyThen) / left(busy);
  };
  const [best] = shorterAutoStops(time, busy, from, type).sort((a, b) => totalOf(b.net) - totalOf(a.net));
  const { autoStop, idleShare } = warehouseIdle.thresholds;
  const advised = best && from > autoStop.fallback && (totalOf(best.saved) / cost) * 100 >= idleShare.fallback;
  return {
    today: shareAt(from, STARTS[type]),
    afterIdle: advised ? { saved: totalOf(best.net), share: shareAt(best.minutes, STARTS[type]) } : null,
    asServerless: shareAt(Math.min(from, STARTS.SERVERLESS.shortest), STARTS.SERVERLESS),
  };
}
