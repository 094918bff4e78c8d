import { describe, expect, it } from 'vitest';
import { nightly, NODE_HOUR, testJob, testJobRecord, testTimedJob } from '@/e2e/fixtures/jobs';
import { testEstate } from '@/e2e/fixtures/rules';
import { at, testSubject, testTask, testWorkload } from '@/e2e/fixtures/workloads';
import { readTimeline } from '@/lib/workloads/estate/timelines';
import { jobReports, jobUsesOf } from './job-reports';
import { scheduleOf } from './run-figures';

function reportsOf(workload, histories = []) {
  const jobs = new Map(histories.map((job) => [job.key, testTimedJob(job)]));
  const own = jobs.get(workload.resourceKey);
  return jobReports(jobUsesOf(workload, { ...testEstate(), jobs }, own && readTimeline(own)), jobs);
}

describe('the report of a job', () => {
  it('gives cost per run, failures, start-up share and schedule', () => {
    const job = testJob(
      nightly([{ minutes: 20 }], (day) => ({ setupMinutes: 5, result: day < 3 ? 'FAILED' : 'SUCCEEDED' })),
    );
    const [report] = reportsOf(job, [job]);
    expect(report).toMatchObject({
      runs: 30,
      failedRuns: 3,
      retriedRuns: 0,
      usualMinutes: 20,
      startUpShare: 0.25,
      schedule: 'At 02:00 (UTC)',
    });
    expect(report.costPerRun).toBeCloseTo(NODE_HOUR.jobDbu);
  });

  it('counts the runs of a serverless job from its bill alone, and leaves the rest unknown', () => {
    const line = {
      start: at(1),
      end: at(1, 1),
      clusterId: null,
      nodeType: null,
      sku: 'JOBS_SERVERLESS',
      photon: false,
      dbus: 10,
      cost: 4,
    };
    const bill = ['a', 'a', 'b'].map((jobRunId) => ({ ...line, jobRunId, machineHours: null }));
    expect(reportsOf(testWorkload({ compute: 'serverless', config: null, bill }))).toMatchObject([
      { runs: 2, costPerRun: 6, cost: { dbu: 12, vm: 0 }, failedRuns: null, startUpShare: null },
    ]);
  });

  it('gives each of two tasks $5 of a $10 hour on an all-purpose cluster', () => {
    const tasks = [testTask(at(1), 60), testTask(at(1), 60, { job: testSubject('job', '8') })];
    const cluster = testWorkload({ spells: [{ start: at(1), minutes: 60 }], tasks, dbuPrice: 10 / (3 * 1.37) });
    expect(reportsOf(cluster).map(({ cost }) => cost.dbu)).toEqual([expect.closeTo(5), expect.closeTo(5)]);
  });

  it('reads weekdays as Quartz counts them, and shows a schedule that it cannot read as it is', () => {
    expect(scheduleOf(testJobRecord({ cron: '0 30 6 ? * 2' }), false, null)).toMatch(/06:30.*Monday/);
    expect(scheduleOf(testJobRecord({ cron: 'never', paused: true }), false, null)).toBe('Paused: never (UTC)');
  });
});
