import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sumOf } from '@/lib/base/apportion';
import { roundNested } from './round-nested';

const UNIT = 100n;
const item = fc.record({
  team: fc.nat(4),
  exact: fc.bigInt(-500n, 500n),
  booked: fc.option(fc.bigInt(-6n, 6n), { nil: undefined }),
});
const distance = (a: bigint, b: bigint) => (a > b ? a - b : b - a);

test('every item and team is within a unit, and the total within half a one, whatever was booked', () => {
  fc.assert(
    fc.property(fc.array(item), (items) => {
      const rounded = roundNested(items, UNIT, [({ team }) => team]);
      const off = (some: typeof items) =>
        distance(sumOf(some.map((its) => rounded.get(its)!)) * UNIT, sumOf(some.map(({ exact }) => exact)));
      expect(off(items)).toBeLessThanOrEqual(UNIT / 2n);
      for (const one of items) {
        expect(off([one])).toBeLessThan(UNIT);
        expect(off(items.filter(({ team }) => team === one.team))).toBeLessThan(UNIT);
      }
    }),
  );
});

test('what was booked stays, in whatever order the items come', () => {
  fc.assert(
    fc.property(fc.array(item), (items) => {
      const first = roundNested(items, UNIT, [({ team }) => team]);
      const again = items.toReversed().map((its) => ({ ...its, booked: first.get(its)! }));
      for (const [{ booked }, units] of roundNested(again, UNIT, [({ team }) => team])) expect(units).toBe(booked);
    }),
  );
});
