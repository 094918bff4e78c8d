import type { ReactNode } from 'react';
import { ActionForm } from '@/app/components/action-form';
import { FieldRow, TextField } from '@/app/components/fields';
import { Link } from '@/app/components/link';
import { Notice } from '@/app/components/notice';
import { Section } from '@/app/components/section';
import type { View } from '@/app/components/view';
import { readRuleCaptures } from '@/db/cost/rule-captures';
import type { Store } from '@/db/store';
import { UserError } from '@/lib/base/errors';
import type { DayRange } from '@/lib/base/time';
import { describeRule, DRAFT_FIELDS, readDraft, withDraft } from '@/lib/cost/teams/rule-draft';
import type { TeamRule, TeamSettings } from '@/lib/cost/teams/team-settings';
import { saveRule } from './actions';
import { Captured } from './captured';
import { PreviewButton } from './preview-button';

interface Props {
  store: Store;
  view: View;
  settings: TeamSettings;
  range: DayRange;
  currency: string;
}

/** What is saved is what the fields hold. The URL holds only what is previewed. */
export function RuleEditor(props: Props): ReactNode {
  const { view, settings } = props;
  const draft = readDraft((field) => view.text(field) ?? '');
  const edit = view.text('edit') ?? '';
  return (
    <Section
      id="rule"
      title={edit ? 'Edit the rule' : 'Add a rule'}
      description="Every field that you fill must match, in any letter case. * stands for anything."
    >
      <ActionForm key={`${edit} ${settings.rules.length}`} action={saveRule} submit="Save this rule" values={{ edit }}>
        <FieldRow>
          <TextField label="Team" name="team" defaultValue={draft.team} required />
        </FieldRow>
        <FieldRow>
          <TextField label="Tag key" name="tagKey" defaultValue={draft.tagKey} />
          <TextField label="Tag value" name="tagValue" defaultValue={draft.tagValue} />
          <TextField label="Owner" name="owner" defaultValue={draft.owner} hint="Such as *@example.com" />
          <TextField label="Workspace name or id" name="workspace" defaultValue={draft.workspace} />
          <TextField label="Workload name" name="name" defaultValue={draft.name} hint="Such as etl-*" />
        </FieldRow>
        <div className="flex items-center gap-3">
          <PreviewButton fields={[...DRAFT_FIELDS, 'edit']} />
          {edit && <Link href={view.path}>Cancel</Link>}
        </div>
        {Object.values(draft).some(Boolean) && preview(props)}
      </ActionForm>
    </Section>
  );
}

function preview({ store, view, settings, range, currency }: Props): ReactNode {
  const draft = readDraft((field) => view.text(field) ?? '');
  const edit = view.text('edit') ?? '';
  try {
    const { rules, place } = withDraft(settings.rules, draft, edit);
    const capture = readRuleCaptures(store, { ...settings, rules }, range).rules[place];
    return (
      <div role="group" aria-label="Preview" className="space-y-3 rounded-xl bg-sunken p-4">
        <p>
          As rule {place + 1}, “{describeRule(rules[place] as TeamRule)}” gives <strong>{draft.team}</strong>:
        </p>
        <p>
          <Captured capture={capture} currency={currency} />
        </p>
      </div>
    );
  } catch (error) {
    if (error instanceof UserError) return <Notice tone="bad">{error.message}</Notice>;
    throw error;
  }
}
