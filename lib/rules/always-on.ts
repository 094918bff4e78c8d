import { sum } from '@/lib/base/collections';
import { formatCount, formatPercent } from '@/lib/base/format';
import { sentences } from '@/lib/base/sentences';
import { DAY, floorTo, HOUR, MINUTE, type Period } from '@/lib/base/time';
import { addCosts, totalOf } from '@/lib/model/charge';
import type { Subject } from '@/lib/model/subject';
import type { ClassicWorkload } from '@/lib/model/workload';
import { autoscales, lastChange } from '@/lib/workloads/classic/config';
import { countOfState, minutesSince } from '@/lib/workloads/classic/minute-nodes';
import { minutesTouched } from '@/lib/workloads/classic/minutes';
import { costAtPresentSize } from '@/lib/workloads/classic/present-cost';
import { hoursUp, type HourUp } from '@/lib/workloads/classic/uptime';
import { mention, naming } from './engine/mentions';
import { workloadRule, type Draft, type Estate } from './engine/rule';
import { boughtAsJob, jobComputeShare } from './evidence/job-use';
import {
  jobsKeepingAwake,
  LONGEST_GOOD_TIMEOUT,
  TIMEOUT_EVIDENCE,
  TIMEOUT_PROOF,
  TIMEOUT_RISK,
  timeoutFix,
  timeoutOf,
  withoutPolls,
} from './evidence/timeout-fix';

/** Under this share of idle minutes, a cluster is busy around the clock. */
const BUSY_BELOW = 0.2;

interface Week {
  uptime: number;
  /** Null without metrics. */
  idleShare: number | null;
  jobs: Subject[];
  timeout: number | null;
}

export const alwaysOn = workloadRule({
  id: 'always-on',
  name: 'Always on',
  looksFor: 'All-purpose cluster that never stops',
  compute: ['all-purpose'],
  needs: ['usage', 'history', 'metrics'],
  pricesSaving: true,
  stage: 'week-1',
  evidence: {
    uptime: ['Share of the time it was up', 'share'],
    idleShare: ['Share of its uptime with nothing to do', 'share'],
    timeoutMinutes: ['Stops when idle for', 'timeout'],
    cause: null,
    jobs: ['Jobs that keep it awake', { id: ['Id'], name: ['Name'] }],
    ...TIMEOUT_EVIDENCE,
  },
  proof: TIMEOUT_PROOF,
  thresholds: {
    uptime: { label: 'Up for at least', unit: '%', fallback: 90, min: 50, max: 100 },
    days: { label: 'Over the last', unit: 'days', fallback: 7, min: 1, max: 30 },
  },
  check(workload, context) {
    const { window, limits } = context;
    if (window.unbrokenDays < limits.days) return { needs: 'usage' };
    const hours = hoursUp(workload);
    const period = { start: window.end - limits.days * DAY, end: window.end };
    const uptime = uptimeOver(hours, period);
    const enough = (share: number): boolean => share * 100 >= limits.uptime - 1e-6;
    if (!enough(uptime)) return [];

    // A new timeout may have cured it, so only the time since then counts.
    const start = Math.max(period.start, floorTo(lastChange(workload, ['autoTerminationMinutes']) ?? 0, HOUR));
    if (window.end - start < DAY) return { needs: 'history' };
    const sinceChange = { start, end: window.end };
    if (!enough(uptimeOver(hours, sinceChange))) return [];

    const timeout = timeoutOf(workload);
    const minutes = minutesSince(workload.minutes, start);
    const known = minutes.length - countOfState(minutes, 'unknown');
    const idleShare = known * MINUTE >= DAY / 2 ? countOfState(minutes, 'idle') / known : null;
    const jobs = jobsKeepingAwake(workload.tasks, timeout || LONGEST_GOOD_TIMEOUT, sinceChange);
    if (timeout && !jobs.length && mayOnlyScaleUp(workload, hours, sinceChange)) return { needs: 'metrics' };
    const week = { uptime, idleShare, jobs, timeout };
    const busy = workload.streaming || (idleShare !== null && idleShare < BUSY_BELOW);
    const draft = busy ? moveTheWork(workload, context, week) : letItStop(workload, context, week);
    const summary = naming`It was up for ${formatPercent(uptime)} of the last ${formatCount(limits.days, 'day')}. ${draft.summary}`;
    const evidence = { uptime, idleShare, timeoutMinutes: timeout, ...draft.evidence };
    return [
      {
        ...draft,
        summary,
        mentions: jobs,
        evidence: { ...evidence, jobs: jobs.map((job) => ({ id: job.ref.id, name: mention(job) })) },
      },
    ];
  },
});

function uptimeOver(hours: HourUp[], { start, end }: Period): number {
  return (sum(hours, (hour) => (hour.start >= start && hour.start < end ? hour.minutes : 0)) * MINUTE) / (end - start);
}

/** On the bill, a short task on many workers looks like a whole hour on few. */
function mayOnlyScaleUp({ config, tasks }: ClassicWorkload, hours: HourUp[], { start }: Period): boolean {
  if (!config || !autoscales(config)) return false;
  const withTask = new Set([...minutesTouched(tasks)].map((time) => floorTo(time, HOUR)));
  const recent = hours.filter((hour) => hour.start >= start);
  return recent.filter((hour) => hour.basis !== 'metrics' && withTask.has(hour.start)).length > recent.length / 2;
}

function moveTheWork(workload: ClassicWorkload, estate: Estate, { jobs }: Week): Draft {
  const { streaming } = workload;
  const monthlyCost = costAtPresentSize(workload);
  const share = jobComputeShare(workload, estate);
  const [job] = jobs;
  const lines = [
    { label: 'Its DBUs on all-purpose compute', cost: { dbu: monthlyCost.dbu, vm: 0 } },
    { label: 'The same machines on job compute', cost: { dbu: -monthlyCost.dbu * (share ?? 0), vm: 0 } },
  ];
  const work = streaming ? 'A steady load, most likely a stream, runs' : 'Work runs';
  return {
    title: 'Busy around the clock at interactive prices',
    summary: naming`${job ? naming`The job ${mention(job)} runs` : work} on it day and night.`,
    action: `Move that work to ${streaming ? 'a continuous job on ' : ''}job compute, where the same machines cost less.`,
    risk: 'People who share the cluster with this work will still need one of their own.',
    checks: streaming ? ['Keep the checkpoint location, so that the stream resumes where it was.'] : [],
    confidence: 'estimated',
    evidence: { cause: streaming ? 'stream' : job ? 'job' : 'busy' },
    // A job's share of the money is counted under the job.
    saving: job || share === null || share >= 1 ? null : { lever: 'job-compute', lines },
    buys: boughtAsJob(workload, monthlyCost.dbu * (share ?? 0)),
  };
}

function letItStop(workload: ClassicWorkload, estate: Estate, { idleShare, uptime, jobs, timeout }: Week): Draft {
  const [job] = jobs;
  const plain = timeoutFix(workload, estate);
  const pollsShow = !job && idleShare !== null && plain.savedHours < Number(plain.evidence.idleHoursAMonth) / 2;
  const fix = pollsShow ? timeoutFix(workload, estate, { reread: (all) => withoutPolls(all, workload.tasks) }) : plain;
  const polled = !job && (pollsShow || Boolean(timeout));
  const cause = sentences(
    timeout === 0 && 'It has no timeout.',
    polled &&
      `Something keeps it awake${timeout ? ` past its ${timeout}-minute timeout` : ''}: a client that polls, or a stream.`,
    timeout === null && !job && !polled && 'Its settings are not loaded; most likely it has no timeout.',
  );
  const action = sentences(
    fix.checks.length && 'Confirm first that it is unused.',
    job && 'Move the job to job compute or serverless.',
    polled &&
      'Find what keeps it awake, such as a dashboard or a JDBC connection, and stop that or move it to a SQL warehouse.',
    fix.advised &&
      `${timeout === null ? 'Unless it is shorter already, set' : 'Set'} auto-termination to ${fix.advised} minutes.`,
  );
  // Without metrics, nights and weekends are not free while a job runs through them.
  const priced = totalOf(addCosts(fix.lines.map((line) => line.cost))) > 0 && !(job && fix.evidence.basis === 'bill');
  return {
    title:
      idleShare === null
        ? 'Never stops'
        : `Never stops, and is idle ${formatCount(Math.round(idleShare * uptime * 24), 'hour')} a day`,
    summary: job
      ? naming`${cause && `${cause} `}The job ${mention(job)} runs so often that the cluster never rests for long.`
      : cause,
    action,
    risk: TIMEOUT_RISK,
    checks: fix.checks,
    severe: true,
    confidence: pollsShow ? 'estimated' : fix.confidence,
    evidence: { ...fix.evidence, cause: job ? 'job' : timeout === 0 ? 'no-timeout' : polled ? 'polling' : 'unknown' },
    change: fix.advised ? { kind: 'auto-termination', minutes: fix.advised } : null,
    saving: priced || !job ? { lever: 'idle', lines: fix.lines } : null,
  };
}
