'use server';

import { requireViewer } from '@/app/access/viewer';
import { attempt, fieldText, type ActionResult } from '@/app/components/action-result';
import { changeSetting } from '@/db/settings';
import { without } from '@/lib/base/settings/stored-setting';
import { DISCOUNTS } from '@/lib/cost/discounts';

export async function addDiscount(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Added a discount', form, () => {
    const [, on, match] = /^(\w*):(.*)$/.exec(fieldText(form, 'target')) ?? [];
    const pattern = fieldText(form, 'pattern');
    const added = DISCOUNTS.schema.parse([
      {
        ...(pattern ? { on: 'sku', match: pattern } : { on, match }),
        percent: Number(fieldText(form, 'percent') || NaN),
        from: fieldText(form, 'from') || null,
        to: fieldText(form, 'to') || null,
      },
    ]);
    changeSetting(store, DISCOUNTS, (discounts) => [...discounts, ...added]);
    return 'Added.';
  });
}

export async function removeDiscount(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Removed a discount', form, () => {
    changeSetting(store, DISCOUNTS, (discounts) => without(discounts, fieldText(form, 'entry')));
    return 'Removed.';
  });
}
