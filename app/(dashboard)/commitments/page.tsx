import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { DownloadLinks } from '@/app/components/download-links';
import { EmptyState } from '@/app/components/notice';
import { PageHeader } from '@/app/components/page-header';
import { View, type PageProps } from '@/app/components/view';
import { readStaleness } from '@/db/alerts/troubles';
import { readCurrency } from '@/db/cost/usage-span';
import { readCommitments } from '@/db/reports/commitments';
import { readSetting } from '@/db/settings';
import { readAnalysedDay } from '@/db/workloads/window';
import { formatDay } from '@/lib/base/format';
import { COMMITMENTS } from '@/lib/cost/commitments/commitment';
import { StaleNotice } from '../budgets/stale-notice';
import { NothingLoaded } from '../data/missing-data';
import { BurnDown } from './burn-down';
import { CommitmentForm } from './commitment-form';

export const metadata = { title: 'Commitments' };

export default async function CommitmentsPage({ searchParams }: PageProps): Promise<ReactNode> {
  const { store } = await requireViewer('finops');
  const view = new View('/commitments', await searchParams);
  const asOf = readAnalysedDay(store);
  if (!asOf) return <NothingLoaded title={metadata.title} />;
  const commitments = readCommitments(store, asOf);
  const runningFirst = commitments.toSorted((a, b) => Number(a.to < asOf) - Number(b.to < asOf));
  return (
    <>
      <PageHeader
        title={metadata.title}
        description={`What you have promised to spend with Databricks, and what is left of it on ${formatDay(asOf)}. VMs never count. The one that expires first drains first.`}
        actions={commitments.length > 0 && <DownloadLinks name="commitments" />}
      />
      {readStaleness(store, Date.now()) && <StaleNotice asOf={asOf} />}
      {commitments.length === 0 && (
        <EmptyState title="No commitments">
          Enter one from your contract below, to see the day on which it runs out, or how much of it will go unused.
        </EmptyState>
      )}
      {runningFirst.map((commitment) => (
        <BurnDown key={commitment.id} commitment={commitment} />
      ))}
      <CommitmentForm
        edited={readSetting(store, COMMITMENTS).find(({ id }) => id === view.text('edit'))}
        currency={readCurrency(store)}
      />
    </>
  );
}
