import fc from 'fast-check';
import { expect, test } from 'vitest';
import { groupBy } from './collections';
import { quantile } from './statistics';

const SEEDED = { seed: 1, numRuns: 300 };

test('a quantile is the value at its nearest rank, whatever the order and however many repeat', () => {
  const values = fc.array(fc.integer({ min: -20, max: 20 }), { minLength: 1, maxLength: 200, size: 'max' });
  fc.assert(
    fc.property(values, fc.integer({ min: 0, max: 100 }), (given, percent) => {
      const untouched = [...given];
      const rank = Math.max(1, Math.ceil((percent * given.length) / 100));
      expect(quantile(given, percent / 100)).toBe(untouched.toSorted((a, b) => a - b)[rank - 1]);
      expect(given).toEqual(untouched);
    }),
    SEEDED,
  );
  expect(quantile([], 0.5)).toBeNull();
});

test('groups keep their order, also when a key comes back or is undefined', () => {
  const keys = [undefined, 'a', 'a', undefined, 'b', 'a'];
  expect([...groupBy(keys.keys(), (index) => keys[index])]).toEqual([
    [undefined, [0, 3]],
    ['a', [1, 2, 5]],
    ['b', [4]],
  ]);
});

test('a quantile is the value that a sort would give, also among so many that the pivot comes from a sample', () => {
  const orders = [(at: number) => at, (at: number) => -at, (at: number) => (at * 7919) % 1009, (at: number) => at % 3];
  fc.assert(
    fc.property(
      fc.constantFrom(...orders),
      fc.integer({ min: 500, max: 20_000 }),
      fc.nat(100),
      (valueAt, length, percent) => {
        const values = Float64Array.from({ length }, (_, at) => valueAt(at + 1));
        expect(quantile(values, percent / 100)).toBe(
          values.toSorted()[Math.max(0, Math.ceil((percent * length) / 100) - 1)],
        );
      },
    ),
    { seed: 1 },
  );
});
