import { describe, expect, it } from 'vitest';
import { judge } from '@/e2e/fixtures/rules';
import { at, IDLE, testConfig, testWorkload, type Load } from '@/e2e/fixtures/workloads';
import { nodeCatalog } from '@/lib/cost/nodes/catalog';
import { lowCpu } from './low-cpu';

const EIGHT_WORKERS = { workerCount: 8 };
const tenDays = (workers: Load, driver: Load = {}, first = 20) =>
  Array.from({ length: 10 }, (_, day) => ({ start: at(first + day, 9), minutes: 240, workers, driver }));
const cluster = (workers: Load, driver?: Load) =>
  testWorkload({ config: EIGHT_WORKERS, spells: tenDays(workers, driver) });

describe('low-cpu', () => {
  it('gives the sizing recommendation for workers that do little', () => {
    const { finding } = judge(lowCpu, cluster({ cpu: 10, memory: 20, swap: 0.05 }));
    expect(finding).toMatchObject({
      severe: true,
      lever: 'resize',
      evidence: { cpuP95Percent: 10, activeMinutes: 2400 },
    });
    // 40 hours of nine nodes at 1.37 x $0.55 + $0.452 cost $434.
    expect(finding!.monthlySaving).toBeGreaterThan(434 / 2);
    expect(finding!.monthlySaving).toBeLessThan(434);
  });

  it('gives the memory peak of the whole window, idle minutes too', () => {
    const cached = { start: at(3), minutes: 20, driver: IDLE.driver, workers: { ...IDLE.workers, memory: 85 } };
    const workload = testWorkload({ config: EIGHT_WORKERS, spells: [cached, ...tenDays({ cpu: 10, memory: 20 })] });
    expect(judge(lowCpu, workload).finding!.summary).toContain('Memory peaks at 85%');
  });

  it('does not call cores spare while the workers swap', () => {
    expect(judge(lowCpu, cluster({ cpu: 20, memory: 96, swap: 10 })).findings).toEqual([]);
  });

  it('knows GPU nodes that the catalog lacks by their runtime', () => {
    const config = { workerNodeType: 'g99.xlarge', runtime: '16.4.x-gpu-ml-scala2.12' };
    expect(judge(lowCpu, testWorkload({ config, spells: tenDays({ cpu: 8 }) })).needs).toBe('gpu-metrics');
  });

  it.each([
    [39, 1],
    [40, 0],
  ])('at %i% CPU gives %i findings', (cpu, count) => {
    expect(judge(lowCpu, cluster({ cpu })).findings).toHaveLength(count);
  });

  it('is severe by its money, however low the CPU', () => {
    const spells = tenDays({ cpu: 10, memory: 20 }).slice(0, 2);
    // Eight hours of nine nodes cost $87.
    expect(judge(lowCpu, testWorkload({ config: EIGHT_WORKERS, spells })).finding!.severe).toBe(false);
    const thresholds = { 'all-rules': { severeSaving: 20 } };
    expect(judge(lowCpu, testWorkload({ config: EIGHT_WORKERS, spells }), { thresholds }).finding!.severe).toBe(true);
  });

  it('leads with the gentle first step', () => {
    const { action } = judge(lowCpu, cluster({ cpu: 10, memory: 20 })).finding!;
    expect(action).toMatch(/^First try it with [5-7] workers of the present type\. If the work keeps up, run it on /);
  });

  it('keeps the memory where memory is full', () => {
    const { finding } = judge(lowCpu, cluster({ cpu: 10, memory: 80 }));
    expect(finding!.summary).toContain('fewer cores with the same memory');
    const { to } = finding!.change as { to: { workerNodeType: string; maxWorkers: number } };
    expect(to.maxWorkers * nodeCatalog().get(to.workerNodeType)!.memoryGb).toBeGreaterThanOrEqual(0.8 * 8 * 32);
  });

  it('says when the work is I/O-bound', () => {
    expect(judge(lowCpu, cluster({ cpu: 15, wait: 35 })).finding!.summary).toMatch(
      /held back by disk or network.*local SSD/,
    );
  });

  it('does not count idle minutes', () => {
    const spells = [
      { start: at(28), minutes: 130 },
      { start: at(28, 3), minutes: 2600, ...IDLE },
    ];
    expect(judge(lowCpu, testWorkload({ spells }))).toMatchObject({ findings: [], checked: 1 });
  });

  it('does not mix the driver with the workers', () => {
    const busyWorker = testWorkload({ config: { workerCount: 1 }, spells: tenDays({ cpu: 60 }, { cpu: 5 }) });
    expect(judge(lowCpu, busyWorker).findings).toEqual([]);
    expect(judge(lowCpu, cluster({ cpu: 35 }, { cpu: 95 })).findings).toHaveLength(1);
  });

  it('reads the driver on a single node', () => {
    const single = testWorkload({ config: { workerCount: 0 }, spells: tenDays({}, { cpu: 20 }) });
    expect(judge(lowCpu, single).finding!.evidence.cpuP95Percent).toBe(20);
  });

  it('says that it lacks data, and never reports 0% CPU', () => {
    const unmeasured = testWorkload({ spells: [{ start: at(29), minutes: 600 }], metrics: false });
    const fourSamples = testWorkload({ spells: [{ start: at(29), minutes: 4, workers: { cpu: 3 } }] });
    for (const workload of [unmeasured, fourSamples]) {
      expect(judge(lowCpu, workload)).toMatchObject({ findings: [], needs: 'metrics' });
    }
  });

  it('does not judge GPU nodes by their CPU', () => {
    const gpus = testWorkload({ config: { workerNodeType: 'g5.xlarge' }, spells: tenDays({ cpu: 8 }) });
    expect(judge(lowCpu, gpus)).toMatchObject({ findings: [], needs: 'gpu-metrics' });
  });

  it('judges only the size in force', () => {
    const configHistory = [testConfig(EIGHT_WORKERS), testConfig({ workerCount: 2, changeTime: at(29) })];
    const before = tenDays({ cpu: 15, nodes: 8 }, {}, 10);
    const after = { start: at(29, 9), minutes: 120, workers: { cpu: 60 } };
    expect(judge(lowCpu, testWorkload({ configHistory, spells: [...before, after] })).findings).toEqual([]);
  });
});
