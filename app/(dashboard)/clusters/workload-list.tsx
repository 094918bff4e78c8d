import type { ReactNode } from 'react';
import { DownloadLinks } from '@/app/components/download-links';
import { SelectField } from '@/app/components/fields';
import { FilterPills, Tabs } from '@/app/components/filters';
import { Link } from '@/app/components/link';
import { EmptyState } from '@/app/components/notice';
import { PageHeader } from '@/app/components/page-header';
import { Pager } from '@/app/components/pager';
import { Section } from '@/app/components/section';
import type { View } from '@/app/components/view';
import { readCurrency } from '@/db/cost/usage-span';
import { readFindingsOfWorkloads } from '@/db/findings/findings-of-workloads';
import { readNetSavings } from '@/db/findings/net-savings';
import { listEarlierWorkloads, withLastDays } from '@/db/reports/search/billed-workloads';
import type { Store } from '@/db/store';
import { listWorkloads, readWorkloadKinds } from '@/db/workloads/list-workloads';
import { formatCount } from '@/lib/base/format';
import { findKind } from '@/lib/workloads/kinds';
import { MetricsNotice } from '../data/missing-data';
import type { Analysed } from '../findings/analysed-page';
import { pillsOf, subjectFilterOf } from '../findings/query';
import { SearchFilter } from '../findings/search-filter';
import { BilledTable } from '../search/billed-table';
import { WorkloadsTable } from './clusters-table';
import { VERDICTS } from './names';
import { groupOf, tabsOf, workloadQueryOf } from './query';

export function WorkloadList({ store, view, days, currency }: Analysed): ReactNode {
  const query = workloadQueryOf(view);
  const paging = view.paging();
  const { rows, total } = listWorkloads(store, query, paging);
  const [group, kind] = [groupOf(view), findKind(query.kind ?? '')];
  const keys = rows.map(({ key }) => key);
  const verdicts = Object.entries(VERDICTS).map(([value, { name }]) => ({ value, label: name }));

  return (
    <>
      <PageHeader
        title="Workloads"
        description={`Each workload’s waste beside its sizing, with its cost in ${days}.`}
      />
      <MetricsNotice store={store} />
      <SearchFilter view={view} fields={['verdict']}>
        <SelectField
          label="Sizing"
          name="verdict"
          defaultValue={query.verdict}
          options={[{ value: '', label: 'All' }, ...verdicts]}
        />
      </SearchFilter>
      <FilterPills
        pills={pillsOf(view, store, {
          verdict: query.verdict && VERDICTS[query.verdict].name,
          kind: group?.filter.gone ? undefined : group?.label,
        })}
      />
      <Section>
        <div className="flex flex-wrap items-center justify-between gap-3">
          <Tabs label="Kind of workload" tabs={tabsOf(view, readWorkloadKinds(store))} />
          {total > 0 && <DownloadLinks name="clusters" view={view} />}
        </div>
        {kind?.listPath && (
          <p className="text-muted">
            <Link href={kind.listPath}>More about {kind.words.many.toLowerCase()}</Link>: their own settings and
            figures, side by side.
          </p>
        )}
        {total > 0 ? (
          <WorkloadsTable
            net={readNetSavings(store)}
            workloads={rows}
            findings={readFindingsOfWorkloads(store, keys)}
            currency={currency}
            sorting={{ view, ordering: query.ordering }}
          />
        ) : (
          <EmptyState title="No workload matches">Only what ran in these days is listed.</EmptyState>
        )}
        <Pager view={view} paging={paging} total={total} />
      </Section>
      {!group && !kind && !query.verdict && <EarlierSection store={store} view={view} />}
    </>
  );
}

const PAGE_SIZE = 25;
const PAGE_PARAMETER = 'earlier';

function EarlierSection({ store, view }: { store: Store; view: View }): ReactNode {
  const earlier = listEarlierWorkloads(store, subjectFilterOf(view));
  if (earlier.length === 0) return null;
  const paging = view.paging(PAGE_SIZE, PAGE_PARAMETER);
  return (
    <Section
      title={`${formatCount(earlier.length, 'more', 'more')} that ran on other days`}
      description="They did not run in the days above, so they get no advice. Each leads to its cost."
      actions={<DownloadLinks name="earlier-workloads" view={view} />}
    >
      <BilledTable
        label="Earlier workloads"
        rows={withLastDays(store, earlier.slice(paging.offset, paging.offset + paging.limit))}
        currency={readCurrency(store)}
      />
      <Pager view={view} paging={paging} total={earlier.length} parameter={PAGE_PARAMETER} />
    </Section>
  );
}
