import { describe, expect, it } from 'vitest';
import { AWKWARD, HAS_SHELL_TOOLS, paste, testTarget } from '@/e2e/fixtures/fixes';
import { analysedPool, MARCH, poolAnswer, pooledRuns, poolRow, VM, waitEvents } from '@/e2e/fixtures/pools';
import { holdToDeclaration } from '@/e2e/fixtures/rules';
import { daysIn } from '@/lib/base/time';
import { fixFor } from '@/lib/fixes/fix-for';
import { idlePool } from './idle-pool';

const withPool = (...versions: object[]) => ({ 'compute.instance_pools': versions.map(poolRow) });
const daily = pooledRuns(MARCH);
const hourly = pooledRuns(MARCH, { aDay: 12 });

describe('without events', () => {
  it('prices the minimum of a pool that one cluster a day takes from', () => {
    const { finding } = analysedPool(daily, withPool({}));
    holdToDeclaration(finding!, [idlePool]);
    expect(finding).toMatchObject({
      ...{ title: 'Keeps 4 idle VMs ready', confidence: 'estimated', monthlySaving: expect.closeTo(4 * 720 * VM, 2) },
      subject: { owner: 'risk@example.com', team: 'risk' },
      evidence: { proposedMinIdle: 0, proposedTimeoutMinutes: 15, startsADay: 1 },
    });
  });

  it('leaves a frequent job the one VM that startup-overhead advises', () => {
    expect(analysedPool(hourly, withPool({})).finding).toMatchObject({
      monthlySaving: expect.closeTo(3 * 720 * VM, 2),
      action: 'Set Min idle to 1.',
    });
    expect(analysedPool(hourly, withPool({ min_idle_instances: 1 })).finding).toBeUndefined();
  });

  it('takes a timeout of 0 for "at once", which leaves the minimum idle', () => {
    const atOnce = { idle_instance_autotermination_minutes: 0 };
    expect(analysedPool(daily, withPool(atOnce)).finding).toMatchObject({
      monthlySaving: expect.closeTo(4 * 720 * VM, 2),
      action: 'Set Min idle to 0.',
    });
    const empty = analysedPool(daily, withPool({ ...atOnce, min_idle_instances: 0 }));
    expect([empty.finding, empty.needs]).toEqual([undefined, undefined]);
  });

  it('counts no idle VM while its capacity is in use', () => {
    const { pool } = analysedPool(hourly, withPool({ min_idle_instances: 1, max_capacity: 1 }));
    expect(pool!.cost.vm).toBeCloseTo(30 * 12 * VM, 4);
  });

  it('says that it assumes half the price for spot', () => {
    const { finding } = analysedPool(daily, withPool({ aws_attributes: { availability: 'SPOT' } }));
    expect(finding!.monthlySaving).toBeCloseTo(2 * 720 * VM, 2);
    expect(finding!.checks.at(-1)).toContain('spot at an assumed 50% off');
  });

  it('scales a pool of 9 days from its own days', () => {
    const young = [pooledRuns(MARCH, { poolId: null }), withPool({ change_time: '2026-03-22' })];
    const { finding, pool } = analysedPool(...young);
    expect([pool!.cost.vm, finding!.monthlySaving]).toEqual([
      expect.closeTo(4 * 9 * 24 * VM, 4),
      expect.closeTo(4 * 720 * VM, 2),
    ]);
    expect(finding!.summary).toContain('scaled from 9 days');
  });

  it.each([
    ['pools', {}],
    ['history', withPool({}, { min_idle_instances: 3, change_time: '2026-03-28' })],
    ['instance-events', withPool({ min_idle_instances: 0 })],
    ['prices', withPool({ node_type: 'z9.huge' })],
  ])('lacks %s', (lack, rows) => {
    const { finding, needs } = analysedPool(daily, rows);
    expect([finding, needs]).toEqual([undefined, lack]);
  });

  it.each([
    ['emptied', { min_idle_instances: 0, idle_instance_autotermination_minutes: 10 }],
    ['deleted', { delete_time: '2026-03-25' }],
  ])('keeps the past cost of a pool that was %s last week, and has no advice', (_, change) => {
    const { finding, pool } = analysedPool(daily, withPool({}, { ...change, change_time: '2026-03-25' }));
    expect([finding, pool!.cost.vm]).toEqual([undefined, expect.closeTo(4 * 24 * 24 * VM, 4)]);
  });
});

describe('with events', () => {
  const events = (ofDay: (day: string) => object[]) => ({
    'compute.instance_events': daysIn({ from: '2026-02-28', to: MARCH.to }).flatMap(ofDay) as never[],
  });
  const noMinimum = withPool({ min_idle_instances: 0, idle_instance_autotermination_minutes: 120 });

  it('shortens a timeout that no cluster makes use of', () => {
    const { finding, pool } = analysedPool(
      daily,
      noMinimum,
      events((day) => waitEvents(day, 60, 180, 'TERMINATED')),
    );
    expect(pool!.cost.vm).toBeCloseTo(30 * 2 * VM, 4);
    expect(finding).toMatchObject({
      ...{ confidence: 'measured', monthlySaving: expect.closeTo(30 * (110 / 60) * VM, 1) },
      evidence: { proposedTimeoutMinutes: 10, slowStartsAMonth: 0 },
    });
  });

  it('keeps a timeout after which the VM is taken again', () => {
    const { finding, needs } = analysedPool(
      daily,
      noMinimum,
      events((day) => waitEvents(day, 60, 150, 'PLACED')),
    );
    expect([finding, needs]).toEqual([undefined, undefined]);
  });

  it('counts the starts that an empty pool would slow', () => {
    // Two VMs wait from 12:05 until they are taken at noon on the next day.
    const rows = events((day) => [0, 1].flatMap((vm) => waitEvents(day, 725, 1440 + 720, 'PLACED', vm)));
    expect(analysedPool(daily, withPool({ min_idle_instances: 2 }), rows).finding).toMatchObject({
      ...{ confidence: 'measured', monthlySaving: expect.closeTo(2 * 30 * (24 - 5 / 60) * VM, 1) },
      evidence: { proposedMinIdle: 0, slowStartsAMonth: 30 },
    });
  });

  it('falls back on the minimum where the events lack the VMs that were ready before them', () => {
    const { finding } = analysedPool(
      daily,
      withPool({}),
      events((day) => waitEvents(day, 60, 70, 'TERMINATED')),
    );
    expect(finding).toMatchObject({ confidence: 'estimated', monthlySaving: expect.closeTo(4 * 720 * VM, 2) });
  });
});

it.skipIf(!HAS_SHELL_TOOLS)('sends every setting back with its edit, whatever the pool is called', () => {
  const settings = {
    ...poolAnswer({ instance_pool_name: AWKWARD, max_capacity: 9, custom_tags: { team: 'risk' } }).rest_answer,
    ...{ aws_attributes: { availability: 'ON_DEMAND' }, preloaded_spark_versions: ['17.3.x-scala2.13'] },
  };
  const { finding } = analysedPool(daily, { 'rest.settings': [{ rest_answer: settings }] });
  const fix = fixFor(finding!.change!, testTarget('pool', { ref: finding!.subject.ref }))!;
  const { sent, ranText } = paste(fix.cli, { ...settings, state: 'ACTIVE', stats: { idle_count: 4 } });
  const body = { ...settings, min_idle_instances: 0, idle_instance_autotermination_minutes: 15 };
  expect([sent, ranText]).toEqual([[{ call: 'post /api/2.0/instance-pools/edit', body }], false]);
  for (const code of [fix.terraform, fix.bundle]) expect(code).toMatch(/min_idle_instances\W+0/);
});
