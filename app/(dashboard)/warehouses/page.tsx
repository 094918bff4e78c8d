import type { ReactNode } from 'react';
import { DataTable } from '@/app/components/data-table';
import { DownloadLinks } from '@/app/components/download-links';
import { Link } from '@/app/components/link';
import { EmptyState } from '@/app/components/notice';
import { PageHeader } from '@/app/components/page-header';
import { Pager } from '@/app/components/pager';
import { Section } from '@/app/components/section';
import { listFindings } from '@/db/findings/list-findings';
import { listWarehouses, type ListedWarehouse } from '@/db/workloads/list-compute';
import { formatRoughMoney } from '@/lib/base/format';
import type { Finding } from '@/lib/model/finding';
import { DataLink } from '../data/missing-data';
import { analysedPage, type Analysed } from '../findings/analysed-page';
import { findingHref, workloadHref } from '../findings/names';
import { subjectFilterOf } from '../findings/query';
import { computeQueryOf, nameColumn } from './compute-columns';
import { ComputeList } from './compute-list';
import { WarehouseVerdict } from './compute-verdict';
import { autoStopName, warehouseTypeName } from './names';
import { QueryText } from './query-text';

export const metadata = { title: 'Warehouses' };

const QUERIES_ON_A_PAGE = 25;
const PAGE_PARAMETER = 'queries-page';

export default analysedPage('/warehouses', metadata.title, WarehousesPage);

function WarehousesPage({ store, view, days, currency }: Analysed): ReactNode {
  const list = listWarehouses(store, computeQueryOf(view), view.paging());
  const costOf = ({ evidence }: Finding): number => Number(evidence.monthlyCost);
  const paging = view.paging(QUERIES_ON_A_PAGE, PAGE_PARAMETER);
  const costly = { ...subjectFilterOf(view), rule: 'expensive-query', byEvidence: 'monthlyCost' };
  const { rows: queries, total } = listFindings(store, costly, paging);

  return (
    <>
      <PageHeader
        title={metadata.title}
        description={`SQL warehouses and their cost in ${days}. Open one for its sizing, its idle time and all its queries.`}
      />
      <ComputeList<ListedWarehouse>
        {...{ store, view, currency, list }}
        noun="SQL warehouse"
        download="warehouses"
        columns={[
          nameColumn('Warehouse'),
          { title: 'Kind', secondary: true, cell: ({ warehouse }) => warehouseTypeName(warehouse) },
          { title: 'Auto-stop', secondary: true, cell: ({ warehouse }) => autoStopName(warehouse) },
          {
            title: 'Sizing',
            folds: true,
            cell: ({ warehouseSizing }) => <WarehouseVerdict sizing={warehouseSizing} />,
          },
        ]}
      />
      {list.total > 0 && (
        <Section
          title="Costly queries worth a look"
          description="Those with a known fault, or a large share of their warehouse’s cost. A ? stands for any value."
          actions={total > 0 && <DownloadLinks name="findings" view={view} values={{ rule: 'expensive-query' }} />}
        >
          {total > 0 ? (
            <DataTable
              label="Costly queries"
              rows={queries}
              columns={[
                {
                  title: 'Query',
                  cell: (finding) => (
                    <>
                      <Link href={findingHref(finding)} className="hover:text-accent hover:underline">
                        <QueryText text={String(finding.evidence.shape)} />
                      </Link>
                      <p className="mt-1 line-clamp-2 max-w-2xl text-muted">{finding.action}</p>
                    </>
                  ),
                },
                {
                  title: 'Warehouse',
                  secondary: true,
                  cell: ({ evidence }) => <span className="block w-40">{String(evidence.warehouse)}</span>,
                  href: ({ workloadKey }) => workloadHref(workloadKey),
                },
                {
                  title: 'Cost a month',
                  numeric: true,
                  cell: (finding) => formatRoughMoney(costOf(finding), currency),
                },
              ]}
            />
          ) : (
            <EmptyState title="No query stands out">
              This needs <span className="code">query.history</span>. The <DataLink>data page</DataLink> shows whether
              it is loaded.
            </EmptyState>
          )}
          <Pager view={view} paging={paging} total={total} parameter={PAGE_PARAMETER} />
        </Section>
      )}
    </>
  );
}
