import type { ReactNode } from 'react';
import { readCostReport, type CostReport } from '@/db/cost/cost-report';
import type { UsageSpan } from '@/db/cost/usage-span';
import type { Store } from '@/db/store';
import type { DayRange } from '@/lib/base/time';
import { comparablePeriods } from '@/lib/cost/periods';
import { formatRange } from '../cost/cost-view';
import { CloudStat, CostStat } from '../cost/headline-stats';

interface Props {
  store: Store;
  report: CostReport;
  shown: DayRange;
  span: UsageSpan;
}

export function SpendStats({ store, report, shown, span }: Props): ReactNode {
  const compared = comparablePeriods(shown, span);
  const costOf = (range: DayRange): number => readCostReport(store, { ...range, by: 'month' }).total.cost;
  const comparison = compared && {
    label: formatRange(compared.before),
    total: { now: costOf(compared.now), before: costOf(compared.before) },
  };
  return (
    <>
      <CostStat report={report} comparison={comparison} counting={store.counting} />
      <CloudStat store={store} selection={shown} />
    </>
  );
}
