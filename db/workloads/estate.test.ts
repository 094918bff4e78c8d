import { describe, expect, it } from 'vitest';
import { storeRows, testContext } from '@/e2e/fixtures/store';
import type { Cells } from '@/lib/ingest/rows/row';
import { emptyRows } from '@/lib/model/minutes';
import { hoursUp } from '@/lib/workloads/classic/uptime';
import { completeWorkload } from '@/lib/workloads/estate/complete-workload';
import { refreshRollups } from '../cost/refresh-rollups';
import { readEstate } from './estate';
import { readWindow } from './window';

const time = (day: number, clock: string) => `2026-03-${String(day).padStart(2, '0')}T${clock}:00Z`;
let records = 0;
const usage = (day: number, metadata: Cells, fields: Cells = {}) => ({
  ...{ workspace_id: '1', record_id: `r${(records += 1)}`, usage_quantity: '10', cloud: 'AWS' },
  ...{ usage_start_time: time(day, '10:00'), usage_end_time: time(day, '11:00'), usage_metadata: metadata },
  ...(metadata.job_id
    ? { sku_name: 'PREMIUM_JOBS_COMPUTE', billing_origin_product: 'JOBS' }
    : { sku_name: 'PREMIUM_ALL_PURPOSE_COMPUTE', billing_origin_product: 'ALL_PURPOSE' }),
  ...fields,
});
const cluster = (id: string, changed: string, fields: Cells = {}) => ({
  ...{ workspace_id: '1', cluster_id: id, cluster_name: id, cluster_source: 'UI', change_time: changed },
  ...{ owned_by: 'owner@example.com', auto_termination_minutes: 0, ...fields },
});
const run = (job: string, id: string, start: string, end: string, fields: Cells = {}) => ({
  ...{ workspace_id: '1', job_id: job, run_id: id, period_start_time: start, period_end_time: end },
  ...{ run_type: 'JOB_RUN', result_state: 'SUCCEEDED', run_duration_seconds: 0, ...fields },
});
const jobCluster = (job: string, day: number, key: string) => ({
  usage: usage(day, { job_id: job, job_run_id: `${day}`, cluster_id: `${key}${day}` }),
  cluster: cluster(`${key}${day}`, time(day, '10:00'), {
    ...{ cluster_name: `job-${job}-run-${day}-${key}`, cluster_source: 'JOB', delete_time: time(day, '11:00') },
  }),
});

function estateOf(rows: Record<string, Cells[]>, asOf = '2026-03-15') {
  const { store, clock } = testContext();
  storeRows(store, rows);
  refreshRollups(store);
  const estate = readEstate(store, readWindow(store, clock(), asOf)!);
  return { ...estate, workloads: estate.workloads.map((outline) => ({ ...outline, ...estate.readHistory(outline) })) };
}

describe('the workloads of an estate', () => {
  it("keep a deleted cluster's cost, but mark it gone from the day of its deletion", () => {
    const rows = {
      'billing.usage': [usage(2, { cluster_id: 'a' })],
      'compute.clusters': [
        cluster('a', time(5, '09:00'), { delete_time: time(5, '09:00') }),
        cluster('a', time(1, '09:00')),
      ],
    };
    expect(estateOf(rows).workloads).toMatchObject([{ gone: true, bill: [{ cost: 5.5 }] }]);
    expect(estateOf(rows, '2026-03-04').workloads).toMatchObject([{ gone: false }]);
  });

  it("take a job's settings from its latest run, though an earlier run's cluster was deleted after that", () => {
    const [early, late] = [jobCluster('7', 2, 'main'), jobCluster('7', 9, 'main')];
    const rows = {
      'billing.usage': [early.usage, late.usage],
      'compute.clusters': [
        { ...early.cluster, worker_count: 8, delete_time: null },
        { ...early.cluster, worker_count: 8, change_time: time(12, '10:00'), delete_time: time(12, '10:00') },
        { ...late.cluster, worker_count: 2, delete_time: null },
      ],
    };
    expect(estateOf(rows).workloads).toMatchObject([{ config: { workerCount: 2 } }]);
  });

  it.each([
    ['three runs without it', [2, 3, 4], [5, 6, 7], true],
    ['two runs without it', [2, 3, 4], [5, 6], false],
    ['runs that never all used it', [2, 4, 5, 6], [3, 7, 8, 9], false],
  ])("know, with no edit on record, whether a job's cluster is gone after %s", (_, before, after, gone) => {
    const runs = [
      ...before.map((day) => jobCluster('7', day, 'old')),
      ...after.map((day) => jobCluster('7', day, 'new')),
    ];
    const { workloads } = estateOf({
      'billing.usage': runs.map((each) => each.usage),
      'compute.clusters': runs.map((each) => each.cluster),
    });
    expect(Object.fromEntries(workloads.map((each) => [each.ref.clusterKey, each.gone]))).toEqual({
      old: gone,
      new: false,
    });
  });

  it('are one for submitted runs whose clusters are named after the date too', () => {
    const days = [2, 3].map((day) => ({ day, ...jobCluster(`90${day}`, day, `load_2026-03-0${day}`) }));
    const rows = {
      'billing.usage': days.map((each) => each.usage),
      'compute.clusters': days.map((each) => each.cluster),
      'lakeflow.job_run_timeline': days.map(({ day }) =>
        run(`90${day}`, `${day}`, time(day, '10:00'), time(day, '11:00'), {
          run_type: 'SUBMIT_RUN',
          run_name: `load_2026-03-0${day}`,
        }),
      ),
    };
    expect(estateOf(rows).workloads).toMatchObject([{ ref: { name: 'load' } }]);
  });

  it('keep usage from before the only configuration row', () => {
    const rows = {
      'billing.usage': [usage(2, { cluster_id: 'a' })],
      'compute.clusters': [cluster('a', time(2, '10:03'))],
    };
    expect(estateOf(rows).workloads).toMatchObject([{ owner: 'owner@example.com', bill: [{ dbus: 10 }] }]);
  });

  it('net corrections, and have no running hour where usage was retracted', () => {
    const original = usage(2, { cluster_id: 'a' });
    const retraction = { ...original, record_type: 'RETRACTION', usage_quantity: '-10' };
    const restatement = { ...original, record_type: 'RESTATEMENT', usage_quantity: '8' };
    expect(estateOf({ 'billing.usage': [original, retraction] }).workloads).toEqual([]);
    expect(estateOf({ 'billing.usage': [original, retraction, restatement] }).workloads[0]!.bill).toMatchObject([
      { dbus: 8 },
    ]);
  });

  it('count one running hour for a driver row and a worker row', () => {
    const rows = ['m5d.xlarge', 'm5d.2xlarge'].map((type) => usage(2, { cluster_id: 'a', node_type: type }));
    const estate = estateOf({ 'billing.usage': rows });
    expect(hoursUp(completeWorkload(estate.workloads[0]!, () => emptyRows(0), estate))).toMatchObject([
      { minutes: 60 },
    ]);
  });

  it("have one for each of a job's clusters across its runs, though each run's cluster is deleted", () => {
    const clusters = [1, 2, 3].flatMap((day) => ['load', 'train'].map((key) => jobCluster('7', day, key)));
    const { workloads } = estateOf({
      'billing.usage': clusters.map((each) => each.usage),
      'compute.clusters': clusters.map((each) => each.cluster),
    });
    expect(
      workloads.map(({ ref, gone, clusterIds }) => [ref.kind, ref.id, ref.clusterKey, gone, clusterIds.length]),
    ).toEqual([
      ['job', '7', 'load', false, 3],
      ['job', '7', 'train', false, 3],
    ]);
  });

  it('drop a cluster that an edit took out of its job', () => {
    const clusters = [jobCluster('7', 1, 'old'), jobCluster('7', 3, 'new')];
    const { workloads } = estateOf({
      'billing.usage': clusters.map((each) => each.usage),
      'compute.clusters': clusters.map((each) => each.cluster),
      'lakeflow.jobs': [{ workspace_id: '1', job_id: '7', name: 'nightly', change_time: time(2, '12:00') }],
      'lakeflow.job_run_timeline': [1, 3].map((day) => run('7', `${day}`, time(day, '10:00'), time(day, '11:00'))),
    });
    expect(workloads.map(({ ref, gone }) => [ref.clusterKey, gone])).toEqual([
      ['new', false],
      ['old', true],
    ]);
  });

  it('group runs that an orchestrator submits under new job ids', () => {
    const days = [1, 2, 3];
    const { workloads } = estateOf({
      'billing.usage': days.map((day) =>
        usage(day, { job_id: `9${day}`, job_run_id: `${day}`, cluster_id: `c${day}` }),
      ),
      'lakeflow.job_run_timeline': days.map((day) =>
        run(`9${day}`, `${day}`, time(day, '10:00'), time(day, '11:00'), {
          ...{ run_type: 'SUBMIT_RUN', run_name: `load_2026-03-0${day}` },
        }),
      ),
    });
    expect(workloads.map(({ ref, submitted, runs }) => [ref.name, submitted, runs.length])).toEqual([
      ['load', true, 3],
    ]);
  });

  it("join a run's slices, and take the last attempt as its outcome", () => {
    const { jobs } = estateOf({
      'billing.usage': [usage(1, { job_id: '7', cluster_id: 'c' })],
      'lakeflow.job_run_timeline': [
        run('7', 'a', time(1, '10:00'), time(1, '11:00'), { result_state: null }),
        run('7', 'a', time(1, '11:00'), time(1, '11:20')),
        run('7', 'b', time(2, '10:00'), time(2, '10:10'), { result_state: 'FAILED' }),
        run('7', 'b', time(2, '12:00'), time(2, '12:30')),
      ],
    });
    const runs = [...jobs.values()].flatMap((job) => job.readRuns());
    expect(runs.map(({ minutes, result, attempts }) => [minutes, result, attempts.length])).toEqual([
      [80, 'SUCCEEDED', 1],
      [40, 'SUCCEEDED', 2],
    ]);
  });

  it('do not take apps on an all-purpose SKU for interactive work', () => {
    const app = {
      sku_name: 'PREMIUM_ALL_PURPOSE_SERVERLESS_COMPUTE',
      billing_origin_product: 'APPS',
      usage_quantity: '100',
    };
    const { sides, workloads } = estateOf({ 'billing.usage': [usage(2, {}, app), usage(2, { cluster_id: 'a' })] });
    expect(sides).toMatchObject([{ jobDbus: 0, interactiveDbus: 10 }]);
    expect(workloads.map(({ compute }) => compute)).toEqual(['all-purpose', 'serverless']);
  });
});
