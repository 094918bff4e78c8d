import { daysOfMonth, type Instant, type Month } from '@/lib/base/time';
import { CENT_PLACES, centsBetween, roundTogether } from '@/lib/cost/amounts';
import { ALL_OF_DATABRICKS, type Reconciliation } from '@/lib/cost/close/invoices';
import type { Store } from '../../store';
import { readCostReport, type CostReport } from '../cost-report';
import { tallyCost } from '../tally-cost';
import { readMonthGaps, type MonthGaps } from './month-gaps';
import { readInvoiceChecks } from './reconcile';

/** In cents. Metered plus corrections is the list cost; less discounts, the net cost; plus the gap, the invoice. */
export interface InvoiceMonth extends MonthGaps {
  bySku: CostReport;
  metered: number;
  corrections: number;
  discounts: number;
  /** That for all of Databricks. Null until an amount is typed in. */
  invoice: Reconciliation | null;
}

export function readInvoiceMonth(store: Store, month: Month, now: Instant): InvoiceMonth {
  const range = daysOfMonth(month);
  const bySku = readCostReport(store, { ...range, by: 'sku', cents: true });
  const { cost, net } = bySku.total;
  const corrected = tallyCost(store, range, { reads: [], keyOf: ({ group }) => group.correction }).filter(
    ({ key }) => key,
  );
  const corrections = roundTogether(
    corrected.map(({ amounts }) => amounts),
    CENT_PLACES,
  ).total.cost;
  const checks = readInvoiceChecks(store, month);
  return {
    bySku,
    metered: centsBetween(cost, corrections),
    corrections,
    discounts: centsBetween(cost, net),
    invoice: checks.find(({ subject, theirs }) => subject === ALL_OF_DATABRICKS && theirs !== null) ?? null,
    ...readMonthGaps(store, month, now),
  };
}
