import { formatTimes } from '@/lib/base/format';
import { quantile } from '@/lib/base/statistics';
import { DAY } from '@/lib/base/time';
import type { NodeCatalog } from '@/lib/cost/nodes/catalog';
import { totalOf } from '@/lib/model/charge';
import { describeShape, isRange, isSingleNode, type Shape } from '@/lib/model/shape';
import type { ClassicWorkload } from '@/lib/model/workload';
import { hasGpus } from '@/lib/workloads/classic/config';
import { hourlyPaid } from '@/lib/workloads/classic/spot-price';
import { isCritical } from '@/lib/workloads/descriptor/tags';
import { wentWrong, type JudgedSize, type Judgement, type TuningGoal } from './judge-sizes';
import { FAR_TOO_SLOW, nextTrial, RUNS_OF_A_TRIAL, type Caution, type NextTrial, type TrialGround } from './next-trial';
import { powerOfShape, type Hints, type WorkerPower } from './run-time-model';
import type { SizedRun } from './sized-runs';
import { trialShapes } from './trial-shapes';
import { costToday, minutesToday } from './tried-sizes';
import { noFitReason, tuningReason } from './tuning-words';

export interface Tuning extends Judgement {
  next: NextTrial | null;
  step: 'keep' | 'go-back' | 'try-next' | 'wait' | 'no-fit';
  reason: string;
}

export interface TuningFacts {
  runs: SizedRun[];
  catalog: NodeCatalog;
  currency: string;
  goal: TuningGoal;
  /** Where tuning was started. Otherwise it is the oldest size that ran well. */
  baseline?: Shape;
  hints?: Hints;
  /** Node types beyond its own series, such as the next family for a job that spills. */
  furtherTypes?: string[];
  /** Its logs show a spill that more partitions would end, whatever its size. */
  spillsForPartitions?: boolean;
  /** It has lately been short of memory with this much. */
  leastMemoryGb?: number;
  caution?: Caution;
}

/** The model takes a failure for a run this many times as long, since both mostly come from too little memory. */
const FAILURE_AS_SLOWDOWN = 4;
/** A job changes, so a better size is counted on for this long only. */
const USEFUL_FOR = 180 * DAY;

export function tuneJob(workload: ClassicWorkload, judged: Judgement, facts: TuningFacts): Tuning {
  const { current, best, longestMinutes } = judged;
  const without = (step: Tuning['step'], reason: string): Tuning => ({ ...judged, next: null, step, reason });
  if (workload.streaming) return without('keep', 'It runs without end, so it has no run time to compare.');
  if (!current)
    return without(
      'wait',
      'No finished run is known with its size and its bill. Load lakeflow.job_run_timeline, and wait for a run.',
    );
  if (current.outcome === 'too-early') {
    return without(
      'wait',
      `It has run ${formatTimes(current.runs)} on ${describeShape(current.shape)}. A size is judged after ${RUNS_OF_A_TRIAL} runs.`,
    );
  }
  if (!best || longestMinutes === null) return without('no-fit', noFitReason(judged));
  const barred = whyNoTrials(workload, best.shape, facts);
  const next = barred ? null : nextTrial(groundOf(workload, { ...judged, best, longestMinutes }, facts), facts.caution);
  const step = best !== current ? 'go-back' : next ? 'try-next' : 'keep';
  const tuning = { ...judged, next, step } as const;
  return { ...tuning, reason: tuningReason(tuning, barred, facts.currency) };
}

function whyNoTrials(
  workload: ClassicWorkload,
  shape: Shape,
  { catalog, baseline, spillsForPartitions }: TuningFacts,
): string | null {
  if (spillsForPartitions)
    return 'It spills to disk for a cause that no size cures. Mend its spill finding before any trial.';
  if (isSingleNode(shape)) return 'It has no workers to change.';
  if (hasGpus(workload, catalog)) return 'Its run time rests on its GPUs, so no other size is proposed.';
  if (!baseline && isCritical(workload.tags))
    return 'It is tagged critical, so no trial is proposed until its owner starts tuning.';
  const known =
    catalog.get(shape.workerNodeType) && workload.rates.dbusPerHour(shape.workerNodeType) && workload.rates.dbuPrice;
  return known ? null : 'Its node type has no known size or price, so other sizes cannot be compared.';
}

function groundOf(
  workload: ClassicWorkload,
  {
    baseline,
    tried,
    best,
    longestMinutes,
    longRuns,
  }: Pick<Tuning, 'baseline' | 'tried' | 'longRuns'> & { best: JudgedSize; longestMinutes: number },
  { runs, catalog, goal, hints = {}, furtherTypes, leastMemoryGb = 0 }: TuningFacts,
): TrialGround {
  const [bestMinutes, bestCost] = [minutesToday(best) as number, costToday(best) as number];
  const hourly = (shape: Shape): number => totalOf(hourlyPaid(workload, shape));
  // What the bill shows against the list: less for a range, which is seldom at its maximum.
  const billedShare = (60 * bestCost) / (bestMinutes * hourly(best.shape));
  const powersOf = (shape: Shape): WorkerPower[] => [powerOfShape(shape, catalog) ?? []].flat();
  const timed = [baseline, ...tried.filter((size) => size !== baseline)].flatMap((size) => {
    const minutes = size && wentWrong(size) ? FAILURE_AS_SLOWDOWN * bestMinutes : size && minutesToday(size);
    return size && minutes ? powersOf(size.shape).map((power) => ({ ...power, minutes })) : [];
  });
  const memoryOf = (sizes: JudgedSize[]): number[] =>
    sizes.flatMap(({ shape }) => powersOf(shape)).map(({ memoryGb }) => memoryGb);
  const enoughGb = Math.min(...memoryOf(tried.filter((size) => !wentWrong(size))));
  // A failure with more memory than a size that ran was not for lack of it.
  const failedGb = Math.max(0, ...memoryOf(tried.filter(wentWrong)).filter((memoryGb) => memoryGb < enoughGb));
  // What it needs lies somewhere between the two, and is as likely to be in one halving as in another.
  const failureAt = (memoryGb: number): number =>
    failedGb > 0 ? Math.min(1, Math.max(0, Math.log(enoughGb / memoryGb) / Math.log(enoughGb / failedGb))) : 0;
  const shapes = trialShapes(best.shape, workload, catalog, { minWorkers: goal.minWorkers, furtherTypes });
  const interval = quantile(
    runs.slice(1).map((run, index) => run.start - (runs[index] as SizedRun).start),
    0.5,
  );
  return {
    timed: timed as TrialGround['timed'],
    hints,
    bestCost,
    longestMinutes,
    badMinutes: Math.min(FAR_TOO_SLOW * longestMinutes, (goal.deadlineMinutes ?? Infinity) / longRuns),
    leastMemoryGb,
    runsAhead: interval ? USEFUL_FOR / interval : 0,
    candidates: shapes.flatMap((shape) => {
      const share = isRange(best.shape)
        ? Math.max(billedShare, Math.min(1, (billedShare * hourly(best.shape)) / hourly(shape)))
        : billedShare;
      return powersOf(shape).map((power) => ({
        shape,
        power,
        failure: failureAt(power.memoryGb),
        costPerMinute: (share * hourly(shape)) / 60,
      }));
    }),
  };
}
