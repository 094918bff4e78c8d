import type { NodeCatalog } from '@/lib/cost/nodes/catalog';
import type { ClusterEventRecord } from '@/lib/model/activity-records';
import { NO_COST } from '@/lib/model/charge';
import type { SparkApplication } from '@/lib/model/spark-records';
import type { Window } from '@/lib/model/window';
import type { ClassicWorkload } from '@/lib/model/workload';
import { limitsOf, type ThresholdSettings } from '@/lib/rules/engine/thresholds';
import { memoryEventsOf } from '@/lib/rules/evidence/cluster-events';
import { gcPressure } from '@/lib/rules/gc-pressure';
import { lowParallelism } from '@/lib/rules/low-parallelism';
import { skew } from '@/lib/rules/skew';
import { spill } from '@/lib/rules/spill';
import { underProvisioned } from '@/lib/rules/under-provisioned';
import { heedLogs } from '@/lib/sizing/heed-logs';
import type { Risk } from '@/lib/sizing/risk';
import { sizeWorkload } from '@/lib/sizing/size-workload';
import type { Sizing } from '@/lib/sizing/sizing';
import { sinceResize, sparkSigns } from '@/lib/sizing/spark-signs';
import type { Declined, Study } from '@/lib/sizing/study';
import { heedTrials, type StartedTuning } from '@/lib/sizing/trials/heed-trials';
import type { SparkLimits } from '@/lib/workloads/spark/symptoms';

export interface SizingGround {
  window: Window;
  catalog: NodeCatalog;
  risk: Risk;
  started?: StartedTuning;
  /** From its event logs, oldest first. */
  applications: SparkApplication[];
  sparkLimits: SparkLimits;
  events: ClusterEventRecord[];
  /** So many events of memory running out overrule its metrics. */
  leastMemoryEvents: number;
}

/** The size that its metrics suggest, held against its event logs and against the sizes that have really run. */
export function adviseSize(workload: ClassicWorkload, ground: SizingGround, study?: Study | Declined): Sizing {
  const signs = sparkSigns(sinceResize(workload, ground.applications), ground.sparkLimits);
  const sizing = heedTrials(heedLogs(sizeWorkload(workload, ground, study), signs, ground.catalog), workload, ground);
  return heedMemoryEvents(sizing, workload, ground);
}

/** The rules' own thresholds, so that sizing and trials see a symptom exactly where they do. */
export function sizingLimitsOf(settings: ThresholdSettings): Pick<SizingGround, 'sparkLimits' | 'leastMemoryEvents'> {
  const sparkLimits = {
    ...limitsOf(spill, settings),
    ...limitsOf(skew, settings),
    ...limitsOf(gcPressure, settings),
    ...limitsOf(lowParallelism, settings),
  };
  return { sparkLimits, leastMemoryEvents: limitsOf(underProvisioned, settings).memoryEvents };
}

/** A peak of seconds can kill a driver and never show in metrics by the minute, so the event log overrules them. */
function heedMemoryEvents(sizing: Sizing, workload: ClassicWorkload, ground: SizingGround): Sizing {
  if (sizing.verdict === 'upsize' || sizing.verdict === 'insufficient-data') return sizing;
  const logged = memoryEventsOf(workload, ground.events, ground.leastMemoryEvents);
  if (!logged) return sizing;
  const reason = `${logged.summary} Its metrics do not show that peak, so no size is proposed from them.`;
  return {
    ...sizing,
    verdict: 'insufficient-data',
    reason,
    proposed: null,
    monthlySaving: NO_COST,
    outlook: undefined,
    detail: null,
  };
}
