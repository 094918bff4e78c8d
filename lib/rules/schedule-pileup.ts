import { groupBy, maximum } from '@/lib/base/collections';
import { formatCount } from '@/lib/base/format';
import { sentences, those } from '@/lib/base/sentences';
import { DAY, MINUTE } from '@/lib/base/time';
import type { Change } from '@/lib/model/change';
import type { ClassicOutline, WorkloadHistory } from '@/lib/model/workload';
import { START_UP_MINUTES } from '@/lib/workloads/classic/idle-time';
import type { WorkloadOutline } from '@/lib/workloads/kinds';
import { naming } from './engine/mentions';
import { estateRule, type Draft, type RuleContext } from './engine/rule';
import { clusterRuns, medianOf } from './evidence/runs';
import { duration, mentioned, MOST_NAMED } from './evidence/wording';

type Context = RuleContext<'jobs' | 'within' | 'cores' | 'slower' | 'stagger'>;

type JobCluster = WorkloadOutline & ClassicOutline;

interface Start {
  workload: JobCluster;
  time: number;
  startUp: number;
  large: boolean;
  /** The large jobs that start with it, itself included, where they are enough to be a pile-up. */
  crowd: JobCluster[] | null;
}

/** Fewer starts show a coincidence, not a schedule. */
const LEAST_STARTS = 3;

export const schedulePileup = estateRule({
  id: 'schedule-pileup',
  name: 'Crowded start time',
  looksFor: 'Large jobs that start together',
  compute: ['job'],
  needs: ['configuration', 'tasks'],
  widespread: true,
  evidence: {
    startUpMinutes: ['Waiting for its cluster to start', 'minute'],
    usualStartUpMinutes: ['That wait at quiet times', 'minute'],
    crowdedStarts: ['Starts at a crowded time'],
    jobsTogether: ['Jobs that start together'],
  },
  thresholds: {
    jobs: { label: 'At least', unit: 'large jobs', fallback: 3, min: 2, max: 1000 },
    within: { label: 'Start within', unit: 'minutes', fallback: 5, min: 1, max: 60 },
    cores: { label: 'A job is large from', unit: 'worker cores', fallback: 32, min: 1, max: 100_000 },
    slower: { label: 'And start-up is slower by at least', unit: '%', fallback: 50, min: 1, max: 1000 },
    stagger: { label: 'Space them by', unit: 'minutes', fallback: 10, min: 1, max: 60 },
  },
  checkEstate(jobs, context) {
    return [...groupBy(jobs, (job) => job.ref.workspaceId).values()].flatMap((ofWorkspace) => {
      const stopped = new Set<JobCluster>();
      const starts = ofWorkspace.flatMap((job) => {
        const history = context.readHistory(job);
        if (tasksStopped(history)) stopped.add(job);
        return startsOf(job, history, context);
      });
      starts.sort((a, b) => a.time - b.time);
      markCrowds(
        starts.filter((start) => start.large),
        context,
      );
      const usual = quietStartUp(starts);
      const byWorkload = groupBy(starts, (start) => start.workload);
      return ofWorkspace.map((job) => {
        const own = byWorkload.get(job);
        const drafts = own ? judge(job, own, usual, context) : [];
        const judged = drafts.length > 0 || (own && !stopped.has(job));
        return { subject: job, outcome: judged ? drafts : { needs: job.config ? 'tasks' : 'configuration' } };
      });
    });
  },
});

/** Its bill goes on without them, so the few starts that are left in the window clear it of nothing. */
function tasksStopped({ bill, tasks }: WorkloadHistory): boolean {
  return (bill.at(-1)?.start ?? 0) > (maximum(tasks.map((task) => task.end)) ?? 0) + DAY;
}

function startsOf(workload: JobCluster, history: WorkloadHistory, { catalog, limits }: Context): Start[] {
  const { config } = workload;
  if (!config) return [];
  const cores = (config.workerCount ?? config.minWorkers ?? 0) * (catalog.get(config.workerNodeType ?? '')?.cores ?? 0);
  return clusterRuns(history).flatMap(({ start, startUpMinutes }) =>
    startUpMinutes === null
      ? []
      : [{ workload, time: start, startUp: startUpMinutes, large: cores >= limits.cores, crowd: null }],
  );
}

function markCrowds(starts: Start[], { limits }: Context): void {
  let first = 0;
  while (first < starts.length) {
    const end = (starts[first]?.time ?? 0) + limits.within * MINUTE;
    let next = first;
    while ((starts[next]?.time ?? Infinity) <= end) next += 1;
    const together = starts.slice(first, next);
    const crowd = [...new Map(together.map(({ workload }) => [workload.resourceKey, workload])).values()];
    const piled = crowd.length >= limits.jobs;
    if (piled) crowd.sort((a, b) => a.key.localeCompare(b.key));
    for (const start of piled ? together : []) start.crowd = crowd;
    first = piled ? next : first + 1;
  }
}

/** Nodes from a pool start faster wherever they stand, so they are no measure for the rest. */
function quietStartUp(starts: Start[]): number | null {
  const quiet = starts.filter((start) => !start.crowd && !start.workload.config?.workerPoolId);
  return quiet.length >= LEAST_STARTS ? medianOf(quiet, (start) => start.startUp) : null;
}

function judge(workload: JobCluster, starts: Start[], usual: number | null, { limits }: Context): Draft[] {
  const crowded = starts.filter((start) => start.crowd);
  const crowd = starts.slice(-LEAST_STARTS).findLast((start) => start.crowd)?.crowd;
  const rescheduled = !starts.at(-1)?.crowd && (workload.editedAt ?? 0) > (crowded.at(-1)?.time ?? 0);
  if (!crowd || rescheduled || crowded.length < LEAST_STARTS) return [];
  const measured = quietStartUp(starts) ?? usual;
  const [slow, quiet] = [medianOf(crowded, (start) => start.startUp) ?? 0, measured ?? START_UP_MINUTES];
  if (slow * 100 < quiet * (100 + limits.slower)) return [];

  const others = crowd.filter((job) => job.resourceKey !== workload.resourceKey);
  const place = crowd.findIndex((job) => job.resourceKey === workload.resourceKey);
  // A large crowd is spread over one hour, several jobs to a slot.
  const delay = (place % Math.max(2, Math.floor(60 / limits.stagger))) * limits.stagger;
  return [
    {
      mentions: others.slice(0, MOST_NAMED),
      title: `Starts together with ${formatCount(others.length, 'other large job')}`,
      summary: naming`It asks the cloud for machines at the same time as ${mentioned(others)}. Its start-up then takes ${duration(slow)}, against ${measured === null ? 'a typical ' : ''}${duration(quiet)} at other times.`,
      action: sentences(
        delay ? `Start it ${duration(delay)} later.` : 'Leave this one where it is, and start the others later.',
        'Each of the others has a finding that gives its own time.',
      ),
      risk: 'A job that starts later may finish later.',
      checks: those(delay && 'Check what waits for its output.'),
      confidence: measured === null ? 'estimated' : 'measured',
      evidence: {
        startUpMinutes: slow,
        usualStartUpMinutes: quiet,
        crowdedStarts: crowded.length,
        jobsTogether: crowd.length,
      },
      change: delay ? laterSchedule(workload, delay) : null,
    },
  ];
}

/** Only where the minute is one number and the run stays on its day. */
function laterSchedule(workload: JobCluster, delay: number): Change | null {
  const job = workload.kind === 'job' ? workload.job : null;
  const [second, minute = '', hour = '', ...days] = job?.cron?.trim().split(/\s+/) ?? [];
  if (!job?.cron || !/^\d+$/.test(minute)) return null;
  const later = Number(minute) + delay;
  if (later >= 60 && !(/^\d+$/.test(hour) && Number(hour) < 23)) return null;
  const to = [second, later % 60, later < 60 ? hour : Number(hour) + 1, ...days].join(' ');
  return { kind: 'schedule', from: job.cron, to, timeZone: job.timeZone };
}
