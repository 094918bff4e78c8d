import type { CostRow } from '@/db/cost/cost-report';
import { readNestedCostReport, type NestedCostQuery } from '@/db/cost/nested-cost-report';
import type { Store } from '@/db/store';
import { sum } from '@/lib/base/collections';
import { UserError } from '@/lib/base/errors';
import { formatNumber } from '@/lib/base/format';
import { mapAmounts } from '@/lib/cost/amounts';

/** A year's months fit. */
const MOST_SHOWN = 12;

/** `rest` marks the row that holds all that are not shown. */
export type InnerRow = CostRow & { rest?: true };

/** The rows beneath each row of a report, which add up to it, or the reason why there are none. */
export function readSecondGrouping(
  store: Store,
  query: NestedCostQuery,
): { rowsOf(key: string | null): InnerRow[] } | { refusal: string } {
  try {
    const inner = new Map(readNestedCostReport(store, query).rows.map(({ key, rows }) => [key, rows]));
    return { rowsOf: (key) => withRestAsOne(inner.get(key) ?? []) };
  } catch (error) {
    if (error instanceof UserError) return { refusal: error.message };
    throw error;
  }
}

function withRestAsOne(rows: CostRow[]): InnerRow[] {
  if (rows.length <= MOST_SHOWN) return rows;
  const rest = rows.slice(MOST_SHOWN - 1);
  const amounts = mapAmounts((measure) => sum(rest, (row) => row[measure]));
  return [
    ...rows.slice(0, MOST_SHOWN - 1),
    { ...amounts, key: null, label: `${formatNumber(rest.length)} more`, rest: true },
  ];
}
