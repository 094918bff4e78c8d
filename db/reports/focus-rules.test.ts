// The MUST rules of FOCUS 1.4's Cost and Usage dataset that the export meets, in our own words. docs/exports.md lists the others.
import { readFileSync } from 'node:fs';
import { beforeEach, describe, expect, test } from 'vitest';
import { ALL_PURPOSE, billedStore, JOBS, priceRow, usageRow } from '@/e2e/fixtures/bill';
import { chargesIn, csvFrom, LATE, messyStore, USAGE, words, type Charge } from '@/e2e/fixtures/focus';
import { scopedStore } from '../scope';
import type { Store } from '../store';
import { readFocusTable } from './focus-table';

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
  test('all that apply to Databricks are there, and every other starts with x_', () => {
    const titles = Object.keys(charges[0]).filter((title) => !/^x_[A-Z][A-Za-z]+$/.test(title));
    expect(titles.sort()).toEqual([...NEVER_NULL, ...SET_FOR_USAGE, ...OF_A_COMMITMENT, ...MAY_BE_NULL].sort());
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
