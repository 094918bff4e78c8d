import { expect, test } from 'vitest';
import { ALL_PURPOSE, priceRow, usageRow } from '@/e2e/fixtures/bill';
import { testContext } from '@/e2e/fixtures/store';
import { loadRows } from '@/jobs/import/load-rows';
import { DISCOUNTS, type Discount } from '@/lib/cost/discounts';
import { saveSetting } from '../settings';
import { readNetSavings } from './net-savings';

const JOBS = 'PREMIUM_JOBS_COMPUTE';
const workloadKey = 'cluster.1.c';
const off = (percent: number, more: Partial<Discount> = {}): Discount => ({
  ...{ on: 'everything', match: '', percent, from: null, to: null },
  ...more,
});

async function netSavings(...discounts: Discount[]) {
  const context = testContext();
  const used = (dbus: number, sku_name: string) =>
    usageRow(dbus, { sku_name, usage_metadata: { cluster_id: 'c' } }, '2026-03-01T23:00:00Z');
  await loadRows(context, 'bill', {
    'billing.list_prices': [priceRow(ALL_PURPOSE, 1), priceRow(`${ALL_PURPOSE}_(PHOTON)`, 1)],
    'billing.usage': [used(30, ALL_PURPOSE), used(10, `${ALL_PURPOSE}_(PHOTON)`)],
  });
  saveSetting(context.store, DISCOUNTS, discounts);
  return readNetSavings(context.store);
}

test('without discounts a saving is as listed', async () => {
  const net = await netSavings();
  expect([net.discounted, net.of({ workloadKey, saving: { dbu: 100, vm: 50 } })]).toEqual([false, 150]);
});

test("the discounts of the as-of day come off Databricks' part, by the workload's spend on each SKU", async () => {
  const net = await netSavings(off(20), off(60, { on: 'sku', match: '*PHOTON*' }), off(90, { to: '2026-02-28' }));
  const saving = { dbu: 100, vm: 50 };
  expect(net.partsOf({ workloadKey, saving })).toEqual({ dbu: 75 * 0.8 + 25 * 0.4, vm: 50 });
  expect(net.of({ workloadKey: 'unknown', saving })).toBe(130);
});

test('what a fix buys has its own discount', async () => {
  const net = await netSavings(off(50, { on: 'product', match: 'ALL_PURPOSE' }));
  const buys = { sku: JOBS, product: 'JOBS', dbu: 30 };
  const move = { workloadKey, buys, standaloneSaving: 70 };
  expect(net.of({ ...move, saving: { dbu: 70, vm: 0 } })).toBe(100 * 0.5 - 30);
  expect(net.of({ ...move, saving: { dbu: 35, vm: 0 } })).toBe(50 * 0.5 - 15);
  expect(net.of({ ...move, saving: { dbu: 0, vm: 0 } })).toBe(0);
});
