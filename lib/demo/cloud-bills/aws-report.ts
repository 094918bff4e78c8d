// The demo's AWS bill, as a daily Cost and Usage Report 2.0. The discounts, and the prices of all but VMs, are made up.
import { DAY, dayOf, monthOf, type Instant } from '@/lib/base/time';
import type { Cells } from '@/lib/ingest/rows/row';
import type { Tags } from '@/lib/model/records';
import { vmPriceOf } from '../simulation/cluster';
import { timestamp } from '../simulation/calendar';
import type { MachineDay } from '../simulation/machines';
import { randomStream } from '../simulation/random';

export const AWS_PAYER = '210987654321';

const ACCOUNTS = { data: '345678901234', shop: '456789012345' };
/** As shares of the on-demand price. The savings plan covers Graviton's general-purpose VMs. */
const PRICE_SHARES = { spot: 0.38, savingsPlan: 0.72 };
const COVERED = /^m6g/;
const DISK_PER_VM_HOUR = 0.0197;
const NETWORK_PER_VM_HOUR = 0.006;

/** Rows that come every day, with their usual cost. */
const DAILY: [account: string, product: string, usageType: string, cost: number, tags?: Tags][] = [
  [ACCOUNTS.data, 'AmazonEC2', 'NatGateway-Hours', 21, { Vendor: 'Databricks' }],
  [ACCOUNTS.data, 'AmazonS3', 'TimedStorage-ByteHrs', 14, { Vendor: 'Databricks' }],
  [ACCOUNTS.data, 'AmazonS3', 'Requests-Tier1', 190],
  [ACCOUNTS.shop, 'AmazonEC2', 'BoxUsage:c6i.2xlarge', 410, { team: 'storefront' }],
  [ACCOUNTS.shop, 'AmazonRDS', 'InstanceUsage:db.r6g.2xl', 260, { team: 'storefront' }],
  [ACCOUNTS.shop, 'AmazonCloudFront', 'US-DataTransfer-Out-Bytes', 95],
];

export function* awsRows(machines: MachineDay[], days: Instant[]): Iterable<Cells> {
  for (const { day, tags, nodeType, spot, hours } of machines) {
    const onDemand = hours * vmPriceOf(nodeType);
    const tagged = { ...rowOn(day, ACCOUNTS.data, 'AmazonEC2', tags), line_item_usage_amount: hours.toFixed(6) };
    const vm = { ...tagged, product_instance_type: nodeType };
    if (spot) {
      const share = PRICE_SHARES.spot * randomStream('spot', nodeType, day).wobble(0.08);
      yield { ...vm, ...charged(`SpotUsage:${nodeType}`, onDemand * share) };
    } else if (COVERED.test(nodeType)) {
      yield {
        ...vm,
        ...charged(`BoxUsage:${nodeType}`, onDemand),
        line_item_line_item_type: 'SavingsPlanCoveredUsage',
        savings_plan_savings_plan_effective_cost: (onDemand * PRICE_SHARES.savingsPlan).toFixed(8),
      };
      const negation = {
        ...charged(`BoxUsage:${nodeType}`, -onDemand),
        line_item_line_item_type: 'SavingsPlanNegation',
      };
      yield { ...rowOn(day, ACCOUNTS.data, 'AmazonEC2'), ...negation };
    } else yield { ...vm, ...charged(`BoxUsage:${nodeType}`, onDemand) };
    yield { ...tagged, ...charged('EBS:VolumeUsage.gp3', hours * DISK_PER_VM_HOUR) };
    yield { ...tagged, ...charged('DataTransfer-Regional-Bytes', hours * NETWORK_PER_VM_HOUR) };
  }
  for (const day of days) {
    for (const [account, product, usageType, cost, tags] of DAILY) {
      const amount = cost * randomStream('company', usageType, day).wobble(0.1);
      yield { ...rowOn(day, account, product, tags), ...charged(usageType, amount) };
    }
  }
}

function charged(usageType: string, cost: number): Cells {
  return { line_item_usage_type: usageType, line_item_unblended_cost: cost.toFixed(8) };
}

function rowOn(day: Instant, account: string, product: string, tags: Tags = {}): Cells {
  const keyOf = (name: string): string => `user_${name.replace(/(?<=[a-z])(?=[A-Z])/g, '_').toLowerCase()}`;
  return {
    bill_billing_entity: 'AWS',
    bill_billing_period_start_date: `${monthOf(dayOf(day))}-01T00:00:00.000Z`,
    bill_payer_account_id: AWS_PAYER,
    line_item_currency_code: 'USD',
    line_item_line_item_type: 'Usage',
    line_item_product_code: product,
    line_item_unblended_cost: '0',
    line_item_usage_account_id: account,
    line_item_usage_amount: '1',
    line_item_usage_end_date: timestamp(day + DAY),
    line_item_usage_start_date: timestamp(day),
    line_item_usage_type: '',
    product_instance_type: '',
    resource_tags: JSON.stringify(Object.fromEntries(Object.entries(tags).map(([key, value]) => [keyOf(key), value]))),
    savings_plan_savings_plan_effective_cost: '0',
  };
}
