import type { ReactNode } from 'react';
import { readComparison } from '@/app/(dashboard)/cost/comparison';
import { readPagedCostReport, type CostReport } from '@/db/cost/cost-report';
import type { Store } from '@/db/store';
import type { DayRange } from '@/lib/base/time';
import { CloudStat, CostStat } from '../cost/headline-stats';

interface Props {
  store: Store;
  report: CostReport;
  shown: DayRange;
}

export function SpendStats({ store, report, shown }: Props): ReactNode {
  const query = { ...shown, by: 'month', cents: true } as const;
  const comparison = readComparison(store, query, readPagedCostReport(store, query));
  return (
    <>
      <CostStat report={report} comparison={comparison} counting={store.counting} />
      <CloudStat store={store} selection={shown} />
    </>
  );
}
