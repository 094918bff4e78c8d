import { expect, it } from 'vitest';
import { storeCloudBill } from '@/e2e/fixtures/cloud-bills';
import { usageRow } from '@/e2e/fixtures/files';
import { storeRows, testContext } from '@/e2e/fixtures/store';
import { CURRENCIES } from '@/lib/cost/currencies';
import { saveSetting } from '../settings';
import { readDbuChecks, readReportedBills } from './cloud-bill-report';
import { refreshRollups } from './refresh-rollups';

/** 100 DBU at 0.55 on each cloud, on 14 March. */
function storeWithUsage() {
  const { store } = testContext();
  const clouds = ['AZURE', 'AWS'];
  const price = { sku_name: 'PREMIUM_ALL_PURPOSE_COMPUTE', currency_code: 'USD', usage_unit: 'DBU' };
  storeRows(store, {
    'billing.usage': clouds.map((cloud) =>
      usageRow({ cloud, workspace_id: cloud, record_id: cloud, usage_quantity: '100' }),
    ),
    'billing.list_prices': clouds.map((cloud) => ({
      ...price,
      cloud,
      price_start_time: '2020-01-01',
      pricing: { default: '0.55' },
    })),
  });
  refreshRollups(store);
  return store;
}

const dbus = (day: string, cost: number) => ({ day, part: 'databricksCharge' as const, hours: 100, cost });

it('gives the discount from the days and the cloud that both sides have', () => {
  const store = storeWithUsage();
  storeCloudBill(store, [dbus('2026-03-13', 900), dbus('2026-03-14', 44)], { provider: 'azure' });
  const [check] = readDbuChecks(store);
  expect(check).toMatchObject({ invoiced: 44, invoicedDbus: 100, own: { from: '2026-03-14', list: 55, dbus: 100 } });
  expect(check?.impliedDiscount).toBeCloseTo(0.2);
});

it('gives none across currencies until there is a rate', () => {
  const store = storeWithUsage();
  storeCloudBill(store, [dbus('2026-03-14', 40)], { provider: 'azure', currency: 'EUR' });
  expect(readDbuChecks(store)[0]?.impliedDiscount).toBeNull();
  saveSetting(store, CURRENCIES, { reporting: null, rates: [{ month: '2026-03', from: 'EUR', to: 'USD', rate: 1.1 }] });
  expect(readDbuChecks(store)[0]?.impliedDiscount).toBeCloseTo(0.2);
});

it('does not hold a whole month on one row against one day of usage', () => {
  const store = storeWithUsage();
  storeCloudBill(store, [dbus('2026-03-01', 1500)]);
  expect(readDbuChecks(store)).toMatchObject([{ invoiced: 1500, own: null, impliedDiscount: null }]);
});

it('rounds to cents that add up', () => {
  const { store } = testContext();
  const vm = { day: '2026-03-14', clusterId: 'c', cost: 0.004 };
  storeCloudBill(store, [vm, { ...vm, pricing: 'spot' }, { ...vm, clusterId: null }, dbus(vm.day, 0.004)], {
    other: 0.004,
  });
  const [{ total, workloads, overhead, databricksCharge, other, purchases }] = readReportedBills(store, 2);
  expect([total, workloads + overhead + databricksCharge + other]).toEqual([0.02, 0.02]);
  expect(purchases[0][1] + purchases[1][1]).toBe(workloads);
});
