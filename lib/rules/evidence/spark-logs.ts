// What the rules on event logs share.
import { formatCount, formatDay } from '@/lib/base/format';
import { dayOf } from '@/lib/base/time';
import type { NodeSpec } from '@/lib/cost/nodes/catalog';
import type { SparkApplication } from '@/lib/model/spark-records';
import type { ClassicWorkload } from '@/lib/model/workload';
import { familyStep } from '@/lib/sizing/family-step';
import { sinceResize } from '@/lib/sizing/spark-signs';
import { recentApplications, type Recurring } from '@/lib/workloads/spark/recent';
import { SPARK_LIMITS } from '@/lib/workloads/spark/symptoms';
import type { Estate, EvidenceWords, Threshold } from '../engine/rule';
import { mayUseArm } from './family-ladder';

export const RUN_WORDS: EvidenceWords = {
  runs: ['Recent runs with a log'],
  runsAffected: ['Those that show it'],
  loggedOn: ['The latest', 'day'],
};

export const LONG_STAGE: Threshold = {
  label: 'A stage lasts at least',
  unit: 'seconds',
  fallback: SPARK_LIMITS.stageSeconds,
  min: 1,
  max: 86_400,
};

/** Its recent applications on its present size, since memory and cores decide what a log shows. Null without any. */
export function loggedRuns(workload: ClassicWorkload, { activity }: Estate): SparkApplication[] | null {
  const recent = recentApplications(sinceResize(workload, activity?.sparkApplications(workload) ?? []));
  return recent.length > 0 ? recent : null;
}

export function runFigures({ application, shownBy, outOf }: Recurring<unknown>): Record<string, string | number> {
  return { runs: outOf, runsAffected: shownBy, loggedOn: dayOf(application.end) };
}

export function howOften({ application, shownBy, outOf }: Recurring<unknown>): string {
  return outOf === 1
    ? `That is from one log, of ${formatDay(dayOf(application.end))}.`
    : `It shows in ${shownBy === outOf ? 'each' : shownBy} of its last ${formatCount(outOf, 'logged run')}.`;
}

/** The node type on which its tasks run. */
export function workingNode({ config, bill }: ClassicWorkload, { catalog }: Estate): NodeSpec | null {
  const name = config?.workerCount === 0 ? config.driverNodeType : config?.workerNodeType;
  return catalog.get(name ?? bill.at(-1)?.nodeType ?? '');
}

/** The next step up the family ladder, as a sentence. */
export function moreMemory(workload: ClassicWorkload, estate: Estate): string {
  const { catalog } = estate;
  const present = workingNode(workload, estate);
  if (!present) return 'Move it to a node type with more memory for each core.';
  const arm = mayUseArm(workload, catalog.get(workload.config?.driverNodeType ?? ''));
  // A move to ARM has risks of its own, which `instance-family` weighs.
  const [next] = familyStep(present, catalog, { photon: workload.photon, arm: arm && present.arm === true });
  return next
    ? `Move from ${present.name} to ${next.name}, which has more memory for each core.`
    : `No usual node type has more memory for each core than ${present.name}, so give each task less data at a time, or set spark.task.cpus to 2.`;
}
