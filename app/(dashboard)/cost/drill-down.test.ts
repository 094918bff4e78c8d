import { expect, test } from 'vitest';
import { View } from '@/app/components/view';
import { drillDown } from './drill-down';

const view = new View('/cost', { by: 'quarter', thenBy: 'team', range: 'all', total: 'net' });
const options = { range: { from: '2026-02-10', to: '2026-06-20' }, firstMonth: 2 };
const parametersOf = (href: string) => Object.fromEntries(new URLSearchParams(href.split('?')[1]));

test('a fiscal quarter opens into its days within the range, and keeps the total', () => {
  expect(parametersOf(drillDown(view, [['quarter', { key: 'FY2027-Q1' }]], options))).toEqual({
    ...{ by: 'workload', from: '2026-02-10', to: '2026-04-30', total: 'net' },
  });
});

test('a row of the second grouping is narrowed by both keys', () => {
  const href = drillDown(
    view,
    [
      ['quarter', { key: 'FY2027-Q2' }],
      ['team', { key: null }],
    ],
    options,
  );
  expect(parametersOf(href)).toEqual({ by: 'workload', from: '2026-05-01', to: '2026-06-20', team: '', total: 'net' });
});
