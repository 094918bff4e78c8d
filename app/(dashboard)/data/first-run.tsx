import type { ReactNode } from 'react';
import type { Access } from '@/app/access/viewer';
import { Notice } from '@/app/components/notice';
import { PageHeader } from '@/app/components/page-header';
import { Section } from '@/app/components/section';
import { isStoreEmpty } from '@/db/ingest/record-tables';
import { readSyncStatus, type ConnectionStatus } from '@/db/ingest/sync-status';
import { readLastRun } from '@/db/runs';
import type { Store } from '@/db/store';
import { closeAbandonedRuns } from '@/jobs/start-job';
import { sum } from '@/lib/base/collections';
import { hasConnection } from '@/lib/ingest/databricks/settings/workspace-settings';
import { SYSTEM_TABLES } from '@/lib/ingest/tables';
import { AutoRefresh } from './auto-refresh';
import { ExportQueries } from './export-queries';
import { LeaveAtTop } from './leave-at-top';
import { RunsSection } from './runs-section';
import { Sources } from './sources';
import { SyncSection } from './sync-section';

/** Stands in for the overview until there is usage to show. */
export function FirstRun({ access }: { access: Access }): ReactNode {
  const { store } = access;
  const connected = hasConnection(process.env);
  if (readLastRun(store, 'sync', ['running'])) closeAbandonedRuns(store);
  const syncing = readLastRun(store, 'sync', ['running']);
  const loading = syncing ?? readLastRun(store, 'import', ['running']);
  return (
    <>
      <PageHeader
        title="Welcome to Brickwatch"
        description={
          connected
            ? 'The pages fill once the first sync has read your usage.'
            : 'One exported file shows where your Databricks money goes. A connected workspace also shows what is idle or oversized, and stays up to date.'
        }
      />
      <LeaveAtTop />
      {/* A sync may start at any moment. */}
      {connected && <AutoRefresh />}
      {syncing ? <FirstSync store={store} activity={syncing.message} /> : <SyncSection store={store} />}
      {!connected && !loading && !isStoreEmpty(store) && (
        <Notice tone="accent" title="Some tables are in.">
          The pages fill once <span className="code">billing.usage</span> is loaded and analysed too.
        </Notice>
      )}
      <Sources access={access} />
      {!connected && (
        <Notice title="Only looking?">
          Stop Brickwatch and run <span className="code">npx brickwatch demo</span> to see every page on made-up data.
        </Notice>
      )}
      {!syncing && <RunsSection store={store} belowSync />}
      <ExportQueries />
    </>
  );
}

/** How far the first sync has come. `activity` is what it last said that it was doing. */
export function FirstSync({ store, activity }: { store: Store; activity: string | null }): ReactNode {
  const connections = readSyncStatus(store);
  const tables = SYSTEM_TABLES.length * Math.max(connections.length, 1);
  const done = sum(connections, tablesPassed);
  return (
    <Section
      title="The first sync is running"
      description="It reads your whole history, so it takes longer than later ones. You can leave this page: it turns into the overview when the findings are ready."
    >
      <div
        role="progressbar"
        aria-label="Tables done"
        aria-valuenow={done}
        aria-valuemax={tables}
        className="h-2 overflow-hidden rounded-full bg-line"
      >
        {/* The analysis is one more step. */}
        <div className="h-full bg-accent transition-[width]" style={{ width: `${(100 * done) / (tables + 1)}%` }} />
      </div>
      <p className="flex flex-wrap justify-between gap-x-4">
        <span>{activity ?? 'Starting'}</span>
        <span className="text-muted">
          {done} of {tables} tables
        </span>
      </p>
    </Section>
  );
}

/** Tables are read in order, so those before the last one read have had their turn, granted or not. */
function tablesPassed({ tables, attemptedAt }: ConnectionStatus): number {
  const read = tables.filter(({ syncedAt }) => syncedAt !== null && syncedAt >= attemptedAt).map(({ name }) => name);
  return SYSTEM_TABLES.findLastIndex(({ name }) => read.includes(name)) + 1;
}
