import type { ReactNode } from 'react';
import { Chart } from '@/app/components/charts/chart';
import { dayLabel } from '@/app/components/charts/day-label';
import type { CostReport } from '@/db/cost/cost-report';
import { formatDay } from '@/lib/base/format';
import { daysIn, type Day, type DayRange } from '@/lib/base/time';
import type { CostRow } from '@/lib/cost/cost-sheet';
import { LIST_COST_ALONE, type Counting } from '@/lib/cost/counting';
import { CLOUD_PARTS, databricksPartOf, totalInWords } from '@/lib/cost/totals';

/** Beyond this, a day without its year could be one of two. */
const DAYS_WITHOUT_YEAR = 120;

interface Props {
  /** By day. */
  report: CostReport;
  range: DayRange;
  lastCompleteDay: Day;
  counting?: Counting;
}

export function DailyCostChart({ report, range, lastCompleteDay, counting = LIST_COST_ALONE }: Props): ReactNode {
  const days = daysIn(range);
  const rows = new Map(report.rows.map((row) => [row.key, row]));
  const valuesOf = (complete: boolean, amountOf: (row: CostRow) => number): (number | null)[] =>
    days.map((day) => {
      const row = rows.get(day);
      return row && day <= lastCompleteDay === complete ? amountOf(row) : null;
    });
  const cloud = CLOUD_PARTS.filter(({ part }) => report.total[part] !== 0);
  const pending = range.to > lastCompleteDay;
  return (
    <Chart
      kind="bar"
      stacked
      label={`Databricks cost by day, ${totalInWords(counting)}`}
      points={days.map(days.length > DAYS_WITHOUT_YEAR ? formatDay : dayLabel)}
      unit={{ currency: report.currency }}
      series={[
        {
          name: `${counting.cloud ? 'Databricks' : 'Cost'} ${totalInWords({ ...counting, cloud: false })}`,
          values: valuesOf(true, databricksPartOf),
        },
        ...cloud.map(({ part, label }) => ({ name: label, values: valuesOf(true, (row) => row[part]) })),
        ...(pending
          ? [{ name: 'Day not fully billed yet', values: valuesOf(false, (row) => row.cost), color: 'stone' as const }]
          : []),
      ]}
    />
  );
}
