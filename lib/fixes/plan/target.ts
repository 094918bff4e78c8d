import type { WorkloadReport } from '@/lib/findings/analysis/report';
import type { Change } from '@/lib/model/change';
import type { Place } from '@/lib/model/place';
import type { Shape } from '@/lib/model/shape';
import type { Subject, WorkloadRef } from '@/lib/model/subject';
import { resizeChange } from '@/lib/sizing/warehouse/change';
import { orchestratorOf, type Orchestrator } from '@/lib/workloads/job/orchestrator';
import { isSubmittedKey } from '@/lib/workloads/job/submitted-runs';
import { formOf } from '@/lib/workloads/kinds';

/** What a change is made to. */
export interface FixTarget extends Pick<WorkloadReport, 'submitted' | 'jobCluster' | 'config' | 'cloud'> {
  ref: WorkloadRef;
  place: Place | null;
  workspaceUrl: string | null;
  /** For submitted runs. Null where nothing shows it. */
  orchestrator: Orchestrator | null;
  /** A change to make first, where the size that is proposed lies far from the present one. */
  gentleStep: { change: Change; towards: Change } | null;
}

/** A change is made to the finding's subject. For a job on an all-purpose cluster, the workload is another's. */
export function targetOf(subject: Subject, workload: WorkloadReport | null, workspaceUrl: string | null): FixTarget {
  const own = workload?.resourceKey === subject.resourceKey ? workload : null;
  return {
    ref: subject.ref,
    place: formOf(subject.ref)?.place ?? null,
    workspaceUrl,
    submitted: own?.submitted ?? isSubmittedKey(subject.resourceKey),
    jobCluster: own?.jobCluster ?? null,
    config: own?.config ?? null,
    cloud: workload?.cloud ?? null,
    orchestrator: orchestratorOf(subject.ref.name, own?.tags ?? {}),
    gentleStep: own && gentleStepOf(own),
  };
}

function gentleStepOf({ sizing, warehouseSizing: warehouse }: WorkloadReport): FixTarget['gentleStep'] {
  if (sizing?.current && sizing.proposed && sizing.detail?.firstStep) {
    const from = sizing.current;
    const resize = (to: Shape): Change => ({ kind: 'shape', from, to });
    return { change: resize(sizing.detail.firstStep.shape), towards: resize(sizing.proposed) };
  }
  const { current, proposed, firstStep } = warehouse?.detail ?? {};
  if (!current || !proposed || !firstStep) return null;
  return { change: resizeChange(current.shape, firstStep.shape), towards: resizeChange(current.shape, proposed.shape) };
}
