import { View } from '@/app/components/view';
import { totalParameterOf } from '@/app/total/chosen-store';
import type { UsageSpan } from '@/db/cost/usage-span';
import { groupBy } from '@/lib/base/collections';
import { formatDay } from '@/lib/base/format';
import {
  addDays,
  addMonths,
  dayOf,
  daysOfMonth,
  formatMonth,
  isMonth,
  monthOf,
  type DayRange,
  type Month,
} from '@/lib/base/time';
import type { CostFilter } from '@/lib/cost/cost-query';
import { isDimension, isStep, type Attribute, type Dimension } from '@/lib/cost/dimensions';
import type { Timeline } from '@/lib/cost/periods';
import { productName } from '@/lib/model/product-name';
import { ownerLabel } from '@/lib/model/subject';

const lastDays =
  (count: number) =>
  ({ lastDay }: UsageSpan) => ({ from: addDays(lastDay, 1 - count), to: lastDay });

/** They count back from the newest usage, not from today, so that an old export still shows. */
export const RANGES = {
  '7': { label: '7 days', of: lastDays(7) },
  '30': { label: '30 days', of: lastDays(30) },
  '90': { label: '90 days', of: lastDays(90) },
  month: { label: 'Latest month', of: ({ lastDay }) => ({ from: `${monthOf(lastDay)}-01`, to: lastDay }) },
  before: { label: 'Month before', of: ({ lastDay }) => daysOfMonth(addMonths(monthOf(lastDay), -1)) },
  all: { label: 'All', of: ({ firstDay, lastDay }) => ({ from: firstDay, to: lastDay }) },
} satisfies Record<string, { label: string; of(span: UsageSpan): DayRange }>;

type RangeName = keyof typeof RANGES;

/** Null where the URL gives days. */
export function rangeNameOf(view: View): RangeName | null {
  if (view.day('from') || view.day('to')) return null;
  return view.choice('range', Object.keys(RANGES) as RangeName[]) ?? '30';
}

export function rangeOf(view: View, span: UsageSpan): DayRange {
  const name = rangeNameOf(view);
  if (name) return RANGES[name].of(span);
  const [from, to] = [view.day('from') ?? span.firstDay, view.day('to') ?? span.lastDay];
  if (from <= to) return { from, to };
  return view.day('from') && view.day('to')
    ? { from: to, to: from }
    : view.day('from')
      ? { from, to: from }
      : { from: to, to };
}

export function monthOfView(view: View, span: UsageSpan | null): Month {
  const month = view.text('month') ?? '';
  return isMonth(month) && month < '9999' ? month : monthOf(span?.lastDay ?? dayOf(Date.now()));
}

/** Any parameter that is named after an attribute. An empty value stands for usage without one. */
export function filtersOf(view: View): CostFilter[] {
  return [...groupBy(view.entries(), ([name]) => name)].flatMap(([by, entries]) =>
    isDimension(by) && !isStep(by) ? [{ by, keys: entries.map(([, value]) => value || null) }] : [],
  );
}

export function dimensionOf(view: View): Dimension {
  const by = view.text('by') ?? '';
  return isDimension(by) ? by : 'product';
}

/** Null where there is none, or it is the first again. */
export function secondDimensionOf(view: View): Dimension | null {
  const by = view.text('thenBy') ?? '';
  return isDimension(by) && by !== dimensionOf(view) ? by : null;
}

/** It keeps the total of the view that it is on. */
export function explorerHref(
  range: DayRange,
  by: Dimension,
  filters: { [Name in Attribute]?: string | null },
  view?: View,
): string {
  const values = Object.entries(filters).map(([name, key]) => [name, key ?? '']);
  return new View('/cost', {
    by,
    from: range.from,
    to: range.to,
    ...Object.fromEntries(values),
    ...(view && totalParameterOf(view)),
  }).href();
}

/** What a page calls a row of a cost report. Links and downloads keep Databricks' own codes. */
export function keyName(by: Dimension, { key, label }: { key: string | null; label: string }): string {
  if (by === 'day') return formatDay(label);
  if (by === 'month') return formatMonth(label);
  if (by === 'quarter') return label.replace('-', ' ');
  if (by === 'owner') return ownerLabel(key);
  return by === 'product' && key !== null ? productName(key) : label;
}

export function formatRange({ from, to }: DayRange): string {
  if (from === to) return formatDay(from);
  const year = ` ${to.slice(0, 4)}`;
  return `${formatDay(from).replace(year, '')} to ${formatDay(to)}`;
}

/** "3 Mar" for a day and "Mar 2026" for a month. */
export function axisOf({ step, periods }: Timeline): string[] {
  return periods.map(({ period }) =>
    step === 'day' ? formatDay(period).replace(/ \d+$/, '') : formatDay(`${period}-01`).replace(/^1 /, ''),
  );
}
