import fc from 'fast-check';
import { expect, test } from 'vitest';
import { billedStore, importRows, JOBS, setTeams, usageRow } from '@/e2e/fixtures/bill';
import { storeCloudBill } from '@/e2e/fixtures/cloud-bills';
import { groupBy, sum } from '@/lib/base/collections';
import type { Dimension } from '@/lib/cost/dimensions';
import { countedAs } from '../scope';
import type { Store } from '../store';
import { readCostReport, type CostQuery } from './cost-report';
import { pruneUsage } from './prune-usage';
import { refreshRollups } from './refresh-rollups';
import { readCoverage } from './tag-coverage';
import { readTagKeys, readTagValues } from './tag-keys';

const DAYS = ['2026-02-26', '2026-02-27', '2026-02-28', '2026-03-01'];

/** Six jobs, each run once a day. A run costs `dbus` times 15 cents, and its VMs a dollar. */
const RUNS = DAYS.flatMap((day, place) =>
  [0, 1, 2, 3, 4, 5].map((job) => ({
    ...{ day, job: String(job), clusterId: `c${place}${job}`, dbus: 20 * (1 + job + 6 * place) },
    ...{ trace: `${job % 2 ? 'odd' : 'even'}-${place}-${job}`, team: job < 2 ? 'a' : 'b' },
  })),
);
type TestRun = (typeof RUNS)[number];

const rowOf = ({ day, job, clusterId, dbus, trace, team }: TestRun) =>
  usageRow(
    dbus,
    {
      ...{ sku_name: JOBS, billing_origin_product: 'JOBS', custom_tags: { team, Trace: trace, empty: '' } },
      usage_metadata: { job_id: job, cluster_id: clusterId, node_type: 'm5d.xlarge' },
    },
    `${day}T10:00:00Z`,
  );

const costs = (store: Store, by: Dimension, query: CostQuery = {}) =>
  Object.fromEntries(readCostReport(store, { ...query, by }).rows.map(({ key, cost }) => [key, cost]));

const expected = (keyOf: (run: TestRun) => string, runs = RUNS, ofVms = 0) =>
  Object.fromEntries(
    [...groupBy(runs, keyOf)].map(([key, own]) => [key, sum(own, ({ dbus }) => (dbus * 15) / 100 + ofVms)]),
  );

const count = (store: Store, table: string) => store.$client.prepare(`select count(*) from ${table}`).pluck().get();

test('a tag that is new for each run makes no groups, whatever it is called', () => {
  const store = billedStore(RUNS.map(rowOf));
  expect(count(store, 'cost_groups')).toBe(6);
  // One list of keys, and the values of two teams.
  expect(count(store, 'cost_tags')).toBe(3);
});

test('reports on such a tag are exact in any order of loads, with a cloud bill and after pruning', () => {
  const order = fc.shuffledSubarray(RUNS, { minLength: RUNS.length });
  const byDay = fc
    .shuffledSubarray(DAYS, { minLength: 4 })
    .map((days) => days.flatMap((it) => RUNS.filter(({ day }) => day === it)));
  fc.assert(
    fc.property(fc.oneof(order, byDay), fc.constantFrom(6, 12, 24), fc.boolean(), (runs, size, prunes) => {
      const store = billedStore([]);
      for (let at = 0; at < runs.length; at += size) {
        importRows(store, { 'billing.usage': runs.slice(at, at + size).map(rowOf) });
        refreshRollups(store);
      }
      const billed = RUNS.filter(({ day }) => day < '2026-03');
      storeCloudBill(
        store,
        billed.map(({ day, clusterId }) => ({ day, clusterId, cost: 1 })),
      );
      if (prunes) {
        pruneUsage(store, '2026-02-28', () => {});
        store.$client.exec(`insert into pending_changes select 'day', day, 0 from cost_days`);
      }
      refreshRollups(store);

      expect(costs(store, 'tag:trace')).toEqual(expected(({ trace }) => trace));
      const chosen = RUNS.filter(({ trace }) => trace === 'odd-1-3' || trace === 'even-3-0');
      const filters = [{ by: 'tag:TRACE' as const, keys: chosen.map(({ trace }) => trace) }];
      expect(costs(store, 'team', { filters })).toEqual(expected(({ team }) => team, chosen));
      const withCloud = countedAs(store, { cloud: true, net: false });
      expect(costs(withCloud, 'tag:trace', { to: '2026-02-28' })).toEqual(expected(({ trace }) => trace, billed, 1));
      expect(readTagKeys(store).map(({ key }) => key)).toEqual(['team', 'trace']);
      expect(Object.fromEntries(readTagValues(store)[1]!.costByValue)).toEqual(expected(({ trace }) => trace));
      expect(readCoverage(store).tag.costWithout).toBe(0);

      setTeams(store, { rules: [{ team: 'odd', conditions: [{ field: 'tag', key: 'trace', pattern: 'odd-*' }] }] });
      const teamOf = ({ trace, team }: TestRun) => (trace.startsWith('odd') ? 'odd' : team);
      expect(costs(store, 'team')).toEqual(expected(teamOf));
      refreshRollups(store);
      expect(costs(withCloud, 'team', { to: '2026-02-28' })).toEqual(expected(teamOf, billed, 1));
      const odd = RUNS.filter((run) => teamOf(run) === 'odd');
      expect(costs(store, 'job', { filters: [{ by: 'team', keys: ['odd'] }] })).toEqual(
        expected(({ job }) => job, odd),
      );
      expect(readCoverage(store).team.costWithout).toBe(0);
    }),
    { numRuns: 8 },
  );
});
