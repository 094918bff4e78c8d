import { memoized } from '@/lib/base/memoized';
import type { CloudCategory, CloudProvider } from '@/lib/model/cloud-bill';
import { FieldError } from '../../rows/row';
import { azureAccountOf, azureCategoryOf, azureGroupOf, azureNodeTypeIn, azureSubscriptionOf } from './azure';
import {
  amountColumn,
  awsAccountOf,
  billFormat,
  column,
  namesDatabricks,
  NO_MACHINE,
  timeColumn,
  type BillCells,
} from './format';
import { gcpCategoryOf } from './gcp';

/** Versions 1.0 to 1.4. A name with `x_` is a provider's own. */
const COLUMNS = {
  start: timeColumn('ChargePeriodStart'),
  end: timeColumn('ChargePeriodEnd'),
  period: timeColumn('BillingPeriodStart'),
  provider: column('ProviderName', 'Provider'),
  serviceProvider: column('ServiceProviderName'),
  host: column('HostProviderName'),
  issuer: column('InvoiceIssuerName', 'InvoiceIssuer'),
  publisher: column('PublisherName', 'Publisher'),
  account: column('BillingAccountId'),
  member: column('SubAccountId'),
  chargeCategory: column('ChargeCategory'),
  pricingCategory: column('PricingCategory'),
  commitmentStatus: column('CommitmentDiscountStatus'),
  service: column('ServiceName'),
  serviceCategory: column('ServiceCategory'),
  description: column('ChargeDescription'),
  resource: column('ResourceId'),
  resourceType: column('ResourceType'),
  quantity: amountColumn('ConsumedQuantity', 'PricingQuantity'),
  unit: column('ConsumedUnit', 'PricingUnit'),
  cost: amountColumn('EffectiveCost'),
  currency: column('BillingCurrency'),
  tags: column('Tags'),
  group: column('x_ResourceGroupName'),
  meterCategory: column('x_SkuMeterCategory'),
  details: column('x_SkuDetails'),
  usageType: column('x_UsageType'),
};

const AWS_NODE_TYPE = /\b[a-z][a-z\d-]*\d[a-z\d-]*\.(?:\d*x?large|nano|micro|small|medium|metal[\w-]*)\b/;

export const FOCUS_FILE = billFormat({
  title: 'a FOCUS file',
  columns: COLUMNS,
  required: ['start', 'cost'],
  startReading(cells) {
    const [cloudIn, byDescription] = [memoized(cloudOf), memoized(categoryOfDescription)];
    return {
      row() {
        const provider = providerOf(cells, cloudIn);
        const [account, member, resource] = [cells.id('account'), cells.id('member'), cells.text('resource')];
        const [charge, meter] = [cells.text('chargeCategory').toLowerCase(), cells.text('description')];
        const pricing = cells.text('pricingCategory').toLowerCase();
        const status = cells.text('commitmentStatus').toLowerCase();
        const isAzure = provider === 'azure';
        const category = categoryOf(cells, provider, byDescription(meter));
        const isCommitted = pricing === 'committed' || status === 'used';
        return {
          provider,
          account: accountOf(provider, account),
          member: isAzure ? azureSubscriptionOf(member) : provider === 'aws' ? awsAccountOf(member) : '',
          currency: cells.text('currency'),
          cost: cells.needAmount('cost'),
          isUsage: (charge === 'usage' || charge === '') && status !== 'unused',
          isDatabricksCharge: charge !== 'tax' && isSoldByDatabricks(cells),
          category,
          pricing: isCommitted ? 'committed' : pricing === 'dynamic' ? 'spot' : 'on-demand',
          resource,
          meter,
          group: isAzure ? cells.text('group') || azureGroupOf(resource) : undefined,
        };
      },
      machine({ provider, category, meter, isDatabricksCharge }) {
        if (isDatabricksCharge) {
          const countsDbus = provider === 'azure' || /^DBUs?$/i.test(cells.text('unit'));
          return { nodeType: null, hours: countsDbus ? cells.quantity('quantity') : 0 };
        }
        // Google counts the hours of cores, and FOCUS does not say how many a VM has.
        if (category !== 'vm' || provider === 'gcp') return NO_MACHINE;
        const nodeType =
          azureNodeTypeIn(cells.text('details')) ?? AWS_NODE_TYPE.exec(`${cells.text('usageType')} ${meter}`)?.[0];
        return { nodeType: nodeType ?? null, hours: cells.quantity('quantity') };
      },
    };
  },
});

type Cells = BillCells<keyof typeof COLUMNS>;

/** As the provider's own export spells it. */
function accountOf(provider: CloudProvider, id: string): string {
  if (provider === 'azure') return azureAccountOf(id);
  if (provider === 'aws') return awsAccountOf(id);
  return provider === 'gcp' ? id.toUpperCase() : id;
}

function cloudOf(name: string): CloudProvider | null {
  if (/^(aws|amazon)\b/i.test(name)) return 'aws';
  if (/^(microsoft|azure)\b/i.test(name)) return 'azure';
  return /^(google|gcp)\b/i.test(name) ? 'gcp' : null;
}

/** From 1.3 on a marketplace's row names the seller, and belongs to the bill of the cloud that invoices it. */
function providerOf(cells: Cells, cloudIn: typeof cloudOf): CloudProvider {
  const [named, issuer] = [cells.text('provider') || cells.text('serviceProvider'), cells.text('issuer')];
  const isOwnBill = named !== '' && issuer.toLowerCase().startsWith(named.toLowerCase().slice(0, 6));
  const provider =
    cloudIn(named) ?? cloudIn(issuer) ?? (isOwnBill ? null : cloudIn(cells.text('host'))) ?? (named || issuer);
  if (provider !== '') return provider.toLowerCase();
  const column = cells.has('serviceProvider') ? 'serviceProvider' : 'provider';
  throw new FieldError(column, 'has no value, so the cloud is not known. Export the bill again, with all its columns.');
}

/** Azure names a row's service after its resource, so there the meter decides. */
function isSoldByDatabricks(cells: Cells): boolean {
  const service = cells.text('meterCategory') || cells.text('service');
  return [service, cells.text('serviceProvider'), cells.text('publisher')].some(namesDatabricks);
}

function categoryOfDescription(description: string): CloudCategory | null {
  if (/\bEBS\b|provisioned|snapshot|\bdisks?\b/i.test(description)) return 'disk';
  if (/transfer|bandwidth|egress|NAT Gateway|\bIP(v4)?\b|Bytes/i.test(description)) return 'network';
  return /Mbps per|licen[sc]e/i.test(description) ? 'other' : null;
}

function categoryOf(cells: Cells, provider: CloudProvider, described: CloudCategory | null): CloudCategory {
  const service = cells.text('service');
  if (provider === 'gcp' && service === 'Compute Engine') return gcpCategoryOf(cells.text('description'));
  const metered = azureCategoryOf(cells.text('meterCategory'));
  if (metered === 'vm' || metered === 'network') return metered;
  if (/^(volume|disk)$/i.test(cells.text('resourceType'))) return 'disk';
  if (described) return described;
  const general = cells.text('serviceCategory');
  if (general === 'Networking') return 'network';
  if (general === 'Storage' || metered === 'storage') return 'storage';
  const isCompute = /Elastic Compute Cloud|EC2|^Virtual Machine/i.test(service);
  return isCompute && /^$|hour|hrs/i.test(cells.text('unit')) ? 'vm' : 'other';
}
