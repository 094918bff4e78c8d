import { expect, test } from 'vitest';
import { comparablePeriods, timelineOf } from './periods';

const span = { firstDay: '2026-01-01', newestEnd: Date.parse('2026-03-15T10:00:00Z') };

test('a comparison is of whole days on the same weekdays', () => {
  expect(comparablePeriods({ from: '2026-03-05', to: '2026-03-15' }, span)).toEqual({
    now: { from: '2026-03-05', to: '2026-03-14' },
    before: { from: '2026-02-19', to: '2026-02-28' },
  });
  expect(comparablePeriods({ from: '2026-01-05', to: '2026-01-11' }, span)).toBeNull();
  expect(comparablePeriods({ from: '2026-03-15', to: '2026-03-15' }, span)).toBeNull();
});

test('a long timeline goes by month, and marks those without data', () => {
  expect(timelineOf(['2025-11-01', '2026-02-28']).periods).toEqual([
    { period: '2025-11', stored: true },
    { period: '2025-12', stored: false },
    { period: '2026-01', stored: false },
    { period: '2026-02', stored: true },
  ]);
});

test('holds a calendar month against the same days of the month before', () => {
  const before = (from, to, newestEnd) =>
    comparablePeriods({ from, to }, { firstDay: '2026-01-01', newestEnd: Date.parse(newestEnd) }).before;
  expect(before('2026-02-01', '2026-02-28', '2026-03-15')).toEqual({ from: '2026-01-01', to: '2026-01-31' });
  for (const to of ['2026-03-14', '2026-03-15', '2026-03-31'])
    expect(before('2026-03-01', to, '2026-03-15T09:00Z')).toEqual({ from: '2026-02-01', to: '2026-02-14' });
  expect(before('2026-03-01', '2026-03-31', '2026-03-31')).toEqual({ from: '2026-02-01', to: '2026-02-28' });
  expect(before('2026-03-01', '2026-03-03', '2026-03-15')).toEqual({ from: '2026-02-22', to: '2026-02-24' });
});
