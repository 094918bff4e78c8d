import fc from 'fast-check';
import { expect, test } from 'vitest';
import { billedStore, importRows, priceRow, setTeams, usageRow } from '@/e2e/fixtures/bill';
import { testContext } from '@/e2e/fixtures/store';
import { HOUR } from '@/lib/base/time';
import { NAMED_DIMENSIONS, type Dimension } from '@/lib/cost/dimensions';
import { DISCOUNTS } from '@/lib/cost/discounts';
import type { TeamSettings } from '@/lib/cost/teams/team-settings';
import { openStore } from '../access/open-store';
import { removeImport } from '../ingest/remove-import';
import { saveSetting } from '../settings';
import { folderOf, type Store } from '../store';
import { readCostReport } from './cost-report';
import { refreshRollups } from './refresh-rollups';

const DIMENSIONS: Dimension[] = [...NAMED_DIMENSIONS, 'tag:team'];
const START = Date.parse('2026-02-25T00:00:00Z');
const timeAt = (hour: number) => new Date(START + hour * HOUR).toISOString();

const hours = fc.integer({ min: 0, max: 7 * 24 });
const tags = fc.constantFrom({}, { team: 'a' }, { Team: 'b' }, { team: 'shared' }, { env: 'x' });
const decimalOf = (billionths: bigint) => `${billionths}e-9`;
const metadata = fc.constantFrom(
  {},
  { cluster_id: 'c' },
  { cluster_id: 'c', job_id: '7' },
  { job_id: '7' },
  { dlt_pipeline_id: 'p' },
  { warehouse_id: 'w' },
);

const teamSettings = fc.constantFrom<Partial<TeamSettings>[]>(
  { rules: [], splits: [] },
  { rules: [{ team: 'named', conditions: [{ field: 'name', pattern: 'x*' }] }] },
  { valueMerges: [{ key: 'team', from: 'b', into: 'a' }] },
  { splits: [{ from: 'shared', method: 'proportional', among: [] }] },
  { splits: [{ from: null, method: 'even', among: ['a', 'b', 'c'].map((team) => ({ team, share: 1 })) }] },
);

/** Half away from zero, to millionths, from a whole number of 10^-places. */
function millionths(value: bigint, places: number): bigint {
  const unit = 10n ** BigInt(places - 6);
  return (((value < 0n ? -value : value) * 2n + unit) / (2n * unit)) * (value < 0n ? -1n : 1n);
}
const printed = (amount: number) => BigInt(amount.toFixed(6).replace('.', ''));

test('totals equal an exact sum of the rows, and every grouping adds up to them', () => {
  const price = fc.bigInt(0n, 2_000_000_000n);
  const row = fc.record({
    hour: hours,
    quantity: fc.bigInt(-(10n ** 12n), 10n ** 15n),
    sku: fc.constantFrom('CHANGING', 'STORAGE', 'FREE'),
    tags,
    metadata,
  });
  fc.assert(
    fc.property(
      fc.array(row, { maxLength: 40, size: 'max' }),
      price,
      price,
      hours,
      teamSettings,
      (rows, early, late, change, teams) => {
        const store = billedStore(
          rows.map((one) =>
            usageRow(
              decimalOf(one.quantity),
              {
                sku_name: one.sku,
                usage_unit: one.sku === 'STORAGE' ? 'DSU' : 'DBU',
                custom_tags: one.tags,
                usage_metadata: one.metadata,
              },
              timeAt(one.hour),
            ),
          ),
          {
            'billing.list_prices': [
              priceRow('CHANGING', decimalOf(early), { price_end_time: timeAt(change) }),
              priceRow('CHANGING', decimalOf(late), { price_start_time: timeAt(change) }),
              priceRow('STORAGE', '0.023', { usage_unit: 'DSU' }),
            ],
          },
        );
        setTeams(store, teams);
        saveSetting(store, DISCOUNTS, [{ on: 'everything', match: '', percent: 12.5, from: '2026-02-27', to: null }]);
        const sumOf = (valueOf: (one: (typeof rows)[number]) => bigint) =>
          rows.reduce((sum, one) => sum + valueOf(one), 0n);
        const costOf = ({ sku, hour, quantity }: (typeof rows)[number]) =>
          quantity * (sku === 'FREE' ? 0n : sku === 'STORAGE' ? 23_000_000n : hour + 1 < change ? early : late);
        const expected = {
          dbus: millionths(
            sumOf((one) => (one.sku === 'STORAGE' ? 0n : one.quantity)),
            9,
          ),
          unpricedDbus: millionths(
            sumOf((one) => (one.sku === 'FREE' ? one.quantity : 0n)),
            9,
          ),
          cost: millionths(sumOf(costOf), 18),
          net: millionths(
            sumOf((one) => costOf(one) * (one.hour >= 48 ? 875n : 1000n)),
            21,
          ),
        };
        for (const by of DIMENSIONS) {
          const report = readCostReport(store, { by });
          for (const field of ['dbus', 'unpricedDbus', 'cost', 'net'] as const) {
            expect(printed(report.total[field]), `${field} by ${by}`).toBe(expected[field]);
            expect(report.rows.reduce((sum, one) => sum + printed(one[field]), 0n)).toBe(expected[field]);
          }
        }
      },
    ),
    { numRuns: 25 },
  );
});

const version = fc.record({
  hour: hours,
  tags,
  name: fc.constantFrom('x', 'y', 'job-7-run-1'),
  owner: fc.constantFrom('a@example.com', 'b@example.com'),
  source: fc.constantFrom('UI', 'JOB'),
});
const load = fc.oneof(
  fc
    .array(fc.record({ id: fc.nat(30), hour: hours, tags, metadata, retracted: fc.boolean() }), { maxLength: 8 })
    .map((rows) => ({
      'billing.usage': rows.map((one) =>
        usageRow(
          one.retracted ? -3 : 3,
          {
            record_id: `r${one.id}`,
            record_type: one.retracted ? 'RETRACTION' : 'ORIGINAL',
            billing_origin_product: 'JOBS',
            custom_tags: one.tags,
            usage_metadata: one.metadata,
          },
          timeAt(one.hour),
        ),
      ),
    })),
  fc.tuple(hours, fc.nat(9), fc.constantFrom('USD', 'EUR')).map(([hour, price, currency_code]) => ({
    'billing.list_prices': [
      priceRow('PREMIUM_ALL_PURPOSE_COMPUTE', price, { price_start_time: timeAt(hour), currency_code }),
    ],
  })),
  ...['compute.clusters', 'lakeflow.jobs', 'lakeflow.pipelines', 'compute.warehouses'].map((table) =>
    version.map(({ hour, tags, name, owner, source }) => ({
      [table]: [
        {
          workspace_id: '1',
          cluster_id: 'c',
          job_id: '7',
          pipeline_id: 'p',
          warehouse_id: 'w',
          change_time: timeAt(hour),
          tags,
          name,
          cluster_name: name,
          owned_by: owner,
          creator_user_name: owner,
          cluster_source: source,
        },
      ],
    })),
  ),
  hours.map((hour) => ({
    'lakeflow.job_run_timeline': [
      {
        workspace_id: '1',
        job_id: '7',
        run_id: '1',
        run_type: 'SUBMIT_RUN',
        run_name: 'x',
        period_start_time: timeAt(hour),
        period_end_time: timeAt(hour + 1),
      },
    ],
  })),
  hours.map((hour) => ({
    'billing.legacy_usage': [
      { workspaceId: '1', timestamp: timeAt(hour + 0.99), clusterId: 'c', sku: 'PREMIUM_JOBS_COMPUTE', dbus: '1' },
    ],
  })),
);

/** Each kind of usage on each day, so that any day that is wrongly left alone shows. */
const DAILY_USAGE = [0, 1, 2, 3, 4, 5, 6].flatMap((day) =>
  [{ cluster_id: 'c' }, { job_id: '7' }, { dlt_pipeline_id: 'p' }, { warehouse_id: 'w' }].map((usage_metadata, kind) =>
    usageRow(day + kind + 1, { usage_metadata, billing_origin_product: 'JOBS' }, timeAt(day * 24 + 23)),
  ),
);

const reportsOf = (store: Store) => DIMENSIONS.map((by) => readCostReport(store, { by }));

test('rollups equal a rebuild after any order of loads, undo, corrections and rule changes', () => {
  const step = fc.oneof(
    { arbitrary: fc.record({ load }), weight: 5 },
    { arbitrary: fc.record({ undo: fc.nat() }), weight: 2 },
    { arbitrary: fc.record({ teams: teamSettings }), weight: 1 },
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(step, fc.boolean()), { maxLength: 12, size: 'max' }), (steps) => {
      const { store } = testContext();
      importRows(store, { 'billing.usage': DAILY_USAGE });
      refreshRollups(store);
      const loads: number[] = [];
      for (const [action, skipsRefresh] of steps) {
        if ('load' in action) loads.push(importRows(store, action.load));
        else if ('teams' in action) setTeams(store, action.teams);
        else for (const id of loads.splice(action.undo % (loads.length || 1), 1)) removeImport(store, id);
        if (!skipsRefresh) refreshRollups(store);
        readCostReport(store, { by: 'workload' });
      }
      refreshRollups(store);
      const incremental = reportsOf(store);

      const rebuilt = openStore(folderOf(store));
      rebuilt.$client.exec(`
        delete from cost_days; delete from cost_runs; delete from cost_groups; delete from cost_day_dependencies;
        delete from one_off_runs; delete from run_forms; delete from run_families; delete from settings where key = 'one-off-runs';
        insert into pending_changes select distinct 'day', day, 0 from usage`);
      refreshRollups(rebuilt);
      expect(incremental).toEqual(reportsOf(rebuilt));
      rebuilt.$client.close();
    }),
    { numRuns: 40 },
  );
});

test('a rename or a new tag redoes only the days around it', () => {
  const job = (hour: number, name: string, team: string) => ({
    'lakeflow.jobs': [{ workspace_id: '1', job_id: '7', name, tags: { team }, change_time: timeAt(hour) }],
  });
  const store = billedStore(DAILY_USAGE, job(0, 'old', 'a'));
  importRows(store, job(6 * 24, 'new', 'b'));
  expect(refreshRollups(store)).toEqual(['2026-03-02', '2026-03-03']);
  const ofJob = { filters: [{ by: 'job' as const, keys: ['7'] }] };
  expect(readCostReport(store, { ...ofJob, by: 'team' }).rows.map(({ key, dbus }) => [key, dbus])).toEqual([
    ['a', 2 + 3 + 4 + 5 + 6 + 7],
    ['b', 8],
  ]);
  expect(readCostReport(store, { ...ofJob, by: 'workload', to: '2026-02-25' }).rows[0]!.label).toBe('new');
});
