'use server';

import { requireViewer } from '@/app/access/viewer';
import { attempt, fieldText, type ActionResult } from '@/app/components/action-result';
import { analyseAgain } from '@/app/following/followed-jobs';
import { changeSetting } from '@/db/settings';
import { readWorkloadReport } from '@/db/workloads/read-workload';
import { UserError } from '@/lib/base/errors';
import { RISKS, SIZING_RISK, withWorkloadRisk } from '@/lib/sizing/risk';

export async function saveWorkloadRisk(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('finops');
  return attempt('Changed a workload’s sizing risk', form, () => {
    const key = fieldText(form, 'key');
    const risk = RISKS.find((one) => one === fieldText(form, 'risk')) ?? null;
    if (risk && !readWorkloadReport(store, key)) throw new UserError('There is no such workload. Reload the page.');
    changeSetting(store, SIZING_RISK, (setting) => withWorkloadRisk(setting, key, risk));
    return analyseAgain(store);
  });
}
