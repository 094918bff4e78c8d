import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { Notice } from '@/app/components/notice';
import { PageHeader } from '@/app/components/page-header';
import { View, type PageProps } from '@/app/components/view';
import { readServing } from '@/lib/base/settings/server-settings';
import { CloudBillsSection } from './cloud-bills-section';
import { ExportQueries } from './export-queries';
import { DataIsIn } from './first-finding';
import { ImportsSection } from './imports-section';
import { SummaryNotice } from './missing-data';
import { RunsSection } from './runs-section';
import { Sources } from './sources';
import { SyncSection } from './sync-section';
import { TablesSection } from './tables-section';

export const metadata = { title: 'Data' };

export default async function DataPage({ searchParams }: PageProps): Promise<ReactNode> {
  const access = await requireViewer('finops');
  const { store, ownStore, demo } = access;
  const view = new View('/data', await searchParams);
  return (
    <>
      <PageHeader title="Data" description="What is loaded, how it got here, and how to add more." />
      {demo && (
        <Notice tone="accent" title="You are looking at a made-up estate.">
          What you upload goes to your own store, never into the demo.{' '}
          {readServing(process.env).demo?.untilData
            ? 'The pages turn to it as soon as a file is in.'
            : 'To see it, stop the demo and run “brickwatch serve”.'}
        </Notice>
      )}
      {!demo && <DataIsIn store={store} />}
      <SummaryNotice store={store} />
      <Sources access={access} />
      <SyncSection store={store} />
      <RunsSection store={ownStore} belowSync={!demo} />
      <TablesSection store={store} />
      {!demo && <ImportsSection store={store} view={view} />}
      <CloudBillsSection store={store} />
      <ExportQueries />
    </>
  );
}
