import type { ReactNode } from 'react';
import { ActionForm } from '@/app/components/action-form';
import { FieldRow, SelectField, TextField } from '@/app/components/fields';
import { Link } from '@/app/components/link';
import { Section } from '@/app/components/section';
import type { View } from '@/app/components/view';
import { readCostReport } from '@/db/cost/cost-report';
import { readKnownTeams } from '@/db/cost/teams';
import { readCurrency } from '@/db/cost/usage-span';
import { readSetting } from '@/db/settings';
import type { Store } from '@/db/store';
import { readTeamDirectory } from '@/db/team-directory';
import { versionOf } from '@/lib/base/version';
import { BUDGETS, PERIOD_LENGTHS, type Budget } from '@/lib/cost/budgets/budget';
import { draftOfBudget, NEW_BUDGET_DRAFT } from '@/lib/cost/budgets/budget-draft';
import { CURRENCIES } from '@/lib/cost/currencies';
import { titleOf } from '@/lib/cost/dimensions';
import { TOTAL_NAMES, totalLabel, TOTALS } from '@/lib/cost/totals';
import { editBudget, saveBudget } from './actions';

/** Edits the budget that the view names, or else adds one. */
export function BudgetForm({ store, view }: { store: Store; view: View }): ReactNode {
  const edited = readSetting(store, BUDGETS).find(({ id }) => id === view.text('edit'));
  const draft = edited ? draftOfBudget(edited) : NEW_BUDGET_DRAFT;
  const priced = readCurrency(store);
  const others = [...new Set([readSetting(store, CURRENCIES).reporting, draft.currency])].flatMap((code) =>
    code && (code !== priced || code === draft.currency) ? { value: code, label: code } : [],
  );
  const field = (name: keyof typeof draft) => ({ name, defaultValue: draft[name] });
  return (
    <Section
      id="form"
      title={edited ? `Edit ${edited.name}` : 'Add a budget'}
      actions={edited && <Link href={view.href({ edit: null })}>Stop editing</Link>}
    >
      <ActionForm
        key={edited?.id}
        {...(edited
          ? { action: editBudget, submit: 'Save changes', values: { id: edited.id }, version: versionOf(edited) }
          : { action: saveBudget, submit: 'Save budget', resets: true })}
      >
        <FieldRow>
          <TextField label="Name" {...field('name')} required maxLength={100} />
          <SelectField label="Covers" {...field('covers')} options={coverChoices(store, edited)} />
          <TextField label="Only with this tag" {...field('tag')} placeholder="env=prod" hint="Optional." />
          <TextField
            label={others.length > 0 ? 'Amount' : `Amount in ${priced}`}
            {...field('amount')}
            inputMode="decimal"
            placeholder="12,000"
            required
          />
          {others.length > 0 && (
            <SelectField label="Currency" {...field('currency')} options={[{ value: '', label: priced }, ...others]} />
          )}
          <SelectField
            label="Period"
            {...field('every')}
            options={PERIOD_LENGTHS.map((value) => ({ value, label: `Each ${value}` }))}
            hint="Quarters and years follow the fiscal year."
          />
          <SelectField
            label="Counts"
            {...field('total')}
            options={TOTAL_NAMES.map((value) => ({ value, label: totalLabel(TOTALS[value]) }))}
            hint="Net is after contract discounts."
          />
          <TextField
            label="Alert these addresses"
            {...field('recipients')}
            hint="Optional. Otherwise the team’s contact, or the admins."
          />
        </FieldRow>
      </ActionForm>
    </Section>
  );
}

/** What the edited budget covers is always among them, under its stored name, so that saving cannot change it. */
function coverChoices(store: Store, edited: Budget | undefined): { value: string; label: string }[] {
  const choice = (by: NonNullable<Budget['covers']>['by'], key: string, name = key) => ({
    value: `${by}=${key}`,
    label: `${titleOf(by)} ${name}`,
  });
  const bearers = readCostReport(store, { by: 'team' }).rows.flatMap(({ key }) => key ?? []);
  const choices = [
    { value: '', label: 'Everything' },
    ...[...new Set([...readKnownTeams(store), ...bearers])].map((team) => choice('team', team)),
    ...readCostReport(store, { by: 'workspace' }).rows.flatMap(({ key, label }) =>
      key === null ? [] : choice('workspace', key, label),
    ),
  ];
  if (!edited?.covers || edited.covers.by.startsWith('tag:')) return choices;
  const { by, key } = edited.covers;
  const own = choice(by, key, by === 'team' ? readTeamDirectory(store).nameOf(key) : key);
  if (choices.some(({ value }) => value === own.value)) return choices;
  return [...choices.filter(({ label }) => label !== own.label), own];
}
