import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ONE } from '@/lib/base/money';
import { amountsOf, CENT_PLACES, roundTogether } from './amounts';
import { LIST_COST_ALONE } from './counting';
import { UNCONVERTED } from './currencies';
import { databricksTariff } from './pricing';

const CENT = ONE / 100n;

const TERMS = {
  tariff: databricksTariff(ONE, 'DBU'),
  discount: 0n,
  inherited: false,
  counting: LIST_COST_ALONE,
  conversion: UNCONVERTED,
};

test('rows add up to their sum rounded once, and none moves by a cent, halves and credits included', () => {
  const halves = fc.bigInt(-999n, 999n).map((count) => (count * CENT) / 2n);
  const dollars = fc.array(fc.oneof(halves, fc.bigInt(-1000n * ONE, 100_000n * ONE)), { maxLength: 200, size: 'max' });
  const cents = (amount: number) => BigInt(Math.round(amount * 100));
  const size = (value: bigint) => (value < 0n ? -value : value);
  fc.assert(
    fc.property(dollars, (each) => {
      const exact = each.map((one) => amountsOf(one, one * ONE, TERMS));
      const { total, rows } = roundTogether(exact, CENT_PLACES);
      const sum = each.reduce((all, one) => all + one, 0n);
      expect(size(cents(total.cost))).toBe((size(sum) + CENT / 2n) / CENT);
      expect(rows.reduce((all, { cost }) => all + cents(cost), 0n)).toBe(cents(total.cost));
      expect(rows.filter(({ cost }, at) => size(cents(cost) * CENT - each[at]!) >= CENT)).toEqual([]);
    }),
  );
});
