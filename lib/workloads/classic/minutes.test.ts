import { describe, expect, it } from 'vitest';
import { at, IDLE, testTask, testWorkload, type Load, type WorkloadSketch } from '@/e2e/fixtures/workloads';
import { STATE } from '@/lib/model/minutes';

const states = (sketch: WorkloadSketch) =>
  [...testWorkload(sketch).minutes.state].map((state) => Object.keys(STATE)[state]);
const count = (sketch: WorkloadSketch, state: string) => states(sketch).filter((each) => each === state).length;
const resting = (start: number, minutes: number, driver: Load = {}, workers: Load = {}) => ({
  start,
  minutes,
  driver: { ...IDLE.driver, ...driver },
  workers: { ...IDLE.workers, ...workers },
});

describe('idle minutes', () => {
  it('include those of a driver that rests anywhere from 5% to 15%', () => {
    const spells = Array.from({ length: 220 }, (_, index) =>
      resting(at(1, 0, index), 1, { cpu: 5 + ((index * 7) % 11) }),
    );
    expect(count({ spells }, 'idle')).toBe(220);
  });

  it('leave out light work on a driver that rests lower', () => {
    const spells = [resting(at(1), 100, { cpu: 2 }), resting(at(1, 2), 50, { cpu: 12 })];
    expect(count({ spells }, 'idle')).toBe(100);
  });

  it.each([
    [3, 203],
    [4, 200],
  ])('after %i minutes of housekeeping under the caps come to %i', (minutes, idle) => {
    const spells = [
      resting(at(1), 100, { cpu: 2 }),
      resting(at(1, 0, 100), minutes, { cpu: 12 }),
      resting(at(1, 0, 100 + minutes), 100, { cpu: 2 }),
    ];
    expect(count({ spells }, 'idle')).toBe(idle);
  });

  it.each([
    ['a busy driver', { cpu: 60 }, {}],
    ['one busy worker among resting ones', {}, { cpu: 4, cpuMax: 30 }],
    ['network traffic', { network: 40 }, {}],
  ])('leave out minutes with %s', (_, driver, workers) => {
    expect(count({ spells: [resting(at(1), 30, driver, workers)] }, 'idle')).toBe(0);
  });

  it.each([
    ['a driver at 45% CPU', { cpu: 45 }, 201],
    ['80 MB of traffic', { network: 80 }, 201],
    ['a command, which shows in both', { cpu: 45, network: 80 }, 200],
  ])('around one minute with %s are counted', (_, driver, idle) => {
    const spells = [resting(at(1), 100), resting(at(1, 0, 100), 1, driver), resting(at(1, 0, 101), 100)];
    expect(count({ spells }, 'idle')).toBe(idle);
  });

  it('include a driver at 20% only where it also works far harder', () => {
    const light = resting(at(1), 100, { cpu: 20 });
    expect(count({ spells: [light] }, 'idle')).toBe(0);
    expect(count({ spells: [light, { start: at(1, 2), minutes: 30 }] }, 'idle')).toBe(100);
  });

  it('leave out light work that fills most of the day', () => {
    const spells = [resting(at(1), 100, {}, { cpu: 2 }), resting(at(1, 0, 100), 900, {}, { cpu: 6.5 })];
    expect(count({ spells }, 'idle')).toBe(100);
  });

  it('leave out the minutes of a task, however quiet', () => {
    expect(count({ spells: [resting(at(1), 30)], tasks: [testTask(at(1, 0, 10), 5)] }, 'idle')).toBe(25);
  });

  it('are unknown where CPU is not reported', () => {
    expect(states({ spells: [resting(at(1), 2, { cpu: null })] })).toEqual(['unknown', 'unknown']);
  });
});
