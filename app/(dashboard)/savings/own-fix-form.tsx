import type { ReactNode } from 'react';
import { ActionForm } from '@/app/components/action-form';
import { FieldRow, SelectField, TextField } from '@/app/components/fields';
import { LONGEST_FIX_NOTE } from '@/db/findings/record-fixes';
import { dayOf } from '@/lib/base/time';
import { saveOwnFix } from './actions';

/** For one workload, or for one of several. */
export function OwnFixForm({ workload }: { workload: string | { value: string; label: string }[] }): ReactNode {
  const isOne = typeof workload === 'string';
  return (
    <ActionForm action={saveOwnFix} submit="Record the fix" values={isOne ? { workload } : {}} resets>
      <FieldRow>
        {!isOne && (
          <SelectField
            label="Workload"
            name="workload"
            required
            options={[{ value: '', label: 'Choose…' }, ...workload]}
            hint="The costliest. Any other has this form on its own page."
          />
        )}
        <TextField label="Day of the change" name="on" type="date" max={dayOf(Date.now())} required />
        <TextField
          label="What was changed"
          name="note"
          maxLength={LONGEST_FIX_NOTE}
          placeholder="Rewrote the nightly join"
          required
        />
      </FieldRow>
    </ActionForm>
  );
}
