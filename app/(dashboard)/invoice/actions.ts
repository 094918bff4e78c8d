'use server';

import { requireViewer } from '@/app/access/viewer';
import { attempt, fieldText, refuseIfStale, type ActionResult } from '@/app/components/action-result';
import { readInvoiceChecks } from '@/db/cost/close/reconcile';
import { changeSetting } from '@/db/settings';
import { UserError } from '@/lib/base/errors';
import { formatMonth, isMonth } from '@/lib/base/time';
import { INVOICES, parseCurrency, parseInvoiceAmount } from '@/lib/cost/close/invoices';

export async function saveInvoice(_: ActionResult, form: FormData): Promise<ActionResult> {
  const { store } = await requireViewer('admin');
  return attempt('Saved an invoice', form, () => {
    const [month, subject, text] = [fieldText(form, 'month'), fieldText(form, 'subject'), fieldText(form, 'amount')];
    if (!isMonth(month)) throw new UserError('Choose a month.');
    if (!readInvoiceChecks(store, month).some((check) => check.subject === subject))
      throw new UserError('What this invoice is for is no longer loaded. Reload the page.');
    const currency = parseCurrency(fieldText(form, 'other currency') || fieldText(form, 'currency'));
    const typed = text === '' ? [] : [{ month, subject, amount: parseInvoiceAmount(text, currency), currency }];
    changeSetting(store, INVOICES, (invoices) => {
      const stored = invoices.find((invoice) => invoice.month === month && invoice.subject === subject);
      refuseIfStale(form, stored?.amount);
      return [...invoices.filter((invoice) => invoice !== stored), ...typed];
    });
    return `${text === '' ? 'Cleared' : 'Saved'} for ${formatMonth(month)}.`;
  });
}
