import type { View } from '@/app/components/view';
import type { Download } from '@/app/download/download';
import { chosenStore } from '@/app/total/chosen-store';
import { readTeamStatement } from '@/db/cost/close/book';
import { readUsageSpan } from '@/db/cost/usage-span';
import type { Store } from '@/db/store';
import type { Month } from '@/lib/base/time';
import { statementTable } from '@/lib/reports/export/statement-table';
import { monthOfView } from '../../cost/cost-view';
import { teamOf } from './team-of';

const monthIn = (store: Store, view: View): Month => monthOfView(view, readUsageSpan(store));

export const statementDownload: Download = {
  role: 'team-lead',
  period: monthIn,
  read(access, view) {
    const store = chosenStore(access, view);
    return statementTable(readTeamStatement(store, { team: teamOf(store, view), month: monthIn(store, view) }));
  },
};
