import type { ComponentProps, ReactNode } from 'react';
import { requireViewer } from '@/app/access/viewer';
import { ActionForm } from '@/app/components/action-form';
import { FieldRow, SelectField, TextAreaField, TextField } from '@/app/components/fields';
import { PageHeader } from '@/app/components/page-header';
import { Section, SideBySide } from '@/app/components/section';
import { readKnownTeams } from '@/db/cost/teams';
import { readSetting } from '@/db/settings';
import { readTeamDirectory } from '@/db/team-directory';
import { ALERT_SETTINGS } from '@/lib/alerts/alert-settings';
import { MESSAGE_KINDS } from '@/lib/alerts/message';
import { versionOf } from '@/lib/base/version';
import { OWNER_OVERRIDES } from '@/lib/workloads/descriptor/tags';
import * as actions from './actions';

export const metadata = { title: 'Recipients' };

export default async function RecipientsPage(): Promise<ReactNode> {
  const { store } = await requireViewer('admin');
  const { contacts, leavers, reviewRecipients, unsubscribed } = readSetting(store, ALERT_SETTINGS);
  const [teams, { nameOf }] = [readKnownTeams(store), readTeamDirectory(store)];
  return (
    <>
      <PageHeader
        title={metadata.title}
        description="A finding goes to its assignee, or else its owner. For a service principal or a leaver, it goes to the team’s contact, and then to the admins."
      />
      <Section title="Team contacts" description="They also get the alerts of their team’s budget.">
        <EntryList
          action={actions.removeContact}
          entries={contacts.map(({ team, address }) => ({
            name: nameOf(team),
            note: teams.includes(nameOf(team)) ? address : `${address}. There is no such team.`,
            values: { team },
          }))}
        />
        {teams.length === 0 ? (
          <p className="text-muted">No spend has a team yet. Define teams under Teams.</p>
        ) : (
          <ActionForm action={actions.saveContact} submit="Save contact" resets>
            <FieldRow>
              <SelectField label="Team" name="team" options={teams.map((team) => ({ value: team, label: team }))} />
              <TextField label="Contact" name="address" type="email" required />
            </FieldRow>
          </ActionForm>
        )}
      </Section>
      <Section
        title="Owner overrides"
        description="They win over an owner tag, and over what Databricks records. The workload’s findings and cost go to the new owner, for the past too, and its team stays. The cost of notebooks and shared models stays with whoever used them."
      >
        <EntryList
          action={actions.removeOverride}
          entries={readSetting(store, OWNER_OVERRIDES).map(({ resourceKey, name, owner }) => ({
            name,
            note: owner,
            values: { workload: resourceKey },
          }))}
        />
        <ActionForm action={actions.saveOverride} submit="Save owner" resets>
          <FieldRow>
            <TextField label="Workload" name="workload" hint="Its name or its id." required />
            <TextField label="Owner" name="owner" type="email" required />
          </FieldRow>
        </ActionForm>
      </Section>
      <SideBySide>
        <Section title="Leavers" description="They get no alert of any kind.">
          <ActionForm action={actions.saveLeavers} version={versionOf(leavers)} submit="Save leavers">
            <TextAreaField label="Leavers, one on each line" name="leavers" defaultValue={leavers.join('\n')} />
          </ActionForm>
        </Section>
        <Section title="Weekly review" description="While this is empty, admins and FinOps users get it.">
          <ActionForm
            action={actions.saveReviewRecipients}
            version={versionOf(reviewRecipients)}
            submit="Save recipients"
          >
            <TextAreaField
              label="Recipients, one on each line"
              name="recipients"
              defaultValue={reviewRecipients.join('\n')}
            />
          </ActionForm>
        </Section>
      </SideBySide>
      <Section
        title="Unsubscribed"
        description="Their findings are not passed on. Subscribe someone again only if they ask."
      >
        {unsubscribed.length === 0 && <p className="text-muted">Nobody has unsubscribed.</p>}
        <EntryList
          action={actions.resubscribe}
          submit="Subscribe again"
          entries={unsubscribed.map((entry) => ({
            name: entry.address,
            note: MESSAGE_KINDS[entry.kind],
            values: entry,
          }))}
        />
      </Section>
    </>
  );
}

interface Props {
  entries: { name: string; note: string; values: Record<string, string> }[];
  /** Takes an entry off the list. */
  action: ComponentProps<typeof ActionForm>['action'];
  submit?: string;
}

function EntryList({ entries, action, submit = 'Remove' }: Props): ReactNode {
  if (entries.length === 0) return null;
  return (
    <ul className="divide-y border-y">
      {entries.map(({ name, note, values }) => (
        <li key={JSON.stringify(values)} className="flex items-center justify-between gap-4 py-2">
          <p className="min-w-0 [overflow-wrap:anywhere]">
            <span className="block font-medium">{name}</span>
            <span className="text-muted">{note}</span>
          </p>
          <ActionForm action={action} submit={submit} look="plain" values={values} />
        </li>
      ))}
    </ul>
  );
}
