import type { ReactNode } from 'react';
import { ActionForm } from '@/app/components/action-form';
import { CheckboxField, SelectField } from '@/app/components/fields';
import { listActions } from '@/db/findings/list-actions';
import { actionSummariser } from '@/db/reports/review/summarise-action';
import { readSetting } from '@/db/settings';
import type { Store } from '@/db/store';
import { formatRoughMoney } from '@/lib/base/format';
import { versionOf } from '@/lib/base/version';
import { TOTAL_NAMES, totalLabel, TOTALS } from '@/lib/cost/totals';
import { MOST_CHOSEN_ACTIONS, NEXT_REVIEW } from '@/lib/reports/review/next-review';
import { savingIn, type ShownReview } from '@/lib/reports/review/review';
import { prepareNextReview } from './actions';

const MOST_OFFERED = 40;

export function NextReviewForm({ store, review }: { store: Store; review: ShownReview }): ReactNode {
  const next = readSetting(store, NEXT_REVIEW);
  const best = listActions(store, { minor: false }, { limit: MOST_OFFERED, offset: 0 }).rows;
  const others = next.actions
    .filter((key) => !best.some((action) => action.key === key))
    .flatMap((subjectKey) => listActions(store, { subjectKey }, { limit: 1, offset: 0 }).rows);
  return (
    <details className="print:hidden">
      <summary className="link w-fit cursor-pointer">
        {review.issuedAt ? 'Choose the next review’s actions' : 'Choose the actions'}
      </summary>
      <div className="mt-3">
        <ActionForm action={prepareNextReview} submit="Save the choice" version={versionOf(next)}>
          <fieldset className="grid gap-x-6 gap-y-2 md:grid-cols-2">
            <legend className="mb-2 text-muted">
              Tick up to {MOST_CHOSEN_ACTIONS}, or none for those worth most. The choice holds until a review is issued.
            </legend>
            {[...best, ...others].map(actionSummariser(store)).map((action) => (
              <CheckboxField
                key={action.key}
                name="action"
                value={action.key ?? ''}
                defaultChecked={next.actions.includes(action.key ?? '')}
                label={
                  action.monthlySaving > 0
                    ? `${action.name}, ${formatRoughMoney(savingIn(review, action), review.currency)} a month`
                    : action.name
                }
                hint={action.reasons[0]?.title}
              />
            ))}
          </fieldset>
          <div className="max-w-sm">
            <SelectField
              label="Total in its email and chat card"
              name="total"
              defaultValue={next.total}
              options={TOTAL_NAMES.map((value) => ({ value, label: totalLabel(TOTALS[value]) }))}
              hint="A reader who has chosen a total on the pages gets that one."
            />
          </div>
        </ActionForm>
      </div>
    </details>
  );
}
