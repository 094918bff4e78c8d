import type { ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { ActionForm } from '@/app/components/action-form';
import { Facts } from '@/app/components/facts';
import { TextField } from '@/app/components/fields';
import { Tabs } from '@/app/components/filters';
import { PageHeader } from '@/app/components/page-header';
import { Section } from '@/app/components/section';
import { View, type PageProps } from '@/app/components/view';
import { readLinkOrigin } from '@/db/alerts/link-actions';
import { readSetting } from '@/db/settings';
import { versionOf } from '@/lib/base/version';
import { TICKET_FIELDS, TICKET_PRESETS, TICKET_TEMPLATE, ticketAddress } from '@/lib/findings/ticket';
import { saveTicketTemplate } from './actions';

export const metadata = { title: 'Tickets' };

const PRESET_IDS = Object.keys(TICKET_PRESETS) as (keyof typeof TICKET_PRESETS)[];

export default async function TicketsPage({ searchParams }: PageProps): Promise<ReactNode> {
  const { store } = await requireViewer('admin');
  const view = new View('/settings/tickets', await searchParams);
  const preset = view.choice('preset', PRESET_IDS);
  const { template } = readSetting(store, TICKET_TEMPLATE);
  const link = `${readLinkOrigin(store, process.env)}/actions`;
  const sample = {
    key: 'sample',
    link,
    title: 'A test from Brickwatch',
    lines: ['The saving and the changes go here.'],
  };
  return (
    <>
      <PageHeader
        title={metadata.title}
        description="The address of your tracker’s form for a new ticket. It opens in the user’s browser, filled in: Brickwatch itself sends the tracker nothing."
      />
      <Section>
        <Tabs
          label="Start from"
          tabs={[
            { label: 'As saved', href: view.href({ preset: null }), current: !preset },
            ...PRESET_IDS.map((id) => ({
              label: TICKET_PRESETS[id].name,
              href: view.href({ preset: id }),
              current: id === preset,
            })),
          ]}
        />
        <ActionForm key={preset} action={saveTicketTemplate} submit="Save" version={versionOf({ template })}>
          <TextField
            label="Address template"
            name="template"
            spellCheck={false}
            defaultValue={preset ? TICKET_PRESETS[preset].template : (template ?? '')}
            hint={
              preset
                ? `Replace each word that starts with YOUR_.${preset === 'jira' ? ' Jira takes the numbers of the project and the issue type, not their names.' : ''}`
                : 'Leave it empty to offer no tickets.'
            }
          />
        </ActionForm>
        {template && (
          <p>
            <a
              href={ticketAddress(template, sample)}
              target="_blank"
              rel="noreferrer"
              className="text-accent underline"
            >
              Try the saved address
            </a>
          </p>
        )}
      </Section>
      <Section
        title="Placeholders"
        description="Text that would make the address too long is left out, and the link always stays."
      >
        <Facts facts={Object.entries(TICKET_FIELDS).map(([name, meaning]) => [`{${name}}`, meaning])} />
      </Section>
    </>
  );
}
