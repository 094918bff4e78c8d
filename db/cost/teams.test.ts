import { describe, expect, test } from 'vitest';
import { ALL_PURPOSE, billedStore, priceRow, setTeams, usageRow } from '@/e2e/fixtures/bill';
import { daysOfMonth } from '@/lib/base/time';
import { TEAM_SETTINGS, type Split, type TeamRule } from '@/lib/cost/teams/team-settings';
import type { Cells } from '@/lib/ingest/rows/row';
import { scopedStore } from '../scope';
import type { Store } from '../store';
import { readTeamStatement } from './close/book';
import { readCostReport, type CostQuery } from './cost-report';
import { readRuleCaptures } from './rule-captures';
import { readCoverage } from './tag-coverage';
import { readTagValues } from './tag-keys';
import { readTeamMovement } from './team-movement';
import { readTeamResolvers } from './teams';

const atADollar = (usage: Cells[], others = {}) =>
  billedStore(usage, { 'billing.list_prices': [priceRow(ALL_PURPOSE, 1)], ...others });
const tagged = (dollars: number, custom_tags: object, day = '2026-02-10') =>
  usageRow(dollars, { custom_tags }, `${day}T23:00:00Z`);
const costs = (store: Store, query: CostQuery = { by: 'team' }) =>
  Object.fromEntries(readCostReport(store, query).rows.map(({ label, cost }) => [label, cost]));

describe('tags', () => {
  test('a key matches in any letter case, and counts once', () => {
    const store = atADollar([
      tagged(10, { Team: 'a' }),
      tagged(5, { TEAM: 'a' }),
      tagged(2, { Team: 'a', TEAM: 'a' }),
      tagged(1, { team: '' }),
    ]);
    expect(costs(store)).toEqual({ a: 17, 'No team': 1 });
    expect(costs(store, { by: 'tag:tEam' })).toEqual({ a: 17, Untagged: 1 });
    expect(readTagValues(store)).toEqual([{ key: 'team', cost: 17, costByValue: new Map([['a', 17]]) }]);
  });

  test.each(['Custom-Tag', 'a.b "c"', 'constructor', 'tag:x'])('the key %s can be filtered by', (key) => {
    const store = atADollar([tagged(10, { [key]: 'x' }), tagged(1, {})]);
    expect(costs(store, { by: 'month', filters: [{ by: `tag:${key}`, keys: ['x'] }] })).toEqual({ '2026-02': 10 });
    expect(costs(store, { by: 'month', filters: [{ by: `tag:${key}`, keys: [null] }] })).toEqual({ '2026-02': 1 });
  });

  test("usage inherits the tags that it lacks, marked so, and the bill's own win", () => {
    const ofPipeline = (dollars: number, custom_tags: object) =>
      usageRow(dollars, { billing_origin_product: 'DLT', usage_metadata: { dlt_pipeline_id: 'p' }, custom_tags });
    const pipeline = {
      workspace_id: '1',
      pipeline_id: 'p',
      name: 'p',
      change_time: '2026-01-01T00:00:00Z',
      tags: { team: 'a' },
    };
    const store = atADollar([ofPipeline(10, {}), ofPipeline(3, { TEAM: 'b' })], { 'lakeflow.pipelines': [pipeline] });
    for (const by of ['team', 'tag:team'] as const) {
      expect(readCostReport(store, { by }).rows).toMatchObject([
        { key: 'a', cost: 10, inheritedCost: 10 },
        { key: 'b', cost: 3, inheritedCost: 0 },
      ]);
    }
  });

  test('merged spellings count as one, in the past too', () => {
    const store = atADollar([tagged(1, { team: 'data-eng' }), tagged(2, { squad: 'Data_Eng' })]);
    expect(costs(store)).toEqual({ 'data-eng': 1, 'No team': 2 });
    setTeams(store, {
      keyMerges: [{ from: 'Squad', into: 'team' }],
      valueMerges: [{ key: 'team', from: 'data_eng', into: 'data-eng' }],
    });
    expect(costs(store)).toEqual({ 'data-eng': 3 });
  });

  test("coverage ignores Databricks' own tags", () => {
    const coverage = readCoverage(
      atADollar([tagged(1, { team: 'a' }), tagged(1, { env: 'x' }), tagged(2, { Vendor: 'Databricks' })]),
    );
    expect(coverage).toMatchObject({
      team: { shares: [0.25], costWithout: 3 },
      tag: { shares: [0.5] },
      owner: { shares: [0] },
    });
  });
});

describe('rules', () => {
  const rules: TeamRule[] = [
    {
      team: 'first',
      conditions: [
        { field: 'tag', key: 'ENV', pattern: 'pr*' },
        { field: 'workspace', pattern: 'main' },
      ],
    },
    { team: 'second', conditions: [{ field: 'owner', pattern: '*@example.com' }] },
    { team: 'third', conditions: [{ field: 'name', pattern: 'etl-*' }] },
  ];
  const owned = { identity_metadata: { run_as: 'etl@example.com' } };
  const estate = () =>
    atADollar(
      [
        usageRow(1, { ...owned, custom_tags: { env: 'Prod' } }),
        usageRow(2, { ...owned, custom_tags: { env: 'Prod' }, workspace_id: '2' }),
        usageRow(4, { usage_metadata: { job_id: '7', job_name: 'ETL-orders' } }),
        tagged(8, { team: 'tagged' }),
        tagged(16, {}),
      ],
      { 'access.workspaces_latest': [{ workspace_id: '1', workspace_name: 'Main' }] },
    );

  test('the first that holds wins, and then the fallback tag', () => {
    const store = estate();
    setTeams(store, { rules });
    expect(costs(store)).toEqual({ first: 1, second: 2, third: 4, tagged: 8, 'No team': 16 });
    expect(readTeamResolvers(store).teamOf({ tags: { Env: 'prod' }, owner: null, workspaceId: '1', name: null })).toBe(
      'first',
    );
    setTeams(store, { fallbackTag: null });
    expect(costs(store)['No team']).toBe(24);
  });

  test('a preview shows what each would capture, and changes nothing', () => {
    const store = estate();
    const captures = readRuleCaptures(
      store,
      { ...TEAM_SETTINGS.fallback, rules },
      { from: '2026-02-01', to: '2026-02-28' },
    );
    expect([...captures.rules, captures.byFallbackTag, captures.unassigned].map(({ cost }) => cost)).toEqual([
      1, 2, 4, 8, 16,
    ]);
    expect(costs(store)).toEqual({ tagged: 8, 'No team': 23 });
  });
});

describe('shared cost', () => {
  const sharing = (split: Partial<Split>) => {
    const store = atADollar([
      tagged(30, { team: 'a' }),
      tagged(10, { team: 'b' }, '2026-02-11'),
      tagged(100, { team: 'platform' }),
      tagged(7, { team: 'platform' }, '2026-03-01'),
    ]);
    setTeams(store, { splits: [{ from: 'platform', method: 'even', among: [], ...split }] });
    return store;
  };
  const among = (shares: Record<string, number>) => Object.entries(shares).map(([team, share]) => ({ team, share }));
  const february = { by: 'team', to: '2026-02-28' } as const;

  test('is split evenly, by shares, or by the spend of the month', () => {
    expect(costs(sharing({}), february)).toEqual({ a: 80, b: 60 });
    expect(costs(sharing({ method: 'fixed', among: among({ a: 10, c: 90 }) }), february)).toEqual({
      a: 40,
      b: 10,
      c: 90,
    });
    expect(costs(sharing({ method: 'proportional' }), { by: 'team', to: '2026-02-10' })).toEqual({ a: 105, b: 25 });
  });

  test('stays where it is in a month with nobody to bear it', () => {
    expect(costs(sharing({ method: 'proportional' }))).toEqual({ a: 105, b: 35, platform: 7 });
  });

  test('thirds add up to the cent', () => {
    const store = sharing({ among: among({ x: 1, y: 1, z: 1 }) });
    expect(costs(store, { ...february, cents: true })).toEqual({
      a: 30,
      b: 10,
      x: expect.closeTo(33.335, 1),
      y: expect.closeTo(33.335, 1),
      z: expect.closeTo(33.335, 1),
    });
    expect(
      readCostReport(store, { ...february, cents: true }).rows.reduce(
        (cents, { cost }) => cents + Math.round(cost * 100),
        0,
      ),
    ).toBe(14000);
  });

  test('a scope and a statement hold the team’s share, and nothing of the others', () => {
    const store = sharing({ method: 'proportional' });
    expect(costs(scopedStore(store, { teams: ['b'] }), { by: 'sku' })).toEqual({ [ALL_PURPOSE]: 35 });
    expect(costs(scopedStore(store, { teams: ['b'] }), { by: 'sku', filters: [{ by: 'team', keys: ['a'] }] })).toEqual(
      {},
    );
    expect(readTeamStatement(store, { team: 'b', month: '2026-02' })).toMatchObject({
      entries: [
        { item: 'ALL_PURPOSE', shared: false, parts: { databricks: 1000 } },
        { item: 'Share of platform', shared: true, parts: { databricks: 2500 } },
      ],
    });
  });
});

test('a month that is not over is compared with the same days of the last', () => {
  const days = { '2026-02-01': 1, '2026-02-02': 2, '2026-02-03': 40, '2026-03-01': 4, '2026-03-02': 8 };
  const store = atADollar(Object.entries(days).map(([day, dollars]) => tagged(dollars, { team: 'a' }, day)));
  expect(readTeamMovement(store, 'a', daysOfMonth('2026-03'))).toMatchObject({
    now: { to: '2026-03-02', cost: 12 },
    before: { to: '2026-02-02', cost: 3 },
    moves: [{ change: 9 }],
  });
  expect(readTeamMovement(store, 'a', daysOfMonth('2026-02'))).toBeNull();
});
