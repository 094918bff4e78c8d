import { groupBy } from '@/lib/base/collections';
import { formatCount, formatRoughMoney, formatTimes } from '@/lib/base/format';
import { sentences, those } from '@/lib/base/sentences';
import { NO_COST, scaleCost } from '@/lib/model/charge';
import { describeShape } from '@/lib/model/shape';
import type { ClassicWorkload, TaskRun } from '@/lib/model/workload';
import type { Sizing } from '@/lib/sizing/sizing';
import { START_UP_MINUTES } from '@/lib/workloads/classic/idle-time';
import type { TimedJob } from '@/lib/workloads/estate/timelines';
import { mention, naming } from './engine/mentions';
import { workloadRule, type Draft, type RuleContext } from './engine/rule';
import { boughtAsJob, jobComputeShare, jobUseOf, priceMove, type JobSpell } from './evidence/job-use';
import { clusterRuns, intervalOf, medianOf, minutesOf } from './evidence/runs';
import { timeoutOf } from './evidence/timeout-fix';
import { duration } from './evidence/wording';

type Context = RuleContext<'manualRuns' | 'startUp' | 'crowded'> & { sizing: Sizing | null };
type Tasks = [TaskRun, ...TaskRun[]];

/** A job that has less of the cluster than this while it runs may not behave the same alone. */
const ALONE_FROM = 0.9;

export const jobOnAllPurpose = workloadRule({
  id: 'job-on-all-purpose',
  name: 'Job on all-purpose',
  looksFor: 'Job on an all-purpose cluster',
  compute: ['all-purpose'],
  needs: ['tasks'],
  pricesSaving: true,
  stage: 'week-1',
  evidence: {
    clusterId: null,
    clusterName: ['Runs on the cluster'],
    runs: ['Runs seen'],
    minutesARun: ['A run usually takes', 'minute'],
    taskDbuCostAMonth: ['Databricks charges for its tasks, a month', 'money'],
    jobPriceShare: ['Job compute’s price, as a share of today’s', 'share'],
  },
  thresholds: {
    manualRuns: { label: 'A job without a schedule counts from', unit: 'runs', fallback: 2, min: 1, max: 1000 },
    startUp: { label: 'A job cluster starts in', unit: 'minutes', fallback: START_UP_MINUTES, min: 0, max: 60 },
    crowded: {
      label: 'Short runs are too frequent when, with start-up, they fill',
      unit: '% of the time between them',
      fallback: 50,
      min: 1,
      max: 100,
    },
  },
  prepare({ jobs }) {
    const byWorkspace = [...groupBy(jobs.values(), (job) => job.ref.workspaceId)];
    const withTasks = byWorkspace.flatMap(([id, own]) => (own.some((job) => job.hasTasks) ? [id] : []));
    return { workspacesWithTasks: new Set(withTasks) };
  },
  check(workload, context) {
    if (!workload.tasks.length) {
      return context.prepared.workspacesWithTasks.has(workload.ref.workspaceId) ? [] : { needs: 'tasks' };
    }
    const guests = [...groupBy(workload.tasks, (task) => task.job.key)].flatMap(([key, tasks]) => {
      const taskKeys = tasksStillHere(tasks, context.jobs.get(key), context.limits.manualRuns);
      return taskKeys.length ? [{ tasks, taskKeys }] : [];
    });
    if (!guests.length) return [];
    const use = jobUseOf(workload, context);
    return guests.map(({ tasks, taskKeys }) => draftFor(workload, context, use, { tasks, taskKeys }, guests.length));
  },
});

/** None once the job is deleted or paused, or has moved, or where someone only tried it by hand. */
function tasksStillHere(tasks: Tasks, history: TimedJob | undefined, manualRuns: number): (string | null)[] {
  const keys = [...new Set(tasks.map((task) => task.taskKey))];
  if (!history) return keys;
  const { gone, paused, job } = history;
  const runs = history.readRuns();
  const byHand = !job?.cron && runs.length > 0 && runs.every((run) => run.triggerType?.startsWith('ONETIME'));
  if (gone || paused || (byHand && runs.length < manualRuns)) return [];
  const idOf = (task: Tasks[0]): string =>
    [task.jobId, task.jobRunId, task.taskKey, task.start, task.computeIds].join();
  const here = new Set(tasks.map(idOf));
  const latest = new Map(
    history
      .readTasks()
      .filter((task) => task.computeIds.length)
      .map((task) => [task.taskKey, task]),
  );
  return keys.filter((key) => here.has(idOf(latest.get(key) ?? tasks[0])));
}

function draftFor(
  workload: ClassicWorkload,
  context: Context,
  use: JobSpell,
  { tasks, taskKeys }: { tasks: Tasks; taskKeys: (string | null)[] },
  jobs: number,
): Draft {
  const { limits, sizing, currency, window } = context;
  const { config, photon, cloud, ref } = workload;
  const runs = clusterRuns({ tasks, runs: [] });
  const part = use.jobs.get(tasks[0].job.key);
  const share = jobComputeShare(workload, context);
  const move = part && share !== null ? priceMove(use, part, share, runs, limits.startUp) : null;
  const [work, interval] = [medianOf(runs, minutesOf) ?? 0, intervalOf(runs) ?? Infinity];
  const short = work < limits.startUp;
  const crowded = short && (work + limits.startUp) * 100 >= limits.crowded * interval;
  const upAnyway = move !== null && move.gain <= 0;
  const eaten = !upAnyway && (crowded || (move !== null && move.gain <= move.startUp));
  const shared = part !== undefined && part.ownMinutes < ALONE_FROM * part.minutes;
  const shape = sizing?.proposed ?? sizing?.current ?? null;
  const monthly = scaleCost(part?.cost ?? NO_COST, use.toMonthly);
  const moves = !eaten && !(upAnyway && use.fromMetrics);
  const { runtime = null, securityMode = null } = config ?? {};
  const cluster = { fromClusterId: ref.id, shape, runtime, securityMode, photon, cloud };
  return {
    subject: tasks[0].job,
    detail: ref.id,
    mentions: [workload],
    title: naming`Runs on the all-purpose cluster ${mention(workload)}`,
    summary: sentences(
      `It ran there ${formatTimes(runs.length)} in the last ${formatCount(window.coveredDays, 'day')}, for about ${duration(work)} each time.`,
      monthly.dbu > 0 &&
        `Its tasks use ${formatRoughMoney(monthly.dbu, currency)} of DBUs a month at interactive prices.`,
      upAnyway && use.fromMetrics && 'People use the cluster around those runs, so it would be up anyway.',
      upAnyway &&
        !use.fromMetrics &&
        'The cluster is up around those runs too, and without metrics it is not known why.',
      eaten && 'The runs are so short and frequent that starting a cluster for each would eat the gain.',
    ),
    action: eaten
      ? 'Run it on serverless, from a pool, or as one continuous job.'
      : moves
        ? `${upAnyway ? 'Unless people use the cluster at those times, move' : 'Move'} it to a job cluster${shape ? `: ${describeShape(shape)}` : ''}.`
        : 'Moving it would save nothing today. Move it only if it slows people down, or they slow it down.',
    risk: `On a job cluster each run starts about ${duration(limits.startUp)} later, with nothing cached.`,
    checks: those(
      moves && "Carry over the cluster's libraries, init scripts, Spark settings and access to data.",
      moves &&
        jobs > 1 &&
        `${formatCount(jobs, 'job')} keep this cluster up. The full saving comes once all have moved.`,
      moves &&
        shared &&
        'It runs beside other jobs. The saving assumes that alone it needs only its share of the machine time.',
      moves &&
        !upAnyway &&
        !use.usedByPeople &&
        'Nothing else was seen on the cluster. Stop it once its jobs have moved.',
      moves &&
        !upAnyway &&
        use.usedByPeople &&
        timeoutOf(workload) !== use.timeout &&
        `The saving assumes that the cluster stops after ${use.timeout} idle minutes.`,
      moves &&
        !upAnyway &&
        !use.fromMetrics &&
        'Without metrics, people who work on the cluster during its runs cannot be seen.',
    ),
    confidence: use.fromMetrics && !shared ? 'measured' : 'estimated',
    evidence: {
      clusterId: ref.id,
      clusterName: mention(workload),
      runs: runs.length,
      minutesARun: work,
      taskDbuCostAMonth: monthly.dbu,
      jobPriceShare: share,
    },
    ...(move && { buys: boughtAsJob(workload, move.jobDbuCost) }),
    change: moves ? { kind: 'job-cluster', taskKeys: those(...taskKeys), ...cluster } : null,
    saving:
      upAnyway && use.fromMetrics
        ? { lever: 'job-compute', lines: [] }
        : move && !upAnyway && !eaten
          ? move.saving
          : null,
  };
}
