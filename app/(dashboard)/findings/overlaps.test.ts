import { expect, test } from 'vitest';
import { foldOverlaps, whyNoSaving } from './overlaps';

const finding = (key, monthlySaving, standaloneSaving, minutes = 30) => ({
  key,
  subject: { key: key[0], ref: { kind: 'warehouse' } },
  change: { kind: 'warehouse-auto-stop', minutes },
  monthlySaving,
  standaloneSaving,
});

test('findings that are counted elsewhere share a row with another that has their fix, and none is lost', () => {
  const rows = foldOverlaps([
    finding('a1', 0, 40),
    finding('a2', 90, 90),
    finding('a3', 0, 0),
    finding('a4', 0, 30, 5),
    finding('b1', 0, 10),
    finding('b2', 0, 20),
    finding('c1', 0, 5),
  ]);
  expect([...rows].map(([row, beneath]) => [row, ...beneath].map(({ key }) => key))).toEqual([
    ['a2', 'a1'],
    ['a3'],
    ['a4'],
    ['b1', 'b2'],
    ['c1'],
  ]);
});

test('a saving of zero says why', () => {
  const zero = (lever, standaloneSaving) => whyNoSaving({ ...finding('a', 0, standaloneSaving), lever });
  expect([zero(null, 0), zero('resize', 5), zero('resize', 0)]).toEqual([
    'Not priced',
    'Counted under another finding',
    'No saving',
  ]);
});
