import { describe, expect, it } from 'vitest';
import { judge } from '@/e2e/fixtures/rules';
import { at, IDLE, testConfig, testTask, testWorkload, type Spell } from '@/e2e/fixtures/workloads';
import { alwaysOn } from './always-on';
import { idleGap } from './idle-gap';

// Three m5d.2xlarge nodes, each 1.37 DBU at $0.55 and $0.452 for the VM.
const HOURLY = 3 * (1.37 * 0.55 + 0.452);
// These clusters have been up for a week.
const MONTH = 30 / 7;
const NO_TIMEOUT = { autoTerminationMinutes: 0 };

const times = <Item>(count: number, make: (index: number) => Item | Item[]) =>
  Array.from({ length: count }, (_, index) => make(index)).flat() as Item[];
/** Up all day, and worked on from midnight to 08:00. */
const officeDays = (first: number, count: number): Spell[] =>
  times(count, (day) => [
    { start: at(first + day), minutes: 480 },
    { start: at(first + day, 8), minutes: 960, ...IDLE },
  ]);
const WEEK = { start: at(23), minutes: 7 * 1440 };

describe('always-on', () => {
  it('prices a mostly idle cluster from its idle minutes', () => {
    const { finding } = judge(alwaysOn, testWorkload({ config: NO_TIMEOUT, spells: officeDays(23, 7) }));
    expect(finding).toMatchObject({
      title: 'Never stops, and is idle 16 hours a day',
      confidence: 'measured',
      change: { kind: 'auto-termination', minutes: 30 },
      evidence: { cause: 'no-timeout', uptime: 1 },
    });
    // Seven nights of 15.5 hours after the timeout, less six restarts of 5 minutes.
    expect(finding!.monthlySaving).toBeCloseTo((7 * 15.5 - 0.5) * HOURLY * MONTH, 1);
  });

  it('counts the idle time once when idle-gap finds it too', () => {
    const { findings } = judge([alwaysOn, idleGap], testWorkload({ config: NO_TIMEOUT, spells: officeDays(23, 7) }));
    expect(findings.map(({ rule, monthlySaving, minor }) => [rule, Math.round(monthlySaving), minor])).toEqual([
      ['always-on', Math.round(108 * HOURLY * MONTH), false],
      ['idle-gap', 0, false],
    ]);
  });

  it.each([
    [152, 1],
    [151, 0],
  ])('with %i of 168 hours up gives %i findings', (hours, count) => {
    const spells = [{ start: at(23), minutes: hours * 60, ...IDLE }];
    expect(judge(alwaysOn, testWorkload({ config: NO_TIMEOUT, spells })).findings).toHaveLength(count);
  });

  it('estimates nights and weekends without metrics', () => {
    const { finding } = judge(alwaysOn, testWorkload({ config: NO_TIMEOUT, spells: [WEEK], metrics: false }));
    expect(finding).toMatchObject({ confidence: 'estimated', action: expect.stringMatching(/^Confirm first/) });
    expect(finding!.monthlySaving).toBeCloseTo((168 - 5 * 12) * HOURLY * MONTH, 1);
  });

  it.each([true, false])('names a frequent job as the cause (metrics: %s)', (metrics) => {
    const tasks = times(7 * 96, (run) => testTask(at(23, 0, run * 15), 1));
    const { finding } = judge(alwaysOn, testWorkload({ spells: [{ ...WEEK, ...IDLE }], tasks, metrics }));
    expect(finding).toMatchObject({ evidence: { cause: 'job' }, change: null, minor: false });
    expect(finding!.summary).toContain('"nightly"');
  });

  it.each([{}, null])('does not take a charge in every hour for a whole hour (configuration: %j)', (config) => {
    const spells = times(168, (hour) => ({ start: at(23, hour), minutes: 15 }));
    expect(judge(alwaysOn, testWorkload({ config, spells, metrics: false })).findings).toEqual([]);
    expect(judge(alwaysOn, testWorkload({ config, spells })).findings).toEqual([]);
  });

  it('falls back on hours with any charge when the rate is unknown', () => {
    const config = { ...NO_TIMEOUT, driverNodeType: 'x9.new', workerNodeType: 'x9.new' };
    const { finding } = judge(alwaysOn, testWorkload({ config, spells: [WEEK], metrics: false }));
    expect(finding!.evidence.uptime).toBe(1);
  });

  it('tells a busy stream to move to job compute, not to stop', () => {
    const { finding } = judge(alwaysOn, testWorkload({ config: NO_TIMEOUT, spells: [WEEK] }));
    expect(finding).toMatchObject({ evidence: { cause: 'stream' }, change: null, lever: 'job-compute' });
    expect(finding!.action).not.toMatch(/terminat|stop/i);
    expect(finding!.saving.dbu).toBeCloseTo(168 * 4.11 * (0.55 - 0.15) * MONTH, 1);
    expect(finding!.saving.vm).toBe(0);
  });

  it('blames a client that polls, not the timeout that is set', () => {
    const spells = times(7 * 144, (poll) => [
      { start: at(23, 0, poll * 10), minutes: 1 },
      { start: at(23, 0, poll * 10 + 1), minutes: 9, ...IDLE },
    ]);
    const { finding } = judge(alwaysOn, testWorkload({ spells }));
    expect(finding).toMatchObject({ evidence: { cause: 'polling' }, change: null, confidence: 'estimated' });
    expect(finding!.monthlySaving).toBeGreaterThan(160 * HOURLY * MONTH);
  });

  it.each([
    ['has GPUs', { workerNodeType: 'g5.xlarge' }, officeDays(23, 7)],
    ['never varies', {}, [{ ...WEEK, ...IDLE }]],
  ])('asks to confirm first where a cluster %s', (_, config, spells) => {
    const { finding } = judge(alwaysOn, testWorkload({ config: { ...NO_TIMEOUT, ...config }, spells }));
    expect(finding).toMatchObject({ confidence: 'estimated', action: expect.stringMatching(/^Confirm first/) });
  });

  it('does not judge a cluster whose timeout was set on the last day', () => {
    const configHistory = [testConfig(NO_TIMEOUT), testConfig({ changeTime: at(29, 10) })];
    const workload = testWorkload({ configHistory, spells: [{ start: at(23), minutes: 6.5 * 1440, ...IDLE }] });
    expect(judge(alwaysOn, workload)).toMatchObject({ findings: [], needs: 'history' });
  });

  it('leaves job compute and deleted clusters alone', () => {
    const workloads = [testWorkload({ compute: 'job', spells: [WEEK] }), testWorkload({ gone: true, spells: [WEEK] })];
    expect(judge(alwaysOn, workloads)).toMatchObject({ findings: [], checked: 0 });
  });
});

describe('always-on, from the bill of a cluster that autoscales', () => {
  it('does not take 20 minutes an hour on 6 workers for the whole hour on one', () => {
    const starts = Array.from({ length: 8 * 24 }, (_, hour) => at(22, hour));
    const workload = testWorkload({
      config: { autoTerminationMinutes: 10, workerCount: null, minWorkers: 1, maxWorkers: 6 },
      spells: starts.map((start) => ({ start, minutes: 20, workers: { nodes: 6 } })),
      tasks: starts.map((start) => testTask(start, 10)),
      metrics: false,
    });
    expect(judge(alwaysOn, workload)).toMatchObject({ findings: [], needs: 'metrics' });
  });
});
