'use server';

import { requireViewer } from '@/app/access/viewer';
import { attempt, fieldText, refuseIfStale, type ActionResult } from '@/app/components/action-result';
import { analyseAgain } from '@/app/following/followed-jobs';
import { readCurrency } from '@/db/cost/usage-span';
import { readDeliveriesInForce } from '@/db/ingest/cloud-bills';
import { changeSetting } from '@/db/settings';
import type { Store } from '@/db/store';
import { without } from '@/lib/base/settings/stored-setting';
import { formatMonth } from '@/lib/base/time';
import { parseCurrency } from '@/lib/cost/close/invoices';
import { parseRate, rateByExample, withRate } from '@/lib/cost/close/rates';
import { CURRENCIES } from '@/lib/cost/currencies';
import { ESTIMATE_CURRENCY } from '@/lib/cost/nodes/catalog';

export async function saveReportingCurrency(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Set the reporting currency', form, () => {
    const text = fieldText(form, 'reporting');
    changeSetting(store, CURRENCIES, (setting) => {
      refuseIfStale(form, setting.reporting);
      return { ...setting, reporting: text ? parseCurrency(text) : null };
    });
    return 'Saved. Closed months keep their currency.';
  });
}

export async function saveExchangeRate(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Saved an exchange rate', form, () => {
    const rate = {
      month: fieldText(form, 'month'),
      from: parseCurrency(fieldText(form, 'from')),
      to: parseCurrency(fieldText(form, 'to')),
      rate: parseRate(fieldText(form, 'rate')),
    };
    changeSetting(store, CURRENCIES, (setting) => ({ ...setting, rates: withRate(setting.rates, rate) }));
    return afterRateChange(store, `Saved. In ${formatMonth(rate.month)}, ${rateByExample(rate)}.`);
  });
}

export async function removeExchangeRate(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Removed an exchange rate', form, () => {
    changeSetting(store, CURRENCIES, (setting) => ({
      ...setting,
      rates: without(setting.rates, fieldText(form, 'entry')),
    }));
    return afterRateChange(store, 'Removed.');
  });
}

/** Findings and sizing price VMs with the rates, unless everything is in the currency of the estimate. */
function afterRateChange(store: Store, message: string): string | ReturnType<typeof analyseAgain> {
  const currencies = [readCurrency(store), ...readDeliveriesInForce(store).map(({ currency }) => currency)];
  return currencies.every((currency) => currency === ESTIMATE_CURRENCY) ? message : analyseAgain(store, message);
}
