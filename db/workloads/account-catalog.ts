import { and, eq, sql } from 'drizzle-orm';
import { toFloat } from '@/lib/base/money';
import { addDays, monthOf, type Day, type Month } from '@/lib/base/time';
import { CURRENCIES, exchangeOf } from '@/lib/cost/currencies';
import {
  learnRates,
  RATE_MAPS,
  type AccountRates,
  type BilledVmHours,
  type BilledVms,
  type LearntRates,
  type RateMap,
} from '@/lib/cost/nodes/account-rates';
import { ESTIMATE_CURRENCY, type NodeCatalog } from '@/lib/cost/nodes/catalog';
import { WINDOW_DAYS } from '@/lib/model/window';
import { cachedValue } from '../cache';
import { readNodeCatalog } from '../cost/price-list';
import { readCurrency } from '../cost/usage-span';
import { readCloudDays, readCloudLines, readDeliveriesInForce, type StoredDelivery } from '../ingest/cloud-bills';
import { rowWriter } from '../prepared';
import { accountRates } from '../schema/analysis';
import { wholeStore } from '../scope';
import { readSetting } from '../settings';
import type { Store } from '../store';

/** A bill that ends longer ago than this says little about today's rates. */
const STALE_DAYS = 90;
const BYTES_OF_AN_ID = 600;

export type LearntCatalog = NodeCatalog & { account: LearntRates };

/** The node types, with what the account paid for them in the last 30 days that its cloud bills show. */
export function readAccountCatalog(store: Store, asOf: Day): LearntCatalog {
  const whole = wholeStore(store);
  const catalog = readNodeCatalog(whole);
  const currency = readCurrency(whole);
  const deliveries = readDeliveriesInForce(whole).filter(
    ({ firstDay, lastDay }) => firstDay <= asOf && lastDay > addDays(asOf, -STALE_DAYS),
  );
  const learn = (): LearntRates => {
    const worthOf = readWorth(whole, currency);
    const lines = billedVms(whole, deliveries, asOf, worthOf);
    return learnRates(lines, catalog.get, worthOf(ESTIMATE_CURRENCY, monthOf(asOf)));
  };
  const question = ['account rates', asOf, currency, deliveries.map(({ id }) => id)];
  return { ...catalog, account: cachedValue(whole, question, learn, ({ hours }) => hours.size * BYTES_OF_AN_ID) };
}

const writeRate = rowWriter(accountRates);

/** Call it in the transaction that saves the analysis. */
export function saveAccountRates(store: Store, rates: LearntRates | undefined): void {
  store.delete(accountRates).run();
  for (const map of RATE_MAPS) for (const [key, value] of rates?.[map] ?? []) writeRate(store, { map, key, value });
}

/** With the rates of the stored analysis, whose as-of day this is. */
export function readAnalysedCatalog(store: Store, asOf: Day): NodeCatalog {
  const whole = wholeStore(store);
  const { map, key, value } = accountRates;
  const ratesIn = (name: RateMap) =>
    new Map(
      whole
        .select({ key, value })
        .from(accountRates)
        .where(eq(map, name))
        .all()
        .map((row) => [row.key, row.value as number]),
    );
  const hoursOf = whole
    .select({ value })
    .from(accountRates)
    .where(and(eq(map, 'hours'), eq(key, sql.placeholder('id'))))
    .prepare();
  const account: AccountRates = {
    dollar: readWorth(whole, readCurrency(whole))(ESTIMATE_CURRENCY, monthOf(asOf)),
    billed: ratesIn('billed'),
    usual: ratesIn('usual'),
    hours: { get: (id) => hoursOf.get({ id })?.value as BilledVmHours[] | undefined },
  };
  return { ...readNodeCatalog(whole), account };
}

type Worth = (currency: string, month: Month) => number | null;

/** The running month seldom has its exchange rate yet, so an estimate takes the latest before it, or else the next. */
function readWorth(store: Store, inCurrency: string): Worth {
  const { rates } = readSetting(store, CURRENCIES);
  const exchange = exchangeOf(rates);
  const months = [...new Set(rates.map(({ month }) => month))].sort();
  return (currency, month) =>
    [month, ...months.filter((other) => other < month).reverse(), ...months]
      .map((other) => exchange(currency, inCurrency, other)?.rate)
      .find((rate) => rate !== undefined) ?? null;
}

function* billedVms(store: Store, deliveries: StoredDelivery[], asOf: Day, worthOf: Worth): Iterable<BilledVms> {
  for (const { id, provider, account, currency, month, costKind } of deliveries) {
    const ofAccount = deliveries.filter((other) => other.provider === provider && other.account === account);
    const last = ofAccount.reduce((latest, { lastDay }) => (lastDay > latest ? lastDay : latest), '');
    const from = addDays(last < asOf ? last : asOf, 1 - WINDOW_DAYS);
    const worth = worthOf(currency, month);
    for (const day of readCloudDays(store, id).filter((day) => day >= from && day <= asOf)) {
      for (const line of readCloudLines(store, id, day)) {
        if (line.category !== 'vm' || line.part === 'databricksCharge') continue;
        yield { ...line, costKind, cost: worth === null ? null : toFloat(line.cost) * worth };
      }
    }
  }
}
