import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { DownloadLinks } from '@/app/components/download-links';
import { Link } from '@/app/components/link';
import { EmptyState } from '@/app/components/notice';
import { PageHeader } from '@/app/components/page-header';
import { Pager } from '@/app/components/pager';
import { Section } from '@/app/components/section';
import { View, type PageProps } from '@/app/components/view';
import { readCurrency } from '@/db/cost/usage-span';
import { readLastAnalysis } from '@/db/findings/stored-analysis';
import { withLastDays } from '@/db/reports/search/billed-workloads';
import { search, type FoundName } from '@/db/reports/search/search';
import { formatCount, formatMoney, formatNumber } from '@/lib/base/format';
import { ownerLabel } from '@/lib/model/subject';
import { seesEverything } from '@/lib/model/viewer';
import { NothingLoaded } from '../data/missing-data';
import { BilledTable } from './billed-table';
import { OthersSection } from './others-section';

export const metadata = { title: 'Search' };

const MOST_NAMES = 10;

export default async function SearchPage({ searchParams }: PageProps): Promise<ReactNode> {
  const { store } = await requireViewer();
  if (!readLastAnalysis(store)) return <NothingLoaded title={metadata.title} />;
  const view = new View('/search', await searchParams);
  const text = view.text('q')?.trim() ?? '';
  const { workloads, owners, teams, others } = search(store, text);
  const paging = view.paging();
  const currency = readCurrency(store);
  return (
    <>
      <PageHeader
        title={metadata.title}
        description={`Among ${!seesEverything(store.scope) ? 'what is yours' : 'everything that is loaded'}, however long ago it ran. Cost is Databricks’ charge over all of those days.`}
      />
      {workloads.length + owners.length + teams.length + others.length === 0 && (
        <EmptyState title={text ? 'Nothing matches' : 'What are you looking for?'}>
          Type part of a name or an id in the field above: a workload, person, team, workspace or tag.
        </EmptyState>
      )}
      <Names title="Teams" by="team" found={teams} currency={currency} />
      <Names title="Owners" by="owner" found={owners} currency={currency} />
      {workloads.length > 0 && (
        <Section
          title={formatCount(workloads.length, 'workload')}
          actions={<DownloadLinks name="search" view={view} />}
        >
          <BilledTable
            label="Workloads found"
            rows={withLastDays(store, workloads.slice(paging.offset, paging.offset + paging.limit))}
            currency={currency}
          />
          <Pager view={view} paging={paging} total={workloads.length} />
        </Section>
      )}
      <OthersSection found={others} />
    </>
  );
}

interface NamesProps {
  title: string;
  by: 'owner' | 'team';
  found: FoundName[];
  currency: string;
}

function Names({ title, by, found, currency }: NamesProps): ReactNode {
  if (found.length === 0) return null;
  return (
    <Section title={title}>
      <ul className="divide-y">
        {found.slice(0, MOST_NAMES).map(({ name, cost }) => {
          const hrefOf = (path: string, more = {}): string => new View(path, more).href({ [by]: name });
          return (
            <li key={name} className="flex flex-wrap gap-x-5 gap-y-1 py-2.5 first:pt-0 last:pb-0">
              <Link
                href={hrefOf('/cost', { by: 'workload', range: 'all' })}
                className="min-w-0 grow font-medium hover:text-accent hover:underline max-sm:w-full"
              >
                {by === 'owner' ? ownerLabel(name) : name}
              </Link>
              <Link href={hrefOf('/actions')}>Actions</Link>
              <Link href={hrefOf('/findings')}>Findings</Link>
              <Link href={hrefOf('/workloads')}>Workloads</Link>
              <span className="ml-auto min-w-28 text-right tabular-nums">
                {cost !== null && formatMoney(cost, currency)}
              </span>
            </li>
          );
        })}
      </ul>
      {found.length > MOST_NAMES && (
        <p className="text-muted">And {formatNumber(found.length - MOST_NAMES)} more. Type more of the name.</p>
      )}
    </Section>
  );
}
