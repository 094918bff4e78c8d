import { maximum } from '@/lib/base/collections';
import { formatCount, formatNumber } from '@/lib/base/format';
import { CLASSIC } from '@/lib/model/workload';
import { specOf } from '@/lib/workloads/estate/activity';
import { MEGABYTE, SPARK_LIMITS } from '@/lib/workloads/spark/symptoms';
import { workloadRule } from './engine/rule';

const ADAPTIVE = ['spark.sql.adaptive.enabled', 'spark.databricks.optimizer.adaptive.enabled'];
const PARTITIONS = 'spark.sql.shuffle.partitions';
/** Spark's own default, which adaptive execution lowers by itself. */
const DEFAULT_PARTITIONS = 200;
const CARRIED_OVER = /^spark\.(executor\.(cores|memory|instances|memoryOverhead)$|dynamicAllocation\.|yarn\.)/;

export const sparkConf = workloadRule({
  id: 'spark-conf',
  name: 'Spark settings',
  looksFor: 'Spark settings that work against Databricks',
  compute: CLASSIC,
  needs: ['live-settings'],
  evidence: { cores: ['Cores it has'], settings: ['Spark settings in question', { name: ['Name'], value: ['Value'] }] },
  thresholds: {
    fewPartitions: {
      label: 'Too few shuffle partitions: under',
      unit: 'for each core',
      fallback: 1,
      min: 0.01,
      max: 10,
    },
    manyPartitions: { label: 'Too many: over', unit: 'for each core', fallback: 25, min: 3, max: 10_000 },
  },
  check(workload, { limits, activity, catalog }) {
    const spec = specOf(workload, activity?.liveSettings(workload) ?? null);
    if (!spec) return { needs: 'live-settings' };
    const { config } = workload;
    const conf = spec.sparkConf;
    const workers = spec.autoscale?.max ?? spec.workers ?? config?.maxWorkers ?? config?.workerCount ?? null;
    const nodeType =
      (workers === 0 ? config?.driverNodeType : config?.workerNodeType) ?? workload.bill.at(-1)?.nodeType;
    const cores = workers === null ? NaN : Math.max(1, workers) * (catalog.get(nodeType ?? '')?.cores ?? NaN);
    const partitions = Number(conf[PARTITIONS]);

    const adaptiveOff = ADAPTIVE.filter((name) => conf[name]?.toLowerCase() === 'false');
    const carriedOver = Object.keys(conf).filter((name) => CARRIED_OVER.test(name));
    const tooFew = partitions < limits.fewPartitions * cores;
    const stages = (activity?.sparkApplications(workload) ?? []).flatMap(({ stages }) => stages);
    const shuffled = maximum(stages.map(({ shuffleReadBytes }) => shuffleReadBytes)) ?? 0;
    const needed = (2 * shuffled) / (SPARK_LIMITS.partitionMb * MEGABYTE);
    // Twice what its largest logged shuffle needs, so that this never undoes the advice of `spill`.
    const tooMany = partitions > Math.max(DEFAULT_PARTITIONS, limits.manyPartitions * cores, needed);
    // A stream's checkpoint fixes its partitions.
    const misfit = !workload.streaming && (tooFew || tooMany);
    const faults = [
      adaptiveOff.length > 0 && {
        title: 'Adaptive execution is off',
        summary:
          'With adaptive execution off, Spark cannot merge small partitions, split skewed ones or switch to a broadcast join.',
        action: `Remove ${adaptiveOff.join(' and ')}.`,
      },
      misfit && {
        title: `${formatNumber(partitions)} shuffle partitions on ${formatCount(cores, 'core')}`,
        summary: `With ${formatNumber(partitions)} shuffle partitions on ${formatCount(cores, 'core')}, ${tooFew ? 'some cores have nothing to do' : 'time goes into starting tiny tasks'}.`,
        action: `Set ${PARTITIONS} to auto, or to between ${formatNumber(2 * cores)} and ${formatNumber(3 * cores)}.`,
      },
      carriedOver.length > 0 && {
        title: 'Executor settings from another platform',
        summary:
          'Databricks runs one executor on each worker and gives it the whole node. Executor settings from elsewhere leave cores or memory unused.',
        action: `Remove ${new Intl.ListFormat('en').format(carriedOver)}.`,
      },
    ].filter((fault) => fault !== false);
    if (!faults[0]) return [];

    const remove = [...adaptiveOff, ...carriedOver];
    const named = [...remove, ...(misfit ? [PARTITIONS] : [])];
    return [
      {
        title: faults[0].title,
        summary: faults.map((fault) => fault.summary).join(' '),
        action: faults.map((fault) => fault.action).join(' '),
        risk: 'Someone may have set these to work around a fault. Compare a run before and after.',
        checks: [
          'Check whether its code or its policy sets them again.',
          ...(misfit && tooMany
            ? ['Check whether its largest shuffle needs that many: allow one partition for each 200 MB.']
            : []),
        ],
        confidence: 'measured',
        evidence: { cores: cores || null, settings: named.map((name) => ({ name, value: conf[name] ?? null })) },
        change: {
          kind: 'spark-conf',
          set: Object.fromEntries(misfit ? [[PARTITIONS, 'auto']] : []),
          remove,
          pipelineLabel: workload.compute === 'pipeline' ? spec.key : null,
        },
      },
    ];
  },
});
