import { sum } from '@/lib/base/collections';
import { formatCount } from '@/lib/base/format';
import { sentences, those } from '@/lib/base/sentences';
import { MINUTE } from '@/lib/base/time';
import { CLASSIC } from '@/lib/model/workload';
import { recurring } from '@/lib/workloads/spark/recent';
import { isUneven, skewIn, SPARK_LIMITS } from '@/lib/workloads/spark/symptoms';
import { workloadRule } from './engine/rule';
import { howOften, loggedRuns, LONG_STAGE, RUN_WORDS, runFigures } from './evidence/spark-logs';
import { duration, MOST_NAMED } from './evidence/wording';

export const skew = workloadRule({
  id: 'skew',
  name: 'Skew',
  looksFor: 'A few slow tasks that the rest of the cluster waits for',
  compute: CLASSIC,
  needs: ['event-logs'],
  stage: 'week-3',
  evidence: {
    ...RUN_WORDS,
    waitMinutes: ['The other cores wait in that run', 'minute'],
    stages: [
      'The stages with the longest wait',
      {
        stage: ['Stage', 'code'],
        tasks: ['Tasks'],
        slowTasks: ['Slow ones'],
        longestMinutes: ['The longest', 'minute'],
        timesMedian: ['Against the usual task', 'times'],
      },
    ],
  },
  thresholds: {
    stageSeconds: LONG_STAGE,
    timesMedian: {
      label: 'Its longest task takes at least',
      unit: 'times the median',
      fallback: SPARK_LIMITS.timesMedian,
      min: 2,
      max: 1000,
    },
    waitShare: {
      label: 'And the waits are at least',
      unit: '% of the run',
      fallback: SPARK_LIMITS.waitShare,
      min: 0,
      max: 100,
    },
  },
  check(workload, context) {
    const runs = loggedRuns(workload, context);
    if (!runs) return { needs: 'event-logs' };
    const found = recurring(runs, (run) => {
      const [worst, ...others] = skewIn(run, context.limits);
      return worst && ([worst, ...others] as const);
    });
    if (!found) return [];
    const [{ stage, medianMs, slowTasks }] = found.symptom;
    const waitMinutes = sum(found.symptom, ({ waitMs }) => waitMs) / MINUTE;
    const usual = medianMs < 1000 ? 'under a second' : `about ${duration(medianMs / MINUTE)}`;
    return [
      {
        title: `Waits ${duration(waitMinutes)} a run for a few slow tasks`,
        summary: sentences(
          `${slowTasks} of the ${formatCount(stage.tasks, 'task')} in stage ${stage.stageId} ${slowTasks === 1 ? 'takes' : 'take'} up to ${duration(stage.longestTaskMs / MINUTE)}, where the usual one takes ${usual}.`,
          'The other cores wait, and are paid for.',
          howOften(found),
        ),
        action: sentences(
          stage.inputBytes > stage.shuffleReadBytes
            ? 'The stage reads files. Even out their sizes, or split those that cannot be read in pieces, such as gzip.'
            : 'For a join, keep spark.sql.adaptive.skewJoin.enabled on. Otherwise filter out null keys first, or salt the most common keys: add a random number to each, which spreads its rows over several tasks.',
          'More nodes will not help.',
        ),
        risk: 'This changes the code or the data. Compare its results before and after.',
        checks: those(
          !isUneven(stage) &&
            'The slowest task read little more than the others. Look for costly rows, a join that multiplies them, or a slow node.',
        ),
        confidence: 'measured',
        evidence: {
          ...runFigures(found),
          waitMinutes,
          stages: found.symptom.slice(0, MOST_NAMED).map((one) => ({
            stage: String(one.stage.stageId),
            tasks: one.stage.tasks,
            slowTasks: one.slowTasks,
            longestMinutes: one.stage.longestTaskMs / MINUTE,
            timesMedian: Math.round(one.stage.longestTaskMs / Math.max(1, one.medianMs)),
          })),
        },
      },
    ];
  },
});
