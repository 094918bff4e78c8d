import { sql } from 'drizzle-orm';
import type { WorkloadReport } from '@/lib/findings/analysis/report';
import type { Fix } from '@/lib/fixes/fix';
import { fixFor } from '@/lib/fixes/fix-for';
import { targetOf, type FixTarget } from '@/lib/fixes/plan/target';
import type { Finding } from '@/lib/model/finding';
import { seesEverything } from '@/lib/model/viewer';
import { workspaces } from '../schema/sources';
import { wholeStore } from '../scope';
import type { Store } from '../store';
import { readWorkloadReport } from '../workloads/read-workload';

type Fixable = Pick<Finding, 'subject' | 'workloadKey' | 'change'>;

export function readFix(store: Store, finding: Fixable): Fix | null {
  return fixReader(store)(finding);
}

/** For many findings. Those of an analysis that is not the stored one come with its workloads. */
export function fixReader(store: Store, workloads?: WorkloadReport[]): (finding: Fixable) => Fix | null {
  const targetFor = targetReader(store, workloads);
  return (finding) => finding.change && fixFor(finding.change, targetFor(finding));
}

export function targetReader(
  store: Store,
  workloads?: WorkloadReport[],
): (finding: Omit<Fixable, 'change'>) => FixTarget {
  const rows = store
    .select()
    .from(workspaces)
    .orderBy(sql`rowid`)
    .all();
  const urls = new Map(rows.flatMap(({ workspaceId, url }) => (url ? [[workspaceId, url]] : [])));
  const given = workloads && new Map(workloads.map((workload) => [workload.key, workload]));
  return ({ subject, workloadKey }) => {
    // Whoever may see a finding gets the right fix for it, even where its workload is not theirs.
    const workload =
      given?.get(workloadKey) ??
      (given && seesEverything(store.scope) ? null : readWorkloadReport(wholeStore(store), workloadKey));
    return targetOf(subject, workload, urls.get(subject.ref.workspaceId) ?? null);
  };
}
