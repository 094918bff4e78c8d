import fc from 'fast-check';
import { expect, it } from 'vitest';
import { sum } from '@/lib/base/collections';
import { coresFor } from './need';
import { MARGINS } from './risk';

it('asks for just the cores on which no run is stretched too far', () => {
  const runs = fc.array(fc.array(fc.double({ min: 0.01, max: 64, noNaN: true }), { minLength: 1 }), { minLength: 1 });
  const margins = MARGINS.balanced;
  fc.assert(
    fc.property(runs, fc.integer({ min: 0, max: 40 }), (coresByRun, busyCores) => {
      const cores = coresFor({ coresByRun: coresByRun.map((run) => new Float64Array(run)), busyCores }, margins);
      const stretch = Math.max(
        ...coresByRun.map((run) => sum(run, (used) => Math.max(0, used / cores - 1)) / run.length),
      );
      expect(cores).toBeGreaterThanOrEqual(busyCores / margins.cpuTarget);
      expect(stretch).toBeLessThanOrEqual(margins.longestStretch + 1e-9);
      if (cores > busyCores / margins.cpuTarget) expect(stretch).toBeCloseTo(margins.longestStretch, 9);
    }),
    { seed: 1, numRuns: 300 },
  );
});
