import type { View } from '@/app/components/view';
import type { Download } from '@/app/download/download';
import { readCostReport } from '@/db/cost/cost-report';
import { readTeamStatement, type TeamMonth } from '@/db/cost/team-statement';
import { readUsageSpan } from '@/db/cost/usage-span';
import type { Store } from '@/db/store';
import { daysOfMonth } from '@/lib/base/time';
import { priceBasisLabel } from '@/lib/cost/price-list';
import { exportTable } from '@/lib/reports/export/table';
import { monthOfView } from '../../cost/cost-view';
import { teamOf } from './team-of';

function teamMonthOf(store: Store, view: View): TeamMonth {
  return { team: teamOf(store, view), month: monthOfView(view, readUsageSpan(store)) };
}

export const statementDownload: Download = {
  role: 'team-lead',
  read({ store }, view) {
    const { team, month } = teamMonthOf(store, view);
    const basis = readCostReport(store, daysOfMonth(month));
    return exportTable(readTeamStatement(store, { team, month }).lines, {
      Team: () => team,
      Month: () => month,
      Item: (line) => line.item,
      DBUs: (line) => line.dbus,
      'List cost': (line) => line.cost,
      'Net cost': basis.discounted && ((line) => line.net),
      'Unpriced DBUs': (line) => line.unpricedDbus,
      'Price basis': () => priceBasisLabel(basis),
    });
  },
};
