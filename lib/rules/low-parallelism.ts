import { maximum } from '@/lib/base/collections';
import { formatCount, formatNumber } from '@/lib/base/format';
import { sentences } from '@/lib/base/sentences';
import { MINUTE } from '@/lib/base/time';
import { CLASSIC } from '@/lib/model/workload';
import { recurring } from '@/lib/workloads/spark/recent';
import { durationOf, narrowStagesIn, SPARK_LIMITS, timeIn, usableCoresIn } from '@/lib/workloads/spark/symptoms';
import { workloadRule } from './engine/rule';
import { howOften, loggedRuns, LONG_STAGE, RUN_WORDS, runFigures, workingNode } from './evidence/spark-logs';
import { duration, MOST_NAMED } from './evidence/wording';

export const lowParallelism = workloadRule({
  id: 'low-parallelism',
  name: 'Too few tasks',
  looksFor: 'Long stages with fewer tasks than the cluster has cores',
  compute: CLASSIC,
  needs: ['event-logs'],
  stage: 'week-3',
  evidence: {
    ...RUN_WORDS,
    narrowMinutes: ['Time in such stages in that run', 'minute'],
    stages: [
      'The longest of them',
      { stage: ['Stage', 'code'], tasks: ['Tasks'], cores: ['Cores'], minutes: ['Lasts', 'minute'] },
    ],
  },
  thresholds: {
    stageSeconds: LONG_STAGE,
    coreShare: {
      label: 'With tasks for at most',
      unit: '% of the cores',
      fallback: SPARK_LIMITS.coreShare,
      min: 1,
      max: 100,
    },
    narrowShare: {
      label: 'And such stages take at least',
      unit: '% of the run',
      fallback: SPARK_LIMITS.narrowShare,
      min: 0,
      max: 100,
    },
  },
  check(workload, context) {
    const { limits } = context;
    const runs = loggedRuns(workload, context)?.filter(({ stages }) => stages.some(({ cores }) => cores !== null));
    if (!runs?.length) return { needs: 'event-logs' };
    const found = recurring(runs, (run) => {
      const [longest, ...others] = narrowStagesIn(run, limits);
      return longest && ([longest, ...others] as const);
    });
    if (!found) return [];
    const [{ stage, tasks, cores }] = found.symptom;
    const narrowMinutes = timeIn(found.symptom.map((one) => one.stage).sort((a, b) => a.start - b.start)) / MINUTE;
    // Fewer workers suit it only if no recent run needed them, for their cores or for their memory.
    const usable = maximum(runs.map((run) => usableCoresIn(run, limits) ?? Infinity)) ?? Infinity;
    const spare = cores - usable >= (workingNode(workload, context)?.cores ?? Infinity);
    const mayShrink = spare && runs.every(({ diskSpillBytes }) => diskSpillBytes === 0);
    return [
      {
        title: `Uses ${formatNumber(tasks)} of ${formatCount(cores, 'core')} for ${duration(durationOf(stage) / MINUTE)}`,
        summary: `Stage ${stage.stageId} is cut into only ${formatCount(tasks, 'task')}, and a task runs on one core. The other cores rest, and are paid for. ${howOften(found)}`,
        action: sentences(
          `Give the stage ${formatNumber(2 * cores)} to ${formatNumber(3 * cores)} partitions:`,
          stage.shuffleReadBytes > stage.inputBytes
            ? 'raise spark.sql.shuffle.partitions, or remove a coalesce() or a window without partitionBy.'
            : 'split its input into more files, read a database in partitions, or repartition() straight after reading.',
          mayShrink && `Or run it on fewer workers: no long stage can use more than ${formatCount(usable, 'core')}.`,
        ),
        risk: 'More tasks write more and smaller files, and open more connections to a database.',
        checks: ['Check whether each task uses several cores by itself, as the training of a model does.'],
        confidence: 'measured',
        evidence: {
          ...runFigures(found),
          narrowMinutes,
          stages: found.symptom.slice(0, MOST_NAMED).map((one) => ({
            stage: String(one.stage.stageId),
            tasks: one.tasks,
            cores: one.cores,
            minutes: durationOf(one.stage) / MINUTE,
          })),
        },
      },
    ];
  },
});
