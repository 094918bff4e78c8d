// What the metrics cannot show, for the owner to check before applying a proposal.
import { formatCount, formatNumber, formatPercent } from '@/lib/base/format';
import { those } from '@/lib/base/sentences';
import { familyOf } from '@/lib/cost/nodes/family';
import { vmSavingChecks } from '@/lib/cost/nodes/vm-words';
import { isRange, isSingleNode } from '@/lib/model/shape';
import type { Replay, Resources } from './sizing';
import type { Study } from './study';
import { daysMeasured } from './unmeasured';

/** Shorter history may have missed a weekly peak. */
const WEEK_DAYS = 7;
const NOTICEABLE_STRETCH = 0.01;

export function checksFor(study: Study, { shape, stretch }: Replay): string[] {
  const { workload, catalog, current, profile, driverSpec, workerSpec } = study;
  const { config, rates } = workload;
  const { measured: days, used } = daysMeasured(workload);
  const [driver, worker] = [catalog.get(shape.driverNodeType), catalog.get(shape.workerNodeType)];
  const newType = driver !== driverSpec || (!isSingleNode(shape) && worker !== workerSpec);
  const newFamily = worker && familyOf(worker) !== familyOf(isSingleNode(shape) ? driverSpec : workerSpec);
  return those(
    days < WEEK_DAYS || days < used
      ? `This rests on ${formatCount(days, 'day')} of metrics. Check for larger weekly or month-end runs.`
      : `Check for larger runs outside the ${days} days measured, such as a quarter-end or a backfill.`,
    stretch >= NOTICEABLE_STRETCH && `The work may take up to ${formatPercent(stretch)} longer. Check its deadline.`,
    workload.streaming && 'Watch the batch duration and the backlog of the stream after the change.',
    profile.skewed &&
      'One worker is far busier than the rest. More nodes will not help: spread the data more evenly over them instead.',
    profile.stress === 'io-heavy' &&
      'The work waits for disk or network, so fewer nodes also mean less disk and network throughput.',
    isSingleNode(shape) && !isSingleNode(current) && 'A single node cannot add workers later without a restart.',
    isRange(shape) &&
      !isRange(current) &&
      'Autoscaling does not suit spark-submit, or work that lives on the disk cache.',
    newFamily && 'A new family can leave reserved instances unused, and its cores may be faster or slower.',
    newType &&
      !catalog.offered &&
      'compute.node_types is not loaded, so check that your region offers these node types.',
    newType && workload.photon && 'Check that Photon runs on the new node types.',
    newType && config?.policyId && "Check that the cluster's policy allows the new node types.",
    (config?.workerPoolId ?? config?.driverPoolId) && 'Its nodes come from a pool, so their type is left as it is.',
    !config && 'compute.clusters has no row for it, so its present shape is read from its metrics.',
    !study.driver && 'The driver reports too few metrics, so it is left as it is.',
    ...vmSavingChecks(rates.vmTerms),
    rates.dbuPrice === null && 'Its SKU has no price, so only the VM cost is compared.',
  );
}

/** The layout that fixed-node ETL tools teach, which leaves a core and some memory to the system. */
const CORES_PER_EXECUTOR = 5;
const EXECUTOR_MEMORY_SHARE = 0.85;

/** Spark settings for a cluster with this many cores at work, on workers of this size. A single node has none. */
export function tuningNotes(cores: number, worker: Resources | null): string[] {
  const executors = Math.floor(((worker?.cores ?? 0) - 1) / CORES_PER_EXECUTOR);
  const partitions = `${formatNumber(2 * cores)} to ${formatNumber(3 * cores)}`;
  const notes = [
    `Set spark.sql.shuffle.partitions to auto. For a fixed number, start at ${partitions} (2 to 3 a core), or divide the largest shuffle read by 200 MB.`,
    'Keep adaptive query execution on, and set nothing else at first.',
  ];
  if (!worker || executors < 2) return notes;
  const executorGb = Math.floor((worker.memoryGb * EXECUTOR_MEMORY_SHARE) / executors);
  return [
    ...notes,
    `Keep the default of one executor a worker. As an option for teams used to fixed-node ETL tools: ${executors} executors of ${CORES_PER_EXECUTOR} cores and about ${executorGb} GB, with a memory fraction of 0.7 to 0.8 when nothing is cached.`,
  ];
}
