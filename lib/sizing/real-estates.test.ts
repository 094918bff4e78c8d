import { describe, expect, it } from 'vitest';
import { nightly, NODE_HOUR, testJob } from '@/e2e/fixtures/jobs';
import { judge } from '@/e2e/fixtures/rules';
import { CMR5D, EVERY_TYPE, M5D, offering } from '@/e2e/fixtures/sizing';
import { at, testConfig, WINDOW } from '@/e2e/fixtures/workloads';
import { totalOf } from '@/lib/model/charge';
import type { ClassicWorkload } from '@/lib/model/workload';
import { RULES } from '@/lib/rules';
import { minutesSince } from '@/lib/workloads/classic/minute-nodes';
import { sizeWorkload } from './size-workload';

const size = (job: ClassicWorkload, catalog = CMR5D) =>
  sizeWorkload(job, { window: WINDOW, catalog, risk: 'balanced' });
const LIGHT = { minutes: 60, workers: { cpu: 15, memory: 20 } };
const EIGHT = { config: { workerCount: 8 } };
const withLongRun = (minutes: number, workers = { cpu: 90, memory: 40 }) =>
  testJob(
    nightly([LIGHT], (day) => (day === 6 ? { phases: [{ minutes, workers }] } : {})),
    EIGHT,
  );
const measuredFrom = (job: ReturnType<typeof testJob>, time: number) => ({
  ...job,
  minutes: minutesSince(job.minutes, time),
});

describe('a run that the bill shows and the metrics do not', () => {
  it.each([
    ['at all', at(15), 15],
    ['but for its last minutes', at(6, 5, 50), 24],
  ])('holds the size where it is larger and not measured %s', (_, time, days) => {
    const job = measuredFrom(withLongRun(240), time);
    const { verdict, reason, detail } = size(job);
    expect([verdict, detail!.alternatives, detail!.loadTests]).toEqual(['keep', [], []]);
    expect(reason).toMatch(/20 Feb.* has no metrics, and was billed 4 times as much/);
    expect(reason).toContain(`${days} of the 30 days`);
    expect(judge(RULES, job).findings.filter(({ change }) => change?.kind === 'shape')).toEqual([]);
  });

  it('does not where it is like the others', () => {
    expect(size(measuredFrom(withLongRun(65), at(15))).verdict).toBe('downsize');
  });

  it('lets starved workers grow, and leaves the driver', () => {
    const swapping = { minutes: 60, driver: { cpu: 5, memory: 5 }, workers: { memory: 95, swap: 9 } };
    const runs = nightly([swapping], (day) => (day === 6 ? { phases: [{ minutes: 240 }] } : {}));
    const job = measuredFrom(testJob(runs, { config: { driverNodeType: 'm5d.8xlarge' } }), at(15));
    expect(size(job)).toMatchObject({ verdict: 'upsize', proposed: { driverNodeType: 'm5d.8xlarge' } });
  });
});

describe('sizing a job', () => {
  it('tests the load on its largest run', () => {
    // 58 of 64 cores, in 3% of its minutes.
    expect(size(withLongRun(60)).detail!.loadTests.map(({ holdsCpu }) => holdsCpu)).toEqual([false, false]);
  });

  it("starts from the bill's cost, though most runs were on fewer workers", () => {
    const small = { phases: [{ minutes: 60, workers: { cpu: 40, memory: 40, nodes: 2 } }] };
    const configHistory = [testConfig(), testConfig({ workerCount: 8, changeTime: at(25) })];
    const job = testJob(
      nightly([LIGHT], (day) => (day < 25 ? small : {})),
      { configHistory },
    );
    expect(totalOf(size(job).detail!.current.monthlyCost)).toBeCloseTo((25 * 3 + 5 * 9) * NODE_HOUR.job);
  });

  it('downsizes despite steady swap at low memory', () => {
    const job = testJob(nightly([{ minutes: 60, workers: { cpu: 15, memory: 26, swap: 2 } }]), EIGHT);
    expect(size(job).verdict).toBe('downsize');
  });

  it('keeps full cores that end in time, and counts the shorter run of those that do not', () => {
    const full = [{ minutes: 60, workers: { cpu: 98, memory: 70 } }];
    expect(size(testJob(nightly(full), EIGHT)).verdict).toBe('keep');
    const { verdict, detail } = size(
      testJob(
        nightly(full, () => ({ result: 'TIMED_OUT' })),
        EIGHT,
      ),
      M5D,
    );
    expect(verdict).toBe('upsize');
    // The same core hours, and the driver for less time.
    expect(totalOf(detail!.proposed!.monthlyCost)).toBeLessThan(30 * 9 * NODE_HOUR.job);
    expect(totalOf(detail!.proposed!.monthlyCost)).toBeGreaterThan(30 * 7.9 * NODE_HOUR.job);
  });

  it('saves spot prices on workers that are on spot', () => {
    const savingOn = (availability: string) => {
      const job = testJob(nightly([LIGHT]), { config: { workerCount: 8, availability, firstOnDemand: 1 } });
      return size(job, offering(/^m5d\.2xlarge/));
    };
    const [onDemand, spot] = [savingOn('ON_DEMAND'), savingOn('SPOT_WITH_FALLBACK')];
    const hours = 30 * (8 - spot.proposed!.maxWorkers);
    expect(onDemand.monthlySaving.vm).toBeCloseTo(hours * NODE_HOUR.vm);
    expect(spot.monthlySaving.vm).toBeCloseTo((hours * NODE_HOUR.vm) / 2);
    expect(spot.monthlySaving.dbu).toBeCloseTo(hours * NODE_HOUR.jobDbu);
  });

  it.each([
    ['Standard_E8ds_v5', /_v[5-9]$/],
    ['m6id.4xlarge', /^\w[6-9]|^i4/],
    ['r4.4xlarge', /^[cmr][5-9]/],
  ])('moves neither the workers nor the driver of %s to an older or old family', (type, newer) => {
    const config = { workerCount: 8, driverNodeType: type, workerNodeType: type };
    const { proposed } = size(testJob(nightly([LIGHT]), { config, catalog: EVERY_TYPE }), EVERY_TYPE);
    expect(proposed).toMatchObject({
      workerNodeType: expect.stringMatching(newer),
      driverNodeType: expect.stringMatching(newer),
    });
  });
});
