'use server';

import { requireViewer } from '@/app/access/viewer';
import { attempt, fieldText, refuseIfStale, type ActionResult } from '@/app/components/action-result';
import { changeSetting } from '@/db/settings';
import { without } from '@/lib/base/settings/stored-setting';
import { formatMonth } from '@/lib/base/time';
import { parseCurrency } from '@/lib/cost/close/invoices';
import { parseRate, rateByExample, withRate } from '@/lib/cost/close/rates';
import { CURRENCIES } from '@/lib/cost/currencies';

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
    return `Saved. In ${formatMonth(rate.month)}, ${rateByExample(rate)}.`;
  });
}

export async function removeExchangeRate(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Removed an exchange rate', form, () => {
    changeSetting(store, CURRENCIES, (setting) => ({
      ...setting,
      rates: without(setting.rates, fieldText(form, 'entry')),
    }));
    return '';
  });
}
