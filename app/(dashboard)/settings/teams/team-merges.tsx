import type { ReactNode } from 'react';
import { ActionForm } from '@/app/components/action-form';
import { DataTable } from '@/app/components/data-table';
import { FieldRow, SelectField } from '@/app/components/fields';
import { Section } from '@/app/components/section';
import { teamDirectory } from '@/lib/cost/teams/team-directory';
import type { TeamRecord, TeamSettings } from '@/lib/cost/teams/team-settings';
import { mergeTeams, undoTeamMerge } from './actions';

interface Props {
  settings: TeamSettings;
  teams: string[];
  /** They have no usage, and something still names them. */
  missing: string[];
}

export function TeamMerges({ settings, teams, missing }: Props): ReactNode {
  const { nameOf } = teamDirectory(settings);
  const merged = settings.records?.filter(({ mergedInto }) => mergedInto !== null) ?? [];
  const optionsOf = (names: string[]) => [
    { value: '', label: 'Choose a team' },
    ...names.map((name) => ({ value: name, label: missing.includes(name) ? `${name} (no usage)` : name })),
  ];
  return (
    <Section
      id="merges"
      title="Merged teams"
      description="Two teams become one, for the past too. The leads of each see all of it, and a budget or split of either covers both."
    >
      {merged.length > 0 && (
        <DataTable<TeamRecord>
          label="Merged teams"
          rows={merged}
          columns={[
            { title: 'Team', cell: ({ name }) => name },
            { title: 'Is part of', cell: ({ name }) => nameOf(name) },
            {
              title: 'Actions',
              numeric: true,
              cell: ({ name }) => (
                <ActionForm key={name} action={undoTeamMerge} submit="Undo" look="plain" values={{ team: name }} />
              ),
            },
          ]}
        />
      )}
      <ActionForm action={mergeTeams} submit="Merge teams" look="plain" resets>
        <FieldRow>
          <SelectField label="Merge" name="from" options={optionsOf([...teams, ...missing])} required />
          <SelectField label="Into" name="into" options={optionsOf(teams)} required />
        </FieldRow>
      </ActionForm>
    </Section>
  );
}
