import type { ReactNode } from 'react';
import { LinkSelect } from '@/app/components/link-select';
import type { View } from '@/app/components/view';
import type { UsageSpan } from '@/db/cost/usage-span';
import { formatMonth, monthsIn, type Month } from '@/lib/base/time';

interface Props {
  view: View;
  span: UsageSpan | null;
  month: Month;
  /** Offered beside the months that have usage. */
  others?: Month[];
}

export function MonthPicker({ view, span, month, others = [] }: Props): ReactNode {
  const used = span ? monthsIn({ from: span.firstDay, to: span.lastDay }) : [];
  const months = [...new Set([month, ...used, ...others])].sort().reverse();
  return (
    <LinkSelect
      label="Month"
      name="month"
      value={month}
      options={months.map((value) => ({ value, label: formatMonth(value) }))}
      path={view.path}
      kept={view.entries().filter(([name]) => name !== 'page' && name !== 'month')}
    />
  );
}
