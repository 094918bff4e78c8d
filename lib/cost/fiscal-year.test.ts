import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addDays } from '@/lib/base/time';
import { fiscalPeriodOf } from './fiscal-year';

test.each([
  ['2026-03-31', 'quarter', 1, '2026-Q1', '2026-01-01', '2026-03-31'],
  ['2026-12-31', 'year', 1, '2026', '2026-01-01', '2026-12-31'],
  ['2028-01-15', 'quarter', 12, 'FY2028-Q1', '2027-12-01', '2028-02-29'],
  ['2026-06-30', 'year', 7, 'FY2026', '2025-07-01', '2026-06-30'],
  ['2026-07-01', 'quarter', 7, 'FY2027-Q1', '2026-07-01', '2026-09-30'],
  ['2026-02-10', 'month', 7, '2026-02', '2026-02-01', '2026-02-28'],
] as const)('the %s is in the %s, from month %i, named %s', (day, length, firstMonth, key, from, to) => {
  expect(fiscalPeriodOf(day, length, firstMonth)).toEqual({ key, from, to });
});

test('periods hold their days, follow without a gap, and sort by key', () => {
  const lengths = fc.constantFrom('month', 'quarter', 'year');
  fc.assert(
    fc.property(fc.nat(4000), lengths, fc.integer({ min: 1, max: 12 }), (offset, length, firstMonth) => {
      const day = addDays('2020-01-01', offset);
      const { key, from, to } = fiscalPeriodOf(day, length, firstMonth);
      const next = fiscalPeriodOf(addDays(to, 1), length, firstMonth);
      expect([from <= day, day <= to, key < next.key, next.from]).toEqual([true, true, true, addDays(to, 1)]);
    }),
  );
});
