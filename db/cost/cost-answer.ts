import type { Day } from '@/lib/base/time';
import type { CostRow } from '@/lib/cost/cost-sheet';
import type { Dimension } from '@/lib/cost/dimensions';
import type { Store } from '../store';
import { withCloudApart } from './cloud-cost';
import { readCostReport, type CostQuery, type CostReport } from './cost-report';
import { readCountingGaps, type CountingGaps } from './counting-gaps';
import { readNestedCostReport } from './nested-cost-report';
import { readUnreadBefore } from '../ingest/unread-history';

/** What the `cost` and `export` commands and the API take. */
export interface CostQuestion extends CostQuery {
  thenBy?: Dimension;
  withCloud?: boolean;
}

export interface CostAnswer extends CostReport {
  rows: (CostRow & { rows?: CostRow[] })[];
  /** Only with the cloud, whose charge is then in the amounts' own measures, beside Databricks'. */
  gaps: CountingGaps | null;
  /** Set where it reaches back into history that a sync has yet to read. */
  unreadBefore: Day | null;
}

export function readCostAnswer(store: Store, { thenBy, withCloud, by = 'day', ...query }: CostQuestion): CostAnswer {
  const counted = withCloud ? withCloudApart(store) : store;
  const before = readUnreadBefore(store);
  return {
    unreadBefore: before && (query.from ?? '') < before ? before : null,
    ...(thenBy ? readNestedCostReport(counted, { ...query, by, thenBy }) : readCostReport(counted, { ...query, by })),
    gaps: withCloud ? readCountingGaps(counted, query) : null,
  };
}
