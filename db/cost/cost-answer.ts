import type { Day } from '@/lib/base/time';
import type { CostRow } from '@/lib/cost/cost-sheet';
import type { Dimension } from '@/lib/cost/dimensions';
import { readUnreadBefore } from '../ingest/unread-history';
import type { Store } from '../store';
import { withCloudApart } from './cloud-cost';
import { readPagedCostReport, type CostQuery, type CostReport } from './cost-report';
import { readCountingGaps, type CountingGaps } from './counting-gaps';
import { readNestedCostReport } from './nested-cost-report';
import { readAbsentDetailNotice } from './summarized-days';

/** What the `cost` and `export` commands and the API take. */
export interface CostQuestion extends CostQuery {
  thenBy?: Dimension;
  withCloud?: boolean;
}

export interface CostAnswer extends Omit<CostReport, 'rows'> {
  /** They may be millions, so each is made when it is reached. They can be gone through again. */
  rows: Iterable<CostRow & { rows?: CostRow[] }>;
  /** Only with the cloud, whose charge is then in the amounts' own measures, beside Databricks'. */
  gaps: CountingGaps | null;
  /** Set where it reaches back into history that a sync has yet to read. */
  unreadBefore: Day | null;
  /** Says so where it asks for what the warehouse's sums do not have. */
  absentDetail: string | null;
}

export function readCostAnswer(store: Store, { thenBy, withCloud, by = 'day', ...query }: CostQuestion): CostAnswer {
  const counted = withCloud ? withCloudApart(store) : store;
  return {
    unreadBefore: readUnreadBefore(store, query.from),
    absentDetail: readAbsentDetailNotice(store, { ...query, by, thenBy }),
    ...(thenBy ? readNestedCostReport(counted, { ...query, by, thenBy }) : readPlainRows(counted, { ...query, by })),
    gaps: withCloud ? readCountingGaps(counted, query) : null,
  };
}

function readPlainRows(store: Store, query: CostQuery): Omit<CostAnswer, 'gaps' | 'unreadBefore' | 'absentDetail'> {
  const { sheet, ...basis } = readPagedCostReport(store, query);
  return { ...basis, rows: sheet };
}
