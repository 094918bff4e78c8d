import type { InvoiceMonth } from '@/db/cost/close/invoice-month';
import { formatCount, formatDay } from '@/lib/base/format';
import { unpricedNotice } from '@/lib/cost/unpriced-notice';

export interface InvoiceStep {
  label: string;
  note: string;
  /** Words, where the amount is not known. */
  amount: number | string;
  subtotal?: boolean;
}

/** From what was metered to what was invoiced. */
export function stepsOf({
  bySku,
  metered,
  corrections,
  discounts,
  unpriced,
  pendingHours,
  emptyDays,
  invoice,
}: InvoiceMonth): InvoiceStep[] {
  const unknowns: (InvoiceStep | false)[] = [
    {
      label: 'Usage without a price',
      note: unpricedNotice(unpriced) ?? 'Every SKU has a price.',
      amount: unpriced.length ? 'Unknown' : 'None',
    },
    {
      label: 'Hours not billed yet',
      note: pendingHours
        ? `${formatCount(pendingHours, 'hour')} of the month have passed since the newest usage.`
        : 'Usage reaches the end of the hours that have passed.',
      amount: pendingHours ? 'Pending' : 'None',
    },
    emptyDays.length > 0 && {
      label: 'Days without any usage',
      note: `${formatCount(emptyDays.length, 'day')}, the first on ${formatDay(emptyDays[0] ?? '')}. Either nothing ran, or they are not loaded.`,
      amount: 'Unknown',
    },
  ];
  const invoiced: InvoiceStep[] =
    invoice?.currency === bySku.currency && invoice.gap !== null && invoice.theirs !== null
      ? [
          {
            label: 'Gap',
            note: 'The invoice less the net cost. Support, add-ons, credits and the unknowns above end up here.',
            amount: invoice.gap,
          },
          { label: 'Invoice', note: 'As typed in.', amount: invoice.theirs, subtotal: true },
        ]
      : [];
  return [
    {
      label: 'Usage as first metered',
      note: bySku.builtIn
        ? 'At the built-in list prices, which may not be those of this month. Load billing.list_prices for yours.'
        : 'Each hour at the list price then in force, promotions included.',
      amount: metered,
    },
    {
      label: 'Corrections',
      note: 'What Databricks later took back or restated for this month.',
      amount: corrections,
    },
    {
      label: 'List cost',
      note: 'The figure to compare with the account console.',
      amount: bySku.total.cost,
      subtotal: true,
    },
    {
      label: 'Contract discounts',
      note: bySku.discounted ? 'As set under Settings.' : 'None are set.',
      amount: -discounts || 0,
    },
    {
      label: 'Net cost',
      note: 'What the invoice should show for this usage, before tax.',
      amount: bySku.total.net,
      subtotal: true,
    },
    ...unknowns.filter((step) => step !== false),
    ...invoiced,
  ];
}
