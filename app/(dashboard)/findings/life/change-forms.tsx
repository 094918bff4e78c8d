import type { ReactNode } from 'react';
import { TextAreaField, TextField } from '@/app/components/fields';
import { addDays, type Day } from '@/lib/base/time';
import type { LifeChange } from '@/lib/findings/decide';
import type { Life } from '@/lib/findings/life';

const USUAL_SNOOZE_DAYS = 30;

export interface ChangeForm {
  title: string;
  submit: string;
  fields?: ReactNode;
}

/** The same on a finding's page, on an action's, and for a selection. `now` fills in the fields. */
export function changeForms(
  today: Day,
  now: Partial<Pick<Life, 'assignee' | 'dueOn' | 'link'>> = {},
): Record<LifeChange['kind'], ChangeForm> {
  return {
    assign: {
      title: 'Assign to someone',
      submit: 'Assign',
      fields: (
        <TextField
          label="Assignee"
          name="assignee"
          type="email"
          defaultValue={now.assignee ?? ''}
          hint="Leave it empty to hand it back to its owner."
        />
      ),
    },
    due: {
      title: 'Set a due date',
      submit: 'Save due date',
      fields: (
        <TextField
          label="Due on"
          name="due"
          type="date"
          defaultValue={now.dueOn ?? ''}
          hint="Leave it empty for none."
        />
      ),
    },
    link: {
      title: 'Link a ticket or pull request',
      submit: 'Save link',
      fields: (
        <TextField
          label="Address"
          name="link"
          type="url"
          placeholder="https://"
          defaultValue={now.link ?? ''}
          hint="Leave it empty for none."
        />
      ),
    },
    snooze: {
      title: 'Snooze for a while',
      submit: 'Snooze',
      fields: (
        <TextField
          label="Until"
          name="until"
          type="date"
          min={addDays(today, 1)}
          defaultValue={addDays(today, USUAL_SNOOZE_DAYS)}
          required
        />
      ),
    },
    dismiss: {
      title: 'Dismiss for good',
      submit: 'Dismiss',
      fields: <TextAreaField label="Reason" name="reason" rows={2} required />,
    },
    comment: {
      title: 'Comment',
      submit: 'Add comment',
      fields: <TextAreaField label="Comment" name="comment" rows={2} required />,
    },
    acknowledge: { title: 'Acknowledge', submit: 'Acknowledge' },
    restore: { title: 'Put back on the list', submit: 'Put back' },
  };
}
