import { min } from 'drizzle-orm';
import { groupBy } from '@/lib/base/collections';
import { formatCount, formatDay, formatMoney, formatNumber } from '@/lib/base/format';
import { sumInCents } from '@/lib/base/money';
import { formatMonth, type Day, type Month } from '@/lib/base/time';
import { CENT_PLACES, roundTogether } from '@/lib/cost/amounts';
import type { CostSelection } from '@/lib/cost/cost-query';
import { cachedQuery } from '../cache';
import { idleVmDays } from '../schema/cost';
import { countedAs } from '../scope';
import { readSetting } from '../settings';
import type { Store } from '../store';
import { readBillWarnings } from './bill-warnings';
import { ROLLUP_STATE } from './rollup-state';
import { readCountedCurrency, tallyCost } from './tally-cost';
import { readUsageSpan } from './usage-span';

/** Money that a total leaves out, since its month has no rate into the total's currency. */
export interface MissingRate {
  month: Month;
  from: string;
  to: string;
  /** In cents of `from`. */
  amount: number;
}

export interface CountingGaps {
  missingRates: MissingRate[];
  /** Classic DBUs whose VMs are neither billed nor of a known price. */
  unpricedDbus: number;
  /** All that the total leaves out or cannot vouch for. */
  sentences: string[];
}

/** What belongs beside a total that is counted as the store counts. */
export function readCountingGaps(
  store: Store,
  { from, to, filters, unshared, partOf }: CostSelection = {},
): CountingGaps {
  return cachedGaps(store, { from, to, filters, unshared, partOf });
}

const cachedGaps = cachedQuery('counting gaps', (store: Store, selection: CostSelection): CountingGaps => {
  const { cloud, currency } = store.counting;
  const missingRates = cloud || currency ? readMissingRates(store, selection) : [];
  const { dbus, idleHours } = cloud ? readUnpricedVms(store, selection) : { dbus: 0, idleHours: 0 };
  const idleFrom = cloud ? firstIdleDayAfter(store, selection) : null;
  const sentences = [
    ...[...groupBy(missingRates, ({ from }) => from).values()].map(missingRatesInWords),
    ...(cloud ? readBillWarnings(store, selection) : []),
    dbus > 0 &&
      `The VMs behind ${formatNumber(dbus, 1)} DBU are left out, since their node type or its price is not known.`,
    idleHours > 0 && `${formatCount(idleHours, 'hour')} of idle VMs are left out, since their price is not known.`,
    idleFrom !== null && `Idle VMs are estimated from ${formatDay(idleFrom)}, the first day that an analysis covered.`,
  ].filter((sentence) => sentence !== false);
  return { missingRates, unpricedDbus: dbus, sentences };
});

function readMissingRates(store: Store, selection: CostSelection): MissingRate[] {
  const [listed, to] = [readSetting(store, ROLLUP_STATE).currency, readCountedCurrency(store)];
  const together = countedAs(store, { ...store.counting, apart: false });
  return tallyCost(together, selection, {
    step: 'month',
    leftOut: 'unconverted',
    reads: [],
    keyOf: (_, { currency = listed }) => currency,
  })
    .filter(({ amounts }) => amounts.cost !== 0n)
    .map(({ period, key, amounts }) => ({
      ...{ month: period, from: key, to },
      amount: roundTogether([amounts], CENT_PLACES).total.cost,
    }));
}

function missingRatesInWords(missing: [MissingRate, ...MissingRate[]]): string {
  const [{ from, to, month }] = missing;
  const amount = formatMoney(
    sumInCents(missing, ({ amount }) => amount),
    from,
  );
  const more = missing.length > 1 ? ` and ${formatCount(missing.length - 1, 'later month')}` : '';
  return `${amount} is left out, since there is no rate from ${from} to ${to} for ${formatMonth(month)}${more}. An admin enters rates under Settings, Currencies.`;
}

function readUnpricedVms(store: Store, selection: CostSelection): { dbus: number; idleHours: number } {
  const tallied = tallyCost(store, selection, {
    leftOut: 'unpriced-vms',
    reads: [],
    keyOf: (_, { part }) => part === 'idle',
  });
  const totalOf = (idle: boolean) =>
    roundTogether(tallied.filter(({ key }) => key === idle).map(({ amounts }) => amounts)).total;
  return { dbus: totalOf(false).unpricedDbus, idleHours: totalOf(true).quantity };
}

/** Where the selection has estimated idle VMs, and starts before the first day that has any. */
function firstIdleDayAfter(store: Store, selection: CostSelection): Day | null {
  const { first } =
    store
      .select({ first: min(idleVmDays.day) })
      .from(idleVmDays)
      .get() ?? {};
  if (!first || first <= (selection.from ?? '') || first <= (readUsageSpan(store)?.firstDay ?? '')) return null;
  const idle = tallyCost(store, selection, {
    reads: [],
    keyOf: (_, { part, basis }) => part === 'idle' && basis === 'estimated',
  });
  return idle.some(({ key }) => key) ? first : null;
}
