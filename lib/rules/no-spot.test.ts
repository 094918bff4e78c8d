import { describe, expect, it } from 'vitest';
import { nightly, NODE_HOUR, testJob } from '@/e2e/fixtures/jobs';
import { judge } from '@/e2e/fixtures/rules';
import { billedVms, catalogWithBill } from '@/e2e/fixtures/vm-rates';
import { at, testTask, testWorkload } from '@/e2e/fixtures/workloads';
import { lowCpu } from './low-cpu';
import { noSpot } from './no-spot';

const ON_DEMAND = { availability: 'ON_DEMAND', workerCount: 4 };
const job = (minutes, sketch = {}) => testJob(nightly([{ minutes }]), { config: ON_DEMAND, ...sketch });

describe('no-spot', () => {
  it("takes half off the workers' VMs, and nothing off DBUs or the driver", () => {
    const { finding } = judge(noSpot, job(30));
    expect(finding.saving).toEqual({ dbu: 0, vm: 13.56 }); // 15 hours x 4 workers x $0.452 / 2
    expect(finding.change).toMatchObject({ availability: 'SPOT_WITH_FALLBACK', firstOnDemand: 1, decommission: true });
  });

  describe('with a cloud bill', () => {
    const spotElsewhere = billedVms('spot', 0.113, { clusterId: 'other' });
    const withBill = (lines) => judge(noSpot, job(30, { catalog: catalogWithBill(lines), clusterIds: ['c1'] }));

    it("takes the bill's spot rate, and says so", () => {
      const { finding } = withBill([...billedVms('on-demand', 0.4), ...spotElsewhere]);
      expect(finding.saving.vm).toBeCloseTo(15 * 4 * (0.4 - 0.113), 2);
      expect(finding.checks.at(-1)).toBe('Its VMs are priced at your cloud bill’s rates.');
    });

    it('saves only what spot takes off a reserved rate, and says that the commitment stays', () => {
      const { finding } = withBill([...billedVms('committed', 0.2), ...spotElsewhere]);
      expect(finding.saving.vm).toBeCloseTo(15 * 4 * (0.2 - 0.113), 2);
      expect(finding.checks.at(-1)).toContain('only if something else uses that commitment');
    });

    it('spares workers whose reserved rate is below spot', () => {
      expect(withBill(billedVms('committed', 0.2)).findings).toEqual([]);
    });
  });

  it('counts the spot workers of a job at their price in its own cost', () => {
    const config = { availability: 'SPOT_WITH_FALLBACK', firstOnDemand: 1, workerCount: 4 };
    expect(job(30, { config }).monthlyCost.vm).toBeCloseTo(15 * (1 + 4 / 2) * NODE_HOUR.vm);
  });

  it('prices only the workers that a resize leaves', () => {
    const workload = testJob(nightly([{ minutes: 30, workers: { cpu: 10, memory: 15 } }]), {
      config: { ...ON_DEMAND, workerCount: 16 },
    });
    const [resize, spot] = judge([lowCpu, noSpot], workload).findings;
    expect(spot.monthlySaving).toBeLessThan((15 * 17 * NODE_HOUR.vm - resize.saving.vm) / 2);
    expect(spot.monthlySaving).toBeGreaterThan(0);
  });

  it('prices the size that a job has now, after a cut within the window', () => {
    const whole = job(30);
    const cut = at(20);
    const bill = whole.bill.map((line) =>
      line.start < cut ? { ...line, dbus: 2 * line.dbus, cost: 2 * line.cost } : line,
    );
    const configHistory = [
      { ...whole.config, workerCount: 9, changeTime: at(0) },
      { ...whole.config, changeTime: cut },
    ];
    const monthlyCost = { ...whole.monthlyCost, vm: (whole.monthlyCost.vm * 50) / 30 };
    expect(judge(noSpot, { ...whole, bill, configHistory, monthlyCost }).finding.saving.vm).toBeCloseTo(13.56);
  });

  it('finds a long run of several tasks, and spot that no node reaches', () => {
    const long = job(120);
    const tasks = long.tasks.flatMap((task) => [task, { ...task, taskKey: 'second' }]);
    expect(judge(noSpot, { ...long, tasks }).findings).toHaveLength(1);
    const config = { availability: 'SPOT_WITH_FALLBACK_AZURE', firstOnDemand: 3 };
    expect(judge(noSpot, job(30, { config })).finding.change).toMatchObject({
      availability: 'SPOT_WITH_FALLBACK_AZURE',
    });
  });

  it('keeps the base of a shared cluster on demand', () => {
    const config = { availability: 'ON_DEMAND', workerCount: null, minWorkers: 2, maxWorkers: 6 };
    const spells = [{ start: at(1), minutes: 60, workers: { nodes: 6 } }];
    const { finding } = judge(noSpot, testWorkload({ config, spells, tasks: [testTask(at(1), 30)] }));
    expect(finding).toMatchObject({ change: { firstOnDemand: 3 }, monthlySaving: 0.91 }); // 4 x $0.452 / 2, by its lines
  });

  it.each([
    ['workers on spot', job(30, { config: { availability: 'SPOT_WITH_FALLBACK', firstOnDemand: 1 } })],
    ['a stream', job(30, { streaming: true })],
    ['a long run of one task', job(60)],
    ['critical=true', job(30, { tags: { Critical: 'true' } })],
    ['tier=critical', job(30, { tags: { tier: 'business-critical' } })],
    ['a single node', job(30, { config: { ...ON_DEMAND, workerCount: 0 } })],
  ])('spares %s', (_, workload) => expect(judge(noSpot, workload).findings).toEqual([]));

  it('does not take non-critical for critical', () => {
    expect(judge(noSpot, job(30, { tags: { tier: 'non-critical', critical: 'false' } })).findings).toHaveLength(1);
  });

  it.each([{}, { ...ON_DEMAND, workerPoolId: 'pool' }])('does not guess from %o', (config) => {
    expect(judge(noSpot, job(30, { config })).needs).toBe('configuration');
  });
});
