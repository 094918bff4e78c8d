import type { ReactNode } from 'react';
import { DownloadLinks } from '@/app/components/download-links';
import { PageHeader } from '@/app/components/page-header';
import { Pager } from '@/app/components/pager';
import { Section } from '@/app/components/section';
import { listActions } from '@/db/findings/list-actions';
import { readNetSavings } from '@/db/findings/net-savings';
import { readActions } from '@/db/fixes/read-actions';
import { formatCount } from '@/lib/base/format';
import { analysedPage, type Analysed } from '../findings/analysed-page';
import { ListFilters, NothingListed } from '../findings/list-filters';
import { MinorSwitch, worth } from '../findings/minor-switch';
import { listQueryOf } from '../findings/query';
import { SelectableList } from '../findings/life/selectable-list';
import { ActionsTable } from './actions-table';

export const metadata = { title: 'Actions' };

export default analysedPage('/actions', metadata.title, ActionsPage);

function ActionsPage({ store, viewer, view, days, currency }: Analysed): ReactNode {
  const query = listQueryOf(view, store, viewer);
  const paging = view.paging();
  const list = readActions(store, query, paging);
  const minor = listActions(store, { ...query, minor: true }, { limit: 0, offset: 0 });
  const total = { count: list.total, paged: list.total > list.rows.length };
  return (
    <>
      <PageHeader
        title={metadata.title}
        description={`What to change, one action a workload, from ${days}. Savings cover Databricks and VMs, and add up.`}
      />
      <ListFilters {...{ store, view, query }} />
      <Section
        title={formatCount(list.total, 'action') + worth(list, currency)}
        actions={list.total + minor.total > 0 && <DownloadLinks name="actions" view={view} />}
      >
        <SelectableList list="actions" {...{ store, view, query, total }} rows={list.rows}>
          {list.total > 0 ? (
            <ActionsTable
              label="Actions"
              actions={list.rows}
              currency={currency}
              net={readNetSavings(store)}
              sorting={{ view, ordering: query.ordering }}
            />
          ) : (
            <NothingListed noun="action" {...{ store, view, query }} />
          )}
        </SelectableList>
        <Pager view={view} paging={paging} total={list.total} />
        <MinorSwitch noun="action" {...{ view, query, minor, currency }} />
      </Section>
    </>
  );
}
