import { sum } from '@/lib/base/collections';
import { formatCount, formatTimes } from '@/lib/base/format';
import { sentences, those } from '@/lib/base/sentences';
import { addDays, DAY } from '@/lib/base/time';
import { idleVmCost } from '@/lib/cost/idle-vms';
import { SPOT_PRICE_SHARE } from '@/lib/cost/nodes/vm-pricing';
import type { Change } from '@/lib/model/change';
import { setFields, withSeen } from '@/lib/model/edit';
import { WINDOW_DAYS } from '@/lib/model/window';
import { isCritical } from '@/lib/workloads/descriptor/tags';
import type { Activity } from '@/lib/workloads/estate/activity';
import { hoursWithin } from '@/lib/workloads/pool/idle-hours';
import { poolVmPricing, type PoolUse } from '@/lib/workloads/pool/outline-pool';
import { movesOf, replayPool } from '@/lib/workloads/pool/replay';
import { workloadRule } from './engine/rule';
import { duration } from './evidence/wording';

/** A week holds every usual kind of day. */
const LEAST_DAYS = 7;
const TIMEOUTS = [60, 30, 15, 10];
/** Advised without events. It outlasts the gap between a job's tasks, or before a retry. */
const SHORT_TIMEOUT = 15;
/** Where events show less than this share of the minimum, instances are missing from them. */
const LEAST_SHARE_SEEN = 0.8;

interface Setting {
  minIdle: number;
  /** Null where it is not known, or cannot be set. */
  timeout: number | null;
}

/** Its amounts are those of `days` days. */
interface Proposal extends Setting {
  days: number;
  idleHours: number;
  idleHoursAfter: number;
  /** Null without a replay. */
  slowStarts: number | null;
}

export const idlePool = workloadRule({
  id: 'idle-pool',
  name: 'Idle pool',
  looksFor: 'VMs kept ready that clusters rarely take',
  kinds: ['pool'],
  needs: ['pools', 'instance-events', 'prices', 'history'],
  pricesSaving: true,
  stage: 'week-1',
  evidence: {
    minIdle: ['VMs kept ready today'],
    proposedMinIdle: ['VMs to keep ready'],
    timeoutMinutes: ['Other idle VMs end after', 'minute'],
    proposedTimeoutMinutes: ['They should end after', 'minute'],
    idleHoursADay: ['VMs idle in a day, added up', 'hour'],
    startsADay: ['Clusters that start from it in a day'],
    slowStartsAMonth: ['Starts a month that would be slower'],
    days: ['Days judged'],
    assumedSpotShare: ['Spot price that we assume, of the on-demand price', 'share'],
  },
  proof: {
    // A pool that keeps none ready cannot be judged without events, but its settings still show the fix.
    whenAbsent({ workloadKey, evidence }, { usual, estate }) {
      const outline = estate.workloads.find(({ key }) => key === workloadKey);
      const { pool, use } = outline?.kind === 'pool' ? outline : {};
      const [before, now] = [Number(evidence.minIdle), pool?.minIdle ?? Infinity];
      if (now >= before) return usual;
      const lastOfOld = use?.idleDays.findLast(({ idleHours }) => idleHours > (24 * (before + now)) / 2);
      const fixedOn = lastOfOld && lastOfOld.day < estate.window.asOf ? addDays(lastOfOld.day, 1) : estate.window.asOf;
      return { state: 'resolved', note: 'Its settings changed.', fixedOn };
    },
  },
  thresholds: {
    takenADay: { label: 'A ready VM pays when it is taken', unit: 'times a day', fallback: 12, min: 1, max: 1440 },
    leastShare: { label: 'A change must save', unit: '% of the idle time', fallback: 20, min: 1, max: 99 },
  },
  check({ pool, use, ref, cloud, tags }, { limits, activity, catalog, currency }) {
    if (!pool || !use || pool.minIdle === null) return { needs: 'pools' };
    const { present, vm } = use;
    // On Google Cloud the timeout cannot be set.
    const now = { minIdle: pool.minIdle, timeout: cloud === 'GCP' ? null : pool.idleTimeoutMinutes };
    const waitsBriefly = cloud === 'GCP' || (now.timeout ?? Infinity) <= SHORT_TIMEOUT;
    if (now.minIdle === 0 && waitsBriefly) return [];
    if (present.days < LEAST_DAYS) return { needs: 'history' };

    const proposal =
      replayed(now, use, activity?.idleInstances?.(ref) ?? null, limits.takenADay) ??
      fromMinimum(now, use, limits.takenADay);
    const { days, idleHours, idleHoursAfter, slowStarts } = proposal;
    const measured = slowStarts !== null;
    if ((idleHours - idleHoursAfter) * 100 <= limits.leastShare * idleHours) {
      return measured || waitsBriefly ? [] : { needs: 'instance-events' };
    }
    const { vmPerHour, vmTerms } = poolVmPricing(ref.id, vm, { catalog, currency });
    const assumedSpot = vm.spot && vmTerms.spot === 'assumed';
    if (vmPerHour(vm.nodeType ?? '') === null) return { needs: 'prices' };

    const line = (label: string, hours: number) => ({
      label,
      cost: { dbu: 0, vm: idleVmCost((hours * WINDOW_DAYS) / days, vm, vmPerHour) },
    });
    const lines = [line('Its idle VMs', idleHours), line('Those that would still wait', -idleHoursAfter)];
    const priced = lines.filter(({ cost }) => cost.vm !== 0);
    const startsADay = startsADayOf(use, 1);
    const slowStartsAMonth = measured ? Math.round((slowStarts * WINDOW_DAYS) / days) : null;
    const { words, change } = changeOf(now, proposal);
    return [
      {
        title:
          proposal.minIdle < now.minIdle
            ? `Keeps ${formatCount(now.minIdle, 'idle VM')} ready`
            : `Idle VMs wait ${duration(now.timeout ?? 0)}`,
        summary: sentences(
          `Its VMs are idle for ${measured ? '' : 'at least '}${formatCount(idleHours / days, 'hour')} a day, added up.`,
          startsADay > 0
            ? `Clusters start from it ${startsADay < 2 ? `${formatTimes(startsADay * WINDOW_DAYS)} a month` : `${formatTimes(startsADay)} a day`}.`
            : `No cluster started from it in ${formatCount(Math.floor(present.days), 'day')}.`,
          "Your cloud bills idle VMs, and Databricks' bill does not show them.",
          !measured && 'The hours follow from its minimum, since a pool replaces each VM that a cluster takes.',
          days < WINDOW_DAYS && `The month is scaled from ${formatCount(Math.floor(days), 'day')}.`,
        ),
        action: `Set ${words}.`,
        risk: sentences(
          'A cluster that finds no VM ready waits for the cloud, usually a few minutes.',
          measured &&
            `On its history, ${slowStartsAMonth ? `${formatCount(slowStartsAMonth, 'start')} a month` : 'no start'} would be slower.`,
        ),
        checks: those(
          isCritical(tags) && 'It is tagged critical.',
          startsADay > 0 && 'Check that no job that uses it has a deadline that a few more minutes would miss.',
          proposal.minIdle < now.minIdle &&
            'Check that its minimum is not there to hold scarce VMs, or to use up a reservation.',
        ),
        confidence: measured && !assumedSpot ? 'measured' : 'estimated',
        evidence: {
          ...{ minIdle: now.minIdle, proposedMinIdle: proposal.minIdle },
          ...{ timeoutMinutes: now.timeout, proposedTimeoutMinutes: proposal.timeout },
          ...{ idleHoursADay: idleHours / days, startsADay, slowStartsAMonth, days: Math.floor(days) },
          ...(assumedSpot && { assumedSpotShare: SPOT_PRICE_SHARE }),
        },
        change,
        saving: priced.length > 0 ? { lever: 'idle', lines: priced } : null,
      },
    ];
  },
});

/** Of clusters with at least so many nodes. One of unknown size may have any. */
function startsADayOf({ present }: PoolUse, least: number): number {
  return sum(present.starts, ({ nodes, count }) => ((nodes ?? Infinity) >= least ? count : 0)) / present.days;
}

/** Keeps each VM of the minimum that enough starts need. */
function fromMinimum(now: Setting, use: PoolUse, takenADay: number): Proposal {
  let minIdle = now.minIdle;
  while (minIdle > 0 && startsADayOf(use, minIdle) < takenADay) minIdle -= 1;
  const { days, idleHours } = use.present;
  // Events may show more than the minimum, but without a replay only that is promised.
  const floor = Math.min(idleHours, now.minIdle * 24 * days);
  const timeout = minIdle === 0 && now.timeout !== null ? Math.min(now.timeout, SHORT_TIMEOUT) : now.timeout;
  return { minIdle, timeout, days, idleHours: floor, idleHoursAfter: minIdle * 24 * days, slowStarts: null };
}

/** The settings with the least idle time, where a VM that a cluster must wait for counts as some hours of it. */
function replayed(
  now: Setting,
  use: PoolUse,
  events: ReturnType<NonNullable<Activity['idleInstances']>>,
  takenADay: number,
): Proposal | null {
  const { present } = use;
  if (!events || now.timeout === null) return null;
  const period = { start: Math.max(present.start, events.since), end: present.end };
  const days = (period.end - period.start) / DAY;
  const seen = hoursWithin(events.spells, period);
  const keepUp = events.spells.some(({ start }) => start > (present.lastStart ?? 0) - DAY) || !present.lastStart;
  if (days < LEAST_DAYS || !keepUp || seen < LEAST_SHARE_SEEN * now.minIdle * 24 * days) return null;

  const moves = movesOf(events.spells, now.minIdle, period);
  const under = (minIdle: number, timeout: number) => {
    const result = replayPool(moves, { minIdle, timeoutMinutes: timeout }, period);
    return { minIdle, timeout, ...result, burden: result.idleHours + (result.coldVms * 24) / takenADay };
  };
  const today = under(now.minIdle, now.timeout);
  // The one VM that `startup-overhead` advises for a frequent job stays.
  const least = startsADayOf(use, 1) >= takenADay ? Math.min(1, now.minIdle) : 0;
  let best = today;
  for (const timeout of [today.timeout, ...TIMEOUTS.filter((minutes) => minutes < today.timeout)]) {
    for (let minIdle = least; minIdle <= now.minIdle && minIdle * 24 * days < best.burden; minIdle += 1) {
      const other = under(minIdle, timeout);
      if (other.burden < best.burden) best = other;
    }
  }
  const idleHours = Math.min(seen, today.idleHours);
  const slowStarts = Math.max(0, best.slowStarts - today.slowStarts);
  return { minIdle: best.minIdle, timeout: best.timeout, days, idleHours, idleHoursAfter: best.idleHours, slowStarts };
}

function changeOf(now: Setting, { minIdle, timeout }: Setting): { words: string; change: Change } {
  const [lowers, shortens] = [minIdle !== now.minIdle, timeout !== now.timeout];
  const parts = those(
    lowers && `Min idle to ${minIdle}`,
    shortens && `Idle instance auto termination to ${formatCount(timeout ?? 0, 'minute')}`,
  );
  const edits = setFields({
    ...(lowers && { min_idle_instances: minIdle }),
    ...(shortens && { idle_instance_autotermination_minutes: timeout }),
  });
  const seen = { min_idle_instances: now.minIdle, idle_instance_autotermination_minutes: now.timeout };
  const change = withSeen({ steps: parts.map((part) => `Set ${part}.`), edits }, seen);
  return { words: parts.join(', and '), change: { kind: 'settings', ...change } };
}
