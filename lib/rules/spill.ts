import { formatBytes, formatNumber } from '@/lib/base/format';
import { sentences } from '@/lib/base/sentences';
import { CLASSIC, type ClassicWorkload } from '@/lib/model/workload';
import { specOf } from '@/lib/workloads/estate/activity';
import { recurring } from '@/lib/workloads/spark/recent';
import { MEGABYTE, SPARK_LIMITS, spillIn, type Spill } from '@/lib/workloads/spark/symptoms';
import { workloadRule, type Draft, type Estate } from './engine/rule';
import { howOften, loggedRuns, moreMemory, RUN_WORDS, runFigures } from './evidence/spark-logs';
import { MOST_NAMED } from './evidence/wording';

const PARTITIONS = 'spark.sql.shuffle.partitions';

export const spill = workloadRule({
  id: 'spill',
  name: 'Spill',
  looksFor: 'Stages whose data does not fit in memory',
  compute: CLASSIC,
  needs: ['event-logs'],
  stage: 'week-3',
  evidence: {
    ...RUN_WORDS,
    spilledGb: ['Spilled to disk in that run', 'GB'],
    largestShuffleGb: ['Its largest shuffle', 'GB'],
    cause: null,
    stages: [
      'The stages that spill most',
      { stage: ['Stage', 'code'], tasks: ['Tasks'], spilledTasks: ['That spill'], spilledGb: ['Spilled', 'GB'] },
    ],
  },
  thresholds: {
    spillMb: { label: 'A run spills at least', unit: 'MB', fallback: SPARK_LIMITS.spillMb, min: 1, max: 1e7 },
    stageShare: {
      label: 'In stages that take at least',
      unit: '% of its task time',
      fallback: SPARK_LIMITS.stageShare,
      min: 0,
      max: 100,
    },
    partitionMb: {
      label: 'A partition should hold',
      unit: 'MB',
      fallback: SPARK_LIMITS.partitionMb,
      min: 1,
      max: 2000,
    },
  },
  check(workload, context) {
    const runs = loggedRuns(workload, context);
    if (!runs) return { needs: 'event-logs' };
    const found = recurring(runs, (run) => spillIn(run, context.limits));
    if (!found) return [];
    const { stages, bytes, cause, largestShuffleBytes } = found.symptom;
    const { why, ...advice } = adviceFor(found.symptom, context.limits.partitionMb, workload, context);
    return [
      {
        title: `Spills ${formatBytes(bytes)} to disk in a run`,
        summary: sentences(
          `The data of stage ${stages[0].stageId} does not fit in memory, so Spark writes it to disk and reads it back.`,
          why,
          howOften(found),
        ),
        ...advice,
        checks: [...(advice.checks ?? []), 'Do not cut its memory while it spills.'],
        confidence: 'measured',
        evidence: {
          ...runFigures(found),
          spilledGb: bytes / 1e9,
          largestShuffleGb: largestShuffleBytes / 1e9,
          cause,
          stages: stages.slice(0, MOST_NAMED).map(({ stageId, tasks, spilledTasks, diskSpillBytes }) => ({
            stage: String(stageId),
            tasks,
            spilledTasks,
            spilledGb: diskSpillBytes / 1e9,
          })),
        },
      },
    ];
  },
});

type SpillAdvice = Pick<Draft, 'risk' | 'checks' | 'change'> & { why: string; action: string };

function adviceFor(found: Spill, partitionMb: number, workload: ClassicWorkload, estate: Estate): SpillAdvice {
  const [stage] = found.stages;
  const each = formatBytes((stage.inputBytes + stage.shuffleReadBytes) / stage.tasks);
  const target = formatBytes(partitionMb * MEGABYTE);
  const risk = 'Smaller tasks can write more and smaller files. Compare a run before and after.';
  if (found.cause === 'skew') {
    return {
      why: `One task reads ${formatBytes(stage.longestTaskBytes)}, against ${each} on average.`,
      action:
        'Spread the most common keys over several tasks, by salting them: add a random number to each. More partitions will not split one key.',
      risk: 'Salting changes the code. Compare its results before and after.',
    };
  }
  if (found.cause === 'memory') {
    return {
      why: `Its tasks read only ${each} each, so its partitions are small enough already.`,
      action: moreMemory(workload, estate),
      risk: 'More memory costs more an hour. It pays only if runs get shorter.',
      checks: ['Check whether a join or an explode multiplies its rows, or cached data takes up the memory.'],
    };
  }
  if (found.cause === 'file-partitions') {
    return {
      why: `Each task reads ${each} of files.`,
      action: `Give each task at most ${target}: remove a coalesce() or a raised spark.sql.files.maxPartitionBytes, or store the input in files that can be split.`,
      risk,
    };
  }
  const why = `Each task reads ${each} of shuffled data, where ${target} would be right.`;
  const partitions = formatNumber(found.partitions);
  if (workload.streaming) {
    return {
      why,
      action: `A stream's checkpoint fixes its partitions. Start it from a new one with ${PARTITIONS} at ${found.partitions}, or give it more memory for each core.`,
      risk: 'A new checkpoint loses the state of the stream, and can read data twice.',
    };
  }
  // The setting is not what limits the stage when it is high enough, or far from the stage's own count.
  const setting = stage.shufflePartitions;
  if (
    setting !== null &&
    (setting >= found.partitions || Math.abs(Math.log2(setting / (stage.partitions ?? setting))) > 1)
  ) {
    return {
      why,
      action: `Give the stage ${partitions} partitions. ${PARTITIONS} is ${formatNumber(setting)}, so look for a repartition() or coalesce() in its code.`,
      risk,
    };
  }
  const spec = specOf(workload, estate.activity?.liveSettings(workload) ?? null);
  const pipelineLabel = workload.compute === 'pipeline' ? (spec?.key ?? 'default') : null;
  return {
    why,
    action: `Set ${PARTITIONS} to ${found.partitions}. Move to a node type with more memory only if it still spills.`,
    risk,
    checks: ['Check whether its code sets the partitions itself, or calls repartition() or coalesce().'],
    change: { kind: 'spark-conf', set: { [PARTITIONS]: String(found.partitions) }, remove: [], pipelineLabel },
  };
}
