import { divideTogether, sumOf } from '@/lib/base/apportion';
import { groupBy, sum } from '@/lib/base/collections';
import { daysIn, type Day, type DayRange, type Month } from '@/lib/base/time';
import { CENT_PLACES, roundTogether } from '@/lib/cost/amounts';
import { LIST_COST_ALONE } from '@/lib/cost/counting';
import { CURRENCIES, exchangeOf } from '@/lib/cost/currencies';
import type { Purchase } from '@/lib/ingest/cloud-bills/breakdown';
import type { BillParts, CloudProvider } from '@/lib/model/cloud-bill';
import { readDeliveriesInForce, type StoredDelivery } from '../ingest/cloud-bills';
import { countedAs } from '../scope';
import { readSetting } from '../settings';
import type { Store } from '../store';
import { readCountedCurrency, tallyCost } from './tally-cost';
import { readStoredDays } from './usage-span';

/** Rounded so that the parts add up to the total, and the purchases to the workloads. */
export interface ReportedBill extends Record<keyof BillParts, number> {
  delivery: StoredDelivery;
  purchases: [Purchase, number][];
}

/** What a cloud invoices for Databricks in a month, beside what the usage comes to. In cents. */
export interface DbuCheck {
  provider: CloudProvider;
  month: Month;
  currency: string;
  invoiced: number;
  /** Only Azure counts DBUs. */
  invoicedDbus: number | null;
  /** Null when the usage of the bill's days is not stored. Otherwise `invoiced` is of these days too. */
  own: (DayRange & { currency: string; list: number; net: number; dbus: number; unpricedDbus: number }) | null;
  /** Off the list price, as a share. Null without usage, without a rate between the currencies, or with unpriced DBUs. */
  impliedDiscount: number | null;
}

const PURCHASES: Purchase[] = ['on-demand', 'committed', 'spot', 'disk', 'network', 'storage', 'other'];

/** Each delivery that counts, oldest first. */
export function readReportedBills(store: Store, places = 6): ReportedBill[] {
  const divisor = 10n ** BigInt(9 - places);
  const toNumber = (units = 0n): number => Number(units) / 10 ** places;
  return readDeliveriesInForce(store).map((delivery) => {
    const { workloads, overhead, databricksCharge, other, breakdown } = delivery;
    const parts = divideTogether([workloads, overhead, databricksCharge, other], divisor);
    const bought = PURCHASES.filter((purchase) => BigInt(breakdown.workloads[purchase] ?? 0) !== 0n);
    const amounts = divideTogether(
      bought.map((purchase) => BigInt(breakdown.workloads[purchase] ?? 0)),
      divisor,
      parts[0],
    );
    return {
      delivery,
      total: toNumber(sumOf(parts)),
      workloads: toNumber(parts[0]),
      overhead: toNumber(parts[1]),
      databricksCharge: toNumber(parts[2]),
      other: toNumber(parts[3]),
      purchases: bought.map((purchase, at) => [purchase, toNumber(amounts[at])]),
    };
  });
}

/** Usage does not say which billing account pays for it, so a provider's accounts are checked together. */
export function readDbuChecks(store: Store): DbuCheck[] {
  const charged = readDeliveriesInForce(store).filter(({ databricksCharge }) => databricksCharge !== 0n);
  const byMonth = [...groupBy(charged, ({ provider, month }) => `${provider} ${month}`).values()];
  return byMonth.flatMap((ofMonth) => {
    const byCurrency = [...groupBy(ofMonth, ({ currency }) => currency).values()];
    return byCurrency.map((deliveries) => checkOf(store, deliveries, byCurrency.length === 1));
  });
}

function checkOf(store: Store, deliveries: [StoredDelivery, ...StoredDelivery[]], isWhole: boolean): DbuCheck {
  const [{ provider, month, currency }] = deliveries;
  const charges = deliveries.flatMap(({ breakdown }) => Object.entries(breakdown.databricksCharge));
  const billedDays = deliveries.flatMap(({ firstDay, lastDay }) => [firstDay, lastDay]).sort();
  const billed = { from: billedDays[0] as Day, to: billedDays.at(-1) as Day };
  const stored = readStoredDays(store, billed);
  const compared = { from: stored[0] ?? '', to: stored.at(-1) ?? '' };
  const isCovered = compared.from === billed.from && compared.to === billed.to;
  // A marketplace may bill a month on one row, which cannot be held against some of its days.
  const isDaily = provider === 'azure' || charges.length > daysIn(billed).length / 2;
  const own = isWhole && stored.length > 0 && (isCovered || isDaily) ? readOwnFigure(store, provider, compared) : null;
  const counted = charges.filter(([day]) => !own || isCovered || (day >= own.from && day <= own.to));
  const [cents = 0n] = divideTogether([sumOf(counted.map(([, { cost }]) => BigInt(cost)))], 10n ** 7n);
  const invoiced = Number(cents) / 100;
  const rate = own && exchangeOf(readSetting(store, CURRENCIES).rates)(currency, own.currency, month)?.rate;
  return {
    ...{ provider, month, currency, invoiced, own },
    invoicedDbus: Math.round(sum(counted, ([, { dbus }]) => dbus) * 1e6) / 1e6 || null,
    impliedDiscount: own && rate && own.list > 0 && own.unpricedDbus === 0 ? 1 - (invoiced * rate) / own.list : null,
  };
}

function readOwnFigure(store: Store, provider: CloudProvider, range: DayRange): DbuCheck['own'] {
  const atList = countedAs(store, LIST_COST_ALONE);
  const ofCloud = tallyCost(atList, range, {
    reads: [],
    keyOf: ({ group }) => group.cloud?.toLowerCase() === provider,
  });
  const amounts = ofCloud.filter(({ key }) => key).map((tallied) => tallied.amounts);
  if (amounts.length === 0) return null;
  const { cost, net, dbus, unpricedDbus } = roundTogether(amounts, CENT_PLACES).total;
  return { ...range, currency: readCountedCurrency(atList), list: cost, net, dbus, unpricedDbus };
}
