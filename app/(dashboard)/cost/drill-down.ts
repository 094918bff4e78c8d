import type { View } from '@/app/components/view';
import { monthsIn, type DayRange } from '@/lib/base/time';
import { isStep, type Dimension, type Step } from '@/lib/cost/dimensions';
import { fiscalPeriodOf } from '@/lib/cost/fiscal-year';

interface Options {
  range: DayRange;
  /** Of the fiscal year. */
  firstMonth: number;
  /** What to group by there. Unless given, every path leads to workloads, and a workload opens into its SKUs. */
  next?: Dimension;
}

/** Narrows the view to a row, which has a key for each of its groupings. */
export function drillDown(view: View, keys: [Dimension, { key: string | null }][], options: Options): string {
  const chosen = keys.map(([by]) => by);
  const usual = chosen.includes('workload') || view.text('workload') ? 'sku' : 'workload';
  const changes: Record<string, string | null> = {
    by: options.next ?? (chosen.includes(usual) ? 'day' : usual),
    thenBy: null,
    sort: null,
  };
  let { range } = options;
  for (const [by, { key }] of keys) {
    if (isStep(by)) {
      const { from, to } = daysOfStep(by, key ?? '', options);
      range = { from: from > range.from ? from : range.from, to: to < range.to ? to : range.to };
      Object.assign(changes, range, { range: null });
    } else {
      changes[by] = key ?? '';
    }
  }
  return view.href(changes);
}

function daysOfStep(step: Step, key: string, { range, firstMonth }: Options): DayRange {
  if (step === 'day') return { from: key, to: key };
  const periods = monthsIn(range).map((month) => fiscalPeriodOf(`${month}-01`, step, firstMonth));
  return periods.find((period) => period.key === key) ?? range;
}
