import type { ReactNode } from 'react';
import { Chart } from '@/app/components/charts/chart';
import type { CostQuery, PagedCostReport } from '@/db/cost/cost-report';
import { readCostTrend } from '@/db/cost/cost-trend';
import { readUsageSpan } from '@/db/cost/usage-span';
import type { Store } from '@/db/store';
import { formatTime } from '@/lib/base/format';
import { daysOfMonth } from '@/lib/base/time';
import { isStep } from '@/lib/cost/dimensions';
import { lastWholeDay } from '@/lib/cost/periods';
import { totalTitle } from '@/lib/cost/totals';
import { axisOf, keyName } from './cost-view';

/** More colours than this cannot be told apart in a stacked bar. */
const MOST_SERIES = 6;

/** The report's costliest rows over time, with the rest as one. */
export function TrendChart({
  store,
  query,
  report,
}: {
  store: Store;
  query: CostQuery;
  report: PagedCostReport;
}): ReactNode {
  const shown = isStep(query.by ?? 'day') ? [] : report.sheet.rows(MOST_SERIES);
  const trend = readCostTrend(
    store,
    query,
    shown.map(({ key }) => key),
  );
  const series = shown.map((row, place) => ({
    name: keyName(query.by ?? 'day', row),
    values: trend.series[place] ?? [],
  }));
  const values = trend.series.at(-1) ?? [];
  const rest =
    shown.length === 0
      ? { name: totalTitle(store.counting), values }
      : { name: 'All others', values, color: 'stone' as const };
  const newestEnd = readUsageSpan(store)?.newestEnd;
  const last = trend.periods.at(-1)?.period;
  const unfinished =
    newestEnd && last && (trend.step === 'day' ? last : daysOfMonth(last).to) > lastWholeDay(newestEnd);
  return (
    <>
      <Chart
        kind="bar"
        stacked
        label={`${totalTitle(store.counting)} by ${trend.step}`}
        points={axisOf(trend)}
        series={report.sheet.count > shown.length ? [...series, rest] : series}
        unit={{ currency: report.currency }}
      />
      {unfinished && (
        <p className="text-xs text-muted">
          The last {trend.step} is not complete: usage after {formatTime(newestEnd)} is not billed yet.
        </p>
      )}
    </>
  );
}
