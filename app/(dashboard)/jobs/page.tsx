import type { ReactNode } from 'react';
import { DownloadLinks } from '@/app/components/download-links';
import { FilterPills } from '@/app/components/filters';
import { EmptyState } from '@/app/components/notice';
import { PageHeader } from '@/app/components/page-header';
import { Pager } from '@/app/components/pager';
import { Section } from '@/app/components/section';
import { readFindingsOfJobs } from '@/db/findings/findings-of-workloads';
import { listJobs } from '@/db/findings/list-jobs';
import { formatCount } from '@/lib/base/format';
import { analysedPage, type Analysed } from '../findings/analysed-page';
import { pillsOf } from '../findings/query';
import { SearchFilter } from '../findings/search-filter';
import { jobQueryOf } from './download';
import { JobsTable } from './jobs-table';

export const metadata = { title: 'Jobs' };

const COLUMN_NOTES =
  'Cost per run is Databricks’ charge, without VMs. On an all-purpose cluster, a job is given its share of the minutes in which its tasks ran. Start-up is the share of its running time spent waiting for a cluster.';

export default analysedPage('/jobs', metadata.title, JobsPage);

function JobsPage({ store, view, days, currency }: Analysed): ReactNode {
  const query = jobQueryOf(view);
  const paging = view.paging();
  const { rows, total } = listJobs(store, query, paging);
  const pills = pillsOf(view, store, {});
  const keys = rows.map(({ key }) => key);

  return (
    <>
      <PageHeader
        title="Jobs"
        description={`What each job cost in ${days}, how often it failed, and how long it waited for machines.`}
      />
      <SearchFilter view={view} />
      <FilterPills pills={pills} />
      <Section
        title={formatCount(total, 'job')}
        description={total > 0 && COLUMN_NOTES}
        actions={total > 0 && <DownloadLinks name="jobs" view={view} />}
      >
        {total > 0 ? (
          <JobsTable
            jobs={rows}
            flags={readFindingsOfJobs(store, keys)}
            currency={currency}
            sorting={{ view, ordering: query.ordering }}
          />
        ) : (
          <EmptyState title={pills.length > 0 ? 'No job matches' : 'No job ran'}>
            Only jobs that ran in these days are listed. Their runs come from lakeflow.job_run_timeline and
            lakeflow.job_task_run_timeline.
          </EmptyState>
        )}
        <Pager view={view} paging={paging} total={total} />
      </Section>
    </>
  );
}
