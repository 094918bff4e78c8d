import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ALL_PURPOSE, billedStore, importRows, JOBS, setTeams, usageRow } from '@/e2e/fixtures/bill';
import { storeCloudBill } from '@/e2e/fixtures/cloud-bills';
import { addDays } from '@/lib/base/time';
import { CURRENCIES } from '@/lib/cost/currencies';
import { DISCOUNTS } from '@/lib/cost/discounts';
import type { TeamSettings } from '@/lib/cost/teams/team-settings';
import { countedAs, scopedStore } from '../scope';
import { bumpRevision, saveSetting } from '../settings';
import type { Store } from '../store';
import { readCostReport } from './cost-report';
import { readCountingGaps } from './counting-gaps';
import { readJobShare } from './job-share';
import { saveMachineUses } from './machine-uses';
import { refreshRollups } from './refresh-rollups';
import { readCoverage } from './tag-coverage';
import { readTagKeys } from './tag-keys';

const day = fc.nat(9).map((count) => addDays('2026-02-24', count));
const cluster = fc.constantFrom('a', 'b', 'c');

const usage = fc
  .record({
    ...{ day, cluster, dbus: fc.integer({ min: -5, max: 900 }), workspace_id: fc.constantFrom('1', '2') },
    sku_name: fc.constantFrom(ALL_PURPOSE, JOBS, 'UNPRICED'),
    custom_tags: fc.constantFrom({}, { team: 'x' }, { Team: 'y', env: 'prod' }, { team: 'shared' }),
    node_type: fc.constantFrom('m5d.xlarge', 'unknown'),
  })
  .map(({ day, cluster, dbus, node_type, ...cells }) =>
    usageRow(
      (dbus / 7).toFixed(9),
      { ...cells, usage_metadata: { cluster_id: cluster, node_type } },
      `${day}T10:00:00Z`,
    ),
  );

const teams = fc.constantFrom<Partial<TeamSettings>[]>(
  { rules: [], keyMerges: [{ from: 'env', into: 'stage' }] },
  { rules: [{ team: 'named', conditions: [{ field: 'name', pattern: 'new*' }] }] },
  { rules: [{ team: 'second', conditions: [{ field: 'workspace', pattern: '2' }] }] },
  { splits: [{ from: 'shared', method: 'proportional', among: [] }] },
);

/** A load is followed by a refresh before anything is read. A setting need not be. */
const change = fc.oneof(
  fc.array(usage, { maxLength: 4 }).map((rows) => (store: Store) => {
    importRows(store, { 'billing.usage': rows });
    refreshRollups(store);
  }),
  cluster.map((cluster_id) => (store: Store) => {
    const version = { workspace_id: '1', cluster_id, cluster_name: 'new name', change_time: '2026-03-09T00:00:00Z' };
    importRows(store, { 'compute.clusters': [{ ...version, cluster_source: 'UI' }] });
    refreshRollups(store);
  }),
  fc.tuple(cluster, fc.nat(4)).map(([clusterId, count]) => (store: Store) => {
    storeCloudBill(store, [{ day: addDays('2026-02-24', count), clusterId, cost: 1.25 }]);
    refreshRollups(store);
  }),
  teams.map((changes) => (store: Store) => setTeams(store, changes)),
  fc.tuple(cluster, fc.integer({ min: 1, max: 99 })).map(([id, nodes]) => (store: Store) => {
    const hoursPerDbu = { 'm5d.xlarge': [{ nodeType: 'm5d.xlarge', nodes: nodes / 37 }] };
    saveMachineUses(store, new Map([[`cluster.1.${id}`, { surcharge: 1, hoursPerDbu }]]));
  }),
  fc.constant((store: Store) => void refreshRollups(store)),
);

function answersOf(whole: Store, from: string) {
  const stores = [
    whole,
    countedAs(whole, { cloud: true, net: true, currency: 'EUR' }),
    countedAs(scopedStore(whole, { teams: ['x', 'named'] }), { cloud: true, net: false }),
  ];
  return stores.map((store) => ({
    reports: (['day', 'team', 'sku', 'workspace', 'workload'] as const).map((by) =>
      readCostReport(store, { by, from }),
    ),
    gaps: readCountingGaps(store, { from }),
    keys: readTagKeys(store, { from }).map(({ key, cost }) => [key, cost.toFixed(6)]),
    uncovered: (['team', 'owner', 'tag'] as const).map((it) =>
      readCoverage(store, { from })[it].costWithout.toFixed(6),
    ),
    sides: readJobShare(store, { from })
      .map((row) => JSON.stringify(row))
      .sort(),
  }));
}

test('the sums of months and the summaries change no answer, after any loads and settings', () => {
  const rows = fc.array(usage, { minLength: 20, maxLength: 40 });
  fc.assert(
    fc.property(rows, fc.array(change, { minLength: 2, maxLength: 6 }), day, (first, changes, from) => {
      const store = billedStore(first);
      saveSetting(store, DISCOUNTS, [{ on: 'sku', match: JOBS, percent: 12.5, from: '2026-02-27', to: null }]);
      saveSetting(store, CURRENCIES, {
        reporting: null,
        rates: [{ month: '2026-02', from: 'USD', to: 'EUR', rate: 0.9 }],
      });
      expect(store.$client.prepare('select count(*) from cost_summaries').pluck().get()).toBeGreaterThan(0);
      for (const make of changes) make(store);
      const quick = answersOf(store, from);
      store.$client.exec('delete from cost_summaries; delete from cost_months');
      bumpRevision(store);
      expect(quick).toEqual(answersOf(store, from));
    }),
    { numRuns: 15 },
  );
});

test('the gaps of a team’s part of a workload are those of that part', () => {
  const hours = (dbus: number, team: string) =>
    usageRow(dbus, { custom_tags: { team }, usage_metadata: { cluster_id: 'a', node_type: 'unknown' } });
  const store = countedAs(billedStore([hours(3, 'x'), hours(40, 'y')]), { cloud: true, net: false });
  expect([undefined, 'x'].map((partOf) => readCountingGaps(store, { partOf }).unpricedDbus)).toEqual([43, 3]);
});
