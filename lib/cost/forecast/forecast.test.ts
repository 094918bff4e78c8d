import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { addDays, daysIn, isWeekend } from '@/lib/base/time';
import { forecastCost, forecastPath } from './forecast';

// Monday 2 February to Sunday 15 March 2026.
const series = (costOn: (day: string) => number, from = '2026-02-02') =>
  daysIn({ from, to: '2026-03-15' }).map((day) => ({ day, cost: costOn(day) }));
const office = (day: string) => (isWeekend(day) ? 200 : 1000);
// Twelve weekdays and four weekend days.
const REST_OF_MARCH = daysIn({ from: '2026-03-16', to: '2026-03-31' });

describe('forecastCost', () => {
  it('knows weekdays from weekends', () => {
    expect(forecastCost(series(office), REST_OF_MARCH)).toEqual({ expected: 12_800, low: 12_800, high: 12_800 });
  });

  it('follows a new level, and widens its range', () => {
    const doubled = series((day) => office(day) * (day >= '2026-03-09' ? 2 : 1));
    const { expected, low, high } = forecastCost(doubled, REST_OF_MARCH)!;
    expect(expected).toBeCloseTo(25_600, 6);
    expect(low < expected && expected < high).toBe(true);
  });

  it('does not repeat a one-off', () => {
    const spiked = series((day) => (day === '2026-03-12' ? 9000 : office(day)));
    expect(forecastCost(spiked, REST_OF_MARCH)!.expected).toBeCloseTo(12_800, 6);
  });

  it('is withheld for what has only begun to be used', () => {
    expect(forecastCost(series(office, '2026-03-15'), REST_OF_MARCH)).toBeNull();
    expect(
      forecastCost(
        series((day) => (day === '2026-03-15' ? 5 : 0)),
        REST_OF_MARCH,
      ),
    ).toBeNull();
  });
});

describe('further ahead', () => {
  const REST_OF_YEAR = daysIn({ from: '2026-03-16', to: '2026-12-31' });
  const closing = (day: string) => (addDays(day, 2).slice(8) <= '02' ? 500 : 100);

  it('expects the work of each month’s end, once it has come twice', () => {
    expect(forecastCost(series(closing, '2026-01-05'), REST_OF_MARCH)!.expected).toBeCloseTo(14 * 100 + 2 * 500, 6);
    // 291 days, with ten ends of a month.
    expect(forecastCost(series(closing, '2026-01-05'), REST_OF_YEAR)!.expected).toBeCloseTo(29_100 + 20 * 400, 6);
    const once = series((day) => (day === '2026-02-28' ? 500 : 100), '2026-01-05');
    expect(forecastCost(once, REST_OF_MARCH)!.expected).toBeCloseTo(1600, 6);
  });

  it('is never sure of a whole year, however steady the past', () => {
    const { expected, low, high } = forecastCost(
      series(() => 100),
      REST_OF_YEAR,
    )!;
    expect(expected).toBeCloseTo(29_100, 6);
    expect(low).toBeLessThan(0.95 * expected);
    expect(high).toBeGreaterThan(1.05 * expected);
  });

  it('carries on a steady growth, but less than in full', () => {
    // 100 on 16 March 2025, and one more each day: 464 on the last day.
    const growing = series(() => 0, '2025-03-16').map(({ day }, index) => ({ day, cost: 100 + index }));
    const { expected } = forecastCost(growing, REST_OF_YEAR)!;
    const [level, growth] = [464 * 291, (291 * 292) / 2];
    expect(expected).toBeGreaterThan(level + growth / 2);
    expect(expected).toBeLessThan(level + growth);
  });

  it('gives ordered figures that never fall, for any history', () => {
    const cost = fc.oneof(fc.constant(0), fc.integer({ min: -500, max: 100_000 }));
    fc.assert(
      fc.property(fc.array(cost, { minLength: 14, maxLength: 120, size: 'max' }), (costs) => {
        const history = costs.map((cost, index) => ({ day: addDays('2026-03-16', index - costs.length), cost }));
        const path = forecastPath(history, REST_OF_YEAR) ?? [];
        return path.every(({ low, expected, high }, index) => {
          const before = path[index - 1] ?? { low: 0, expected: 0, high: 0 };
          const rising = before.low <= low && before.expected <= expected && before.high <= high;
          return rising && low <= expected && expected <= high && Number.isFinite(high);
        });
      }),
      { numRuns: 60 },
    );
  });
});
