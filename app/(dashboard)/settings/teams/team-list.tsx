import type { ReactNode } from 'react';
import { ActionForm } from '@/app/components/action-form';
import { DataTable } from '@/app/components/data-table';
import { FieldRow, TextField } from '@/app/components/fields';
import { Link } from '@/app/components/link';
import { Pager } from '@/app/components/pager';
import { Section } from '@/app/components/section';
import type { View } from '@/app/components/view';
import { versionOf } from '@/lib/base/version';
import { teamDirectory, type Team } from '@/lib/cost/teams/team-directory';
import type { TeamSettings } from '@/lib/cost/teams/team-settings';
import { saveTeam } from './actions';

interface Props {
  view: View;
  settings: TeamSettings;
  names: string[];
}

export function TeamList({ view, settings, names }: Props): ReactNode {
  const directory = teamDirectory(settings);
  const formerNames = (team: string) =>
    settings.records?.find(({ name }) => name === team)?.names.filter((name) => name !== team) ?? [];
  const chosen = directory.nameOf(view.text('change') ?? null);
  const edited = chosen !== null && names.includes(chosen) ? directory.find(chosen) : null;
  const paging = view.paging();
  const editHref = ({ name }: Team) => `${view.href({ change: name })}#team`;
  return (
    <Section
      title="Teams"
      description="Budgets, splits, leads, contacts, findings and old links follow a team to its new name. Its cost centre goes into the ledger."
    >
      {names.length === 0 ? (
        <p className="text-muted">No usage has a team yet. Add a rule below.</p>
      ) : (
        <DataTable<Team>
          label="Teams"
          rows={names.slice(paging.offset, paging.offset + paging.limit).map(directory.find)}
          columns={[
            { title: 'Team', cell: ({ name }) => name, href: editHref },
            { title: 'Cost centre', cell: ({ costCentre }) => costCentre ?? <span className="text-muted">None</span> },
            { title: 'Former names', secondary: true, cell: ({ name }) => formerNames(name).join(', ') },
            {
              title: 'Actions',
              numeric: true,
              cell: (team) => (
                <Link href={editHref(team)} aria-label={`Change ${team.name}`}>
                  Change
                </Link>
              ),
            },
          ]}
        />
      )}
      <Pager view={view} paging={paging} total={names.length} />
      {edited && (
        <div
          id="team"
          role="group"
          aria-label={`Change ${edited.name}`}
          className="scroll-mt-20 rounded-xl bg-sunken p-4"
        >
          <ActionForm
            key={edited.id}
            version={versionOf(edited)}
            action={saveTeam}
            submit="Save team"
            values={{ team: edited.name }}
          >
            <FieldRow>
              <TextField label="Name" name="name" defaultValue={edited.name} hint="Tags need not change." required />
              <TextField label="Cost centre" name="costCentre" defaultValue={edited.costCentre ?? ''} />
            </FieldRow>
          </ActionForm>
        </div>
      )}
    </Section>
  );
}
