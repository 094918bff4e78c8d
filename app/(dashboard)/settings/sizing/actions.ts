'use server';

import { requireViewer } from '@/app/access/viewer';
import { attempt, fieldText, refuseIfStale, saveEdit, type ActionResult } from '@/app/components/action-result';
import { analyseAgain } from '@/app/following/followed-jobs';
import { readNodeCatalog } from '@/db/cost/price-list';
import { changeSetting } from '@/db/settings';
import { UserError } from '@/lib/base/errors';
import { VM_PRICES } from '@/lib/cost/nodes/catalog';
import { parseVmPrices } from '@/lib/cost/nodes/vm-prices';
import { RISKS, SIZING_RISK } from '@/lib/sizing/risk';

export async function saveAccountRisk(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Changed the sizing risk', form, () => {
    const account = RISKS.find((risk) => risk === fieldText(form, 'risk'));
    if (!account) throw new UserError('Choose cautious, balanced or lean.');
    changeSetting(store, SIZING_RISK, (setting) => {
      refuseIfStale(form, setting.account);
      return { ...setting, account };
    });
    return analyseAgain(store);
  });
}

export async function saveVmPrices(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Changed VM prices', form, () => {
    saveEdit(store, VM_PRICES, form, parseVmPrices(fieldText(form, 'prices'), readNodeCatalog(store)));
    return analyseAgain(store);
  });
}
