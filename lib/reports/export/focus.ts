import { UserError } from '@/lib/base/errors';
import { capitalised } from '@/lib/base/format';
import { ONE, type Billionths } from '@/lib/base/money';
import { addMonths, monthOf, type Day, type Instant } from '@/lib/base/time';
import type { CostLine } from '@/lib/cost/dimensions';
import { sourceId } from '@/lib/ingest/loads/corrections';
import type { Tags, UsageRecord } from '@/lib/model/records';
import { AI_PRODUCTS } from '@/lib/workloads/endpoint/ai-cost';
import { findKind } from '@/lib/workloads/kinds';
import { exportTable, type ExportTable, type ExportValue } from './table';

/** One row of the bill. */
export interface FocusRow {
  usage: UsageRecord;
  line: CostLine;
  /** Its own and its inherited ones, as they are spelled. */
  tags: Tags;
  price: Billionths | null;
  discount: Billionths;
  /** Of its node type, for rows that do not name a cloud. */
  cloud: string | null;
  /** What its resource was called at the time. Its id, where it had no name. */
  name: string;
  /** Null while its month is neither closed nor has an invoice. Only a close has a day. */
  settled: { on: Day | null } | null;
}

const SECOND = 1000;

const HOSTS: Record<string, string> = {
  AWS: 'Amazon Web Services',
  AZURE: 'Microsoft Azure',
  GCP: 'Google Cloud Platform',
};

const CATEGORIES: [category: string, products: RegExp][] = [
  ['Compute', /^(ALL_PURPOSE|INTERACTIVE|NOTEBOOKS|SHARED_SERVERLESS_COMPUTE)$/],
  ['Analytics', /^(JOBS|DLT)$/],
  ['Databases', /^(SQL|DATABASE|LAKEBASE|ONLINE_TABLES)$/],
  ['AI and Machine Learning', AI_PRODUCTS],
  ['Storage', /STORAGE/],
  ['Networking', /^NETWORKING$/],
  ['Management and Governance', /MONITORING|PREDICTIVE_OPTIMIZATION|DATA_CLASSIFICATION/],
  ['Security', /ACCESS_CONTROL|CLEAN_ROOM/],
  ['Integration', /LAKEFLOW_CONNECT|DATA_SHARING/],
  ['Web', /^APPS$/],
];

const DATABRICKS = () => 'Databricks';
const UNKNOWN = () => null;

/** Every digit, with no exponent. */
function decimal(value: bigint, places: number): string {
  const digits = (value < 0n ? -value : value).toString().padStart(places + 1, '0');
  return `${value < 0n ? '-' : ''}${digits.slice(0, -places)}.${digits.slice(-places).replace(/(?<=.)0+$/, '')}`;
}

const time = (instant: Instant) => `${new Date(instant).toISOString().slice(0, 19)}Z`;
const quantity = ({ usage }: FocusRow) => decimal(usage.quantity, 9);
const account = ({ usage }: FocusRow) => usage.context.accountId ?? 'unknown';
const netPrice = ({ price, discount }: FocusRow) => (price ?? 0n) * (ONE - discount);
/** Never rounded, since a cost must be the very product of its row's price and quantity. */
const netCost = (row: FocusRow) => decimal(row.usage.quantity * netPrice(row), 27);

/** The end is outside the period, so a part of a second rounds up. */
function endOf({ usage: { start, end } }: FocusRow): Instant {
  return Math.ceil(Math.max(end, start + 1) / SECOND) * SECOND;
}

/** The bill does not say when a month was invoiced. Its last hours arrive in the next month, and correct nothing. */
function correctsClosedMonth({ usage: { recordType, day, ingestionDay }, settled }: FocusRow): boolean {
  if (ingestionDay === null) return recordType !== 'ORIGINAL' && settled !== null;
  if (monthOf(ingestionDay) <= monthOf(day)) return false;
  return recordType !== 'ORIGINAL' || ingestionDay > (settled?.on ?? ingestionDay);
}

function resourceOf({ usage, line, name }: FocusRow): { id: string; name: string | null; type: string } | null {
  const { resource } = line.group;
  const kind = findKind(resource.kind);
  // As released, these two go by their names.
  if (kind?.id === 'app' || (kind?.id === 'endpoint' && usage.context.endpointName))
    return { id: resource.name, name: resource.name, type: capitalised(kind.id) };
  if (!kind || (kind.id === 'service' && kind.isPooled?.(resource))) return null;
  const id = resource.id || (line.jobId ?? resource.key);
  return {
    id,
    name: name === id ? null : name,
    type: kind.words.one.split(' ').map(capitalised).join(' '),
  };
}

function tagsOf(row: FocusRow): string | null {
  const tags = Object.entries(row.tags);
  return tags.length > 0 ? JSON.stringify(Object.fromEntries(tags.map(([key, value]) => [key, value || true]))) : null;
}

/** Costs and prices may not be null, so those of unpriced usage are 0, and it is marked. */
function columnsIn(currency: string): Record<string, (row: FocusRow) => ExportValue> {
  return {
    BilledCost: netCost,
    BillingAccountId: account,
    BillingAccountName: ({ usage }) => usage.context.accountId,
    BillingCurrency: () => currency,
    BillingPeriodEnd: ({ usage }) => `${addMonths(monthOf(usage.day), 1)}-01T00:00:00Z`,
    BillingPeriodStart: ({ usage }) => `${monthOf(usage.day)}-01T00:00:00Z`,
    ChargeCategory: () => 'Usage',
    ChargeClass: (row) => (correctsClosedMonth(row) ? 'Correction' : null),
    ChargeDescription: ({ line }) => line.group.sku,
    ChargeFrequency: () => 'Usage-Based',
    ChargePeriodEnd: (row) => time(endOf(row)),
    ChargePeriodStart: ({ usage }) => time(usage.start),
    ConsumedQuantity: quantity,
    ConsumedUnit: ({ line }) => line.group.unit,
    ContractedCost: netCost,
    ContractedUnitPrice: (row) => decimal(netPrice(row), 18),
    EffectiveCost: netCost,
    HostProviderName: ({ cloud }) => HOSTS[cloud ?? ''] ?? DATABRICKS(),
    InvoiceDetailId: UNKNOWN,
    InvoiceId: UNKNOWN,
    InvoiceIssuerName: DATABRICKS,
    ListCost: ({ usage, price }) => decimal(usage.quantity * (price ?? 0n), 18),
    ListUnitPrice: ({ price }) => decimal(price ?? 0n, 9),
    PricingCategory: () => 'Standard',
    PricingQuantity: quantity,
    PricingUnit: ({ line }) => line.group.unit,
    RegionId: UNKNOWN,
    RegionName: UNKNOWN,
    ResourceId: (charge) => resourceOf(charge)?.id,
    ResourceName: (row) => resourceOf(row)?.name,
    ResourceType: (charge) => resourceOf(charge)?.type,
    ServiceCategory: ({ line }) => CATEGORIES.find(([, products]) => products.test(line.group.product))?.[0] ?? 'Other',
    ServiceName: ({ line }) => line.group.product,
    ServiceProviderName: DATABRICKS,
    SkuId: ({ line }) => line.group.sku,
    SkuMeter: ({ usage }) => usage.context.usageType,
    SkuPriceDetails: UNKNOWN,
    SkuPriceId: ({ line }) => line.group.sku,
    SubAccountId: ({ line }) => line.group.workspaceId || null,
    SubAccountName: ({ line }) => line.workspaceName ?? (line.group.workspaceId || null),
    Tags: tagsOf,
    x_ClusterId: ({ usage }) => usage.clusterId,
    x_Owner: ({ line }) => line.group.owner,
    x_RecordId: ({ usage }) => sourceId(usage.recordId),
    x_RecordType: ({ usage }) => usage.recordType,
    x_Team: ({ line }) => line.team?.team,
    x_Unpriced: ({ price }) => price === null,
    // A program may read columns by their place, so new ones go at the end. FOCUS only recommends another order.
    CommitmentDiscountCategory: UNKNOWN,
    CommitmentDiscountId: UNKNOWN,
    CommitmentDiscountName: UNKNOWN,
    CommitmentDiscountQuantity: UNKNOWN,
    CommitmentDiscountStatus: UNKNOWN,
    CommitmentDiscountType: UNKNOWN,
    CommitmentDiscountUnit: UNKNOWN,
    CommitmentProgramEligibilityDetails: UNKNOWN,
    ContractApplied: UNKNOWN,
    PricingCurrency: () => currency,
    x_AppId: ({ usage }) => usage.context.appId,
    x_EndpointId: ({ usage }) => usage.context.endpointId,
    x_IngestionDate: ({ usage }) => usage.ingestionDay,
    x_InstancePoolId: ({ usage }) => usage.context.poolId,
    x_JobId: ({ usage: { context } }) => (context.oneOffRuns?.several ? null : context.jobId),
    x_JobRunId: ({ usage }) => usage.jobRunId,
    x_NodeType: ({ usage }) => usage.context.nodeType,
    x_Photon: ({ line }) => line.group.photon,
    x_Serverless: ({ line }) => line.group.serverless,
  };
}

/** In the columns of FOCUS 1.4's Cost and Usage dataset: the `chosen` ones, or else all. */
export function focusTable(charges: Iterable<FocusRow>, currency: string, chosen?: string[]): ExportTable {
  const all = new Map(Object.entries(columnsIn(currency)));
  const shown = (chosen ?? [...all.keys()]).map((title) => {
    const valueOf = all.get(title);
    if (valueOf) return [title, valueOf] as const;
    throw new UserError(`The FOCUS export has no column "${title}". Choose from ${[...all.keys()].join(', ')}.`);
  });
  return { ...exportTable(charges, Object.fromEntries(shown)), forPrograms: true };
}
