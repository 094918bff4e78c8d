import type { View } from '@/app/components/view';
import type { Download } from '@/app/download/download';
import { chosenStore } from '@/app/total/chosen-store';
import { readCostTable } from '@/db/cost/cost-table';
import { readUsageSpan } from '@/db/cost/usage-span';
import { readFocusTable } from '@/db/reports/focus-table';
import type { Store } from '@/db/store';
import type { DayRange } from '@/lib/base/time';
import type { CostSelection } from '@/lib/cost/cost-query';
import { dimensionOf, filtersOf, rangeOf, secondDimensionOf } from './cost-view';

function selectionOf(store: Store, view: View): CostSelection {
  return { ...periodOfRange(store, view), filters: filtersOf(view) };
}

export function periodOfRange(store: Store, view: View): DayRange | null {
  const span = readUsageSpan(store);
  return span && rangeOf(view, span);
}

export const costDownload: Download = {
  period: periodOfRange,
  read: (access, view) => {
    const [store, by] = [chosenStore(access, view), dimensionOf(view)];
    return readCostTable(store, {
      ...selectionOf(store, view),
      by,
      thenBy: secondDimensionOf(view) ?? undefined,
      withCloud: by === 'pool',
    });
  },
};

export const focusDownload: Download = {
  period: periodOfRange,
  read: ({ store }, view) => readFocusTable(store, selectionOf(store, view)),
};
