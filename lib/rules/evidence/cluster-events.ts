import { formatTimes } from '@/lib/base/format';
import { sentences } from '@/lib/base/sentences';
import type { ClusterEventRecord } from '@/lib/model/activity-records';
import type { ClusterRecord } from '@/lib/model/records';
import type { ClassicWorkload } from '@/lib/model/workload';
import { lastChange, SHAPE_FIELDS } from '@/lib/workloads/classic/config';
import type { Draft, Estate } from '../engine/rule';

type LoggedDraft = Draft & { summary: string };
type Counts = Record<ClusterEventRecord['kind'], number>;

/** For `unsafe-spot`, where the settings themselves are safe or unknown. Null for fewer losses than `least`. */
export function nodeLossOf(workload: ClassicWorkload, estate: Estate, least: number): LoggedDraft | null {
  const losses = countEvents(workload, estate.activity?.clusterEvents(workload) ?? [], [
    'availability',
    'firstOnDemand',
    'workerNodeType',
  ])['nodes-lost'];
  if (losses < least) return null;
  return {
    title: `Lost nodes ${formatTimes(losses)}`,
    summary: `Its event log shows that it lost nodes ${formatTimes(losses)}. Each time, their work had to be done again.`,
    action:
      'Move its workers to a node family or a zone that is interrupted less often. If they are on spot and that does not help, run them on demand.',
    risk: 'Its VMs may cost more. This removes a risk and saves nothing.',
    checks: ['Check the cause in its event log: a node can also be lost to a fault, or to a lack of memory.'],
    confidence: 'measured',
    evidence: { nodeLosses: losses, availability: workload.config?.availability ?? null },
  };
}

/** For `under-provisioned`, where the metrics show nothing or are missing. Null for fewer events than `least`. */
export function memoryEventsOf(
  workload: ClassicWorkload,
  events: ClusterEventRecord[],
  least: number,
): LoggedDraft | null {
  const { 'out-of-memory': outOfMemory, 'garbage-collection': stalls } = countEvents(workload, events, SHAPE_FIELDS);
  if (outOfMemory + stalls < least) return null;
  return {
    title: 'Runs short of memory',
    summary: sentences(
      outOfMemory > 0 && `Its event log shows that it ran out of memory ${formatTimes(outOfMemory)}.`,
      stalls > 0 && `Its driver stopped responding ${formatTimes(stalls)}, most likely in garbage collection.`,
    ),
    action: `Give ${stalls > 0 ? 'its driver' : 'it'} a node type with more memory, and do not make it smaller until this stops.`,
    risk: 'A larger node costs more.',
    checks: ['Check whether its code collects a large result on the driver: no size cures that.'],
    severe: outOfMemory > 0,
    confidence: 'measured',
    evidence: { outOfMemoryEvents: outOfMemory, garbageCollectionEvents: stalls },
  };
}

/** Since any of these settings last changed. */
function countEvents(
  workload: ClassicWorkload,
  events: ClusterEventRecord[],
  fields: readonly (keyof ClusterRecord)[],
): Counts {
  const counts = { 'nodes-lost': 0, 'out-of-memory': 0, 'garbage-collection': 0 };
  const since = (events.length > 0 ? lastChange(workload, fields) : null) ?? -Infinity;
  for (const { time, kind } of events) if (time >= since) counts[kind] += 1;
  return counts;
}
