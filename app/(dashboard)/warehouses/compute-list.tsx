import type { ReactNode } from 'react';
import { DataTable, type Column } from '@/app/components/data-table';
import { DownloadLinks } from '@/app/components/download-links';
import { FilterPills } from '@/app/components/filters';
import { Link } from '@/app/components/link';
import { EmptyState } from '@/app/components/notice';
import { Pager } from '@/app/components/pager';
import { Section } from '@/app/components/section';
import type { DownloadName } from '@/app/download/downloads';
import type { ListedWorkload } from '@/db/workloads/list-workloads';
import { formatCount } from '@/lib/base/format';
import type { Analysed } from '../findings/analysed-page';
import { pillsOf } from '../findings/query';
import { SearchFilter } from '../findings/search-filter';
import { computeQueryOf, moneyColumns, readListMoney } from './compute-columns';

interface Props<Row> extends Pick<Analysed, 'store' | 'view' | 'currency'> {
  /** What one row is, within a sentence. */
  noun: string;
  download: DownloadName;
  list: { rows: Row[]; total: number };
  /** Those before the flags and the money. */
  columns: Column<Row>[];
}

/** The list of warehouses, or of pipelines. */
export function ComputeList<Row extends ListedWorkload>(props: Props<Row>): ReactNode {
  const { store, view, currency, noun, download, list, columns } = props;
  const pills = pillsOf(view, store, {});
  const title = formatCount(list.total, noun);
  return (
    <>
      <SearchFilter view={view} />
      <FilterPills pills={pills} />
      <Section title={title} actions={list.total > 0 && <DownloadLinks name={download} view={view} />}>
        {list.total > 0 ? (
          <DataTable<Row>
            label={title}
            rows={list.rows}
            sorting={{ view, ordering: computeQueryOf(view).ordering }}
            columns={[...columns, ...moneyColumns(readListMoney(store, list.rows), currency)]}
          />
        ) : (
          <EmptyState title={`No ${noun} ${pills.length > 0 ? 'matches' : 'ran'}`}>
            Only those that were billed in these days are listed. Any earlier ones are under{' '}
            <Link href="/clusters">Clusters</Link>.
          </EmptyState>
        )}
        <Pager view={view} paging={view.paging()} total={list.total} />
      </Section>
    </>
  );
}
