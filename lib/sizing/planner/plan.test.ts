import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { offering } from '@/e2e/fixtures/sizing';
import { nodeCatalog } from '@/lib/cost/nodes/catalog';
import { CLOUDS } from '@/lib/model/records';
import { planCluster } from './plan';
import { parsePlanRequest, WORK_KINDS } from './plan-request';

const TABLE = nodeCatalog();
const plan = (fields, catalog = TABLE) =>
  planCluster(parsePlanRequest({ cloud: 'aws', kind: 'etl', ...fields }), catalog);

describe('a plan', () => {
  it('warns when runs start before the last has ended', () => {
    const warningsAt = (runsADay) => plan({ dataGb: '500', runsADay }, offering(/^[cm]5d\./)).warnings;
    expect(warningsAt(96)).toEqual([
      expect.stringMatching(/takes 47 minutes, but one starts every 15 minutes.*allows 4 at once/),
    ]);
    expect(warningsAt(30)).toEqual([]);
  });

  it('meets an ETL deadline, and prices the runs', () => {
    // 500 GB is 4,000 core-minutes. In 80% of 55 minutes that is 91 cores: 6 nodes of 16, done in 42 minutes.
    const { shape, runMinutes, hoursAMonth, monthlyCost } = plan({ dataGb: '500' }, offering(/^[cm]5d\./));
    expect(shape).toEqual({
      driverNodeType: 'm5d.xlarge',
      workerNodeType: 'c5d.4xlarge',
      minWorkers: 6,
      maxWorkers: 6,
    });
    expect([runMinutes, hoursAMonth]).toEqual([47, 23.5]);
    expect(monthlyCost.dbu).toBeCloseTo(23.5 * (0.69 + 6 * 2.43) * 0.15, 6);
    expect(monthlyCost.vm).toBeCloseTo(23.5 * (0.226 + 6 * 0.768), 6);
  });

  it.each([
    [{ simple: true }, /^c7g\./],
    [{}, /^c7gd\./],
    [{ photon: true }, /^m6gd\./],
    [{ cloud: 'azure' }, /^Standard_F\d+s_v2/],
    [{ cloud: 'azure', photon: true }, /^Standard_E\d+ds_v4/],
    [{ cloud: 'gcp', simple: true }, /^e2-highcpu/],
    [{ cloud: 'gcp', kind: 'analysis' }, /^n2-highmem/],
  ])('follows the family ladder for %o', (fields, family) => {
    expect(plan({ dataGb: 500, ...fields }).shape.workerNodeType).toMatch(family);
  });

  it('puts small data on one node', () => {
    expect(plan({ dataGb: 5 }).shape).toMatchObject({ driverNodeType: 'm7gd.xlarge', maxWorkers: 0 });
  });

  it('gives a stream fixed, on-demand workers all month', () => {
    const { shape, hoursAMonth, settings } = plan({ kind: 'streaming', dataGb: 60 });
    expect([shape.minWorkers, shape.maxWorkers, hoursAMonth]).toEqual([4, 4, 720]);
    expect(settings).toContainEqual({ name: 'Availability', value: 'On demand' });
  });

  it('gives analysis a range, a timeout and the all-purpose price, or your own', () => {
    const { shape, settings, monthlyCost } = plan({ kind: 'analysis', dataGb: 200 }, offering(/^[mr]5d\./));
    expect(shape).toMatchObject({ workerNodeType: 'r5d.xlarge', minWorkers: 1, maxWorkers: 4 });
    expect(settings).toContainEqual({ name: 'Auto-termination', value: '30 minutes' });
    expect(monthlyCost.dbu).toBeCloseTo(176 * (0.69 + 4 * 0.9) * 0.55, 6);
    const own = plan({ kind: 'analysis', dataGb: 200, dbuPrice: 0.4 }, offering(/^[mr]5d\./));
    expect(own.monthlyCost.dbu).toBeCloseTo(176 * (0.69 + 4 * 0.9) * 0.4, 6);
  });

  it('keeps the memory and the busy cores of migrated servers', () => {
    const { shape, tuningNotes } = plan({ servers: 8, serverCores: 16, serverMemoryGb: 32, serverCpuPercent: 80 });
    expect(shape).toMatchObject({ workerNodeType: 'c7gd.4xlarge', maxWorkers: 8 });
    expect(tuningNotes.at(-1)).toContain('3 executors of 5 cores and about 9 GB');
  });

  it('always has a cost, one architecture and a driver that is large enough, and ends before its deadline', () => {
    const requests = fc.record({
      cloud: fc.constantFrom(...CLOUDS),
      kind: fc.constantFrom(...WORK_KINDS),
      dataGb: fc.oneof(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 5000 })),
      deadlineMinutes: fc.integer({ min: 10, max: 600 }),
      simple: fc.boolean(),
      photon: fc.boolean(),
    });
    fc.assert(
      fc.property(requests, (request) => {
        const { shape, monthlyCost, runMinutes } = plan(request);
        const [driver, worker] = [TABLE.get(shape.driverNodeType)!, TABLE.get(shape.workerNodeType)!];
        expect(driver).toMatchObject({ cloud: request.cloud, arm: worker.arm });
        expect(driver.cores >= 4 && driver.memoryGb >= 14).toBe(true);
        expect(Math.min(monthlyCost.dbu, monthlyCost.vm)).toBeGreaterThan(0);
        expect(runMinutes ?? 0).toBeLessThanOrEqual(request.deadlineMinutes);
      }),
    );
  });
});

it.each([
  [{}, /Give the data size, or/],
  [{ servers: 2, serverCores: 8 }, /cores and memory of each/],
  [{ dataGb: 5, servers: 2 }, /not both/],
  [{ dataGb: 'lots' }, /data size in GB must be a number/],
  [{ dataGb: -1 }, /data size in GB must be a number/],
  [{ dataGb: 5, deadlineMinutes: 3 }, /deadline in minutes must be a number from 10/],
  [{ dataGb: 5, cloud: 'moon' }, /aws, azure or gcp/],
  [{ dataGb: 1e6, deadlineMinutes: 10 }, /over 1,000 workers/],
])('refuses %o with the remedy', (fields, message) => {
  expect(() => plan(fields)).toThrow(message);
});
