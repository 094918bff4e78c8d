import { text } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { billedStore, usageRow } from '@/e2e/fixtures/bill';
import { DISCOUNTS } from '@/lib/cost/discounts';
import { writeTable } from '@/lib/reports/export/write-table';
import { scopedStore } from '../scope';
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
