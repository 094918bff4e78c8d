import type { ReactNode } from 'react';
import { ActionForm } from '@/app/components/action-form';
import { DataTable } from '@/app/components/data-table';
import { FieldRow, SelectField, TextAreaField } from '@/app/components/fields';
import { Section } from '@/app/components/section';
import { Badge } from '@/app/components/tone';
import { identityOf } from '@/lib/base/settings/stored-setting';
import { underPresentNames } from '@/lib/cost/teams/shared-cost';
import { describeRecipients, SPLIT_METHODS } from '@/lib/cost/teams/split-draft';
import { teamDirectory } from '@/lib/cost/teams/team-directory';
import type { Split, TeamSettings } from '@/lib/cost/teams/team-settings';
import { removeSplit, saveSplit } from './actions';

const WITHOUT_TEAM = 'Spend without a team';

export function Splits({ settings, teams }: { settings: TeamSettings; teams: string[] }): ReactNode {
  const { splits } = settings;
  const { nameOf } = teamDirectory(settings);
  const strangers = ({ among }: Split) => among.map(({ team }) => nameOf(team)).filter((team) => !teams.includes(team));
  return (
    <Section
      title="Shared cost"
      description="Share one team’s cost out among others, month by month. To share a cluster, first give it a team of its own with a rule."
    >
      {splits.length > 0 && (
        <DataTable
          label="Shared cost"
          rows={splits}
          columns={[
            { title: 'Cost of', cell: ({ from }) => nameOf(from) ?? WITHOUT_TEAM },
            { title: 'Split', cell: ({ method }) => SPLIT_METHODS[method] },
            {
              title: 'Among',
              cell: (split) => (
                <>
                  {describeRecipients(underPresentNames(split, nameOf))}{' '}
                  {strangers(split).length > 0 && (
                    <Badge tone="warn">No spend of their own: {strangers(split).join(', ')}</Badge>
                  )}
                </>
              ),
            },
            {
              title: 'Actions',
              cell: (split) => (
                <ActionForm action={removeSplit} submit="Remove" look="plain" values={{ entry: identityOf(split) }} />
              ),
            },
          ]}
        />
      )}
      <ActionForm action={saveSplit} submit="Share cost" look="plain" resets>
        <FieldRow>
          <SelectField
            label="Cost of"
            name="from"
            options={[...teams.map((value) => ({ value, label: value })), { value: '', label: WITHOUT_TEAM }]}
          />
          <SelectField
            label="Split"
            name="method"
            options={Object.entries(SPLIT_METHODS).map(([value, label]) => ({ value, label }))}
          />
        </FieldRow>
        <TextAreaField
          label="Among"
          name="among"
          rows={3}
          hint="One team a line, or none for every team. For fixed shares, write lines such as: analytics = 60"
        />
      </ActionForm>
    </Section>
  );
}
