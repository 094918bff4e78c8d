// The MUST rules of FOCUS 1.4's Cost and Usage dataset, in our own words. docs/exports.md lists those that cannot be met.
import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import { beforeEach, describe, expect, test } from 'vitest';
import { ALL_PURPOSE, billedStore, JOBS, priceRow, usageRow } from '@/e2e/fixtures/bill';
import { fileWith } from '@/e2e/fixtures/files';
import { importPaths } from '@/jobs/import/import-paths';
import { ALL_OF_DATABRICKS, INVOICES, subjectKey } from '@/lib/cost/close/invoices';
import { CLOUD_APART } from '@/lib/cost/counting';
import { DISCOUNTS } from '@/lib/cost/discounts';
import { writeTable } from '@/lib/reports/export/write-table';
import { readBook } from '../cost/close/book';
import { readChecklist } from '../cost/close/checklist';
import { closeMonth } from '../cost/close/close-month';
import { readCostReport } from '../cost/cost-report';
import { readCountingGaps } from '../cost/counting-gaps';
import { readCloudLines, readDeliveriesInForce } from '../ingest/cloud-bills';
import { countedAs, scopedStore } from '../scope';
import { saveSetting } from '../settings';
import type { Store } from '../store';
import { readFocusTable } from './focus-table';

type Charge = Record<string, string | null>;

const words = (list: string) => list.split(/\s+/);
const NEVER_NULL = words(`BilledCost BillingAccountId BillingCurrency BillingPeriodEnd BillingPeriodStart ChargeCategory
  ChargeFrequency ChargePeriodEnd ChargePeriodStart ContractedCost EffectiveCost HostProviderName InvoiceIssuerName ListCost
  PricingCurrency ServiceCategory ServiceName ServiceProviderName`);
const SET_FOR_USAGE =
  words(`ConsumedQuantity ConsumedUnit ContractedUnitPrice ListUnitPrice PricingCategory PricingQuantity
  PricingUnit SkuId SkuPriceId`);
const OF_A_COMMITMENT = words('Category Name Quantity Status Type Unit').map((part) => `CommitmentDiscount${part}`);
const MAY_BE_NULL = words(`BillingAccountName ChargeClass ChargeDescription CommitmentDiscountId
  CommitmentProgramEligibilityDetails ContractApplied InvoiceDetailId InvoiceId RegionId RegionName ResourceId ResourceName
  ResourceType SkuMeter SkuPriceDetails SubAccountId SubAccountName Tags`);
const DECIMALS =
  words(`BilledCost ConsumedQuantity ContractedCost ContractedUnitPrice EffectiveCost ListCost ListUnitPrice
  PricingQuantity`);
const TIMES = words('BillingPeriodEnd BillingPeriodStart ChargePeriodEnd ChargePeriodStart');
const SERVICE_CATEGORIES = `AI and Machine Learning,Analytics,Business Applications,Compute,Databases,Developer Tools,Identity,\
Integration,Internet of Things,Management and Governance,Media,Migration,Mobile,Multicloud,Networking,Other,Security,Storage,Web`;

const [NOVEMBER, DECEMBER, JANUARY, MARCH] = ['2025-11', '2025-12', '2026-01', '2026-03'].map(
  (m) => `${m}-10T10:00:00Z`,
);
const retracted = (ingestion_date?: string) => ({ record_type: 'RETRACTION', ingestion_date });
const restated = (ingestion_date: string) => ({ record_type: 'RESTATEMENT', ingestion_date });
const of = (billing_origin_product: string, usage_metadata = {}, cells = {}) => ({
  ...{ billing_origin_product, usage_metadata, ...cells },
});
const ON_CLUSTER = { usage_metadata: { cluster_id: 'c1', node_type: 'm5d.xlarge' } };

/** By record id. In February unless it says otherwise. December is closed on 8 January, and January has an invoice. */
const USAGE: Record<string, Parameters<typeof usageRow>> = {
  plain: [10, { ...ON_CLUSTER, custom_tags: { Team: 'Data  Eng', spot: '', 'a"b': '[1]' } }],
  renamed: [10, ON_CLUSTER, MARCH],
  nameless: [10, { usage_metadata: { cluster_id: 'c2' } }],
  job: ['0.123456789', of('JOBS', { job_id: '7', job_run_id: '70', job_name: 'Nightly  ETL' }, { sku_name: JOBS })],
  namelessJob: [1, of('JOBS', { job_id: '8' }, { sku_name: JOBS, account_id: 'other', workspace_id: '2' })],
  endpoint: [1, of('MODEL_SERVING', { endpoint_name: 'ranker', endpoint_id: 'e1' })],
  app: [1, of('APPS', { app_name: 'board', app_id: 'a1' })],
  database: [1, of('DATABASE', { database_instance_id: 'd1' })],
  warehouse: [1, of('SQL', { warehouse_id: 'w1' })],
  unpriced: [5, of('NEW_THING', {}, { sku_name: 'NEW_SKU', cloud: 'AZURE' })],
  egress: [1000, of('NETWORKING', {}, { sku_name: 'EGRESS', usage_unit: 'GB', usage_type: 'NETWORK_BYTE' })],
  noWorkspace: [1, of('DEFAULT_STORAGE', {}, { workspace_id: null, cloud: null })],
  tiny: ['1E-9', { usage_end_time: '2026-02-10T10:00:00Z' }],
  lastHour: [1, { usage_end_time: '2026-01-31T23:59:59.999Z', ingestion_date: '2026-02-01' }, '2026-01-31T23:00:00Z'],
  retractedAtOnce: [-10, retracted('2026-02-20')],
  restatedAtOnce: [9, restated('2026-02-20')],
  retractedLater: [-10, retracted('2026-03-05')],
  restatedLater: [8, restated('2026-03-05')],
  retractedUndated: [-1, retracted(), NOVEMBER],
  invoicedRetractedUndated: [-1, retracted(), JANUARY],
  invoicedRetractedAtOnce: [-1, retracted('2026-01-12'), JANUARY],
  closedInTime: [20, { ingestion_date: '2026-01-02' }, DECEMBER],
  closedLate: [3, { ingestion_date: '2026-01-20' }, DECEMBER],
  closedRetractedUndated: [-1, retracted(), DECEMBER],
};

const LATE = words('closedLate closedRetractedUndated invoicedRetractedUndated restatedLater retractedLater');

const cluster = (cluster_name: string, change_time: string) => ({
  ...{ workspace_id: '1', cluster_id: 'c1', cluster_name, change_time, tags: { Unit: 'Sales' } },
});

function messyStore(): Store {
  const usage = Object.entries(USAGE).map(([record_id, row]) => ({
    custom_tags: LATE.includes(record_id) ? { team: 'late' } : {},
    ...usageRow(...row),
    record_id,
  }));
  const store = billedStore(usage, {
    'billing.legacy_usage': [
      { workspaceId: '3', timestamp: '2026-02-10T10:59:59.999Z', clusterId: 'c3', sku: ALL_PURPOSE, dbus: '2' },
    ],
    'billing.list_prices': [
      priceRow(ALL_PURPOSE, 0.55, { price_end_time: '2026-03-01T00:00:00Z' }),
      priceRow(ALL_PURPOSE, 0.6, { price_start_time: '2026-03-01T00:00:00Z' }),
      priceRow(JOBS, '0.151234567'),
      priceRow('EGRESS', 0.02, { usage_unit: 'GB' }),
    ],
    'access.workspaces_latest': [{ workspace_id: '1', workspace_name: 'Main' }],
    'compute.clusters': [cluster('Old name', NOVEMBER), cluster('New name', '2026-03-01T00:00:00Z')],
  });
  saveSetting(store, DISCOUNTS, [{ on: 'sku', match: JOBS, percent: 12.3457, from: null, to: null }]);
  saveSetting(store, INVOICES, [
    { month: '2026-01', subject: ALL_OF_DATABRICKS, amount: 1, currency: 'USD' },
    { month: '2025-11', subject: subjectKey('bill', 'aws', 'USD', '1'), amount: 1, currency: 'USD' },
  ]);
  closeMonth(store, { month: '2025-12', at: Date.parse('2026-01-08T09:00:00Z'), by: null, acceptWarnings: true });
  return store;
}

const csvFrom = (store: Store, days = {}, columns?: string[]) =>
  text(writeTable(readFocusTable(store, days, columns), 'csv'));

/** A bare empty cell is a null, and a quoted one an empty string. */
const chargesIn = (csv: string) =>
  parse<Charge>(csv, { columns: true, cast: (value, { quoting }) => (value === '' && !quoting ? null : value) });

/** In units of 10^-30. */
function exactly(decimal: string | null): bigint {
  const [whole, fraction = ''] = decimal!.split('.');
  return BigInt(whole + fraction.padEnd(30, '0'));
}

let store: Store;
let charges: Charge[];
const charge = (id: string) => charges.find(({ x_RecordId }) => x_RecordId === id)!;
const valuesOf = (column: string) => [...new Set(charges.map((row) => row[column]))];
const idsWhere = (holds: (row: Charge) => unknown) => charges.filter(holds).map(({ x_RecordId }) => x_RecordId);
const expectOfAll = (holds: (row: Charge) => boolean) => expect(idsWhere((row) => !holds(row))).toEqual([]);

beforeEach(async () => {
  store = messyStore();
  charges = chargesIn(await csvFrom(store));
  expect(charges).toHaveLength(Object.keys(USAGE).length + 1);
});

describe('columns', () => {
  test('all that apply to Databricks come first, in order, and every other starts with x_', () => {
    const titles = Object.keys(charges[0]);
    const own = titles.filter((title) => /^x_[A-Z][A-Za-z]+$/.test(title));
    expect(titles).toEqual([
      ...[...NEVER_NULL, ...SET_FOR_USAGE, ...OF_A_COMMITMENT, ...MAY_BE_NULL].sort(),
      ...own.sort(),
    ]);
  });

  test('our own are each in the manual, and hold the values of the bill', () => {
    const manual = readFileSync('docs/exports.md', 'utf8');
    expect(Object.keys(charges[0]).filter((title) => /^x_/.test(title) && !manual.includes(`\`${title}\``))).toEqual(
      [],
    );
    expect(charge('job')).toMatchObject({ x_JobId: '7', x_JobRunId: '70', x_RecordType: 'ORIGINAL' });
    expect([charge('app').x_AppId, charge('endpoint').x_EndpointId]).toEqual(['a1', 'e1']);
    expect(charge('closedLate').x_IngestionDate).toBe('2026-01-20');
  });

  test('can be chosen, which changes no row', async () => {
    expect(chargesIn(await csvFrom(store, {}, ['SkuId', 'BilledCost']))).toEqual(
      charges.map(({ SkuId, BilledCost }) => ({ SkuId, BilledCost })),
    );
    expect(() => readFocusTable(store, {}, ['constructor'])).toThrow(
      /no column "constructor". Choose from BilledCost,/,
    );
  });
});

describe('nulls', () => {
  test('the columns that allow none, or none for usage, always have a value', () => {
    expect([...NEVER_NULL, ...SET_FOR_USAGE].filter((column) => valuesOf(column).includes(null))).toEqual([]);
  });

  test('no cell is an empty string or a word for nothing', () => {
    expectOfAll((row) =>
      Object.values(row).every((cell) => cell === null || !/^(\s*|null|none|n\/a|\{\})$/i.test(cell)),
    );
  });

  test('an id and what describes it are null together', () => {
    const described = { ResourceId: ['ResourceType'], SubAccountId: ['SubAccountName'], RegionId: ['RegionName'] };
    for (const [id, others] of Object.entries({ ...described, CommitmentDiscountId: OF_A_COMMITMENT }))
      expectOfAll((row) => others.every((other) => (row[other] === null) === (row[id] === null)));
  });

  test('only usage without a workspace has no sub account', () => {
    expect(idsWhere((row) => row.SubAccountId === null)).toEqual(['noWorkspace']);
    expect(charge('plain')).toMatchObject({ BillingAccountId: 'account', SubAccountId: '1', SubAccountName: 'Main' });
  });
});

describe('amounts', () => {
  test('are bare decimals, with no sign but a minus, and no price is negative', () => {
    expectOfAll((row) => DECIMALS.every((column) => /^-?\d+\.\d+$/.test(row[column]!)));
    expectOfAll((row) => exactly(row.ListUnitPrice) >= 0n && exactly(row.ContractedUnitPrice) >= 0n);
    expect(charge('tiny').ListCost).toBe('0.00000000055');
  });

  test.each(['List', 'Contracted'])('%sCost is the unit price times the quantity, to the last digit', (kind) => {
    expectOfAll(
      (row) =>
        exactly(row[`${kind}UnitPrice`]) * exactly(row.PricingQuantity) === exactly(row[`${kind}Cost`]) * 10n ** 30n,
    );
  });

  test('the billed and the effective cost are equal, and take in the discount', () => {
    expectOfAll((row) => row.BilledCost === row.ContractedCost && row.EffectiveCost === row.BilledCost);
    // 0.151234567 × 0.876543
    expect(charge('namelessJob')).toMatchObject({ ListCost: '0.151234567', BilledCost: '0.132563601061881' });
  });

  test('are in the currency of the price list, by its ISO code', async () => {
    const euros = billedStore([usageRow(1)], {
      'billing.list_prices': [priceRow(ALL_PURPOSE, 2, { currency_code: 'eur' })],
    });
    expect(chargesIn(await csvFrom(euros))).toMatchObject([
      { BillingCurrency: 'EUR', PricingCurrency: 'EUR', ListCost: '2.0' },
    ]);
  });

  test('have the unit of the price list', () => {
    expect(charge('egress')).toMatchObject({ PricingUnit: 'GB', ConsumedUnit: 'GB', ListCost: '20.0' });
    expect(idsWhere((row) => row.PricingUnit !== 'DBU')).toEqual(['egress']);
  });

  test('of unpriced usage are 0, and only that is marked', () => {
    expect(idsWhere((row) => row.x_Unpriced === 'true')).toEqual(['unpriced']);
    expect(charge('unpriced')).toMatchObject({ ListUnitPrice: '0.0', BilledCost: '0.0', PricingQuantity: '5.0' });
  });
});

describe('times', () => {
  test('are in UTC, to the second', () => {
    expectOfAll((row) => TIMES.every((column) => /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/.test(row[column]!)));
    expect(charge('plain').ChargePeriodStart).toBe('2026-02-10T10:00:00Z');
  });

  test('a period holds its start, and not its end', () => {
    expectOfAll(
      (row) => row.BillingPeriodStart! <= row.ChargePeriodStart! && row.ChargePeriodStart! < row.BillingPeriodEnd!,
    );
    expectOfAll((row) => row.ChargePeriodStart! < row.ChargePeriodEnd!);
    expect(charge('lastHour')).toMatchObject({
      BillingPeriodStart: '2026-01-01T00:00:00Z',
      BillingPeriodEnd: '2026-02-01T00:00:00Z',
      ChargePeriodEnd: '2026-02-01T00:00:00Z',
    });
  });
});

describe('categories', () => {
  test('hold allowed values', () => {
    expect(['ChargeCategory', 'ChargeFrequency', 'PricingCategory'].map(valuesOf)).toEqual([
      ['Usage'],
      ['Usage-Based'],
      ['Standard'],
    ]);
    expect(SERVICE_CATEGORIES.split(',')).toEqual(expect.arrayContaining(valuesOf('ServiceCategory')));
  });

  test('a service has one, and it is Other where none fits', () => {
    const pairs = new Set(charges.map((row) => `${row.ServiceName} ${row.ServiceCategory}`));
    expect(pairs.size).toBe(valuesOf('ServiceName').length);
    expect(charge('unpriced').ServiceCategory).toBe('Other');
  });

  test('the host is the cloud where that is known, and otherwise the provider', () => {
    const hosts = ['plain', 'unpriced', 'noWorkspace'].map((id) => charge(id).HostProviderName);
    expect([...hosts, ...valuesOf('ServiceProviderName')]).toEqual([
      'Amazon Web Services',
      'Microsoft Azure',
      'Databricks',
      'Databricks',
    ]);
  });
});

describe('corrections', () => {
  test('have the class Correction just where their month was over, whoever exports them', async () => {
    expect(valuesOf('ChargeClass').sort()).toEqual(['Correction', null]);
    expect(idsWhere((row) => row.ChargeClass).sort()).toEqual(LATE);
    const ofTeam = chargesIn(await csvFrom(scopedStore(store, { teams: ['late'] })));
    expect(ofTeam).toEqual(charges.filter((row) => row.ChargeClass));
  });

  test('are rows that reverse and enter again, beside the first', () => {
    const quantities = ['plain', 'retractedLater', 'restatedLater'].map((id) => charge(id).PricingQuantity);
    expect([...quantities, charge('retractedLater').BilledCost]).toEqual(['10.0', '-10.0', '8.0', '-5.5']);
  });

  test('leave no row to be taken out: exports of adjoining days make up the whole', async () => {
    const parts = await Promise.all([{ to: '2026-01-31' }, { from: '2026-02-01' }].map((days) => csvFrom(store, days)));
    expect(parts.flatMap(chargesIn)).toEqual(charges);
    expect(valuesOf('x_RecordId')).toHaveLength(charges.length);
  });
});

describe('ids and names', () => {
  test('a charge has a resource id just where it has a resource', () => {
    const ids = words('plain job endpoint app database warehouse egress noWorkspace').map(
      (id) => charge(id).ResourceId,
    );
    expect(ids).toEqual(['c1', '7', 'ranker', 'board', 'd1', 'w1', null, null]);
  });

  test('a resource without a name has none, and not its id again', () => {
    expect(idsWhere((row) => row.ResourceName).sort()).toEqual(words('app endpoint job plain renamed'));
  });

  test('a name is the one of that time, in its own letter case and spacing, and the id stays', () => {
    const [before, after, job] = words('plain renamed job').map(charge);
    expect([before, after, job].map((row) => row.ResourceName)).toEqual(['Old name', 'New name', 'Nightly  ETL']);
    expect(after.ResourceId).toBe(before.ResourceId);
  });

  test('the ids of a SKU and its price stay through a change of price, and across accounts', () => {
    const [before, after] = words('plain renamed').map(charge);
    expect([before.ListUnitPrice, after.ListUnitPrice]).toEqual(['0.55', '0.6']);
    expectOfAll((row) => row.SkuPriceId === row.SkuId);
    expect(words('plain renamed job namelessJob').map((id) => charge(id).SkuId)).toEqual([
      ALL_PURPOSE,
      ALL_PURPOSE,
      JOBS,
      JOBS,
    ]);
  });

  test('tags are one flat object of all that apply, as spelled, with true for no value', () => {
    expect(JSON.parse(charge('plain').Tags!)).toEqual({ Team: 'Data  Eng', spot: true, 'a"b': '[1]', Unit: 'Sales' });
    expect(charge('nameless').Tags).toBeNull();
  });
});

test('imported as a cloud bill, the export is a charge for DBUs that adds to no total and troubles no close', async () => {
  const now = Date.parse('2026-03-16T08:00:00Z');
  const figures = () => [
    ...[store, countedAs(store, CLOUD_APART)].map((its) => readCostReport(its, { by: 'day' })),
    readCountingGaps(countedAs(store, CLOUD_APART), {}),
    readChecklist(store, readBook(store, '2026-02'), now).filter(
      ({ state }) => state === 'warning' || state === 'blocking',
    ),
  ];
  const before = figures();
  expect(readCostReport(countedAs(store, CLOUD_APART), {}).total.cloudEstimated).toBeGreaterThan(0);
  const csv = await csvFrom(store);
  const context = { store, clock: () => now, report: { progress() {}, notice() {} } };
  for (const name of ['focus.csv', 'again.csv']) await importPaths(context, [fileWith(csv, name)]);

  const february = readDeliveriesInForce(store).filter(({ month }) => month === '2026-02');
  const lines = february.flatMap(({ id }) => readCloudLines(store, id));
  expect(new Set(lines.map(({ part }) => part))).toEqual(new Set(['databricksCharge']));
  // 24 DBUs at 0.55 after corrections, 1.123456789 at the job's price, 5 unpriced, and 20 for traffic.
  expect(lines.reduce((sum, { hours }) => sum + hours, 0)).toBeCloseTo(24 + 1.123456789 + 5, 5);
  expect(Number(lines.reduce((sum, { cost }) => sum + cost, 0n)) / 1e9).toBeCloseTo(
    24 * 0.55 + 1.123456789 * 0.1325636 + 20,
    6,
  );
  expect(figures()).toEqual(before);
  expect(await csvFrom(store)).toBe(csv);
});
