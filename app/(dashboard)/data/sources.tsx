import type { ReactNode } from 'react';
import type { Access } from '@/app/access/viewer';
import { ActionForm } from '@/app/components/action-form';
import { CodeBlock } from '@/app/components/code-block';
import { Facts } from '@/app/components/facts';
import { Step, Steps } from '@/app/components/lists';
import { Notice } from '@/app/components/notice';
import { Section, SideBySide } from '@/app/components/section';
import { isStoreEmpty } from '@/db/ingest/record-tables';
import { readLastRun } from '@/db/runs';
import { messageOf } from '@/lib/base/errors';
import { formatTime } from '@/lib/base/format';
import { readSchedule, SYNC_SCHEDULE } from '@/lib/base/settings/server-settings';
import { workspaceNames } from '@/lib/ingest/databricks/connections';
import { grantsFor } from '@/lib/ingest/databricks/grants';
import { hasConnection } from '@/lib/ingest/databricks/settings/workspace-settings';
import { exportQueries } from '@/lib/ingest/files/export-queries';
import { SYSTEM_TABLES } from '@/lib/ingest/tables';
import { hasRole } from '@/lib/model/viewer';
import { syncNow } from './actions';
import { ConnectionTest } from './connection-test';
import { UploadForm } from './upload-form';

/** The two ways in: a file, or a workspace. */
export function Sources({ access: { viewer, demo, ownStore } }: { access: Access }): ReactNode {
  const connected = hasConnection(process.env);
  const lastSync = readLastRun(ownStore, 'sync', ['running', 'done', 'failed', 'interrupted']);
  return (
    <SideBySide>
      <Section title="Upload files" description="CSV, JSON, Parquet or Excel, zipped or not. No row counts twice.">
        {connected || !isStoreEmpty(ownStore) ? <UploadForm /> : <UploadSteps />}
      </Section>
      <Section
        title={connected ? 'Sync from Databricks' : 'Connect a workspace'}
        description={
          connected
            ? 'Brickwatch only reads. Each sync fetches what is new, and late corrections.'
            : 'Brickwatch only reads, and keeps itself up to date.'
        }
      >
        {connected ? <Connections scheduled={!demo} /> : <ConnectSteps />}
        {connected && <ActionForm action={syncNow} submit="Sync now" />}
        {/* A new sync clears the test's result, which may no longer hold. */}
        {connected && hasRole(viewer, 'admin') && <ConnectionTest key={lastSync?.id} />}
        {connected && lastSync?.outcome === 'failed' && (
          <p className="text-muted">
            A new grant counts at once. After a change to <span className="code">.env</span>, restart Brickwatch.
          </p>
        )}
      </Section>
    </SideBySide>
  );
}

function Connections({ scheduled }: { scheduled: boolean }): ReactNode {
  try {
    const hosts = workspaceNames(process.env);
    const next = scheduled && readSchedule(process.env, SYNC_SCHEDULE.setting, SYNC_SCHEDULE.fallback)?.nextRun();
    return (
      <Facts
        facts={[
          ['Workspace', hosts.join(', ')],
          ['Next sync', next ? formatTime(next.getTime()) : 'Not scheduled'],
        ]}
      />
    );
  } catch (error) {
    return <Notice tone="bad">{messageOf(error)}</Notice>;
  }
}

const EXAMPLE_SETTINGS = `DATABRICKS_HOST=https://example.cloud.databricks.com
DATABRICKS_WAREHOUSE_ID=your-warehouse-id
DATABRICKS_TOKEN=your-token`;

/** Credentials are never typed into a page, so that they never reach the store. */
export function ConnectSteps(): ReactNode {
  const catalog = process.env.BRICKWATCH_CATALOG?.trim() || 'system';
  const grants = new Set(SYSTEM_TABLES.flatMap(({ name }) => grantsFor(catalog, name, 'PRINCIPAL')));
  return (
    <Steps>
      <Step title="Ask a Databricks admin for access">
        <p className="text-muted">
          You need “Can use” on a SQL warehouse, and to read the system tables. Only{' '}
          <span className="code">billing.usage</span> is a must.
        </p>
        <details className="space-y-2">
          <summary>The grants to ask for</summary>
          <CodeBlock label="Replace PRINCIPAL with the token’s user" code={[...grants].join('\n')} />
        </details>
      </Step>
      <Step title="Save the connection">
        <p className="text-muted">
          Put it in a file named <span className="code">.env</span>, in the folder where you start Brickwatch. The id is
          on the warehouse’s page. Tokens are made under Settings, Developer.
        </p>
        <CodeBlock label=".env" code={EXAMPLE_SETTINGS} />
      </Step>
      <Step title="Restart Brickwatch, and reload this page">
        <p className="text-muted">
          The first sync starts by itself, and you can test the connection here. A stopped warehouse is started, and
          bills until it stops again.
        </p>
      </Step>
    </Steps>
  );
}

/** The way to a first file. */
export function UploadSteps(): ReactNode {
  const [usage] = exportQueries(process.env.BRICKWATCH_CATALOG?.trim() || undefined);
  return (
    <Steps>
      <Step title="Export your usage">
        <p className="text-muted">
          Run this query in Databricks’ SQL editor, without a row limit, and download all its rows as CSV. The account
          console’s usage download works too.
        </p>
        <details className="space-y-2">
          <summary>The query to copy</summary>
          {usage && <CodeBlock label="Usage of the last year" code={usage.sql} />}
        </details>
      </Step>
      <Step title="Upload it">
        <UploadForm />
      </Step>
      <Step title="Add more when you like">
        <p className="text-muted">
          Usage alone shows where the money goes. Clusters and their metrics add idle time and sizing:{' '}
          <a href="#export-queries" className="link">
            see the other queries
          </a>
          .
        </p>
      </Step>
    </Steps>
  );
}
