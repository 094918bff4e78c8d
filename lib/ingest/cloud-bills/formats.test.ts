import { existsSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { azureRow, curRow, focusRow, gcpRow, SUBSCRIPTION } from '@/e2e/fixtures/bill-exports';
import { csvOf, fileWith, jsonLinesOf, parquetOf, workbookOf } from '@/e2e/fixtures/files';
import { billStore, importedBill } from '@/e2e/fixtures/imported-bills';
import { sum } from '@/lib/base/collections';
import type { Cells } from '../rows/row';
import { GCP_QUERY } from './formats/gcp';

const SAMPLES = '../shared/data/cloud-bills';
const read = (rows: Cells[], options = {}) => importedBill(fileWith(csvOf(rows, options), 'bill.csv'));

describe.skipIf(!existsSync(SAMPLES))(`the public samples (skipped without ${SAMPLES})`, () => {
  it.each([
    ['focus-1.0-sample.csv', 1000, 14.97651418586, 'amortized'],
    ['aws-cur-legacy.csv', 1281, 1.6823086974, 'amortized'],
    ['azure-ea-amortized.csv', 28, 16.2969321366, 'amortized'],
    ['azure-ea-actual.csv', 11, 8.5450077867, 'actual'],
    ['azure-mca-databricks-row.csv', 1, 0.012, 'amortized'],
    ['azure-payg-german.csv', 1, 0.075, 'amortized'],
    ['gcp-flattened.csv', 25, 0, 'amortized'],
  ])('%s gives its sum', async (name, rows, total, costKind) => {
    const { bills, bill } = await importedBill(`${SAMPLES}/${name}`);
    expect(sum(bills(), (its) => its.rows)).toBe(rows);
    expect(sum(bills(), (its) => its.total)).toBeCloseTo(total, 5);
    expect(bill.costKind).toBe(costKind);
  });
});

describe('Azure', () => {
  const DBUS = { MeterCategory: 'Azure Databricks', ConsumedService: 'Microsoft.Databricks', ResourceGroup: 'shared' };
  const ROWS = [
    azureRow(1, { Tags: '', MeterCategory: 'NAT Gateway', ResourceGroup: 'LAKEHOUSE-MANAGED' }),
    azureRow(2, { PricingModel: 'Reservation', Quantity: 8 }),
    azureRow(4, DBUS),
    azureRow(8, { Tags: '"secret-project": "falcon"', ResourceGroup: 'shared' }),
    azureRow(16, { Tags: '', ChargeType: 'UnusedReservation' }),
    azureRow(32, { Tags: '', SubscriptionId: 'another' }),
    azureRow(64, { Tags: '"application": "databricks","databricks-environment": "true"', ResourceGroup: 'b' }),
  ];

  it.each([
    ['first', ROWS],
    ['last', ROWS.toReversed()],
  ])('learns a managed group whose untagged row comes %s, and keeps DBUs apart', async (_, rows) => {
    const { bill, lines } = await read(rows);
    expect(bill).toMatchObject({ costKind: 'amortized', workloads: 2, overhead: 65, databricksCharge: 4, other: 56 });
    expect(lines()).toContainEqual(
      expect.objectContaining({ nodeType: 'Standard_D4ds_v5', pricing: 'committed', hours: 8, cost: 2 }),
    );
  });

  it('keeps nothing but the sum of the rest of the company', async () => {
    const { store, lines } = await read(ROWS);
    const stored = JSON.stringify([store.$client.prepare('select * from cloud_deliveries').all(), lines()]);
    expect(stored).not.toMatch(RegExp(`falcon|shared|another|${SUBSCRIPTION}`));
  });

  it.each([
    ['a purchase', { ChargeType: 'Purchase', PricingModel: 'Reservation' }],
    ['covered hours that cost nothing', { Cost: 0, PricingModel: 'SavingsPlan' }],
  ])('knows an actual-cost export by %s', async (_, change) => {
    const { bill, notices } = await read([azureRow(1), azureRow(9, change)]);
    expect(bill.costKind).toBe('actual');
    expect(notices.join()).toContain('is an actual-cost export');
  });

  it('misses no tag where a workspace has DBUs and no VM', async () => {
    const storage = azureRow(1, { MeterCategory: 'Storage', Tags: '"databricks-environment": "true"' });
    expect((await read([storage, azureRow(4, DBUS)])).bill.missingTags).toEqual([]);
    expect((await read([storage, azureRow(4, DBUS), azureRow(2, { Tags: '' })])).bill.missingTags).toContain(
      'ClusterId',
    );
  });

  it('names the column that an export lacks', async () => {
    const { Cost: _, ...row } = azureRow(1);
    await expect(read([row])).rejects.toThrow('looks like an Azure cost export, but its header has no column Cost');
  });
});

describe('Google Cloud', () => {
  const credit = (type: string, amount: number) => ({ credits: [{ type, amount }] });
  const ROWS = [
    gcpRow(10, credit('COMMITTED_USAGE_DISCOUNT', -10)),
    gcpRow(30, { ...credit('COMMITTED_USAGE_DISCOUNT', -30), labels: [] }),
    gcpRow(24, { sku: { description: 'Commitment v1: N2 Cpu in Americas for 1 Year' }, labels: [] }),
    gcpRow(2, {
      ...credit('SUSTAINED_USAGE_DISCOUNT', -0.5),
      sku: { description: 'N2 Instance Ram running in Americas' },
    }),
    gcpRow(100, { service: { description: 'Databricks' } }),
    gcpRow(7, { cost_type: 'tax', labels: [] }),
  ];
  const nested = () => fileWith(jsonLinesOf(ROWS), 'bill.json');
  const table = () =>
    `(select * replace (usage_start_time::timestamp as usage_start_time) from read_json('${nested()}'))`;
  // What BigQuery and DuckDB spell differently.
  const query = () =>
    GCP_QUERY.replace(/`.*`/, table())
      .replace(/^WHERE .*$/m, '')
      .replace('TIMESTAMP_TRUNC(usage_start_time, DAY)', `date_trunc('day', usage_start_time)`)
      .replaceAll('TO_JSON_STRING', 'to_json')
      .replaceAll('UNNEST(credits) AS c', 'UNNEST(credits) AS t(c)');

  it.each([
    ['nested JSON', nested],
    ['nested Parquet', () => parquetOf(`from ${table()}`)],
    ['the result of our query', () => parquetOf(query())],
  ])('adds credits, and spreads the commitment fee by credit, in %s', async (_, pathOf) => {
    const { bill, lines } = await importedBill(await pathOf());
    // The cluster has a quarter of the commitment's credits, so 6 of its fee.
    expect(bill).toMatchObject({ provider: 'gcp', month: '2026-03', workloads: 7.5, databricksCharge: 100, other: 25 });
    expect(lines()).toContainEqual(
      expect.objectContaining({ nodeType: 'n2-standard-4', pricing: 'committed', hours: 1, cost: 6 }),
    );
  });
});

it('reaches as far as a VM whose hours were added up by the day', async () => {
  const until = (end: string) => gcpRow(1, { usage_start_time: '2026-03-02', usage_end_time: end });
  const { bill } = await read([until('2026-03-02 11:00:00'), until('2026-03-03 00:00:00')]);
  expect(bill.through).toBe(Date.UTC(2026, 2, 3));
});

describe('FOCUS', () => {
  it('tells providers and months apart, and keeps what is no usage out of the workloads', async () => {
    const { bills, lines } = await read([
      focusRow(1, { PricingCategory: 'Dynamic' }),
      focusRow(2, { CommitmentDiscountStatus: 'Unused', Tags: 'NULL' }),
      focusRow(4, { ChargeCategory: 'Tax', Tags: '' }),
      focusRow(8, { BillingPeriodStart: '2026-04-01T00:00:00+02:00', ChargePeriodStart: '2026-04-03T00:00:00Z' }),
      focusRow(16, { ProviderName: 'Microsoft', ServiceName: 'Azure Databricks' }),
    ]);
    expect(bills()).toMatchObject([
      { provider: 'aws', month: '2026-03', workloads: 1, other: 6 },
      { provider: 'azure', month: '2026-03', workloads: 0, databricksCharge: 16 },
      { provider: 'aws', month: '2026-04', workloads: 8 },
    ]);
    expect(lines()[0]).toMatchObject({ category: 'vm', nodeType: 'm5.xlarge', pricing: 'spot', hours: 1 });
  });

  it('gives a marketplace row of 1.3 to the cloud that invoices it', async () => {
    const rows = ['AWS', 'Databricks, Inc.'].map((name, at) => {
      const { ProviderName: _, ...row } = focusRow(at + 1, { ServiceProviderName: name });
      return row;
    });
    expect((await read(rows)).bills()).toMatchObject([{ provider: 'aws', workloads: 1, databricksCharge: 2 }]);
  });
});

describe('as spreadsheets save them', () => {
  const dayFirst = (day: string) => ({ BillingPeriodStartDate: '01/03/2026', Date: `${day}/03/2026` });
  const EXPECTED = { month: '2026-03', firstDay: '2026-03-02', lastDay: '2026-03-04', rows: 2, workloads: 1234.50005 };

  it('reads semicolons, decimal commas, exponents, a title, a total, and days before months', async () => {
    const rows = csvOf([azureRow('1.234,50 €', dayFirst('02')), azureRow('5,0E-05', dayFirst('04'))], {
      delimiter: ';',
    });
    const text = `\uFEFFKosten März\r\n\r\n${rows}Summe;;;;;;;1.234,50\n`;
    expect((await importedBill(fileWith(gzipSync(text), 'bill.csv.gz'))).bill).toMatchObject(EXPECTED);
  });

  it('reads a workbook with date cells and a row of totals', async () => {
    const on = (day: number) => ({
      BillingPeriodStartDate: new Date(Date.UTC(2026, 2)),
      Date: new Date(Date.UTC(2026, 2, day)),
    });
    const rows = [azureRow(1234.5, on(2)), azureRow(0.00005, on(4))];
    const sheet = [Object.keys(azureRow(0)), ...rows.map(Object.values), [...Array(7).fill(null), 1234.50005]];
    expect((await importedBill(fileWith(await workbookOf({ sheet }), 'bill.xlsx'))).bill).toMatchObject(EXPECTED);
  });

  it('asks for the order of dates that nothing settles', async () => {
    const rows = [curRow(1, { bill_billing_period_start_date: '', line_item_usage_start_date: '02/03/2026 10:00' })];
    await expect(read(rows)).rejects.toThrow('--date-order');
  });

  it.each(['1.23457E+10', '1,23E+10', '12345678901'])('takes the account %s for the one that it was', async (id) => {
    const { load, totals } = billStore();
    await load(fileWith(csvOf([curRow(1)])));
    await load(fileWith(csvOf([curRow(2, { bill_payer_account_id: id, line_item_usage_account_id: '1.11122E+11' })])));
    expect(totals()).toEqual([2]);
  });

  it('refuses a row that is cut short, and does not take it for a total', async () => {
    const text = `${csvOf([azureRow(1)])}8611537,03/01`;
    await expect(importedBill(fileWith(text))).rejects.toThrow('row 3');
  });
});
