import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { judge } from '@/e2e/fixtures/rules';
import { at, testWorkload, type Spell } from '@/e2e/fixtures/workloads';
import { windowOf } from '@/lib/model/window';
import { idleGap } from '@/lib/rules/idle-gap';

const window = windowOf('2026-03-15', { firstDay: '2026-03-13', lastDay: '2026-03-15' });
// Three m5d.2xlarge nodes, each 1.37 DBU at $0.55 and $0.452 for the VM.
const HOURLY = 3 * (1.37 * 0.55 + 0.452);

interface Rest {
  driver: number;
  workers: number;
  network: number;
}

/** Three days, each worked from midnight to 02:00. Noise is up to 30% either way, with a spike every 97 minutes. */
function findingAt(rest: Rest, seed: number, workMinutes = 120) {
  let state = seed;
  const noisy = (level: number) => level * (0.7 + (0.6 * (state = (state * 48_271) % 2_147_483_647)) / 2_147_483_647);
  const spells = Array.from({ length: 3 * 1440 }, (_, minute): Spell => {
    const up = { start: at(27, 0, minute), minutes: 1 };
    if (minute % 1440 < workMinutes) return up;
    const spike = workMinutes > 0 && (minute % 1440) % 97 === 50;
    const driver = { cpu: spike ? 40 : noisy(rest.driver), network: noisy(rest.network) };
    return { ...up, driver, workers: { cpu: noisy(rest.workers), network: noisy(rest.network) } };
  });
  return judge(idleGap, testWorkload({ config: { autoTerminationMinutes: 0 }, spells, window }), { window }).finding!;
}

describe('resting levels', () => {
  it('give the same idle time wherever real nodes rest', () => {
    const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
    const rest = fc.record({ driver: between(3, 14), workers: between(1, 6.5), network: between(0.3, 4.5) });
    fc.assert(
      fc.property(rest, fc.integer({ min: 1, max: 1e6 }), (levels, seed) => {
        const finding = findingAt(levels, seed);
        // Three stretches of 21.5 hours after the timeout, less two restarts of 5 minutes, ten times a month.
        expect(finding.monthlySaving).toBeCloseTo(10 * (3 * 21.5 - 10 / 60) * HOURLY, 1);
        expect(finding.confidence).toBe('measured');
      }),
      { numRuns: 15 },
    );
  });

  it.each([
    ['steady light work', { driver: 8, workers: 5.5, network: 3 }, 0],
    ['a light stream between spells of work', { driver: 8, workers: 9, network: 3 }, 120],
    ['a stream that shows only in its traffic', { driver: 8, workers: 3, network: 9 }, 120],
  ])('ask to confirm first for what may be %s', (_, rest, workMinutes) => {
    const expected = {
      confidence: 'estimated',
      checks: [expect.stringMatching(/^Confirm first/), expect.stringContaining('at list prices')],
    };
    expect(findingAt(rest, 1, workMinutes)).toMatchObject(expected);
  });
});
