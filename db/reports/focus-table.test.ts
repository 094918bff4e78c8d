import { text } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { billedStore, usageRow } from '@/e2e/fixtures/bill';
import { fileWith } from '@/e2e/fixtures/files';
import { chargesIn, csvFrom, messyStore, words } from '@/e2e/fixtures/focus';
import { importPaths } from '@/jobs/import/import-paths';
import { CLOUD_APART } from '@/lib/cost/counting';
import { DISCOUNTS } from '@/lib/cost/discounts';
import { writeTable } from '@/lib/reports/export/write-table';
import { readBook } from '../cost/close/book';
import { readChecklist } from '../cost/close/checklist';
import { readCostReport } from '../cost/cost-report';
import { readCountingGaps } from '../cost/counting-gaps';
import { readCloudLines, readDeliveriesInForce } from '../ingest/cloud-bills';
import { countedAs, scopedStore } from '../scope';
import { saveSetting } from '../settings';
import { readFocusTable } from './focus-table';

test('FOCUS has a row for each charge, with every digit', async () => {
  const store = billedStore([
    usageRow(
      '100.000000001',
      {
        workspace_id: '9007199254740993',
        custom_tags: { team: 'a' },
        usage_metadata: { job_id: '7', job_name: '=1+1' },
      },
      '2026-12-31T23:00:00Z',
    ),
    usageRow(-2, { record_type: 'RETRACTION' }),
    usageRow(5, { sku_name: 'FREE' }, '2026-02-11T00:00:00Z'),
  ]);
  saveSetting(store, DISCOUNTS, [{ on: 'everything', match: '', percent: 10, from: '2026-12-01', to: null }]);
  const read = async (its = store) =>
    parse<Record<string, string>>(await text(writeTable(readFocusTable(its, {}), 'csv')), { columns: true });
  const [retraction, unpriced, charge] = await read();
  expect(charge).toMatchObject({
    ListCost: '55.00000000055',
    BilledCost: '49.500000000495',
    ContractedUnitPrice: '0.495',
    ChargePeriodStart: '2026-12-31T23:00:00Z',
    BillingPeriodEnd: '2027-01-01T00:00:00Z',
    HostProviderName: 'Amazon Web Services',
    SubAccountId: '9007199254740993',
    ResourceName: "'=1+1",
    Tags: '{"team":"a"}',
  });
  expect(retraction).toMatchObject({ BilledCost: '-1.1', PricingQuantity: '-2.0', Tags: '' });
  expect(unpriced).toMatchObject({ BilledCost: '0.0', ListUnitPrice: '0.0', x_Unpriced: 'true' });
  expect(await read(scopedStore(store, { teams: ['a'] }))).toEqual([charge]);
});

test('the released columns come first, in their released order', () => {
  const released =
    words(`BilledCost BillingAccountId BillingAccountName BillingCurrency BillingPeriodEnd BillingPeriodStart
    ChargeCategory ChargeClass ChargeDescription ChargeFrequency ChargePeriodEnd ChargePeriodStart
    ConsumedQuantity ConsumedUnit ContractedCost ContractedUnitPrice EffectiveCost HostProviderName
    InvoiceDetailId InvoiceId InvoiceIssuerName ListCost ListUnitPrice PricingCategory PricingQuantity
    PricingUnit RegionId RegionName ResourceId ResourceName ResourceType ServiceCategory ServiceName
    ServiceProviderName SkuId SkuMeter SkuPriceDetails SkuPriceId SubAccountId SubAccountName Tags x_ClusterId
    x_Owner x_RecordId x_RecordType x_Team x_Unpriced`);
  expect(readFocusTable(billedStore([usageRow(1)]), {}).titles.slice(0, released.length)).toEqual(released);
});

test('what the bill does not say is left empty, though FOCUS asks for it', async () => {
  const charges = chargesIn(await csvFrom(messyStore()));
  const unknown = words('InvoiceId InvoiceDetailId RegionId RegionName CommitmentDiscountId ContractApplied');
  expect(new Set(charges.flatMap((row) => unknown.map((column) => row[column])))).toEqual(new Set([null]));
});

test('imported as a cloud bill, the export is a charge for DBUs that adds to no total and troubles no close', async () => {
  const store = messyStore();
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
