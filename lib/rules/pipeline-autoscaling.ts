import { maximum } from '@/lib/base/collections';
import { largestOf } from '@/lib/base/columns';
import { formatCount, formatMoney } from '@/lib/base/format';
import { sentences } from '@/lib/base/sentences';
import { DAY } from '@/lib/base/time';
import { hourlyCost } from '@/lib/cost/pricing';
import { totalOf } from '@/lib/model/charge';
import { workerCount } from '@/lib/workloads/classic/minute-nodes';
import { hasFallenShort, pipelineSize, specOf } from '@/lib/workloads/estate/activity';
import { workloadRule } from './engine/rule';

const DEFAULT_MINIMUM = 1;
/** Room above the most workers that it has used or asked for. */
const HEADROOM = 1.25;
/** Resizes that have gone well for this long show that the cause is gone. */
const MENDED_AFTER = 7 * DAY;

export const pipelineAutoscaling = workloadRule({
  id: 'pipeline-autoscaling',
  name: 'Pipeline autoscaling',
  looksFor: 'Pipeline without sound autoscaling',
  kinds: ['pipeline'],
  compute: ['pipeline'],
  needs: ['live-settings'],
  evidence: {
    mode: ['Kind of autoscaling'],
    minWorkers: ['Fewest workers allowed'],
    maxWorkers: ['Most workers allowed'],
    peakWorkers: ['Most workers used'],
    resizes: ['Times it changed size'],
    failedResizes: ['Times it could not'],
  },
  thresholds: {
    minimum: { label: 'The minimum is above', unit: 'workers', fallback: DEFAULT_MINIMUM, min: 1, max: 1000 },
    maximum: { label: 'The maximum is above', unit: 'workers, and unused', fallback: 32, min: 2, max: 10_000 },
    failedResizes: {
      label: 'Resizes that fail or partly succeed: at least',
      unit: 'resizes',
      fallback: 2,
      min: 1,
      max: 1000,
    },
    failedShare: { label: 'And at least', unit: '% of all resizes', fallback: 10, min: 0, max: 100 },
  },
  check(workload, { limits, activity, currency }) {
    const live = activity?.liveSettings(workload) ?? null;
    if (live?.settings.serverless ?? workload.pipeline?.serverless) return 'not-applicable';
    const { workers, autoscale } = pipelineSize(workload, live);
    const events = activity?.pipelineEvents(workload.ref) ?? [];
    const resizes = events.filter((event) => event.status !== 'RESIZING');
    const failed = resizes.filter(hasFallenShort).length;
    const peak = maximum([
      largestOf(workload.minutes.length, (at) => workerCount(workload.minutes, at)),
      ...events.map((event) => event.optimalWorkers ?? event.requestedWorkers),
    ]);
    const needed = peak ? Math.ceil(peak * HEADROOM) : null;
    const [min, max] = [autoscale?.min ?? null, autoscale?.max ?? workers];

    // With one worker or none, there is nothing to scale down to.
    const fixed = !autoscale && workers !== null && workers > DEFAULT_MINIMUM;
    const unbounded = autoscale !== null && max !== null && max > limits.maximum && (needed ?? 0) < max;
    const lately = resizes.filter(({ time }) => time > (resizes.at(-1)?.time ?? 0) - MENDED_AFTER);
    const failing =
      lately.some(hasFallenShort) &&
      failed >= limits.failedResizes &&
      failed * 100 >= limits.failedShare * resizes.length;
    const faults = [
      fixed && [`Runs on ${formatCount(workers ?? 0, 'worker')}, whatever the load`, 'It has no autoscaling.'],
      autoscale?.mode === 'LEGACY' && ['Uses legacy autoscaling', 'Legacy autoscaling is slow to let workers go.'],
      min !== null &&
        min > limits.minimum && [
          `Never runs on fewer than ${formatCount(min, 'worker')}`,
          `Its minimum of ${formatCount(min, 'worker')} is paid for even when there is little to do.`,
        ],
      unbounded && [
        `May grow to ${max} workers`,
        `Its maximum of ${max} workers sets no real limit${peak ? `: it has needed ${peak} at most` : ''}.`,
      ],
      failing && [
        `${failed} of ${resizes.length} resizes fell short`,
        `${failed} of its ${resizes.length} resizes failed or got only some of the workers.`,
      ],
    ].filter((fault) => fault !== false);
    const [title] = faults[0] ?? [];
    if (!title)
      return autoscale?.mode || resizes.length > 0 || (!autoscale && workers !== null)
        ? []
        : { needs: 'live-settings' };

    const maxWorkers = Math.max(
      DEFAULT_MINIMUM + 1,
      unbounded ? Math.max(needed ?? limits.maximum, min ?? 0) : (max ?? needed ?? 0),
    );
    const resize = faults.length > Number(failing);
    const continuous = live?.settings.continuous ?? workload.pipeline?.continuous ?? null;
    const nodeType = workload.config?.workerNodeType;
    const hourly = nodeType ? totalOf(hourlyCost([{ nodeType, nodes: maxWorkers }], workload.rates)) : 0;
    const budget =
      hourly > 0
        ? `: ${formatCount(maxWorkers, 'worker')} cost about ${formatMoney(hourly, currency)} an hour, VMs included`
        : '';
    return [
      {
        title,
        summary: faults.map(([, sentence]) => sentence).join(' '),
        action: sentences(
          resize &&
            `Let it scale between ${DEFAULT_MINIMUM} and ${maxWorkers} workers with enhanced autoscaling, which follows how busy they are and how much work is waiting.`,
          failing &&
            "Check the cloud's instance quota and spot capacity for its node type, or choose a more plentiful type.",
        ),
        risk:
          continuous === false
            ? 'The change applies from the next update, which may take longer while workers are added.'
            : 'Changing its cluster restarts a continuous pipeline.',
        checks: resize ? [`Check whether the maximum fits its budget and its deadline${budget}.`] : [],
        confidence: 'measured',
        evidence: {
          mode: fixed ? 'none' : (autoscale?.mode?.toLowerCase() ?? null),
          minWorkers: min ?? workers,
          maxWorkers: max,
          peakWorkers: peak,
          resizes: resizes.length,
          failedResizes: failed,
        },
        change: resize
          ? {
              kind: 'pipeline-autoscaling',
              label: specOf(workload, live)?.key ?? 'default',
              minWorkers: DEFAULT_MINIMUM,
              maxWorkers,
              continuous,
            }
          : null,
      },
    ];
  },
});
