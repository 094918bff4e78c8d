import type { z } from 'zod';
import { isEmpty, lazyList } from '@/lib/base/lazy-list';
import type { Amounts } from '@/lib/cost/amounts';
import type { CostRow } from '@/lib/cost/cost-sheet';
import type { costAnswer } from '@/lib/reports/api/answers';
import type { WithIterable } from '@/lib/reports/export/json-chunks';
import { cloudCostOf } from '../cost/cloud-cost';
import type { CostAnswer } from '../cost/cost-answer';

/** A field beyond `key`, `dbus` and `cost` comes only where it says something. */
export function costJson({
  currency,
  builtIn,
  discounted,
  total,
  rows,
  gaps,
  unreadBefore,
  absentDetail,
}: CostAnswer): WithIterable<z.infer<typeof costAnswer>, 'rows'> {
  const money = (amounts: Amounts) => ({
    ...{ dbus: amounts.dbus, cost: amounts.cost, ...(discounted && { net: amounts.net }) },
    ...(gaps && { cloud: cloudJson(amounts) }),
  });
  const rowJson = (row: CostRow) => ({
    key: row.key,
    ...(row.key !== null && row.label !== row.key && { name: row.label }),
    ...money(row),
    ...(row.inheritedCost !== 0 && { inheritedCost: row.inheritedCost }),
    ...(row.sharedCost !== 0 && { sharedCost: row.sharedCost }),
  });
  return {
    currency,
    ...(builtIn && !isEmpty(rows) && { builtInPrices: true }),
    ...(gaps && gaps.missingRates.length > 0 && { missingRates: gaps.missingRates }),
    ...(unreadBefore && { unreadBefore }),
    ...(absentDetail && { absentDetail }),
    total: { ...money(total), unpricedDbus: total.unpricedDbus },
    rows: lazyList(rows, (row) => ({ ...rowJson(row), ...(row.rows && { rows: row.rows.map(rowJson) }) })),
  };
}

function cloudJson(amounts: Amounts) {
  const { billed, estimated, idle, overhead } = cloudCostOf(amounts);
  return { billed, estimated, ...(idle !== 0 && { idle }), ...(overhead !== 0 && { overhead }) };
}
