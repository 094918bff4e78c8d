// The demo's Azure bill, as an amortized EA export. The discount and the price of storage are made up.
import { groupBy, sum } from '@/lib/base/collections';
import { dayOf, monthOf, startOfDay, type Instant } from '@/lib/base/time';
import type { Cells } from '@/lib/ingest/rows/row';
import type { Tags } from '@/lib/model/records';
import { vmPriceOf } from '../simulation/cluster';
import type { MachineDay } from '../simulation/machines';
import { uuid } from '../simulation/random';

const SUBSCRIPTION = uuid('subscription');
const MANAGED_GROUP = 'ai-platform-managed';
const DBU_DISCOUNT = 0.12;
const STORAGE_PER_DAY = 3.4;

/** Azure bills the DBUs too. `usage` and `prices` are Databricks' rows. */
export function* azureRows(machines: MachineDay[], days: Instant[], usage: Cells[], prices: Cells[]): Iterable<Cells> {
  for (const { day, tags, nodeType, hours } of machines) {
    const meter = { MeterCategory: 'Virtual Machines', MeterName: nodeType, ConsumedService: 'Microsoft.Compute' };
    const details = { AdditionalInfo: JSON.stringify({ ServiceType: nodeType }) };
    yield { ...rowOn(day, hours, hours * vmPriceOf(nodeType), tags), ...meter, ...details };
  }
  for (const rows of groupBy(usage, (row) => `${row.usage_date} ${row.sku_name}`).values()) {
    const [{ usage_date: date, sku_name: sku }] = rows;
    const day = startOfDay(String(date));
    const price = prices.find((row) => row.sku_name === sku)?.pricing as { default: string } | undefined;
    if (!price || !days.includes(day)) continue;
    const dbus = sum(rows, (row) => Number(row.usage_quantity));
    yield {
      ...rowOn(day, dbus, dbus * Number(price.default) * (1 - DBU_DISCOUNT)),
      ...{ MeterCategory: 'Azure Databricks', MeterName: `${sku} DBU`, ConsumedService: 'Microsoft.Databricks' },
      ResourceGroup: 'ai-platform',
    };
  }
  for (const day of usage.length > 0 ? days : []) {
    yield rowOn(day, 1, STORAGE_PER_DAY, { application: 'databricks', 'databricks-environment': 'true' });
  }
}

function rowOn(day: Instant, quantity: number, cost: number, tags: Tags = {}): Cells {
  const monthFirst = (date: string): string => date.replace(/^(\d+)-(\d+)-(\d+)$/, '$2/$3/$1');
  return {
    BillingAccountId: '7400215',
    BillingPeriodStartDate: monthFirst(`${monthOf(dayOf(day))}-01`),
    SubscriptionId: SUBSCRIPTION,
    Date: monthFirst(dayOf(day)),
    MeterCategory: 'Storage',
    MeterName: 'Hot GRS Data Stored',
    Quantity: quantity.toFixed(6),
    Cost: cost.toFixed(8),
    BillingCurrency: 'USD',
    ConsumedService: 'Microsoft.Storage',
    AdditionalInfo: '',
    Tags: JSON.stringify(tags).slice(1, -1),
    ResourceGroup: MANAGED_GROUP,
    ChargeType: 'Usage',
    PricingModel: 'OnDemand',
  };
}
