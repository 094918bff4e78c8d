import { INVOICES } from '@/lib/cost/close/invoices';
import { distinctRates, type NeededRate } from '@/lib/cost/close/rates';
import { readDeliveriesInForce } from '../../ingest/cloud-bills';
import { readSetting } from '../../settings';
import type { Store } from '../../store';
import { readCountingGaps } from '../counting-gaps';
import { countingIn, readAdjustments, readReportingCurrency } from './book';
import { readClosedMonths } from './closes';
import { readDbuChargeChecks, readInvoiceChecks } from './reconcile';

/** The rates that open months lack for their own cost, for their adjustments, or to check an invoice. */
export function readNeededRates(store: Store): NeededRate[] {
  const [closed, currency] = [readClosedMonths(store), readReportingCurrency(store)];
  const invoiced = new Set(
    [...readSetting(store, INVOICES), ...readDeliveriesInForce(store)].map(({ month }) => month),
  );
  const checks = [...invoiced].flatMap((month) => [
    ...readInvoiceChecks(store, month),
    ...readDbuChargeChecks(store, month),
  ]);
  const own = [
    ...readCountingGaps(countingIn(store, currency, true)).missingRates,
    ...checks.flatMap(({ missingRate }) => missingRate ?? []),
  ];
  return distinctRates([
    ...own.filter(({ month }) => !closed.has(month)),
    ...[...closed.values()].flatMap((close) => readAdjustments(store, close, currency).missingRates),
  ]);
}
