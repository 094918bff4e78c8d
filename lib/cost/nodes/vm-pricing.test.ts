import fc from 'fast-check';
import { expect, test } from 'vitest';
import { billedVms, catalogWithBill } from '@/e2e/fixtures/vm-rates';
import type { BilledVms } from './account-rates';
import { nodeCatalog } from './catalog';
import { vmPricingOf, type VmUser } from './vm-pricing';

const [SEEN, UNSEEN] = ['m5d.2xlarge', 'r5d.2xlarge'];
const [SEEN_LIST, UNSEEN_LIST] = [0.452, 0.576];

function pricing(lines: BilledVms[], user: Partial<VmUser> = {}, currency = 'USD', dollar: number | null = 1) {
  return vmPricingOf({ catalog: catalogWithBill(lines, dollar), currency }, { ids: ['c1'], nodeType: SEEN, ...user });
}

test('without a bill, VMs are at list prices and spot at half of them', () => {
  const { vmPerHour, vmTerms } = vmPricingOf({ catalog: nodeCatalog(), currency: 'USD' });
  expect([vmPerHour(SEEN), vmPerHour(SEEN, true), vmPerHour('none')]).toEqual([SEEN_LIST, SEEN_LIST / 2, null]);
  expect(vmTerms).toMatchObject({ basis: 'list', spot: 'assumed' });
});

test('a type that the bill has not seen gets the discounts of the present one', () => {
  const bill = [...billedVms('on-demand', 0.8 * SEEN_LIST), ...billedVms('spot', 0.2 * SEEN_LIST, { clusterId: 'x' })];
  const { vmPerHour, vmTerms } = pricing(bill);
  expect(vmPerHour(SEEN)).toBeCloseTo(0.8 * SEEN_LIST);
  expect(vmPerHour(UNSEEN)).toBeCloseTo(0.8 * UNSEEN_LIST);
  expect(vmPerHour(UNSEEN, true)).toBeCloseTo(0.2 * UNSEEN_LIST);
  expect(vmTerms).toMatchObject({ basis: 'bill', spot: 'bill', usesSpot: false });
});

test("a reserved rate is never held against a list price, and another workload's is not borrowed", () => {
  const own = pricing(billedVms('committed', 0.4 * SEEN_LIST));
  expect(own.vmPerHour(SEEN)).toBeCloseTo(0.4 * SEEN_LIST);
  expect(own.vmPerHour(UNSEEN)).toBeCloseTo(0.4 * UNSEEN_LIST);
  expect(own.vmTerms).toMatchObject({ basis: 'bill', committedHours: 1 });

  const others = pricing(billedVms('committed', 0.4 * UNSEEN_LIST, { nodeType: UNSEEN, clusterId: 'x' }));
  expect([others.vmPerHour(SEEN), others.vmPerHour(UNSEEN)]).toEqual([SEEN_LIST, UNSEEN_LIST]);
  expect(others.vmTerms.basis).toBe('list');
});

test('its own mix sets its rate', () => {
  const bill = [...billedVms('committed', 0.2, { hours: 30 }), ...billedVms('on-demand', 0.4, { hours: 10 })];
  expect(pricing(bill).vmPerHour(SEEN)).toBeCloseTo(0.75 * 0.2 + 0.25 * 0.4);
});

test('workers that ask for spot and fall back half of the time cost what they got', () => {
  const bill = [...billedVms('spot', 0.1, { hours: 8 }), ...billedVms('on-demand', 0.4, { hours: 12 })];
  const { vmPerHour } = pricing(bill, { askedSpotShare: 0.8 });
  expect(vmPerHour(SEEN)).toBeCloseTo(0.4);
  expect(vmPerHour(SEEN, true)).toBeCloseTo(0.25);
  expect(pricing(bill).vmPerHour(SEEN)).toBeCloseTo(0.4 * 0.1 + 0.6 * 0.4);
});

test.each([0, SEEN_LIST / 2])('covered hours at %d in an actual-cost export give no rate', (rate) => {
  const { vmPerHour, vmTerms } = pricing(billedVms('committed', rate, { costKind: 'actual' }));
  expect(vmPerHour(SEEN)).toBe(SEEN_LIST);
  expect(vmTerms).toMatchObject({ basis: 'list', committedHours: 1, committedPriceShare: null });
});

test('too few rows, or a quantity in another unit, set no rate', () => {
  expect(pricing(billedVms('on-demand', 0.3, { hours: 500 }).slice(0, 2)).vmPerHour(SEEN)).toBe(SEEN_LIST);
  expect(pricing(billedVms('on-demand', 10 * SEEN_LIST)).vmPerHour(SEEN)).toBe(SEEN_LIST);
});

test('a few odd rows do not move a rate', () => {
  const odd = fc.record({ hours: fc.double({ min: 0, max: 1e6, noNaN: true }), cost: fc.integer({ min: -1e6, max: 1e6 }) });
  fc.assert(
    fc.property(fc.array(odd, { maxLength: 4 }), (rows) => {
      const usual = billedVms('on-demand', 0.4);
      const { vmPerHour } = pricing([...usual, ...rows.map((row) => ({ ...usual[0]!, ...row }))]);
      expect(vmPerHour(SEEN)).toBeCloseTo(0.4, 9);
    }),
  );
});

test('in another currency VMs are converted, or priced from a bill in it, or said to be left out', () => {
  expect(pricing([], {}, 'EUR', 0.9).vmPerHour(SEEN)).toBeCloseTo(0.9 * SEEN_LIST);
  const inYen = pricing(billedVms('on-demand', 150 * SEEN_LIST), {}, 'JPY', null);
  expect(inYen.vmPerHour(UNSEEN)).toBeCloseTo(150 * UNSEEN_LIST);
  expect(pricing([], {}, 'EUR', null).vmTerms.basis).toBe('left-out');
});
