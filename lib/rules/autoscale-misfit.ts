import { countWhere, placesWhere } from '@/lib/base/columns';
import { formatCount, formatPercent, formatTimes } from '@/lib/base/format';
import { MINUTE } from '@/lib/base/time';
import { totalOf } from '@/lib/model/charge';
import { isRange } from '@/lib/model/shape';
import { workersWanted } from '@/lib/sizing/autoscaling';
import type { Demand } from '@/lib/sizing/demand';
import type { Study } from '@/lib/sizing/study';
import { fewestWorkers } from '@/lib/sizing/worker-range';
import { SHAPE_FIELDS } from '@/lib/workloads/classic/config';
import { workloadRule, type Draft } from './engine/rule';
import { sizingFix, studyOf } from './evidence/demand';

type Limits = Record<'spareMinimum' | 'spareTime' | 'atMaximum' | 'turns' | 'activeMinutes', number>;

/** `action` stands in where sizing proposes nothing. */
type Misfit = Pick<Draft, 'title' | 'summary' | 'action' | 'evidence'>;

const STREAM: Misfit = {
  title: 'A stream on classic autoscaling',
  summary: 'Classic autoscaling adds workers under a stream but rarely gives them back, and each resize stalls it.',
  action: 'Give it the fixed number of workers that keeps up, or move it to a pipeline with enhanced autoscaling.',
  evidence: { cause: 'stream' },
};

export const autoscaleMisfit = workloadRule({
  id: 'autoscale-misfit',
  name: 'Autoscaling range',
  looksFor: 'Autoscaling range that does not fit the work',
  compute: ['all-purpose', 'job'],
  needs: ['configuration', 'metrics', 'gpu-metrics', 'prices', 'history'],
  pricesSaving: true,
  widespread: true,
  evidence: {
    minWorkers: ['Fewest workers allowed'],
    maxWorkers: ['Most workers allowed'],
    cause: null,
    spareShare: ['Share of the time that fewer would do', 'share'],
    atMaximumShare: ['Share of the time at its most workers', 'share'],
    turnsAnHour: ['Turns an hour'],
  },
  proof: { settings: SHAPE_FIELDS },
  thresholds: {
    spareMinimum: {
      label: 'The minimum is too high when the work needs at most',
      unit: '% of it',
      fallback: 50,
      min: 1,
      max: 99,
    },
    spareTime: { label: 'For at least', unit: '% of working minutes', fallback: 50, min: 1, max: 100 },
    atMaximum: { label: 'It sits at its maximum from', unit: '% of working minutes', fallback: 80, min: 1, max: 100 },
    turns: { label: 'It resizes back and forth from', unit: 'turns an hour', fallback: 3, min: 0.5, max: 60 },
    activeMinutes: { label: 'Over at least', unit: 'active minutes', fallback: 120, min: 10, max: 43_200 },
  },
  check(workload, context) {
    const { sizing, limits } = context;
    if (!workload.config || !sizing?.current) return { needs: 'configuration' };
    if (!isRange(sizing.current)) return 'not-applicable';
    const study = workload.streaming ? null : studyOf(workload, context);
    if (study && 'needs' in study) return study;
    const misfit = study ? misfitOf(study, limits) : STREAM;
    if (misfit === null) return [];
    if ('needs' in misfit) return misfit;

    const { advice, saving, ...fix } = sizingFix(workload, context, 'autoscale');
    const { minWorkers, maxWorkers } = sizing.current;
    return [
      {
        ...misfit,
        ...fix,
        action: advice ?? misfit.action,
        risk: 'With fewer workers at hand, a sudden peak takes longer.',
        confidence: workload.minutes.length ? fix.confidence : 'measured',
        evidence: { minWorkers, maxWorkers, ...misfit.evidence },
        saving: totalOf(sizing.monthlySaving) > 0 || misfit.evidence.cause === 'minimum' ? saving : null,
      },
    ];
  },
});

function misfitOf(study: Study, limits: Limits): Misfit | { needs: 'history' } | null {
  const { minWorkers, maxWorkers } = study.current;
  const { minutes } = study;
  const recent = placesWhere(
    minutes.length,
    (at) => minutes.onCurrentShape[at] === 1 && minutes.workers.reports[at] === 1,
  );
  const activeWhere = (holds: (at: number) => boolean): number =>
    countWhere(
      recent.length,
      (place) => minutes.active[recent[place] as number] === 1 && holds(recent[place] as number),
    );
  const active = activeWhere(() => true);
  if (active < limits.activeMinutes) return { needs: 'history' };
  const shareOf = (holds: (at: number) => boolean): number => activeWhere(holds) / active;

  const spare = shareOf(
    (at) => Math.max(1, workersWanted(minutes, at, study.workerSpec)) * 100 <= limits.spareMinimum * minWorkers,
  );
  if (spare * 100 >= limits.spareTime && fewestWorkers(study, study.workerSpec, maxWorkers) < minWorkers) {
    return {
      title: `Its minimum of ${formatCount(minWorkers, 'worker')} is more than it needs`,
      summary: `For ${formatPercent(spare)} of its working time, no more than ${formatCount(Math.floor((limits.spareMinimum * minWorkers) / 100), 'worker')} would be needed, but it cannot shrink that far.`,
      action: 'On its history, a lower minimum saves too little to be worth a change.',
      evidence: { cause: 'minimum', spareShare: spare },
    };
  }
  const atMaximum = shareOf((at) => (minutes.workers.nodes[at] as number) >= maxWorkers);
  if (atMaximum * 100 >= limits.atMaximum) {
    return {
      title: `Sits at its maximum of ${formatCount(maxWorkers, 'worker')}`,
      summary: `It is at its maximum for ${formatPercent(atMaximum)} of its working time, so the range only makes it wait for workers.`,
      action: 'If it finishes in time, keep that size and raise the minimum to match. If not, raise the maximum.',
      evidence: { cause: 'maximum', atMaximumShare: atMaximum },
    };
  }
  const turns = (turnsIn(minutes, recent) * 60) / recent.length;
  if (turns < limits.turns) return null;
  return {
    title: 'Resizes back and forth',
    summary: `It switches between growing and shrinking ${formatTimes(turns)} an hour. Each new worker is paid for while it starts, and each one that leaves takes its cached data along.`,
    action: 'Raise the minimum to the size that it keeps coming back to.',
    evidence: { cause: 'back-and-forth', turnsAnHour: turns },
  };
}

/** Growing and then shrinking once in a run is what a range is for, so the first turn of each is free. */
function turnsIn({ time, cluster, workers }: Demand, places: Int32Array): number {
  let [turns, moves, direction] = [0, 0, 0];
  for (let place = 1; place < places.length; place += 1) {
    const before = places[place - 1] as number;
    const at = places[place] as number;
    if (cluster[before] !== cluster[at] || (time[at] as number) - (time[before] as number) > MINUTE) {
      moves = direction = 0;
      continue;
    }
    const step = Math.sign((workers.nodes[at] as number) - (workers.nodes[before] as number));
    if (step === 0 || step === direction) continue;
    direction = step;
    moves += 1;
    if (moves > 2) turns += 1;
  }
  return turns;
}
