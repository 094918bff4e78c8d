import type { Download } from '@/app/download/download';
import { listFixes } from '@/db/findings/fixes';
import { OUTCOME_NAMES } from '@/lib/findings/proof';
import { exportTable } from '@/lib/reports/export/table';

export const savingsDownload: Download = {
  read: ({ store, viewer }) =>
    exportTable(listFixes(store, { withNoticed: true, assignee: viewer.email }), {
      Workload: (fix) => fix.name,
      Owner: (fix) => fix.owner,
      Team: (fix) => fix.team,
      'Fixed on': (fix) => fix.fixedOn,
      Rules: (fix) => fix.findings.map(({ rule }) => rule).join(', '),
      Outcome: (fix) => OUTCOME_NAMES[fix.proof.outcome],
      'Promised a month': (fix) => fix.promised,
      'Realised a month': (fix) => ('realised' in fix.proof ? fix.realised : null),
      'Net realised a month': (fix) => ('realised' in fix.proof ? fix.netRealised : null),
      Origin: (fix) => fix.origin,
      Changes: (fix) => fix.changes.map(({ words }) => words).join('; '),
      VMs: ({ proof }) => ('realised' in proof ? (proof.vms ?? null) : null),
    }),
};
