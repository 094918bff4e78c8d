import type { ReactNode } from 'react';
import { ActionForm } from '@/app/components/action-form';
import { FieldRow, SelectField, TextField } from '@/app/components/fields';
import { Link } from '@/app/components/link';
import { Section } from '@/app/components/section';
import { versionOf } from '@/lib/base/version';
import { COVERAGE_NAMES, COVERAGES, type Commitment } from '@/lib/cost/commitments/commitment';
import { draftOfCommitment, NEW_COMMITMENT_DRAFT } from '@/lib/cost/commitments/commitment-draft';
import { saveCommitment } from './actions';

const BASES = [
  { value: 'net', label: 'Net prices' },
  { value: 'list', label: 'List prices' },
];

export function CommitmentForm({ edited, currency }: { edited?: Commitment; currency: string }): ReactNode {
  const draft = edited ? draftOfCommitment(edited) : NEW_COMMITMENT_DRAFT;
  const field = (name: keyof typeof draft) => ({ name, defaultValue: draft[name] });
  return (
    <Section
      id="form"
      title={edited ? `Edit ${edited.name}` : 'Add a commitment'}
      actions={edited && <Link href="/commitments">Stop editing</Link>}
    >
      <ActionForm
        key={edited?.id}
        action={saveCommitment}
        {...(edited
          ? { submit: 'Save changes', values: { id: edited.id }, version: versionOf(edited) }
          : { submit: 'Save commitment', resets: true })}
      >
        <FieldRow>
          <TextField label="Name" {...field('name')} required maxLength={100} />
          <TextField
            label={`Amount in ${currency}`}
            {...field('amount')}
            inputMode="decimal"
            placeholder="500,000"
            required
          />
          <TextField label="First day" {...field('from')} type="date" required />
          <TextField label="Last day" {...field('to')} type="date" required />
          <SelectField
            label="Pays for"
            {...field('covers')}
            options={COVERAGE_NAMES.map((value) => ({ value, label: COVERAGES[value].label }))}
          />
          <SelectField
            label="Burns at"
            {...field('basis')}
            options={BASES}
            hint="Net is after discounts. DBCUs burn at list prices."
          />
          <TextField
            label="Known balance"
            {...field('balance')}
            inputMode="decimal"
            hint="Needed if the term began before the stored usage."
          />
          <TextField label="At the end of" {...field('balanceDay')} type="date" hint="The day of that balance." />
        </FieldRow>
      </ActionForm>
    </Section>
  );
}
