import { memoized } from '@/lib/base/memoized';
import type { CloudCategory } from '@/lib/model/cloud-bill';
import { amountColumn, billFormat, column, namesDatabricks, NO_MACHINE, timeColumn, type KindSign } from './format';

/** EA, MCA and pay-as-you-go exports differ only in the names of their columns. */
export const AZURE_EXPORT = billFormat({
  title: 'an Azure cost export',
  columns: {
    start: timeColumn('Date', 'UsageDateTime', 'UsageDate'),
    end: timeColumn(),
    period: timeColumn('BillingPeriodStartDate'),
    account: column('BillingAccountId'),
    subscription: column('SubscriptionId', 'SubscriptionGuid'),
    chargeType: column('ChargeType'),
    pricingModel: column('PricingModel'),
    reservation: column('ReservationId'),
    meterCategory: column('MeterCategory'),
    meterSubcategory: column('MeterSubCategory'),
    meterName: column('MeterName'),
    consumedService: column('ConsumedService'),
    resource: column('ResourceId', 'InstanceId', 'InstanceName'),
    group: column('ResourceGroup', 'ResourceGroupName'),
    details: column('AdditionalInfo'),
    quantity: amountColumn('Quantity', 'UsageQuantity', 'ConsumedQuantity'),
    cost: amountColumn('CostInBillingCurrency', 'Cost', 'PreTaxCost'),
    currency: column('BillingCurrency', 'BillingCurrencyCode', 'Currency'),
    tags: column('Tags'),
  },
  required: ['start', 'cost', 'meterCategory'],
  mayBeActual: true,
  monthFirst: true,
  startReading(cells) {
    const byMeterCategory = memoized(azureCategoryOf);
    return {
      row() {
        const [meterCategory, meter, resource] = [
          cells.text('meterCategory'),
          cells.text('meterName'),
          cells.text('resource'),
        ];
        const chargeType = cells.text('chargeType').toLowerCase();
        const model = cells.text('pricingModel').toLowerCase();
        const isUsage = chargeType === 'usage' || chargeType === '';
        const isCommitted = /^(reservation|savings ?plan)/.test(model) || cells.text('reservation') !== '';
        const general = byMeterCategory(meterCategory);
        const isDisk =
          general === 'storage' &&
          (/\/disks\//i.test(resource) || /disk/i.test(cells.text('meterSubcategory') + meter));
        const cost = cells.needAmount('cost');
        const isSpot = model === 'spot' || (general === 'vm' && /spot|low priority/i.test(meter));
        return {
          provider: 'azure',
          account: azureAccountOf(cells.id('account')),
          member: azureSubscriptionOf(cells.id('subscription')),
          currency: cells.text('currency'),
          cost,
          isUsage,
          isDatabricksCharge:
            chargeType !== 'tax' &&
            (namesDatabricks(meterCategory) || (general === 'other' && namesDatabricks(cells.text('consumedService')))),
          category: isDisk ? 'disk' : general,
          pricing: isCommitted ? 'committed' : isSpot ? 'spot' : 'on-demand',
          resource,
          meter,
          group: cells.text('group') || azureGroupOf(resource),
          sign: signOf(chargeType, isUsage, isCommitted, cost),
        };
      },
      machine({ category, isDatabricksCharge }) {
        // Under a unit such as "10 Hours" the quantity is still in hours: the unit is that of the price sheet.
        if (isDatabricksCharge) return { nodeType: null, hours: cells.quantity('quantity') };
        if (category !== 'vm') return NO_MACHINE;
        return { nodeType: azureNodeTypeIn(cells.text('details')), hours: cells.quantity('quantity') };
      },
    };
  },
});

/** The actual and the amortized export have the same header. */
function signOf(chargeType: string, isUsage: boolean, isCommitted: boolean, cost: bigint): KindSign | undefined {
  if (chargeType.startsWith('unused')) return 'amortized';
  if (!isCommitted) return undefined;
  if (isUsage) return cost === 0n ? 'free' : 'amortized';
  return chargeType === 'purchase' && cost !== 0n ? 'purchase' : undefined;
}

export function azureCategoryOf(meterCategory: string): CloudCategory {
  if (/^virtual machines$/i.test(meterCategory)) return 'vm';
  if (/^storage$/i.test(meterCategory)) return 'storage';
  return /bandwidth|network|nat gateway|load balancer|private link/i.test(meterCategory) ? 'network' : 'other';
}

/** FOCUS gives the whole path, down to the billing profile. */
export function azureAccountOf(id: string): string {
  return id.startsWith('/') ? (/billingaccounts\/([^/]+)/.exec(id)?.[1] ?? id) : id;
}

export function azureSubscriptionOf(id: string): string {
  return id.startsWith('/') ? id.slice(id.lastIndexOf('/') + 1) : id;
}

export function azureGroupOf(resourceId: string): string | undefined {
  return /\/resourcegroups\/([^/]+)/i.exec(resourceId)?.[1];
}

export function azureNodeTypeIn(details: string): string | null {
  return /ServiceType["']\s*:\s*["']([\w-]+)/i.exec(details)?.[1] ?? null;
}
