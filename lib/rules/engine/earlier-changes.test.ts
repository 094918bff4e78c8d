import { describe, expect, it } from 'vitest';
import { judge } from '@/e2e/fixtures/rules';
import { at, IDLE, testConfig, testWorkload, type Spell } from '@/e2e/fixtures/workloads';
import { totalOf } from '@/lib/model/charge';
import type { ClusterRecord } from '@/lib/model/records';
import { instanceFamily } from '../instance-family';
import { lowCpu } from '../low-cpu';

const NODES = { driverNodeType: 'i3.2xlarge', workerNodeType: 'i3.2xlarge', workerCount: 8 };

/** Four hours of work a day, and then as many idle minutes as given. */
function days(idleOn: (day: number) => number, nodesOn: (day: number) => number = () => 8, cpu = 10): Spell[] {
  return Array.from({ length: 30 }, (_, day) => [
    { start: at(day), minutes: 240, workers: { cpu, memory: cpu, nodes: nodesOn(day) } },
    {
      start: at(day, 4),
      minutes: idleOn(day),
      driver: IDLE.driver,
      workers: { ...IDLE.workers, memory: cpu, nodes: nodesOn(day) },
    },
  ]).flat();
}

function changedOn(day: number, before: Partial<ClusterRecord>): ClusterRecord[] {
  return [testConfig({ ...NODES, ...before }), testConfig({ ...NODES, changeTime: at(day) })];
}

describe('advice after a change within the window', () => {
  const allAlong = testWorkload({ config: NODES, spells: days(() => 30) });
  const setOn = (on: number, idleSince: number, metrics = true) =>
    testWorkload({
      configHistory: changedOn(on, { autoTerminationMinutes: 0 }),
      spells: days((day) => (day < on ? 20 * 60 : idleSince)),
      metrics,
    });

  it.each([15, 29])('does not promise the idle time again that a timeout ended on day %i', (on) => {
    const savingOf = (workload: typeof allAlong) => judge(lowCpu, workload).finding!.monthlySaving;
    // The replay adds five minutes of start-up to each day's 270.
    expect(savingOf(setOn(on, 30)) / savingOf(allAlong)).toBeCloseTo(1, 1);
  });

  it('goes by the whole weeks since, where there are no metrics', () => {
    expect(totalOf(setOn(15, 30, false).monthlyCost)).toBeCloseTo(totalOf(allAlong.monthlyCost), 2);
  });

  it.each([15, 29])('keeps the whole cost of a cluster that stays awake despite the timeout of day %i', (on) => {
    expect(totalOf(setOn(on, 20 * 60).monthlyCost)).toBeCloseTo((totalOf(allAlong.monthlyCost) * 24) / 4.5, 2);
  });

  it('prices another node family on the present size', () => {
    const sketch = (nodesOn: (day: number) => number) => ({ spells: days(() => 30, nodesOn, 65), metrics: false });
    const shrunk = testWorkload({
      ...sketch((day) => (day < 20 ? 24 : 8)),
      configHistory: changedOn(20, { workerCount: 24 }),
    });
    const small = testWorkload({ ...sketch(() => 8), config: NODES });
    const [after, expected] = [shrunk, small].map((workload) => judge(instanceFamily, workload).finding!.monthlySaving);
    expect(expected).toBeGreaterThan(10);
    expect(after).toBeCloseTo(expected!, 1);
  });
});
