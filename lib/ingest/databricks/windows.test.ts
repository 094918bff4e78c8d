import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY, floorTo, HOUR } from '@/lib/base/time';
import { WarehouseError } from './failures/warehouse-error';
import { readInHalves, type ReadWindow } from './windows';

const NOW = Date.parse('2026-03-16T08:00:00Z');
const holds = ({ start, end }: ReadWindow, time: number) => time >= (start ?? -Infinity) && time < (end ?? Infinity);

test('however a window is halved, each time is read once, in order', async () => {
  const times = fc.array(fc.integer({ min: NOW - 365 * DAY, max: NOW }), { minLength: 1, maxLength: 30 });
  const limits = [fc.integer({ min: 1, max: 400 }), fc.constantFrom(HOUR, DAY)] as const;
  await fc.assert(
    fc.asyncProperty(times, ...limits, async (unsorted, widestDays, unit) => {
      const sorted = unsorted.toSorted((a, b) => a - b);
      const seen: number[] = [];
      const read = async (window: ReadWindow) => {
        if ((window.end ?? Infinity) - window.start! > widestDays * DAY) throw new WarehouseError('too-much-data', '');
        seen.push(...sorted.filter((time) => holds(window, time)));
      };
      await readInHalves({ start: floorTo(sorted[0], unit), end: null }, { unit, now: NOW, read });
      expect(seen).toEqual(sorted);
    }),
  );
});
