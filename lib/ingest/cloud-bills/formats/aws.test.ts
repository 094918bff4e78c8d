import { describe, expect, it } from 'vitest';
import { CLUSTER, curRow, PAYER } from '@/e2e/fixtures/bill-exports';
import { csvOf, fileWith, parquetOf } from '@/e2e/fixtures/files';
import { importedBill } from '@/e2e/fixtures/imported-bills';
import type { Cells } from '../../rows/row';
import { isOverheadKnown } from '../bill-words';

const read = (rows: Cells[], options = {}) => importedBill(fileWith(csvOf(rows, options), 'bill.csv'));
const UNTAGGED = { resource_tags: '{}' };
const typed = (type: string, change: Cells = {}) => ({ line_item_line_item_type: type, ...change });

describe('AWS', () => {
  it('amortizes each type of line item', async () => {
    const { bill, lines } = await read([
      curRow(1),
      curRow(3, { line_item_net_unblended_cost: 2 }),
      curRow(0.5, { line_item_usage_type: 'USE2-SpotUsage:m5.xlarge' }),
      curRow(10, typed('SavingsPlanCoveredUsage', { savings_plan_savings_plan_effective_cost: 7 })),
      curRow(0, typed('DiscountedUsage', { reservation_effective_cost: 4 })),
      curRow(0.25, { line_item_usage_type: 'EBS:VolumeUsage.gp3' }),
      curRow(0.125, { line_item_usage_type: 'DataTransfer-Regional-Bytes' }),
      ...[
        curRow(-10, typed('SavingsPlanNegation')),
        curRow(900, typed('SavingsPlanUpfrontFee')),
        curRow(800, typed('Fee', { reservation_reservation_a_r_n: 'arn:r' })),
        curRow(-700, typed('Refund', { line_item_product_code: 'ComputeSavingsPlans' })),
        curRow(
          27,
          typed('SavingsPlanRecurringFee', {
            savings_plan_total_commitment_to_date: 27,
            savings_plan_used_commitment: 7,
          }),
        ),
        curRow(
          600,
          typed('RIFee', {
            reservation_unused_amortized_upfront_fee_for_billing_period: 100,
            reservation_unused_recurring_fee: 200,
          }),
        ),
        curRow(4000, typed('Tax')),
        curRow(-1000, typed('Credit')),
      ].map((row) => ({ ...row, ...UNTAGGED })),
    ]);
    expect(bill).toMatchObject({ account: PAYER, month: '2026-03', rows: 15, workloads: 14.875, other: 3320 });
    expect(bill.through).toBe(Date.UTC(2026, 2, 2, 11));
    expect(lines()).toMatchObject([
      {
        clusterId: CLUSTER,
        day: '2026-03-02',
        category: 'vm',
        nodeType: 'm5.xlarge',
        pricing: 'on-demand',
        hours: 2,
        cost: 3,
      },
      { pricing: 'spot', hours: 1, cost: 0.5 },
      { pricing: 'committed', hours: 2, cost: 11 },
      { category: 'disk', hours: 0, cost: 0.25 },
      { category: 'network', hours: 0, cost: 0.125 },
    ]);
  });

  it('refuses covered usage without its effective cost, which would read as the on-demand price', async () => {
    await expect(read([curRow(10, typed('SavingsPlanCoveredUsage'))])).rejects.toThrow(
      'row 2, column savings_plan_savings_plan_effective_cost: has no value',
    );
  });

  it('keeps the Marketplace out of the workloads, whatever its tags', async () => {
    const sold = (name: string) => ({ bill_billing_entity: 'AWS Marketplace', product: `{"product_name":"${name}"}` });
    const { bill } = await read([
      curRow(50, sold('Databricks Platform')),
      curRow(9, { ...sold('Firewall'), ...UNTAGGED }),
    ]);
    expect(bill).toMatchObject({ workloads: 0, databricksCharge: 50, other: 9 });
  });

  it('takes a warehouse before a pool before a cluster, and not the clusters of other systems', async () => {
    const tagged = (cost: number, tags: Cells) => curRow(cost, { resource_tags: JSON.stringify(tags) });
    const both = { user_cluster_id: CLUSTER, user_databricks_instance_pool_id: 'p1', user_job_id: '7' };
    const { bill, lines } = await read([
      tagged(1, { ...both, user_team: 'ml', user_creator: 'a@example.com', aws_created_by: 'x' }),
      tagged(2, { ...both, user_sql_endpoint_id: 'w1' }),
      tagged(4, { user_cluster_id: CLUSTER, user_cluster_name: 'job-42-run-9' }),
      tagged(8, { user_vendor: 'Databricks' }),
      tagged(16, { user_cluster_id: 'j-2AXXXXXXGAPLF' }),
    ]);
    expect(bill).toMatchObject({ workloads: 7, overhead: 8, other: 16 });
    expect(lines()).toMatchObject([
      { poolId: 'p1', clusterId: null, jobId: null },
      { warehouseId: 'w1', poolId: null },
      { clusterId: CLUSTER, jobId: '42' },
      { part: 'overhead' },
    ]);
    expect(lines()[0]?.tags).toEqual({ team: 'ml' });
  });

  it('reads the legacy spelling, with a column for each tag', async () => {
    const row = {
      'lineItem/UsageStartDate': '2026-03-02T00:00:00Z',
      'lineItem/LineItemType': 'DiscountedUsage',
      'lineItem/UnblendedCost': 0,
      'lineItem/CurrencyCode': 'USD',
      'reservation/EffectiveCost': '1.5E-1',
      'resourceTags/user:ClusterId': CLUSTER,
      'resourceTags/user:Cost Center': 'cc-1',
    };
    expect((await read([row])).lines()).toMatchObject([
      { clusterId: CLUSTER, cost: 0.15, tags: { 'Cost Center': 'cc-1' } },
    ]);
  });

  it('reads Parquet with maps and decimals', async () => {
    const path = await parquetOf(`select timestamp '2026-03-02 10:00' line_item_usage_start_date,
      'Usage' line_item_line_item_type, 1.234::decimal(18, 3) line_item_unblended_cost, 'EUR' line_item_currency_code,
      map { 'user_cluster_id': '${CLUSTER}' } resource_tags`);
    expect((await importedBill(path)).bill).toMatchObject({ currency: 'EUR', workloads: 1.234 });
  });

  it('names the tags to activate', async () => {
    const { bill, notices } = await read([curRow(5, { resource_tags: '{"user_vendor":"Databricks"}' })]);
    expect(bill.missingTags).toEqual(['ClusterId', 'SqlEndpointId', 'DatabricksInstancePoolId']);
    expect(notices.join()).toMatch(/cost is not known.*activate the cost allocation tags ClusterId/);
    expect((await read([curRow(5)])).bill.missingTags).toEqual([]);
  });

  it('does not know the overhead of a bill without any tag', () => {
    const untagged = { workloads: 0n, overhead: 0n, missingTags: ['Vendor', 'ClusterId'] };
    expect(isOverheadKnown(untagged)).toBe(false);
    expect(isOverheadKnown({ ...untagged, overhead: 5n })).toBe(true);
    expect(isOverheadKnown({ ...untagged, missingTags: [] })).toBe(true);
  });
});
