import { describe, expect, it } from 'vitest';
import { dailyRuns, HEALTHY_STAGE, SKEWED_STAGE, SPILLING_STAGE } from '@/e2e/fixtures/event-logs';
import { nightly, testJob } from '@/e2e/fixtures/jobs';
import { CMR5D, steady } from '@/e2e/fixtures/sizing';
import { testWorkload, WINDOW } from '@/e2e/fixtures/workloads';
import { sparkSigns } from '@/lib/sizing/spark-signs';
import { hintsFromLogs } from '@/lib/sizing/trials/hints';
import { SPARK_LIMITS } from '@/lib/workloads/spark/symptoms';
import { adviseSize, sizingLimitsOf } from './advise-size';

const QUIET = { cpu: 10, memory: 20 };

async function advised(workers, ...runs) {
  const workload = testWorkload({ config: { workerCount: 8 }, spells: steady(QUIET, workers), catalog: CMR5D });
  const applications = await dailyRuns(...runs);
  return adviseSize(workload, {
    window: WINDOW,
    catalog: CMR5D,
    risk: 'balanced',
    applications,
    sparkLimits: SPARK_LIMITS,
    events: [],
    leastMemoryEvents: 2,
  });
}

describe('sizing with event logs', () => {
  it('cuts a quiet cluster whose logs are healthy, and not one that spills', async () => {
    expect((await advised(QUIET, [HEALTHY_STAGE])).verdict).toBe('downsize');
    expect(await advised(QUIET, [SPILLING_STAGE])).toMatchObject({
      ...{ verdict: 'keep', proposed: null, monthlySaving: { dbu: 0, vm: 0 } },
      reason: expect.stringContaining('spills to disk'),
    });
  });

  it('adds no workers for work that waits on a straggler', async () => {
    const busy = { cpu: 97, memory: 40 };
    expect((await advised(busy, [HEALTHY_STAGE])).proposed!.maxWorkers).toBeGreaterThan(8);
    expect(await advised(busy, [SKEWED_STAGE])).toMatchObject({ verdict: 'keep', proposed: null });
  });
});

describe('trials with event logs', () => {
  const shape = { driverNodeType: 'm5d.2xlarge', workerNodeType: 'm5d.2xlarge', minWorkers: 2, maxWorkers: 2 };
  const hintsOf = async (stage) => hintsFromLogs(sparkSigns(await dailyRuns([stage])), shape, { photon: false }, CMR5D);

  it('keeps the memory of a job that spills, and climbs the ladder only once its partitions are small', async () => {
    expect(await hintsOf(SPILLING_STAGE)).toMatchObject({
      leastMemoryGb: 2 * 32,
      spillsForPartitions: true,
      furtherTypes: [],
    });
    const tuned = [{ count: 320, seconds: 20, shuffleMb: 200, spillMb: 100 }];
    expect((await hintsOf(tuned)).furtherTypes).toEqual(['r5d.2xlarge']);
    expect((await hintsOf(HEALTHY_STAGE)).hints).toEqual({ fitsInGb: 2 * 32, usableCores: 64 });
  });
});

it.each([
  [1, 'downsize'],
  [2, 'insufficient-data'],
])('after %i out-of-memory events, a quiet job is sized as %s', (count, verdict) => {
  const job = testJob(nightly([{ minutes: 60, workers: { cpu: 8, memory: 15 } }]), { config: { workerCount: 8 } });
  const events = Array(count).fill({ time: WINDOW.end - 1, kind: 'out-of-memory' });
  const ground = { window: WINDOW, catalog: CMR5D, risk: 'balanced' as const, applications: [], events };
  expect(adviseSize(job, { ...ground, ...sizingLimitsOf({}) }).verdict).toBe(verdict);
});
