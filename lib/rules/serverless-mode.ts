import { groupBy, maximum, sum } from '@/lib/base/collections';
import { formatCount, formatPercent } from '@/lib/base/format';
import { sentences, those } from '@/lib/base/sentences';
import { quantile } from '@/lib/base/statistics';
import { DAY, dayOf, floorTo, startOfDay } from '@/lib/base/time';
import type { Change } from '@/lib/model/change';
import { setFields } from '@/lib/model/edit';
import type { Finding } from '@/lib/model/finding';
import type { PipelineUpdate } from '@/lib/model/service-records';
import { resourceKey } from '@/lib/model/subject';
import { isCritical } from '@/lib/workloads/descriptor/tags';
import type { TimedJob } from '@/lib/workloads/estate/timelines';
import type { OfKind } from '@/lib/workloads/kinds';
import { mention, naming } from './engine/mentions';
import { workloadRule, type Absence, type AbsenceFacts, type Draft, type Estate } from './engine/rule';
import { billedRuns, costOfRuns, gapsOf, hasRhythm, hasStopped, type BilledRun } from './evidence/billed-runs';
import { presentSince } from './evidence/cost-step';
import { medianOf, minutesOf } from './evidence/runs';
import { duration } from './evidence/wording';

const [STANDARD, OPTIMIZED] = ['STANDARD', 'PERFORMANCE_OPTIMIZED'];
const BY_SCHEDULE = ['CRON', 'PERIODIC'];
/** Standard mode starts in 4 to 6 minutes. */
const START_MINUTES = 6;
/** In the one published test, its slowest queries took about this much longer. */
const SLOWDOWN = 1.5;
/** In each mode, to compare the two. */
const RUNS_TO_MEASURE = 3;
/** A longer unbroken bill is more likely many updates than one. */
const LONGEST_SPELL_MINUTES = 180;

const TO_STANDARD: Change = {
  kind: 'settings',
  steps: ['In Job details, turn off Performance optimized.'],
  edits: setFields({ performance_target: STANDARD }),
};

export const serverlessMode = workloadRule({
  id: 'serverless-mode',
  name: 'Pays for a fast start',
  looksFor: 'Scheduled serverless work in the performance-optimized mode',
  kinds: ['job', 'pipeline'],
  compute: ['serverless'],
  needs: ['mode', 'runs', 'updates'],
  pricesSaving: true,
  stage: 'week-1',
  evidence: {
    runs: ['Performance-optimized runs'],
    intervalMinutes: ['Usual time between starts', 'minute'],
    runMinutes: ['Usual run, at most', 'minute'],
    monthlyCost: ['Cost of those runs a month', 'money'],
    savedShare: ['Less in standard mode', 'share'],
    standardRuns: ['Runs in standard mode'],
  },
  proof: { whenAbsent },
  thresholds: {
    saving: { label: 'Standard mode is assumed to cost less by', unit: '%', fallback: 29, min: 1, max: 70 },
    interval: { label: 'Runs are apart by at least', unit: 'minutes', fallback: 15, min: 15, max: 1440 },
  },
  check(workload, estate) {
    const { window, limits, activity } = estate;
    // Only a job has the setting, and SQL refreshes a view.
    if (workload.ref.product) return 'not-applicable';
    const updates = workload.kind === 'pipeline' ? activity?.pipelineUpdates?.(workload.ref) : null;
    const starter = workload.kind === 'pipeline' ? jobThatStarts(workload, updates ?? [], estate) : undefined;
    const job = workload.kind === 'job' ? workload.job : starter?.job;
    const live = activity?.liveSettings(workload)?.settings.performanceTarget;
    if (isCritical({ ...job?.tags, ...workload.tags }) || live === STANDARD) return [];
    if (workload.streaming) return workload.bill.at(-1)?.performanceTarget === STANDARD ? [] : 'not-applicable';

    const all = billedRuns(workload, updates);
    const scheduled = scheduledOf(all, BY_SCHEDULE.includes(job?.triggerType ?? ''));
    const modeOf = ({ lines }: BilledRun) => lines[0]?.performanceTarget ?? live ?? updates?.at(-1)?.performanceTarget;
    const latest = all.at(-1);
    if (!latest || hasStopped(all, window) || modeOf(scheduled.at(-1) ?? latest) === STANDARD) return [];
    const lacking = { needs: workload.kind === 'job' ? 'runs' : 'updates' } as const;
    const runMinutes = medianOf(scheduled.length > 0 ? scheduled : all, minutesOf) ?? 0;
    if (latest.knownBy === 'spell' && runMinutes > LONGEST_SPELL_MINUTES) return lacking;
    if (scheduled.length === 0 || hasStopped(scheduled, window)) return [];
    if (modeOf(scheduled.at(-1) as BilledRun) !== OPTIMIZED) return { needs: 'mode' };

    const gaps = gapsOf(scheduled);
    const intervalMinutes = quantile(gaps, 0.5);
    // The short gaps decide, or a night's rest would hide a busy day.
    const shortGap = quantile(gaps, 0.25) ?? Infinity;
    if (Math.round(shortGap) < limits.interval) return [];
    const longRun = quantile(scheduled.map(minutesOf), 0.9) ?? 0;
    if (longRun + START_MINUTES > shortGap) return latest.knownBy === 'timeline' ? [] : lacking;

    const runs = scheduled.slice(scheduled.findLastIndex((run) => modeOf(run) !== OPTIMIZED) + 1);
    const [fast = [], standard = []] = [OPTIMIZED, STANDARD].map((mode) =>
      scheduled.filter((run) => !run.failed && modeOf(run) === mode),
    );
    const measured = Math.min(fast.length, standard.length) >= RUNS_TO_MEASURE;
    const savedShare = measured ? 1 - usualDbus(standard) / usualDbus(fast) : limits.saving / 100;
    if (!(savedShare > 0)) return [];
    // All its runs give the rate, and those since it last changed mode the cost of one.
    const toMonthly = scheduled.length > 1 ? window.toMonthly : 1;
    const monthlyCost = presentCostOfOne(runs) * scheduled.length * toMonthly;
    const slowest = (maximum(runs.map(minutesOf)) ?? 0) * SLOWDOWN + START_MINUTES;
    const label = `${formatPercent(savedShare)} of its scheduled runs`;
    return [
      {
        ...fixOf(workload, starter),
        summary: sentences(
          `It runs on a schedule${intervalMinutes ? `, about every ${duration(intervalMinutes)},` : ''} in the performance-optimized mode, which uses more DBUs to start and finish sooner.`,
          measured
            ? `Its ${formatCount(standard.length, 'run')} in standard mode used ${formatPercent(savedShare)} less.`
            : `Standard mode is assumed to use ${formatPercent(savedShare)} less.`,
        ),
        risk: `Each run starts up to ${START_MINUTES} minutes later, and may take longer.`,
        checks: those(
          'Check whether anything waits for it to end by a set time.',
          slowest > shortGap && 'Check whether a slower run still ends before the next is due.',
          job?.timeoutSeconds &&
            slowest > job.timeoutSeconds / 60 &&
            `Check whether a slower run fits its timeout of ${duration(job.timeoutSeconds / 60)}.`,
          latest.knownBy === 'spell' &&
            `The bill does not show single runs: whether they are ${limits.interval} minutes apart.`,
        ),
        confidence: measured ? 'measured' : 'estimated',
        evidence: {
          runs: runs.length,
          intervalMinutes,
          runMinutes,
          monthlyCost,
          savedShare,
          standardRuns: standard.length,
        },
        saving: { lever: 'other', lines: [{ label, cost: { dbu: monthlyCost * savedShare, vm: 0 } }] },
      },
    ];
  },
});

/** By their trigger where the timeline has it. An orchestrator's runs look like a person's, but for their rhythm. */
function scheduledOf(runs: BilledRun[], hasSchedule: boolean): BilledRun[] {
  const triggered = runs.filter(({ trigger }) => (trigger === null ? hasSchedule : BY_SCHEDULE.includes(trigger)));
  if (triggered.length > 0) return triggered;
  const others = runs.filter(({ trigger }) => trigger !== 'USER_ACTION');
  const byJob = hasSchedule ? others.filter(({ trigger }) => trigger === 'JOB_TASK') : [];
  if (byJob.length > 0) return byJob;
  return hasRhythm(gapsOf(others)) ? others : [];
}

function presentCostOfOne(runs: BilledRun[]): number {
  const meanOf = (some: BilledRun[]) => costOfRuns(some) / some.length;
  const days = [...groupBy(runs, ({ start }) => floorTo(start, DAY))];
  const readings = days.map(([day, own]) => ({ day: dayOf(day), value: meanOf(own) }));
  const since = presentSince(readings.filter(({ value }) => value > 0));
  return meanOf(since ? runs.filter(({ start }) => start >= startOfDay(since)) : runs);
}

function usualDbus(runs: BilledRun[]): number {
  return medianOf(runs, ({ lines }) => sum(lines, ({ dbus }) => dbus)) ?? 0;
}

function jobThatStarts(
  pipeline: OfKind<'pipeline'>,
  updates: PipelineUpdate[],
  { jobs }: Estate,
): TimedJob | undefined {
  const id = updates.findLast(({ jobId }) => jobId)?.jobId ?? pipeline.startedByJobId;
  const job = id ? jobs.get(resourceKey('job', pipeline.ref.workspaceId, id)) : undefined;
  return job?.gone ? undefined : job;
}

function fixOf(
  workload: OfKind<'job' | 'pipeline'>,
  starter: TimedJob | undefined,
): Pick<Draft, 'title' | 'action' | 'change' | 'subject' | 'detail' | 'mentions'> {
  const title = 'Pays for a fast start on a schedule';
  if (workload.kind === 'job') return { title, action: 'Switch the job to standard mode.', change: TO_STANDARD };
  if (!starter) {
    return {
      title,
      action: 'A pipeline has no mode of its own. Start it from a job, with Performance optimized turned off.',
    };
  }
  return {
    title: naming`Pays for a fast start of the pipeline ${mention(workload)}`,
    action: 'Switch the job to standard mode. The pipeline that it starts takes its mode from it.',
    change: TO_STANDARD,
    subject: starter,
    detail: workload.ref.id,
    mentions: [workload],
  };
}

/** Without an edit on record, the bill tells whether the mode changed, and when. */
function whenAbsent({ workloadKey }: Finding, { usual, estate }: AbsenceFacts): Absence {
  const outline = estate.workloads.find(({ key }) => key === workloadKey);
  if (usual.state !== 'resolved' || !outline) return usual;
  const { bill } = estate.readHistory(outline);
  const first = bill[bill.findLastIndex((line) => line.performanceTarget !== STANDARD) + 1];
  if (first) return { state: 'resolved', note: 'It runs in standard mode.', fixedOn: dayOf(first.start) };
  return estate.activity?.liveSettings(outline)?.settings.performanceTarget === STANDARD
    ? usual
    : { ...usual, fixedOn: null };
}
