import { formatPercent } from '@/lib/base/format';
import { MINUTE } from '@/lib/base/time';
import { CLASSIC } from '@/lib/model/workload';
import { recurring } from '@/lib/workloads/spark/recent';
import { gcPressureIn, SPARK_LIMITS } from '@/lib/workloads/spark/symptoms';
import { workloadRule } from './engine/rule';
import { howOften, loggedRuns, moreMemory, RUN_WORDS, runFigures, workingNode } from './evidence/spark-logs';

/** Above this, the pauses come from the size of the heap and not from its being full. */
const LARGE_NODE_GB = 128;

export const gcPressure = workloadRule({
  id: 'gc-pressure',
  name: 'Garbage collection',
  looksFor: 'Tasks that stand still while memory is freed',
  compute: CLASSIC,
  needs: ['event-logs'],
  stage: 'week-3',
  evidence: {
    ...RUN_WORDS,
    gcShare: ['Share of task time in garbage collection', 'share'],
    taskMinutes: ['Task time of that run', 'minute'],
  },
  thresholds: {
    gcShare: {
      label: 'Garbage collection takes over',
      unit: '% of task time',
      fallback: SPARK_LIMITS.gcShare,
      min: 1,
      max: 100,
    },
    taskSeconds: {
      label: 'In a run with at least',
      unit: 'seconds of task time',
      fallback: SPARK_LIMITS.taskSeconds,
      min: 1,
      max: 1e7,
    },
  },
  check(workload, context) {
    const runs = loggedRuns(workload, context);
    if (!runs) return { needs: 'event-logs' };
    const found = recurring(runs, (run) => gcPressureIn(run, context.limits));
    if (!found) return [];
    const { gcMs, taskMs } = found.application;
    const gcShare = Math.min(1, gcMs / taskMs);
    const isLarge = (workingNode(workload, context)?.memoryGb ?? 0) > LARGE_NODE_GB;
    return [
      {
        title: `Spends ${formatPercent(gcShare)} of its task time freeing memory`,
        summary: `Its tasks stand still while Java collects garbage, which means that memory is nearly full or very large. ${howOften(found)}`,
        action: isLarge
          ? `Spread the same cores and memory over more nodes of at most ${LARGE_NODE_GB} GB, whose pauses are shorter.`
          : moreMemory(workload, context),
        risk: isLarge
          ? 'More nodes send more data over the network. Compare a run before and after.'
          : 'More memory costs more an hour. It pays only if runs get shorter.',
        checks: ['Check whether it caches data that it no longer reads: freeing that costs nothing.'],
        confidence: 'measured',
        evidence: { ...runFigures(found), gcShare, taskMinutes: taskMs / MINUTE },
      },
    ];
  },
});
