import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { ActionForm } from '@/app/components/action-form';
import { CodeBlock } from '@/app/components/code-block';
import { Facts } from '@/app/components/facts';
import { FieldRow, TextField } from '@/app/components/fields';
import { PageHeader } from '@/app/components/page-header';
import { Section } from '@/app/components/section';
import { readLastRun } from '@/db/runs';
import { readSetting } from '@/db/settings';
import { readStoreBytes } from '@/db/store-size';
import { formatBytes, formatTime } from '@/lib/base/format';
import { versionOf } from '@/lib/base/version';
import { FEWEST_KEPT_DAYS, MOST_KEPT_DAYS, RETENTION } from '@/lib/ingest/loads/retention';
import { saveRetention } from './actions';

export const metadata = { title: 'Retention' };

const DAYS_FIELD = { type: 'number', min: FEWEST_KEPT_DAYS, max: MOST_KEPT_DAYS, placeholder: 'Keep all' };

export default async function RetentionPage(): Promise<ReactNode> {
  const { store } = await requireViewer('admin');
  const { metricDays, usageDays } = readSetting(store, RETENTION);
  const last = readLastRun(store, 'prune', ['done', 'failed', 'interrupted']);
  return (
    <>
      <PageHeader
        title={metadata.title}
        description="How long raw rows are kept, counted back from the latest day of usage. Cost figures, findings and reviews always stay. Databricks keeps metrics for 90 days and billing for 365, so older rows cannot be fetched again."
      />
      <Section>
        <ActionForm action={saveRetention} submit="Save" version={versionOf(readSetting(store, RETENTION))}>
          <FieldRow>
            <TextField
              label="Days of metrics"
              name="metricDays"
              hint="Node minutes, task runs, queries and events"
              defaultValue={metricDays ?? ''}
              {...DAYS_FIELD}
            />
            <TextField
              label="Days of usage rows"
              name="usageDays"
              hint="Older days have no FOCUS export"
              defaultValue={usageDays ?? ''}
              {...DAYS_FIELD}
            />
          </FieldRow>
        </ActionForm>
      </Section>
      <Section title="The store">
        <Facts
          facts={[
            ['Size', formatBytes(readStoreBytes(store))],
            ['Last prune', last ? `${formatTime(last.startedAt)}. ${last.message}` : 'Never'],
          ]}
        />
      </Section>
      <Section title="On the server" description="Both can run while people use these pages.">
        <CodeBlock label="Copy the store to one file" code="npx brickwatch backup" />
        <CodeBlock label="Erase one person's address for good" code="npx brickwatch erase leaver@example.com" />
      </Section>
    </>
  );
}
