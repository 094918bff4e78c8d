import type { Download } from '@/app/download/download';
import { readTeamMovement } from '@/db/cost/team-movement';
import { readCurrency, readUsageSpan } from '@/db/cost/usage-span';
import { readTeamFindings } from '@/db/findings/team-findings';
import { exportTable } from '@/lib/reports/export/table';
import { teamOf, teamRangeOf } from './team-of';

export const movesDownload: Download = {
  role: 'team-lead',
  read({ store }, view) {
    const movement = readTeamMovement(store, teamOf(store, view), teamRangeOf(view, readUsageSpan(store)));
    const currency = readCurrency(store);
    return exportTable(movement?.moves ?? [], {
      Workload: (move) => move.label,
      'List cost before': (move) => move.before,
      'List cost now': (move) => move.now,
      Change: (move) => move.change,
      Currency: () => currency,
      Before: () => `${movement?.before.from} to ${movement?.before.to}`,
      Now: () => `${movement?.now.from} to ${movement?.now.to}`,
    });
  },
};

export const teamFindingsDownload: Download = {
  role: 'team-lead',
  read: ({ store }, view) =>
    exportTable(readTeamFindings(store, teamOf(store, view)), {
      Workload: (finding) => finding.name,
      Finding: (finding) => finding.title,
      Owner: (finding) => finding.owner,
      'Monthly saving': (finding) => finding.monthlySaving,
      Minor: (finding) => finding.minor,
    }),
};
