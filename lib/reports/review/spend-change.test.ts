import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { explainChange, pairWorkloads, type WorkloadSpend } from './spend-change';

const spend = (key: string, quantity: number, price: number, billed = 0, estimated = 0): WorkloadSpend => {
  const listCost = Math.round(quantity * price * 100) / 100;
  const skus = quantity === 0 ? [] : [{ sku: 'jobs', unit: 'DBU', quantity, cost: listCost }];
  return { key, name: key, cost: listCost + billed + estimated, listCost, skus, cloud: { billed, estimated } };
};
const weekOf = (workloads: WorkloadSpend[]) => ({
  workloads,
  billedDays: workloads.some(({ cloud }) => cloud.billed !== 0) ? 7 : 0,
});
const changeOf = (before: WorkloadSpend[], now: WorkloadSpend[]) =>
  explainChange(pairWorkloads(weekOf(before), weekOf(now)));
const cents = (amounts: number[]) => amounts.reduce((total, amount) => total + Math.round(amount * 100), 0);

describe('explainChange', () => {
  it('tells new, gone, price and volume apart', () => {
    const before = [spend('kept', 100, 0.5), spend('old', 10, 0.5)];
    const now = [spend('kept', 120, 0.55), spend('fresh', 20, 0.55)];
    // 120 DBU at 5 cents more, and 20 DBU more at the old price.
    expect(changeOf(before, now)).toMatchObject({ total: 22, new: 11, gone: -5, price: 6, volume: 10 });
  });

  it('never takes a bill in place of an estimate for a change in use', () => {
    const before = [spend('same', 100, 0.5, 0, 40), spend('grew', 100, 0.5, 0, 40), spend('unpriced', 10, 0.5)];
    const now = [
      spend('same', 100, 0.5, 25),
      spend('grew', 150, 0.5, 45),
      spend('unpriced', 10, 0.5, 4),
      spend('overhead', 0, 0, 7),
    ];
    // Half as much use again is $25 of DBUs and $20 of VMs. The bills are $15 and $15 under, and bring $4 and $7.
    expect(changeOf(before, now)).toMatchObject({ total: 26, new: 0, price: 0, volume: 45, basis: -19 });
    expect(changeOf(now, before)).toMatchObject({ total: -26, gone: 0, volume: -40, basis: 14 });
  });

  it('takes a dearer bill for the same use as a price', () => {
    expect(changeOf([spend('a', 100, 0.5, 20)], [spend('a', 100, 0.5, 30)])).toMatchObject({
      price: 10,
      volume: 0,
      basis: 0,
    });
  });

  it('adds up to the cent, by part and by workload', () => {
    const one = fc.tuple(
      fc.integer({ min: 0, max: 25 }),
      fc.integer({ min: -50, max: 90_000 }),
      fc.integer({ min: 0, max: 99 }),
      fc.constantFrom(0, 12.34),
      fc.constantFrom(0, 5.67),
    );
    const week = fc
      .uniqueArray(one, { selector: ([key]) => key, maxLength: 20, size: 'max' })
      .map((rows) =>
        rows.map(([key, quantity, price, ...cloud]) => spend(`w${key}`, quantity / 7, price / 100, ...cloud)),
      );
    fc.assert(
      fc.property(week, week, (before, now) => {
        const change = changeOf(before, now);
        const total = cents(now.map(({ cost }) => cost)) - cents(before.map(({ cost }) => cost));
        expect(cents([change.total])).toBe(total);
        expect(cents([change.new, change.gone, change.price, change.volume, change.basis!])).toBe(total);
        expect(cents(change.workloads.map((row) => row.change))).toBe(total);
      }),
    );
  });
});
