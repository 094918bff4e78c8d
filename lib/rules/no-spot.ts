import { sum } from '@/lib/base/collections';
import { valuesOf } from '@/lib/base/columns';
import { formatCount, formatPercent } from '@/lib/base/format';
import { sentences, those } from '@/lib/base/sentences';
import { quantile } from '@/lib/base/statistics';
import { SPOT_PRICE_SHARE } from '@/lib/cost/nodes/vm-pricing';
import { isCommitted } from '@/lib/cost/nodes/vm-words';
import { isRange, isSingleNode, type Shape } from '@/lib/model/shape';
import type { ClassicWorkload } from '@/lib/model/workload';
import { placesByCluster, workerCount } from '@/lib/workloads/classic/minute-nodes';
import { costAtPresentSize } from '@/lib/workloads/classic/present-cost';
import { SPOT_FIELDS } from '@/lib/workloads/classic/spot-price';
import { isCritical } from '@/lib/workloads/descriptor/tags';
import { workloadRule } from './engine/rule';
import { clusterRuns, medianOf, minutesOf } from './evidence/runs';
import { AVAILABILITY, spotUseOf } from './evidence/spot';
import { duration } from './evidence/wording';

/** Less is not worth the lost workers. */
const LEAST_DISCOUNT = 0.1;

export const noSpot = workloadRule({
  id: 'no-spot',
  name: 'Could use spot',
  looksFor: 'Batch workers at on-demand prices',
  compute: ['all-purpose', 'job'],
  needs: ['configuration', 'runs'],
  pricesSaving: true,
  stage: 'week-1',
  widespread: true,
  evidence: {
    minutesARun: ['A run usually takes', 'minute'],
    tasksARun: ['Tasks in a run'],
    spotVmShare: ['Share of its VM cost that could be spot', 'share'],
    assumedDiscountShare: ['Spot discount that we assume', 'share'],
    billedDiscountShare: ['Spot discount, by your cloud bill', 'share'],
  },
  proof: { settings: SPOT_FIELDS },
  thresholds: {
    shortRun: { label: 'A run with one task suits spot under', unit: 'minutes', fallback: 60, min: 1, max: 1440 },
    discount: {
      label: 'Until the cloud bill shows it, spot is cheaper by',
      unit: '% of the VM price',
      fallback: 100 * (1 - SPOT_PRICE_SHARE),
      min: 1,
      max: 90,
    },
  },
  check(workload, { limits, sizing }) {
    const shared = workload.compute === 'all-purpose';
    if ((shared && !workload.tasks.length) || workload.streaming || isCritical(workload.tags)) return 'not-applicable';
    const current = sizing?.current;
    if (!current) return { needs: 'configuration' };
    const target = sizing.proposed ?? current;
    if (isSingleNode(current) || isSingleNode(target) || (shared && !isRange(target))) return 'not-applicable';
    const use = spotUseOf(workload.config, current.maxWorkers);
    if (!use) return { needs: 'configuration' };
    if (use.spot) return [];
    const runs = runsOf(workload);
    if (!runs) return { needs: 'runs' };
    if (runs.minutes >= limits.shortRun && runs.tasks <= 1) return [];

    const base = shared ? target.minWorkers : 0;
    const share = spotShare(workload, current, base);
    if (shared && share === 0) return [];
    const terms = workload.rates.vmTerms;
    const discount = spotDiscount(workload, target, limits.discount / 100);
    // Reserved workers may cost no more than spot would.
    if ((terms.spot === 'bill' || isCommitted(terms)) && discount < LEAST_DISCOUNT) return [];
    const spotPrice =
      terms.spot === 'bill'
        ? `at your cloud bill’s rate, ${formatPercent(discount)} less`
        : `at an assumed ${formatPercent(limits.discount / 100)} off${isCommitted(terms) ? ' the on-demand price' : ''}`;
    const vm = costAtPresentSize(workload).vm;
    // After a resize the driver may be a larger part of what is left.
    const laterShare = sizing.proposed && !shared ? Math.min(share, sharesOf(workload, target, 0)) : share;
    return [
      {
        title: 'Its workers could run on spot',
        summary: sentences(
          `Its workers are ${isCommitted(terms) ? 'not on spot' : 'at on-demand prices'}. A run takes about ${duration(runs.minutes)}${runs.tasks > 1 ? `, in ${formatCount(runs.tasks, 'task')}` : ''}, so a lost worker would cost little rework.`,
          'Spot VMs are spare capacity that the cloud sells for less and may take back.',
        ),
        action: `Keep the driver${base ? ` and ${formatCount(base, 'worker')}` : ''} on demand, and put the ${base ? 'rest' : 'workers'} on spot with fallback to on-demand. Turn on decommissioning, so that a worker hands over its data before it goes.`,
        risk: 'A run that loses a worker takes longer.',
        checks: those(
          'If it has a tight deadline, leave it on demand and tag it critical=true.',
          terms.basis !== 'bill' && 'Reserved instances or a savings plan may already cover these VMs.',
        ),
        confidence: 'estimated',
        evidence: {
          minutesARun: runs.minutes,
          tasksARun: runs.tasks,
          spotVmShare: share,
          [terms.spot === 'bill' ? 'billedDiscountShare' : 'assumedDiscountShare']: discount,
        },
        change: {
          kind: 'spot',
          cloud: use.cloud,
          availability: AVAILABILITY[use.cloud].withFallback,
          firstOnDemand: 1 + base,
          decommission: true,
        },
        saving:
          vm * share > 0
            ? {
                lever: 'spot',
                lines: [
                  {
                    label: `Those workers' VMs ${isCommitted(terms) ? 'today' : 'on demand'}`,
                    cost: { dbu: 0, vm: vm * share },
                  },
                  {
                    label: `The same on spot, ${spotPrice}`,
                    cost: { dbu: 0, vm: -vm * share * (1 - discount) },
                  },
                ],
                after: { kind: 'vm-discount', vm, share, laterShare, discount },
              }
            : null,
      },
    ];
  },
});

/** Against what its workers cost today, which a reservation may have lowered already. */
function spotDiscount({ rates }: ClassicWorkload, { workerNodeType }: Shape, assumed: number): number {
  const [today, onSpot] = [rates.vmPerHour(workerNodeType), rates.vmPerHour(workerNodeType, true)];
  const { basis, spot } = rates.vmTerms;
  if (!today || !onSpot || (basis !== 'bill' && spot !== 'bill')) return assumed;
  return 1 - (spot === 'bill' ? onSpot : (onSpot / SPOT_PRICE_SHARE) * (1 - assumed)) / today;
}

/** The usual run: from its tasks, else from its job's runs, else from how long its clusters report. */
function runsOf(workload: ClassicWorkload): { minutes: number; tasks: number } | null {
  const ofTasks = clusterRuns(workload);
  const reported = [...placesByCluster(workload.minutes).values()].map(({ length }) => length);
  const minutes =
    medianOf(ofTasks, minutesOf) ?? medianOf(workload.runs, (run) => run.minutes || null) ?? quantile(reported, 0.5);
  return minutes === null ? null : { minutes, tasks: medianOf(ofTasks, (run) => run.tasks) ?? 1 };
}

/** The part of its VM cost that goes to the workers above the base. */
function spotShare(workload: ClassicWorkload, current: Shape, base: number): number {
  const { minutes } = workload;
  if (!isRange(current) || !minutes.length) return sharesOf(workload, current, base);
  return sharesOf(
    workload,
    current,
    base,
    valuesOf(minutes.length, (at) => workerCount(minutes, at)),
  );
}

/** With each of so many workers, or else at its smallest. */
function sharesOf(
  { rates }: ClassicWorkload,
  shape: Shape,
  base: number,
  counts: Iterable<number> = [shape.minWorkers],
): number {
  const [driver, worker] = [rates.vmPerHour(shape.driverNodeType) ?? 0, rates.vmPerHour(shape.workerNodeType) ?? 0];
  const above = sum(counts, (count) => Math.max(0, count - base)) * worker;
  return above > 0 ? above / sum(counts, (count) => driver + count * worker) : 0;
}
