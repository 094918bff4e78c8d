import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ALL_PURPOSE, billedStore, importRows, priceRow, setTeams, usageRow } from '@/e2e/fixtures/bill';
import { scratchFolder } from '@/e2e/fixtures/store';
import { ONE } from '@/lib/base/money';
import { addDays } from '@/lib/base/time';
import type { Dimension } from '@/lib/cost/dimensions';
import { DISCOUNTS } from '@/lib/cost/discounts';
import type { TeamSettings } from '@/lib/cost/teams/team-settings';
import { openStore } from '../access/open-store';
import { removeImport } from '../ingest/remove-import';
import { scopedStore } from '../scope';
import { saveSetting } from '../settings';
import { folderOf, type Store } from '../store';
import { storeFile } from '../store-files';
import { readCostReport, readPagedCostReport, type CostQuery } from './cost-report';
import { refreshRollups } from './refresh-rollups';
import { tallyCost } from './tally-cost';

const DAYS = 110;
const dayAt = (number: number) => addDays('2026-01-01', number);
const used = (dbus: number, day: number, job: number, cells = {}) =>
  usageRow(
    dbus,
    {
      billing_origin_product: 'JOBS',
      custom_tags: job ? { team: `team-${job}` } : {},
      usage_metadata: { job_id: `${job}`, cluster_id: `c${day}`, job_name: `billed-${day >> 4}` },
      ...cells,
    },
    `${dayAt(day)}T10:00:00Z`,
  );
const dailyStore = () =>
  billedStore(
    Array.from({ length: DAYS }, (_, day) => used(day + 1, day, day % 3)),
    { 'billing.list_prices': [priceRow(ALL_PURPOSE, 1)] },
  );

const day = fc.integer({ min: -2, max: DAYS + 2 });
const range = fc.tuple(day, day).map(([a, b]) => ({ from: dayAt(Math.min(a, b)), to: dayAt(Math.max(a, b)) }));

test('any range adds up to its own days', () => {
  const store = dailyStore();
  fc.assert(
    fc.property(fc.nat(DAYS - 1), fc.nat(DAYS - 1), (a, b) => {
      const [first, last] = [Math.min(a, b), Math.max(a, b)];
      const { total } = readCostReport(store, { by: 'sku', from: dayAt(first), to: dayAt(last) });
      expect(total.cost).toBe(((last - first + 1) * (first + last + 2)) / 2);
    }),
  );
});

test('a reader that stays open answers as a copy of the store, after any order of loads, corrections and settings', () => {
  const store = dailyStore();
  const reader = openStore(folderOf(store));
  const loads: number[] = [];
  const load = (rows: Parameters<typeof importRows>[1]) => () => loads.push(importRows(store, rows));
  const changed = { workspace_id: '1', change_time: `${dayAt(DAYS - 1)}T00:00:00Z` };
  const name = fc.constantFrom('x', 'y');
  const change = fc.oneof(
    fc.tuple(day, fc.nat(4)).map(([on, job]) => load({ 'billing.usage': [used(0.123456789, on, job)] })),
    fc.nat(DAYS - 1).map((on) => load({ 'billing.usage': [used(-on - 1, on, on % 3, { record_type: 'RETRACTION' })] })),
    name.map((its) => load({ 'lakeflow.jobs': [{ ...changed, job_id: '1', name: its }] })),
    name.map((its) => load({ 'access.workspaces_latest': [{ workspace_id: '1', workspace_name: its }] })),
    fc.constant(() => loads.splice(-1).forEach((id) => removeImport(store, id))),
    range.map((days) => () => saveSetting(store, DISCOUNTS, [{ on: 'everything', match: '', percent: 7, ...days }])),
    fc
      .constantFrom<Partial<TeamSettings>[]>(
        { rules: [], splits: [] },
        { rules: [{ team: 'named', conditions: [{ field: 'name', pattern: 'x' }] }] },
        { rules: [{ team: 'placed', conditions: [{ field: 'workspace', pattern: 'x' }] }] },
        { splits: [{ from: null, method: 'proportional', among: [] }] },
      )
      .map((teams) => () => setTeams(store, teams)),
  );
  const viewsOf = (its: Store): [Store, CostQuery][] => [
    [its, {}],
    [scopedStore(its, { teams: ['team-1'] }), {}],
    [its, { filters: [{ by: 'job', keys: ['1'] }] }],
  ];
  const dimensions: Dimension[] = ['month', 'team', 'workload', 'workspace', 'cluster'];
  const answersOf = (its: Store, days: CostQuery) =>
    viewsOf(its).flatMap(([viewer, selection]) =>
      dimensions.map((by) => readCostReport(viewer, { ...selection, ...days, by })),
    );
  const expectAsNew = (days: CostQuery) => {
    refreshRollups(store);
    // Nothing is cached of a copy.
    const copy = scratchFolder();
    store.$client.prepare('vacuum into ?').run(storeFile(copy));
    const fresh = openStore(copy);
    for (const its of [days, {}]) expect(answersOf(reader, its)).toEqual(answersOf(fresh, its));
    fresh.$client.close();
  };

  const steps = fc.tuple(fc.array(change, { minLength: 1, maxLength: 2 }), fc.oneof(range, fc.constant({})));
  for (const [changes, days] of fc.sample(steps, { numRuns: 25, seed: 1 })) {
    for (const make of changes) make();
    expectAsNew(days);
  }
  importRows(store, {
    'billing.list_prices': [priceRow(ALL_PURPOSE, 2, { price_start_time: '2025-12-01T00:00:00Z' })],
  });
  expectAsNew({});
  reader.$client.close();
});

test('a job that is known only from the bill has the name of its latest usage in the range', () => {
  const store = dailyStore();
  const labelTo = (last: number) =>
    readCostReport(store, { by: 'job', to: dayAt(last) }).rows.find(({ key }) => key === '0')?.label;
  const workloadTo = (last: number) =>
    readCostReport(store, { by: 'workload', to: dayAt(last) }).rows.find(({ key }) => key === 'job.1.0')?.label;
  expect([99, 3, 63].map(labelTo)).toEqual(['billed-6', 'billed-0', 'billed-3']);
  expect([99, 3, 63].map(workloadTo)).toEqual(['billed-6', 'billed-0', 'billed-3']);
});

test('a page of a report is a slice of its sorted rows', () => {
  const { sheet } = readPagedCostReport(dailyStore(), { by: 'cluster' });
  const keysOf = (rows: { key: string | null }[]) => rows.map(({ key }) => key);
  expect(sheet.count).toBe(DAYS);
  expect(keysOf(sheet.page({ by: 'cost', descending: true }, { offset: 2, limit: 2 }))).toEqual(['c107', 'c106']);
  expect(keysOf(sheet.page({ by: 'dbus', descending: false }, { offset: 109, limit: 2 }))).toEqual(['c109']);
  expect(keysOf(sheet.page({ by: 'name', descending: false }, { offset: 15, limit: 2 }))).toEqual(['c0', 'c31']);
  expect(sheet.rowsOf(['c4', null, 'unknown'])).toMatchObject([{ key: 'c4', cost: 5 }]);
});

test('rows of equal cost come in order of key, and usage without one last', () => {
  const store = billedStore(['é', '', 'b', '東', 'ab', 'a'].map((team) => usageRow(1, { custom_tags: { team } })));
  expect(readCostReport(store, { by: 'team' }).rows.map(({ key }) => key)).toEqual(['a', 'ab', 'b', 'é', '東', null]);
});

test('a tally holds every digit, of credits and of quantities that take several triples', () => {
  const decimal = (billionths: bigint) => `${billionths}e-9`;
  const quantities = fc.array(fc.bigInt(-(9n * 10n ** 16n), 9n * 10n ** 16n), {
    minLength: 1,
    maxLength: 12,
    size: 'max',
  });
  fc.assert(
    fc.property(quantities, fc.bigInt(1n, 10n ** 12n), (each, price) => {
      const rows = each.flatMap((quantity, at) =>
        Array.from({ length: 25 }, () =>
          usageRow(decimal(quantity), { usage_metadata: { cluster_id: 'c' } }, `${dayAt(at % 2)}T10:00:00Z`),
        ),
      );
      const store = billedStore(rows, { 'billing.list_prices': [priceRow(ALL_PURPOSE, decimal(price))] });
      const quantity = 25n * each.reduce((sum, one) => sum + one);
      const expected = quantity === 0n ? [] : [{ amounts: { dbus: quantity * ONE, cost: quantity * price } }];
      for (const by of ['sku', 'cluster'] as const)
        expect(tallyCost(store, {}, { by, keyOf: () => null })).toMatchObject(expected);
    }),
    { numRuns: 10 },
  );
});
