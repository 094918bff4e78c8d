import { fromFloat, toAmount } from '@/lib/base/money';
import type { Measure } from '@/lib/cost/amounts';
import type { CostRow } from '@/lib/cost/cost-sheet';
import { titleOf, type Dimension } from '@/lib/cost/dimensions';
import { priceBasisLabel } from '@/lib/cost/price-list';
import { exportTable, type ExportTable } from '@/lib/reports/export/table';
import { readUnreadNotice } from '../ingest/unread-history';
import { countedAs } from '../scope';
import type { Store } from '../store';
import { cloudCostOf, withCloudApart } from './cloud-cost';
import type { CostQuestion } from './cost-answer';
import { readPagedCostReport } from './cost-report';
import { readCountingGaps } from './counting-gaps';
import { readNestedCostReport } from './nested-cost-report';
import { readAbsentDetailNotice } from './summarized-days';

type Line = CostRow & { outer?: CostRow };

/**
 * A cost report as a file. It has no total row, so that a spreadsheet can add it up. List and net cost are Databricks'
 * alone, whatever the store counts: the cloud's charge and the chosen total have columns of their own.
 */
export function readCostTable(
  store: Store,
  { withCloud, thenBy, ...query }: CostQuestion & { by: Dimension },
): ExportTable {
  const { counting } = store;
  const cloud = withCloud || counting.cloud;
  const counted = cloud ? withCloudApart(store) : countedAs(store, { ...counting, net: false });
  const report = readPagedCostReport(counted, query);
  const { sheet, total, discounted, currency } = report;
  const nested = thenBy && readNestedCostReport(counted, { ...query, thenBy }).rows;
  const lines = nested?.flatMap((outer) => outer.rows.map((row) => ({ ...row, outer })));
  const has = (measure: Measure) => (lines ?? [total]).some((line) => line[measure] !== 0);
  const totalOf = (line: Line) =>
    toAmount(fromFloat(line[counting.net ? 'net' : 'cost'] + line.cloudBilled + line.cloudEstimated));
  const notices = [
    readUnreadNotice(store, query.from) ?? [],
    readAbsentDetailNotice(store, { ...query, thenBy }) ?? [],
  ];
  const gaps = [...notices, readCountingGaps(counted, query).sentences].flat().join(' ');
  return exportTable<Line>(lines ?? sheet, {
    [titleOf(query.by)]: (row) => (row.outer ?? row).label,
    Key: (row) => (row.outer ?? row).key,
    ...(thenBy && { [titleOf(thenBy)]: (row: Line) => row.label, 'Second key': (row: Line) => row.key }),
    DBUs: (row) => row.dbus,
    'List cost': (row) => row.cost,
    'Net cost': discounted && ((row) => row.net),
    'Of which inherited': has('inheritedCost') && ((row) => row.inheritedCost),
    'Of which shared': has('sharedCost') && ((row) => row.sharedCost),
    'Unpriced DBUs': (row) => row.unpricedDbus,
    Currency: () => currency,
    'Price basis': () => priceBasisLabel(report),
    'Cloud, billed': cloud && ((row) => cloudCostOf(row).billed),
    'Cloud, estimated': cloud && ((row) => row.cloudEstimated),
    'Of the two, idle VMs': cloud && has('cloudIdle') && ((row) => row.cloudIdle),
    'Cloud overhead': cloud && has('cloudOverhead') && ((row) => row.cloudOverhead),
    [counting.net ? 'Total with cloud, net' : 'Total with cloud, list']: cloud && totalOf,
    'Not counted': gaps !== '' && (() => gaps),
  });
}
