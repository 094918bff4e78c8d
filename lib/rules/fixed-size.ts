import { valuesOf } from '@/lib/base/columns';
import { formatCount, formatPercent } from '@/lib/base/format';
import { quantile } from '@/lib/base/statistics';
import { isRange, isSingleNode } from '@/lib/model/shape';
import { workersWanted } from '@/lib/sizing/autoscaling';
import type { Demand } from '@/lib/sizing/demand';
import { SHAPE_FIELDS } from '@/lib/workloads/classic/config';
import { START_UP_MINUTES } from '@/lib/workloads/classic/idle-time';
import { isCritical } from '@/lib/workloads/descriptor/tags';
import { workloadRule } from './engine/rule';
import { isMlRuntime, sizingFix, studyOf } from './evidence/demand';

/** The busiest minute in a hundred is a burst. A single one may be a fluke. */
const BURST_PERCENTILE = 0.99;

export const fixedSize = workloadRule({
  id: 'fixed-size',
  name: 'Fixed size',
  looksFor: 'Fixed size for work that comes in bursts',
  compute: ['all-purpose', 'job'],
  needs: ['configuration', 'metrics', 'gpu-metrics', 'prices', 'history'],
  pricesSaving: true,
  evidence: {
    workers: ['Workers today'],
    burstWorkers: ['Workers needed when busy'],
    quietWorkers: ['Workers needed when quiet'],
    quietShare: ['Share of the time it is quiet', 'share'],
  },
  proof: { settings: SHAPE_FIELDS },
  thresholds: {
    quiet: {
      label: 'A quiet minute needs at most',
      unit: '% of the workers of a burst',
      fallback: 50,
      min: 1,
      max: 99,
    },
    quietTime: { label: 'Quiet for at least', unit: '% of working minutes', fallback: 40, min: 1, max: 99 },
    spare: { label: 'With at least', unit: 'workers to spare', fallback: 2, min: 1, max: 1000 },
    activeMinutes: { label: 'Over at least', unit: 'active minutes', fallback: 120, min: 10, max: 43_200 },
  },
  check(workload, context) {
    const { sizing, limits } = context;
    if (workload.streaming || isMlRuntime(workload) || isCritical(workload.tags)) return 'not-applicable';
    if (sizing?.current && (isRange(sizing.current) || isSingleNode(sizing.current))) return 'not-applicable';
    const study = studyOf(workload, context);
    if ('needs' in study) return study;
    const proposed = sizing?.proposed;
    if (sizing?.verdict === 'upsize' || (proposed && isSingleNode(proposed))) return [];

    if (!proposed && study.unmeasuredRun) return { needs: 'metrics' };

    const size = study.current.maxWorkers;
    const { minutes, workerSpec } = study;
    const starting = startUpMinutes(minutes);
    const wanted = valuesOf(minutes.length, (at) =>
      minutes.active[at] && minutes.onCurrentShape[at] && minutes.workers.reports[at] && !starting[at]
        ? Math.min(size, Math.max(1, workersWanted(minutes, at, workerSpec)))
        : NaN,
    );
    if (wanted.length < limits.activeMinutes) return { needs: 'history' };
    const burst = quantile(wanted, BURST_PERCENTILE) ?? 0;
    const quiet = valuesOf(wanted.length, (at) =>
      (wanted[at] as number) * 100 <= limits.quiet * burst ? (wanted[at] as number) : NaN,
    );
    const quietWorkers = quantile(quiet, 0.5) ?? burst;
    const quietShare = quiet.length / wanted.length;
    if (quietShare * 100 < limits.quietTime || burst - quietWorkers < limits.spare) return [];

    const ranged = Boolean(proposed && isRange(proposed));
    const { advice, ...fix } = sizingFix(workload, context, ranged ? 'autoscale' : 'resize');
    return [
      {
        title: `Keeps ${formatCount(size, 'worker')} for work that mostly needs ${quietWorkers}`,
        summary: `Its bursts need ${formatCount(burst, 'worker')} of the present type, but for ${formatPercent(quietShare)} of its working time about ${quietWorkers} would do.`,
        action: advice
          ? `${advice} ${ranged ? 'Autoscaling then adds workers for the bursts.' : 'On its history, that does better than autoscaling.'}`
          : 'Autoscaling is not advised. On its history, every range either leaves it short of memory or saves too little, given the wait for new nodes.',
        risk: ranged ? 'New workers take a few minutes to arrive, so bursts run longer.' : 'Bursts may take longer.',
        evidence: { workers: size, burstWorkers: burst, quietWorkers, quietShare },
        ...fix,
      },
    ];
  },
});

/** Workers rest while a run's cluster starts, whatever its range. */
function startUpMinutes({ length, cluster, workersRest }: Demand): Uint8Array {
  const starting = new Uint8Array(length);
  for (let first = 0, end = 0; first < length; first = end) {
    while (end < length && cluster[end] === cluster[first]) end += 1;
    const firstWork = workersRest.subarray(first, end).indexOf(0);
    starting.fill(1, first, first + Math.min(START_UP_MINUTES, Math.max(0, firstWork)));
  }
  return starting;
}
