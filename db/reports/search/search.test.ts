import { expect, test } from 'vitest';
import { billedStore, JOBS, usageRow } from '@/e2e/fixtures/bill';
import { scopedStore } from '../../scope';
import { listEarlierWorkloads, withLastDays } from './billed-workloads';
import { search } from './search';

const PRINCIPAL = '3f2a9c1e-0000-4000-8000-0123456789ab';
const job = (id, name, team, owner) => ({
  sku_name: JOBS,
  billing_origin_product: 'JOBS',
  usage_metadata: { job_id: id, job_name: name, cluster_id: `0210-100000-run${id}` },
  custom_tags: { team },
  identity_metadata: { run_as: owner },
});
const bill = () =>
  billedStore([
    usageRow(100, job('71', 'Übersicht', 'finance', 'finance@example.com'), '2025-03-01T10:00:00Z'),
    usageRow(100, job('71', 'Übersicht', 'finance', 'finance@example.com'), '2025-03-04T10:00:00Z'),
    usageRow(1000, job('82', 'Übersicht nightly', 'growth', PRINCIPAL)),
  ]);
const namesFound = (store, text) => search(store, text).workloads.map(({ name }) => name);

test.each([
  ['übersicht', ['Übersicht', 'Übersicht nightly']],
  ['sicht', ['Übersicht nightly', 'Übersicht']],
  [' NIGHTLY  sicht ', ['Übersicht nightly']],
  ['ubersicht_nightly', ['Übersicht nightly']],
  ['Service principal 3f2a9c1e', ['Übersicht nightly']],
  ['-', ['Übersicht nightly']],
  ['71', ['Übersicht']],
  ['0210-100000-run82', ['Übersicht nightly']],
  ['finance@', ['Übersicht']],
  ['%', []],
  ['  ', []],
])('"%s" finds %j', (text, names) => {
  expect(namesFound(bill(), text)).toEqual(names);
});

test('owners and teams come with their cost', () => {
  expect(search(bill(), 'financ')).toMatchObject({
    owners: [{ name: 'finance@example.com', cost: 30 }],
    teams: [{ name: 'finance', cost: 30 }],
  });
  expect(search(bill(), 'service principal').owners).toEqual([{ name: PRINCIPAL, cost: 150 }]);
});

test.each([{ teams: ['finance'] }, { owner: 'finance@example.com' }])('nothing outside %j is found', (scope) => {
  const store = scopedStore(bill(), scope);
  expect(namesFound(store, 'sicht')).toEqual(['Übersicht']);
  for (const text of ['growth', PRINCIPAL, '82', '0210-100000-run82']) {
    expect(search(store, text)).toEqual({ workloads: [], owners: [], teams: [], others: [] });
  }
  expect(listEarlierWorkloads(store, {}).map(({ id }) => id)).toEqual(['71']);
});

test('a workload outside the analysis has its whole cost and its last day', () => {
  const store = bill();
  expect(withLastDays(store, listEarlierWorkloads(store, { team: 'finance' }))).toMatchObject([
    { name: 'Übersicht', cost: 30, lastDay: '2025-03-04' },
  ]);
});
