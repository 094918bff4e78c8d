import fc from 'fast-check';
import { expect, test } from 'vitest';
import { billedStore, importRows, JOBS, setTeams, usageRow } from '@/e2e/fixtures/bill';
import { HOUR } from '@/lib/base/time';
import type { TeamSettings } from '@/lib/cost/teams/team-settings';
import { groupFamily, submissionFinder, type OneOffRun } from '@/lib/workloads/job/group-submissions';
import { readDirectory } from '../../ingest/directory';
import { removeImport } from '../../ingest/remove-import';
import type { Store } from '../../store';
import { readCostReport } from '../cost-report';
import { pruneUsage } from '../prune-usage';
import { refreshRollups } from '../refresh-rollups';

const timeAt = (hour: number) => new Date(Date.parse('2026-02-01T00:00:00Z') + hour * HOUR).toISOString();
const JOB_IDS = Array.from({ length: 12 }, (_, job) => String(100 + job));
const nameOf = (job: number) => ['load 2026-02-01', `load ${7000 + (job % 2)}`, 'load', `copy ${5000 + job}`][job % 4];

const billed = (job: number, hour: number, team: string, runId = `r${job}`, name = nameOf(job)) =>
  usageRow(
    1 + job,
    {
      ...{ sku_name: JOBS, billing_origin_product: 'JOBS', custom_tags: { team } },
      usage_metadata: { job_id: String(100 + job), job_name: name, job_run_id: runId, cluster_id: `c${job}` },
    },
    timeAt(hour),
  );

const job = fc.nat(JOB_IDS.length - 1);
const team = fc.constantFrom('a', 'b', '');
const load = fc.oneof(
  {
    weight: 4,
    arbitrary: fc
      .array(fc.tuple(job, fc.nat(30), team, fc.nat(9)), { minLength: 1, maxLength: 8, size: 'max' })
      .map((rows) => ({
        'billing.usage': rows.map(([at, late, its, again]) =>
          billed(at, 13 * at + late, its, again ? undefined : 'again'),
        ),
      })),
  },
  job.map((at) => ({
    'lakeflow.job_run_timeline': [
      {
        ...{
          workspace_id: '1',
          job_id: String(100 + at),
          run_id: `r${at}`,
          run_type: 'SUBMIT_RUN',
          run_name: nameOf(at),
        },
        ...{ period_start_time: timeAt(13 * at), period_end_time: timeAt(13 * at + 1) },
      },
    ],
  })),
  job.map((at) => ({
    'lakeflow.jobs': [{ workspace_id: '1', job_id: String(100 + at), name: 'own', change_time: timeAt(400) }],
  })),
  fc.tuple(job, team, fc.nat(400)).map(([at, its, hour]) => ({
    'compute.clusters': [
      {
        ...{ workspace_id: '1', cluster_id: `c${at}`, cluster_name: 'run', cluster_source: 'JOB' },
        ...{ tags: { team: its }, change_time: timeAt(hour) },
      },
    ],
  })),
);
const teams = fc.constantFrom<Partial<TeamSettings>[]>({ fallbackTag: null }, { fallbackTag: 'team' });

const outcomeOf = (store: Store) => ({
  submissions: JOB_IDS.map((id) => readDirectory(store).submission('1', id)),
  costs: readCostReport(store, { by: 'workload' }).rows.map(({ key, cost }) => [key, cost]),
});

test('runs fall into the same workloads after any loads, undos and rules as in one load', () => {
  const step = fc.oneof(
    { arbitrary: fc.record({ load }), weight: 6 },
    { arbitrary: fc.record({ undo: fc.nat() }), weight: 2 },
    { arbitrary: fc.record({ teams }), weight: 1 },
  );
  fc.assert(
    fc.property(fc.array(step, { minLength: 4, maxLength: 9, size: 'max' }), (steps) => {
      const [store, atOnce] = [billedStore([]), billedStore([])];
      const loads: [number, Parameters<typeof importRows>[1]][] = [];
      for (const action of steps) {
        if ('load' in action) loads.push([importRows(store, action.load), action.load]);
        else if ('teams' in action) for (const its of [store, atOnce]) setTeams(its, action.teams);
        else for (const [id] of loads.splice(action.undo % (loads.length || 1), 1)) removeImport(store, id);
        refreshRollups(store);
      }
      for (const [, rows] of loads) importRows(atOnce, rows);
      refreshRollups(atOnce);
      expect(outcomeOf(store)).toEqual(outcomeOf(atOnce));
    }),
    { numRuns: 25 },
  );
});

test('the few runs that are read of a long history group it as all its runs do', () => {
  const run = fc.record({ hour: fc.nat(9 * 24), team });
  fc.assert(
    fc.property(fc.array(run, { minLength: 1, maxLength: 30, size: 'max' }), fc.boolean(), (runs, handedOn) => {
      const teamOf = ({ hour, team }: (typeof runs)[number]) => (handedOn ? (hour < 100 ? 'a' : 'b') : team);
      const store = billedStore(runs.map((its, at) => billed(at, its.hour, teamOf(its), `r${at}`, 'load')));
      const all = runs.map((its, at): OneOffRun => ({
        ...{ jobId: String(100 + at), start: Date.parse(timeAt(its.hour)), numbered: null, stamp: null },
        form: { keyStem: 'load', hasUuid: false, hasNumbers: false, confirmed: false, team: teamOf(its) || null },
      }));
      const { submission } = readDirectory(store);
      expect(all.map(({ jobId }) => submission('1', jobId))).toEqual(
        all.map(submissionFinder(groupFamily('load', all))),
      );
    }),
    { numRuns: 15 },
  );
});

test('pruning moves no run to another workload, and a pruned run can still prove to be a job of its own', () => {
  // Two teams submit it for three days, and then only one. Job n uses n + 1 DBUs, at $0.15.
  const days = [0, 1, 2, 3, 4, 5];
  const store = billedStore([
    ...days.map((day) => billed(day, 24 * day, 'a', undefined, 'load')),
    ...days.slice(0, 3).map((day) => billed(9 + day, 24 * day + 1, 'b', undefined, 'load')),
  ]);
  const { costs } = outcomeOf(store);
  expect(costs.map(([, cost]) => cost)).toEqual([4.95, 3.15]);

  pruneUsage(store, '2026-02-04', () => {});
  refreshRollups(store);
  expect(outcomeOf(store).costs).toEqual(costs);
  setTeams(store, { keyMerges: [{ from: 'squad', into: 'team' }] });
  refreshRollups(store);
  expect(outcomeOf(store).costs).toEqual(costs);

  importRows(store, { 'lakeflow.jobs': [{ workspace_id: '1', job_id: '100', name: 'own', change_time: timeAt(0) }] });
  refreshRollups(store);
  expect(readDirectory(store).submission('1', '100')).toBeNull();
});

test('one more day of runs redoes that day alone', () => {
  const runsOn = (day: number) =>
    [0, 1].map((at) => billed(2 * day + at, 24 * day + at, 'a', undefined, `load ${'xy'[at]}`));
  const store = billedStore([0, 1, 2, 3].flatMap(runsOn));
  importRows(store, { 'billing.usage': runsOn(4) });
  expect(refreshRollups(store)).toEqual(['2026-02-05']);
  expect(readCostReport(store, { by: 'workload' }).rows.map(({ label, dbus }) => [label, dbus])).toEqual([
    ['load y', 2 + 4 + 6 + 8 + 10],
    ['load x', 1 + 3 + 5 + 7 + 9],
  ]);
});
