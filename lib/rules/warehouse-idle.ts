import { formatCount, formatPercent } from '@/lib/base/format';
import { roundToCents } from '@/lib/base/money';
import { HOUR } from '@/lib/base/time';
import { scaleCost, totalOf } from '@/lib/model/charge';
import {
  autoStopOf,
  MEASURED_DAYS,
  shorterAutoStops,
  STARTS,
  typeOfWarehouse,
  warehouseTime,
  type AutoStopReplay,
  type WarehouseTime,
} from '@/lib/workloads/warehouse/auto-stop';
import { endsInSilence } from '@/lib/workloads/warehouse/known-time';
import { idleMsOf, withRunningTime } from '@/lib/workloads/warehouse/running-time';
import { lengthOf } from '@/lib/workloads/warehouse/spells';
import { workloadRule, type Draft } from './engine/rule';

const SEVERE_IDLE_SHARE = 0.75;
const CONFIRM_UNUSED =
  'Confirm first that nobody uses it. The query history has nothing recent from it, but a view or an export may leave it out.';

export const warehouseIdle = workloadRule({
  id: 'warehouse-idle',
  name: 'Warehouse idle',
  looksFor: 'SQL warehouse runs without queries',
  kinds: ['warehouse'],
  needs: ['queries'],
  pricesSaving: true,
  stage: 'week-1',
  evidence: {
    autoStopMinutes: ['Stops when idle for', 'timeout'],
    upHours: ['Time it was up', 'hour'],
    idleShare: ['Share of its uptime with nothing to do', 'share'],
    overdueShare: ['Share of its uptime past that limit', 'share'],
    autoStops: [
      'What each auto-stop would save in a month',
      {
        minutes: ['Stop after', 'minute'],
        hoursSaved: ['Uptime saved', 'hour'],
        extraStarts: ['Extra starts', 'times'],
        monthlySaving: ['Saving', 'money'],
      },
    ],
  },
  thresholds: {
    autoStop: { label: 'Auto-stop is off or above', unit: 'minutes', fallback: 15, min: 10, max: 1440 },
    idleShare: {
      label: 'And a shorter one would end at least',
      unit: '% of its running time',
      fallback: 10,
      min: 1,
      max: 100,
    },
    overdueShare: {
      label: 'Or it outlasts its auto-stop for',
      unit: '% of its running time',
      fallback: 25,
      min: 1,
      max: 100,
    },
  },
  check(workload, { window, limits, activity }) {
    const setting = workload.warehouse?.autoStopMinutes ?? null;
    const type = typeOfWarehouse(workload) ?? 'PRO';
    const kind = STARTS[type];
    const from = autoStopOf(workload.warehouse) ?? limits.autoStop;
    const use = activity?.warehouseUse(workload.ref);
    const time = use && warehouseTime(workload, use, window, from);
    const shorten = {
      action: `Set auto-stop to ${kind.shortest} minutes.`,
      risk: `The first query after a pause waits ${kind.wait} for the warehouse to start, and finds its cache empty.`,
      checks: ['Check whether a dashboard or an application needs an answer at once, at any hour.'],
      change: { kind: 'warehouse-auto-stop', minutes: kind.shortest } as const,
    };
    if (!activity || !use || !time || time.up.length === 0) {
      if (setting !== 0) return { needs: 'queries' };
      const summary = 'It bills until someone stops it. Without its query history, the idle time cannot be priced.';
      const evidence = { autoStopMinutes: 0 };
      return [
        {
          ...shorten,
          title: 'Auto-stop is off',
          summary,
          confidence: 'estimated',
          evidence,
        },
      ];
    }

    const upMs = lengthOf(time.up);
    const replays = shorterAutoStops(time, use.busy, from, type);
    const best = replays.toSorted((a, b) => netOf(b) - netOf(a) || b.minutes - a.minutes)[0];
    const savedShare = ((best?.hoursSaved ?? 0) * HOUR) / (upMs * time.toMonthly);
    const tooLong = setting === 0 || (from > limits.autoStop && savedShare * 100 >= limits.idleShare);
    const overdueShare = lengthOf(time.overdue) / upMs;
    const overdue = overdueShare * 100 >= limits.overdueShare;
    if (!tooLong && !overdue) return [];

    const idleMs = idleMsOf(withRunningTime(time.hours, activity.queryHours(workload.ref)));
    const unconfirmed = setting === 0 && endsInSilence(use, time.span);
    const idle = `No query ran in ${formatPercent(idleMs / upMs)} of the ${formatCount(upMs / HOUR, 'hour')} that it was up, over ${formatCount(time.days, 'day')}.`;
    const facts = {
      title: `Runs ${formatCount(idleMs / HOUR / Math.max(1, time.days), 'hour')} a day without queries`,
      severe: idleMs / upMs >= SEVERE_IDLE_SHARE,
      confidence: time.days >= MEASURED_DAYS && !unconfirmed ? 'measured' : 'estimated',
      evidence: { autoStopMinutes: setting, upHours: upMs / HOUR, idleShare: idleMs / upMs, overdueShare },
    } as const;
    if (!tooLong || !best) return [{ ...facts, ...keptAwake(idle, setting, time) }];
    const lines = [
      { label: `${formatCount(best.hoursSaved, 'hour')} less running time`, cost: best.saved },
      {
        label: `Start-up time of ${formatCount(Math.round(best.restarts), 'more start')}`,
        cost: scaleCost(best.restartCost, -1),
      },
    ];
    const cause = setting === 0 ? 'Auto-stop is off.' : `It waits ${formatCount(from, 'minute')} before it stops.`;
    const autoStops = replays.map((replay) => ({
      minutes: replay.minutes,
      hoursSaved: Math.round(replay.hoursSaved),
      extraStarts: Math.round(replay.restarts),
      monthlySaving: roundToCents(netOf(replay)),
    }));
    const minutes = netOf(best) > 0 ? best.minutes : kind.shortest;
    return [
      {
        ...facts,
        ...shorten,
        ...(netOf(best) <= 0 && setting === 0 && { title: 'Auto-stop is off' }),
        checks: unconfirmed ? [CONFIRM_UNUSED, ...shorten.checks] : shorten.checks,
        summary: `${idle} ${cause}${overdue ? ' Something also keeps it up after that.' : ''}`,
        action: `Set auto-stop to ${minutes} minutes.`,
        change: { ...shorten.change, minutes },
        evidence: { ...facts.evidence, autoStops },
        saving: netOf(best) > 0 ? { lever: 'idle', lines: lines.filter((line) => totalOf(line.cost) !== 0) } : null,
      },
    ];
  },
});

function netOf({ net }: AutoStopReplay): number {
  return totalOf(net);
}

function keptAwake(
  idle: string,
  setting: number | null,
  time: WarehouseTime,
): Omit<Draft, 'title' | 'severe' | 'confidence' | 'evidence'> {
  const hours = formatCount(lengthOf(time.overdue) / HOUR, 'hour');
  return {
    summary:
      setting === null
        ? `${idle} Its auto-stop setting is not known.`
        : `${idle} For ${hours} it stayed up although its auto-stop of ${formatCount(setting, 'minute')} had passed.`,
    action: `${setting === null ? 'Check its auto-stop, and find' : 'Find'} what keeps it awake, such as a client that holds a result open or a script that starts it.`,
    risk: 'That client may have to wait for the warehouse to start.',
    checks: ['Check whether the query history is complete: a view or an export may leave statements out.'],
  };
}
