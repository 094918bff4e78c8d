import { describe, expect, it } from 'vitest';
import { clusterRow, HOURLY_DBU_COST, uptimeRows } from '@/e2e/fixtures/always-on';
import { usageRow } from '@/e2e/fixtures/bill';
import { storeRows, testContext } from '@/e2e/fixtures/store';
import { analyze } from '@/jobs/analyze';
import { daysIn } from '@/lib/base/time';
import { merging, mergingSpellings, renaming, unmerging } from '@/lib/cost/teams/team-edits';
import { readCostReport } from '../../cost/cost-report';
import { actOnFinding } from '../../findings/act-on-finding';
import { readFinding } from '../../findings/read-finding';
import { findings, workloads } from '../../schema/analysis';
import { fixes } from '../../schema/findings';
import { scopedStore } from '../../scope';
import { listWorkloads } from '../../workloads/list-workloads';
import { saveOwnerOverride } from '../../workloads/owner-overrides';
import { readWorkloadReport } from '../../workloads/read-workload';
import { changeTeams } from './change-teams';

const DAYS = daysIn({ from: '2026-03-01', to: '2026-03-15' });
const DAILY_COST = 24 * HOURLY_DBU_COST;
const BY_COST = { ordering: { by: 'cost', descending: true } } as const;

function analysed(rows) {
  const context = testContext();
  storeRows(context.store, rows);
  analyze(context);
  return context;
}

const costsOf = (store) => readCostReport(store, { by: 'workload' }).rows.map(({ label, cost }) => [label, cost]);

describe('the keys of notebooks and submitted runs', () => {
  const usageOf = (team, hour) =>
    DAYS.flatMap((day) => {
      const [start, custom_tags] = [`${day}T${hour}:00:00Z`, { team }];
      const id = `${day.slice(8)}${hour}`;
      const submitted = {
        ...{ sku_name: 'PREMIUM_JOBS_COMPUTE', billing_origin_product: 'JOBS', custom_tags },
        usage_metadata: { job_id: id, job_run_id: id, cluster_id: `c${id}`, job_name: 'load' },
        identity_metadata: { run_as: 'robot@example.com' },
      };
      const notebook = {
        ...{ sku_name: 'PREMIUM_ALL_PURPOSE_SERVERLESS_COMPUTE_US_EAST', billing_origin_product: 'INTERACTIVE' },
        ...{ usage_metadata: { notebook_id: '7' }, product_features: { is_serverless: true } },
        ...{ custom_tags, identity_metadata: { run_as: `${team}@example.com` } },
      };
      return [usageRow(10, submitted, start), usageRow(hour, notebook, start)];
    });

  it.each([
    ['a rename', renaming('a', 'new'), 'new'],
    ['a merge', merging('a', 'b'), 'b'],
    ['a merge of spellings', mergingSpellings({ key: 'team', from: 'a', into: 'b' }), 'b'],
  ])('stay through %s', (_, edit, name) => {
    const context = analysed({ 'billing.usage': [...usageOf('a', 10), ...usageOf('b', 20)] });
    const { store } = context;
    const teamsByKey = () =>
      store.select({ key: workloads.key, team: workloads.team }).from(workloads).orderBy(workloads.key).all();
    const before = teamsByKey();
    expect(before.map(({ key }) => key.split('.')[0])).toEqual(['job', 'job', 'notebook', 'notebook']);
    changeTeams(store, [], edit);
    analyze(context);
    expect(teamsByKey()).toEqual(before.map(({ key, team }) => ({ key, team: team === 'a' ? name : team })));
    const part = readWorkloadReport(
      store,
      before.find(({ key, team }) => key.startsWith('notebook') && team === 'a').key,
    );
    const filters = [{ by: 'workload', keys: [part.resourceKey] }];
    expect(readCostReport(store, { filters, partOf: part.ref.clusterKey }).total.dbus).toBe(150);
  });
});

it('findings, decisions and fixes follow a merge at once, and come back when it is undone', () => {
  const context = analysed({
    'billing.usage': ['a', 'b'].flatMap((id) => uptimeRows(id, '2026-03-01', '2026-03-15')),
    'compute.clusters': ['a', 'b'].map((team) => clusterRow(team, '2026-01-01', { tags: { team } })),
  });
  const { store } = context;
  const key = 'always-on.cluster.1.a';
  const { subject } = readFinding(store, key);
  const fix = { ...subject, ...subject.ref, id: 1, fixedOn: '2026-01-05', subjects: [subject], findings: [] };
  store
    .insert(fixes)
    .values({ ...fix, promised: 0n, proof: {} })
    .run();
  actOnFinding(store, key, { kind: 'acknowledge' }, { actor: 'a@example.com', at: context.clock() });
  const seenBy = (team) => {
    const scoped = scopedStore(store, { teams: [team] });
    const names = scoped.selectDistinct({ name: findings.name }).from(findings).orderBy(findings.name).all();
    return [names.map(({ name }) => name).join(), scoped.select().from(fixes).all().length];
  };

  changeTeams(store, [], merging('a', 'b'));
  expect([seenBy('a'), seenBy('b'), readFinding(store, key).subject.team]).toEqual([['a,b', 1], ['a,b', 1], 'b']);
  expect(listWorkloads(store, { ...BY_COST, team: 'a' }, { limit: 9, offset: 0 }).total).toBe(2);
  analyze(context);
  changeTeams(store, [], renaming('b', 'both'));
  changeTeams(store, [], unmerging('a'));
  expect([seenBy('a'), seenBy('b')]).toEqual([
    ['a', 1],
    ['b', 0],
  ]);
  expect(readFinding(store, key).life.decision).toBe('acknowledged');
});

it('each team sees its own period of a cluster that moved, under the name that it knew', () => {
  const moved = { change_time: '2026-03-11T00:00:00Z', cluster_name: 'secret-project', tags: { team: 'b' } };
  const { store } = analysed({
    'billing.usage': uptimeRows('c', '2026-03-01', '2026-03-15').filter(
      (row) => row.usage_end_time !== '2026-03-11T00:00:00.000Z',
    ),
    'compute.clusters': [
      clusterRow('c', '2026-01-01', { cluster_name: 'etl', tags: { team: 'a' } }),
      clusterRow('c', '2026-03-11', moved),
    ],
  });
  const [ofA, ofB] = ['a', 'b'].map((team) => scopedStore(store, { teams: [team] }));
  const [early, late] = [10 * DAILY_COST - HOURLY_DBU_COST, 5 * DAILY_COST];
  expect(costsOf(ofA)).toEqual([['etl', expect.closeTo(early, 2)]]);
  expect(costsOf(ofB)).toEqual([['secret-project', expect.closeTo(late, 2)]]);
  expect(readWorkloadReport(ofA, 'cluster.1.c')).toBeNull();
  expect(readWorkloadReport(ofB, 'cluster.1.c').cost.dbu).toBeCloseTo(late, 1);
  expect(listWorkloads(ofB, BY_COST, { limit: 1, offset: 0 }).rows[0].dbus).toBeCloseTo(5 * 24 * 1.37);
  expect(readWorkloadReport(store, 'cluster.1.c').cost.dbu).toBeCloseTo(early + late, 1);
});

it('the cost of a workload goes to its new owner, and its team stays', () => {
  const { store } = analysed({
    'billing.usage': uptimeRows('c', '2026-03-01', '2026-03-15'),
    'compute.clusters': [clusterRow('c', '2026-01-01', { tags: { team: 'a' } })],
  });
  saveOwnerOverride(store, 'c', 'new@example.com');
  const all = [['c', expect.closeTo(15 * DAILY_COST, 2)]];
  const seen = [{ owner: 'new@example.com' }, { owner: 'c@example.com' }, { teams: ['a'] }];
  expect(seen.map((scope) => costsOf(scopedStore(store, scope)))).toEqual([all, [], all]);
});
