import type { Download } from '@/app/download/download';
import { chosenStore } from '@/app/total/chosen-store';
import { readCountedCurrency } from '@/db/cost/tally-cost';
import { readTeamMovement } from '@/db/cost/team-movement';
import { readUsageSpan } from '@/db/cost/usage-span';
import { readTeamFindings } from '@/db/findings/team-findings';
import { totalTitle } from '@/lib/cost/totals';
import { exportTable } from '@/lib/reports/export/table';
import { teamOf, teamRangeOf } from './team-of';

export const movesDownload: Download = {
  role: 'team-lead',
  period: (store, view) => teamRangeOf(view, readUsageSpan(store)),
  read(access, view) {
    const store = chosenStore(access, view);
    const movement = readTeamMovement(store, teamOf(store, view), teamRangeOf(view, readUsageSpan(store)));
    const currency = readCountedCurrency(store);
    const title = totalTitle(store.counting);
    return exportTable(movement?.moves ?? [], {
      Workload: (move) => move.label,
      [`${title} before`]: (move) => move.before,
      [`${title} now`]: (move) => move.now,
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
      'Net monthly saving': (finding) => finding.netMonthlySaving ?? finding.monthlySaving,
    }),
};
