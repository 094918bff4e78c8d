import type { ReactNode } from 'react';
import { ActionForm } from '@/app/components/action-form';
import { DataTable } from '@/app/components/data-table';
import { Link } from '@/app/components/link';
import { View } from '@/app/components/view';
import type { RuleCaptures } from '@/db/cost/rule-captures';
import { identityOf } from '@/lib/base/settings/stored-setting';
import { describeRule, draftOf } from '@/lib/cost/teams/rule-draft';
import { teamDirectory } from '@/lib/cost/teams/team-directory';
import type { TeamRule, TeamSettings } from '@/lib/cost/teams/team-settings';
import { moveRuleUp, removeRule } from './actions';
import { Captured } from './captured';

interface Props {
  settings: TeamSettings;
  captures: RuleCaptures;
  currency: string;
}

export function RuleList({ settings, captures, currency }: Props): ReactNode {
  const { rules, fallbackTag } = settings;
  const { nameOf } = teamDirectory(settings);
  const rows = [
    ...rules.map((rule, place) => ({
      when: `${place + 1}. If ${describeRule(rule)}`,
      team: nameOf(rule.team),
      capture: captures.rules[place],
      controls: <Controls key={identityOf(rule)} rule={rule} team={nameOf(rule.team)} first={place === 0} />,
    })),
    ...(fallbackTag === null
      ? []
      : [
          {
            when: `${rules.length ? 'Otherwise, if' : 'If'} it has the tag ${fallbackTag}`,
            team: 'The tag’s value',
            capture: captures.byFallbackTag,
            controls: null,
          },
        ]),
    { when: 'Everything else', team: 'No team', capture: captures.unassigned, controls: null },
  ];
  return (
    <DataTable
      label="Team rules"
      rows={rows}
      columns={[
        { title: 'Rule', cell: (row) => row.when },
        { title: 'Team', cell: (row) => <span className={row.controls ? 'font-medium' : 'italic'}>{row.team}</span> },
        { title: 'Matches', folds: true, cell: (row) => <Captured capture={row.capture} currency={currency} /> },
        ...(rules.length
          ? [{ title: 'Actions', numeric: true, cell: (row: (typeof rows)[number]) => row.controls }]
          : []),
      ]}
    />
  );
}

function Controls({ rule, team, first }: { rule: TeamRule; team: string; first: boolean }): ReactNode {
  const values = { entry: identityOf(rule) };
  return (
    <div className="flex items-start justify-end gap-2">
      {!first && <ActionForm action={moveRuleUp} submit="Move up" look="plain" values={values} />}
      <Link
        className="button"
        href={`${new View('/settings/teams', { ...draftOf(rule), team, edit: values.entry }).href()}#rule`}
      >
        Edit
      </Link>
      <ActionForm action={removeRule} submit="Remove" look="plain" values={values} />
    </div>
  );
}
