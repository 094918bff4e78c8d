// What an all-purpose cluster would cost without its jobs, and each job's part in it.
import { sum } from '@/lib/base/collections';
import { formatCount } from '@/lib/base/format';
import { toFloat } from '@/lib/base/money';
import { DAY, floorTo, HOUR, MINUTE, type Instant, type Period } from '@/lib/base/time';
import { builtInPrice } from '@/lib/cost/built-in-prices';
import { photonFactor } from '@/lib/cost/nodes/catalog';
import { addCosts, NO_COST, scaleCost, totalOf, type BillLine, type Cost, type Purchase } from '@/lib/model/charge';
import type { ClassicWorkload, TaskRun, WorkloadHistory } from '@/lib/model/workload';
import { SHAPE_FIELDS } from '@/lib/workloads/classic/config';
import { historySince } from '@/lib/workloads/classic/history';
import { START_UP_MINUTES } from '@/lib/workloads/classic/idle-time';
import type { Estate, Saving } from '../engine/rule';
import type { ClusterRun } from './runs';
import { LONGEST_GOOD_TIMEOUT, timeoutFix, timeoutOf } from './timeout-fix';
import { upMinutes, type UpMinute } from './up-minutes';

/** People who work before and after a task are taken to work through it, unless it outlasts a working day. */
const LONGEST_SITTING = 12 * HOUR;

/** Over the period replayed. */
export interface JobPart {
  /** Minutes in which a task of the job ran, each counted once. */
  minutes: number;
  /** The same, shared by task time with the jobs that ran beside it. */
  ownMinutes: number;
  /** What its own minutes cost. */
  cost: Cost;
  /** Those of its own minutes in which people would not have had the cluster up. */
  freedMinutes: number;
}

export interface JobSpell extends Period {
  toMonthly: number;
  fromMetrics: boolean;
  /** The timeout under which people would go on using it. */
  timeout: number;
  usedByPeople: boolean;
  /** The tasks, and the idle time after them, for which people would not have had it up. */
  freed: Cost;
  /** The same with the idle time that people leave behind, which a timeout saves. */
  unneeded: Cost;
  /** By job key. */
  jobs: Map<string, JobPart>;
}

export function jobUseOf(workload: ClassicWorkload, estate: Estate): JobSpell {
  const history = historySince(workload, estate.window, [...SHAPE_FIELDS, 'autoTerminationMinutes']);
  const fromMetrics = history.confidence === 'measured';
  // The days with metrics stand for the rest, as they do in the rules about idle time.
  const period = fromMetrics
    ? {
        start: Math.max(floorTo(history.start, HOUR), floorTo(history.minutes.time[0] ?? 0, DAY)),
        end: floorTo(history.minutes.time.at(-1) ?? 0, DAY) + DAY,
      }
    : { start: floorTo(history.start, HOUR), end: history.end };
  const present = timeoutOf(workload) ?? 0;
  const timeout = (fromMetrics && timeoutFix(workload, estate).advised) || present || LONGEST_GOOD_TIMEOUT;
  const minutes = upMinutes(workload, period, present || LONGEST_GOOD_TIMEOUT);
  const kept = keptByPeople(minutes, timeout);

  let lastJob = -Infinity;
  const longestWait = present ? (present + START_UP_MINUTES) * MINUTE : DAY * estate.window.coveredDays;
  const freed = minutes.filter(({ time, use }) => {
    if (use !== 'idle') lastJob = use === 'job' ? time : -Infinity;
    return !kept.has(time) && time - lastJob <= longestWait;
  });
  return {
    ...period,
    toMonthly: fromMetrics ? history.minutesToMonthly : history.toMonthly,
    fromMetrics,
    timeout,
    usedByPeople: kept.size > 0,
    freed: addCosts(freed.map((minute) => minute.cost)),
    unneeded: addCosts(minutes.flatMap(({ time, cost }) => (kept.has(time) ? [] : [cost]))),
    jobs: jobParts(workload.tasks, minutes, kept),
  };
}

/** What each job's tasks cost on an all-purpose cluster over the window, by job key. Idle time is no job's. */
export function taskCosts(workload: ClassicWorkload, window: Period): Map<string, JobPart> {
  const minutes = upMinutes(workload, window, timeoutOf(workload) || LONGEST_GOOD_TIMEOUT);
  return jobParts(workload.tasks, minutes, new Set());
}

/** The minutes of people's work, with the start-up before it and the timeout after it. */
function keptByPeople(minutes: UpMinute[], timeout: number): Set<Instant> {
  const kept = new Set<Instant>();
  let last = -Infinity;
  let jobMinutes = 0;
  for (const { time, use } of minutes) {
    if (use === 'job') jobMinutes += 1;
    if (use === 'people') {
      const stayed = time - last <= Math.min(LONGEST_SITTING, (jobMinutes + timeout + 1) * MINUTE);
      for (let past = stayed ? last : time - START_UP_MINUTES * MINUTE; past < time; past += MINUTE) kept.add(past);
      [last, jobMinutes] = [time, 0];
    }
    if (time - last <= timeout * MINUTE) kept.add(time);
  }
  return kept;
}

function jobParts(tasks: TaskRun[], minutes: UpMinute[], kept: Set<Instant>): Map<string, JobPart> {
  const taskTime = new Map<Instant, Map<string, number>>();
  const [first, last] = [minutes[0]?.time ?? 0, minutes.at(-1)?.time ?? 0];
  for (const { job, start, end } of tasks) {
    for (let time = Math.max(first, floorTo(start, MINUTE)); time < end && time <= last; time += MINUTE) {
      const byJob = taskTime.get(time) ?? new Map<string, number>();
      const share = (Math.min(end, time + MINUTE) - Math.max(start, time)) / MINUTE;
      taskTime.set(time, byJob.set(job.key, (byJob.get(job.key) ?? 0) + share));
    }
  }
  const parts = new Map<string, JobPart>();
  for (const { time, cost } of minutes) {
    const byJob = taskTime.get(time) ?? new Map<string, number>();
    const crowd = Math.max(
      1,
      sum(byJob.values(), (share) => share),
    );
    for (const [key, share] of byJob) {
      const part = parts.get(key) ?? { minutes: 0, ownMinutes: 0, cost: NO_COST, freedMinutes: 0 };
      const own = share / crowd;
      parts.set(key, {
        minutes: part.minutes + Math.min(1, share),
        ownMinutes: part.ownMinutes + own,
        cost: addCosts([part.cost, scaleCost(cost, own)]),
        freedMinutes: part.freedMinutes + (kept.has(time) ? 0 : own),
      });
    }
  }
  return parts;
}

// What work would save on job compute.

/** The DBU cost of the same nodes on job compute, as a share of what they cost as all-purpose. Null if unpriced. */
export function jobComputeShare({ bill, cloud, photon, rates }: ClassicWorkload, estate: Estate): number | null {
  const sku = jobSkuOf(bill);
  if (!rates.dbuPrice || !/JOBS|AUTOMATED/.test(sku)) return null;
  const published = estate.currency === 'USD' ? builtInPrice(sku, cloud) : null;
  const price =
    estate.priceOf(sku, cloud) ??
    estate.priceOf(sku.replace('_(PHOTON)', ''), cloud) ??
    (published === null ? null : toFloat(published));
  const moreDbus = photon ? photonFactor(cloud, false) / photonFactor(cloud, true) : 1;
  return price === null ? null : (price * moreDbus) / rates.dbuPrice;
}

export function boughtAsJob({ bill }: Pick<WorkloadHistory, 'bill'>, dbu: number): Purchase {
  return { sku: jobSkuOf(bill), product: 'JOBS', dbu };
}

function jobSkuOf(bill: BillLine[]): string {
  const { sku = '' } = bill.at(-1) ?? {};
  return sku.replace('ALL_PURPOSE', 'JOBS').replace('INTERACTIVE', 'AUTOMATED').replace('_(DLT)', '');
}

// What a job would save on job clusters of its own.

interface Move {
  saving: Saving;
  /** A month, before start-up is paid for. */
  gain: number;
  startUp: number;
  /** Databricks' charge for the job clusters, a month. */
  jobDbuCost: number;
}

/** `share` is the price of job compute as a share of the cluster's. */
export function priceMove(
  use: JobSpell,
  part: JobPart,
  share: number,
  runs: ClusterRun[],
  startUpMinutes: number,
): Move {
  const asJob = ({ dbu, vm }: Cost): Cost => scaleCost({ dbu: dbu * share, vm }, use.toMonthly);
  const replayed = runs.filter((run) => run.end > use.start && run.start < use.end);
  // A task that had to wait for the all-purpose cluster holds that much start-up already.
  const extraMinutes = sum(replayed, (run) => Math.max(0, startUpMinutes - (run.startUpMinutes ?? 0)));
  const running = asJob(part.cost);
  const starting = asJob(scaleCost(part.cost, extraMinutes / (part.ownMinutes || Infinity)));
  const itsShare = part.freedMinutes / (sum(use.jobs.values(), (job) => job.freedMinutes) || Infinity);
  const freed = scaleCost(use.freed, use.toMonthly);
  const saving: Saving = {
    lever: 'job-compute',
    lines: [
      {
        label: 'Its share of the time in which the cluster would be off without its jobs',
        cost: scaleCost(freed, itsShare),
      },
      { label: 'The same runs on job clusters', cost: scaleCost(running, -1) },
      {
        label: `Starting ${formatCount(Math.round(replayed.length * use.toMonthly), 'job cluster')}`,
        cost: scaleCost(starting, -1),
      },
    ],
    after: {
      kind: 'freed-time',
      freed,
      unneeded: scaleCost(use.unneeded, use.toMonthly),
      added: addCosts([running, starting]),
      share: itsShare,
    },
  };
  return {
    saving,
    jobDbuCost: running.dbu + starting.dbu,
    gain: totalOf(freed) * itsShare - totalOf(running),
    startUp: totalOf(starting),
  };
}
