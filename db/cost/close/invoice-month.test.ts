import { expect, test } from 'vitest';
import { ALL_PURPOSE, billedStore, priceRow, usageRow } from '@/e2e/fixtures/bill';
import { storeCloudBill, type TestCloudLine } from '@/e2e/fixtures/cloud-bills';
import { INVOICES, parseInvoiceAmount, subjectInWords } from '@/lib/cost/close/invoices';
import { CURRENCIES } from '@/lib/cost/currencies';
import { DISCOUNTS } from '@/lib/cost/discounts';
import { saveSetting } from '../../settings';
import { refreshRollups } from '../refresh-rollups';
import { readInvoiceMonth } from './invoice-month';
import { readNeededRates } from './needed-rates';
import { readDbuChargeChecks, readInvoiceChecks } from './reconcile';

test('a month goes from list price to the invoice, with unbilled hours pending', () => {
  const third = '2026-02-03T09:00:00Z';
  const store = billedStore([
    usageRow(120, {}, '2026-02-01T00:00:00Z'),
    usageRow(-20, { record_type: 'RETRACTION' }, '2026-02-01T00:00:00Z'),
    usageRow(5, { sku_name: 'FREE' }, third),
  ]);
  saveSetting(store, DISCOUNTS, [{ on: 'everything', match: '', percent: 10, from: null, to: null }]);
  const ofFormat2 = { '2026-02': { amount: 50, currency: 'USD' }, '2026-01': { amount: 1, currency: 'EUR' } };
  store.$client.prepare(`insert into settings values ('invoices', ?)`).run(JSON.stringify(ofFormat2));
  expect(readInvoiceMonth(store, '2026-02', Date.parse('2026-02-03T16:30:00Z'))).toMatchObject({
    metered: 66,
    corrections: -11,
    discounts: 5.5,
    bySku: { total: { cost: 55, net: 49.5 } },
    invoice: { theirs: 50, ours: 49.5, gap: 0.5 },
    unpriced: [{ sku: 'FREE', unit: 'DBU', quantity: 5 }],
    pendingHours: 6,
    emptyDays: ['2026-02-02'],
  });
  expect(readInvoiceMonth(store, '2026-01', Date.parse(third))).toMatchObject({
    pendingHours: 0,
    invoice: { theirs: 1, currency: 'EUR', gap: null },
  });
});

test('an invoice amount is never misread', () => {
  expect(['12,345.67', '$ 5', '0.5'].map((text) => parseInvoiceAmount(text, 'USD'))).toEqual([12345.67, 5, 0.5]);
  for (const text of ['12,34', '1.234', '1.234,56', '1e3', '-1', 'ten'])
    expect(() => parseInvoiceAmount(text, 'USD')).toThrow('a dot before any cents');
  expect(parseInvoiceAmount('¥12,345', 'JPY')).toBe(12345);
  expect(() => parseInvoiceAmount('12.34', 'JPY')).toThrow('JPY has no cents');
  expect(() => parseInvoiceAmount('€5', 'USD')).toThrow('cannot be taken as an amount in USD');
});

const check = (subject: string, currency: string, theirs: number | null, ours: number | null, gap: number | null) =>
  expect.objectContaining({ subject, currency, theirs, ours, gap });

test('each cloud, account and bill has an invoice of its own, in its own currency', () => {
  const store = billedStore(
    [usageRow(100), usageRow(200, { account_id: 'other', workspace_id: '2', cloud: 'AZURE' })],
    { 'billing.list_prices': [priceRow(ALL_PURPOSE, 0.55), priceRow(ALL_PURPOSE, 0.5, { cloud: 'AZURE' })] },
  );
  const lines: TestCloudLine[] = [
    { day: '2026-02-10', cost: 3000, clusterId: 'c' },
    { day: '2026-02-10', cost: 15_150, part: 'databricksCharge', hours: 202 },
  ];
  storeCloudBill(store, lines, { provider: 'azure', account: 'a/1', currency: 'JPY', other: 50 });
  refreshRollups(store);
  const month = '2026-02';
  saveSetting(store, INVOICES, [
    { month, subject: 'cloud/aws', amount: 56, currency: 'USD' },
    { month, subject: 'account/other', amount: 15_100, currency: 'JPY' },
    { month, subject: 'bill/azure/JPY/a%2F1', amount: 18_000, currency: 'JPY' },
    { month, subject: 'bill/gcp/USD/gone', amount: 7, currency: 'USD' },
  ]);
  expect(readInvoiceChecks(store, month)).toContainEqual(check('account/other', 'JPY', 15_100, null, null));
  expect(readNeededRates(store)).toMatchObject([{ month }]);

  saveSetting(store, CURRENCIES, { reporting: null, rates: [{ month, from: 'USD', to: 'JPY', rate: 150 }] });
  expect(readInvoiceChecks(store, month)).toEqual([
    check('databricks', 'USD', null, 155, null),
    check('cloud/aws', 'USD', 56, 55, 1),
    check('cloud/azure', 'USD', null, 100, null),
    check('account/account', 'USD', null, 55, null),
    check('account/other', 'JPY', 15_100, 15_000, 100),
    check('bill/azure/JPY/a%2F1', 'JPY', 18_000, 18_200, -200),
    check('bill/gcp/USD/gone', 'USD', 7, null, null),
  ]);
  expect(readDbuChargeChecks(store, month)).toMatchObject([
    { provider: 'azure', theirs: 15_150, ours: 15_000, gap: 150, dbus: { theirs: 202, ours: 200 } },
  ]);
  expect(subjectInWords('bill/azure/JPY/a%2F1')).toBe('Azure bill of a/1');
  expect(readNeededRates(store)).toEqual([]);
});
