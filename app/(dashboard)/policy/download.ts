import type { View } from '@/app/components/view';
import type { Download } from '@/app/download/download';
import { listPolicySubjects, readPolicy, type PolicySubject } from '@/db/fixes/policies';
import type { Store } from '@/db/store';
import type { Policy } from '@/lib/fixes/policy/policy';
import { workloadLabel } from '@/lib/model/subject';
import { exportTable } from '@/lib/reports/export/table';

export const refusedClustersDownload: Download = {
  role: 'finops',
  read: ({ store }, view) =>
    exportTable(chosenPolicy(store, listPolicySubjects(store), view)?.refused ?? [], {
      Name: ({ ref }) => workloadLabel(ref),
      Id: ({ ref }) => ref.id,
      'Workspace id': ({ ref }) => ref.workspaceId,
      Owner: ({ owner }) => owner,
      Team: ({ team }) => team,
      Why: ({ reasons }) => reasons.join('; '),
    }),
};

export function chosenPolicy(store: Store, subjects: PolicySubject[], view: View): Policy | undefined {
  const ofKind = subjects.filter(({ kind }) => kind === view.text('kind'));
  const chosen = ofKind.find(({ cloud }) => (cloud ?? undefined) === view.text('cloud')) ?? ofKind[0] ?? subjects[0];
  return chosen && readPolicy(store, chosen);
}
