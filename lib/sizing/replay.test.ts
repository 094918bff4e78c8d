import { describe, expect, it } from 'vitest';
import { M5D, sized, steady } from '@/e2e/fixtures/sizing';
import { at, testWorkload, WINDOW, type WorkloadSketch } from '@/e2e/fixtures/workloads';
import { replayShape } from './replay';
import { studyWorkload, type Study } from './study';

const study = (sketch: WorkloadSketch) =>
  studyWorkload(testWorkload(sketch), { window: WINDOW, catalog: M5D }) as Study;
const workers = (minWorkers, maxWorkers) => ({
  driverNodeType: 'm5d.2xlarge',
  workerNodeType: 'm5d.2xlarge',
  minWorkers,
  maxWorkers,
});
const range = (minWorkers, maxWorkers) => ({ workerCount: null, minWorkers, maxWorkers });

/** Five hours in which 8 workers are needed for 2 minutes and 2 for the other 28. */
const BURSTS = Array.from({ length: 10 }, (_, index) => [
  { start: at(1, 0, index * 30), minutes: 2, workers: { cpu: 80, memory: 30 } },
  { start: at(1, 0, index * 30 + 2), minutes: 28, workers: { cpu: 20, memory: 20 } },
]).flat();

describe('a replay', () => {
  it('of the current shape costs what the bill says', () => {
    const spells = [...steady({}, { nodes: 2 }, 120), { start: at(21), minutes: 60, workers: { nodes: 7 } }];
    const subject = study({ config: range(2, 8), spells });
    const replay = replayShape(subject, subject.current)!;
    expect(replay.monthlyCost.dbu).toBeCloseTo((2 * 3 + 8) * 1.37 * 0.55, 6);
    expect(replay).toMatchObject({ fitsMemory: true, shortShare: 0, stretch: 0 });
  });

  it('stretches work that lacks cores, and refuses memory that does not fit', () => {
    const subject = study({ config: { workerCount: 8 }, spells: steady({}, { cpu: 50, memory: 30 }) });
    expect(replayShape(subject, workers(2, 2))).toMatchObject({ shortShare: 1, stretch: 1, fitsMemory: false });
    expect(replayShape(subject, workers(4, 4))).toMatchObject({ shortShare: 0, stretch: 0, fitsMemory: true });
    expect(replayShape(subject, { ...workers(4, 4), workerNodeType: 'unheard-of' })).toBeNull();
  });

  it('of a range pays for nodes that arrive late and leave late', () => {
    const replay = replayShape(study({ config: { workerCount: 8 }, spells: BURSTS }), workers(2, 8))!;
    // In each half hour 8 workers are paid for 12 minutes. Each burst minute leaves 4.4 of its 6.4 nodes' work waiting.
    const waited = (2 * 4.4) / 6.4;
    const nodeMinutes = 30 + 12 * 8 + 18 * 2 + waited * 9;
    expect(replay.monthlyCost.vm).toBeCloseTo(((10 * nodeMinutes) / 60) * 0.452, 6);
    expect(replay.shortShare).toBeCloseTo(2 / 30);
  });

  it("uses the container's memory, and a heap no smaller than was in use", () => {
    const workload = testWorkload({ config: { workerCount: 8 }, spells: steady({}, { memory: 90, heap: 10 }) });
    const peak = (copy) => (studyWorkload(copy, { window: WINDOW, catalog: M5D }) as Study).workers!.memory.peakGb;
    expect(peak(workload)).toBeCloseTo(0.9 * 256);
    for (const row of workload.minutes.workersRow) workload.minutes.rows.containerBytesAvg[row] = 6 * 2 ** 30;
    expect(peak({ ...workload })).toBeCloseTo(8 * (6 + 2));
    for (const row of workload.minutes.workersRow) workload.minutes.rows.heapMax[row] = 50;
    expect(peak({ ...workload })).toBeCloseTo(128);
  });
});

describe('a range', () => {
  it('is proposed for bursts', () => {
    const { proposed, detail } = sized({ config: { workerCount: 8 }, spells: BURSTS, catalog: M5D });
    expect(detail!.profile.pattern).toBe('bursty');
    expect(proposed).toMatchObject({ minWorkers: 2, maxWorkers: 8 });
  });

  it('is never given to a stream, and is taken from one', () => {
    expect(sized({ config: { workerCount: 8 }, spells: BURSTS, streaming: true, catalog: M5D }).verdict).toBe('keep');
    const spells = steady({ cpu: 60 }, { nodes: 4, memory: 60 });
    const stream = sized({ config: range(2, 8), spells, streaming: true });
    expect([stream.verdict, stream.proposed]).toEqual(['reshape', workers(4, 4)]);
    expect(sized({ compute: 'pipeline', config: range(2, 8), spells, streaming: true }).verdict).toBe('keep');
  });

  it('loses a minimum that is above demand', () => {
    const { proposed } = sized({ config: range(8, 16), spells: steady({}, { cpu: 10, memory: 15 }), catalog: M5D });
    expect(proposed!.minWorkers).toBe(2);
  });

  it('grows when it sits starved at its maximum', () => {
    const { verdict, proposed } = sized({
      config: range(2, 4),
      spells: steady({}, { cpu: 98, nodes: 4 }),
      catalog: M5D,
    });
    expect([verdict, proposed!.maxWorkers]).toEqual(['upsize', 5]);
  });
});

it('says that more nodes will not help a skewed cluster', () => {
  const { detail, reason } = sized({
    config: { workerCount: 8 },
    spells: steady({}, { cpu: 20, cpuMax: 98, memory: 20 }),
  });
  expect(reason).toContain('more nodes will not help');
  expect(detail!.proposed!.capacity.workers!.cores / detail!.proposed!.shape.maxWorkers).toBeGreaterThanOrEqual(8);
});
