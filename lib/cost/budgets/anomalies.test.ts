import { describe, expect, it } from 'vitest';
import { daysIn, isWeekend } from '@/lib/base/time';
import { findSpikes } from './anomalies';

// Monday 2 February to Sunday 15 March 2026.
const series = (costOn: (day: string) => number, from = '2026-02-02') =>
  daysIn({ from, to: '2026-03-15' }).map((day) => ({ day, cost: costOn(day) }));
const office = (day: string) => (isWeekend(day) ? 200 : 1000);

describe('findSpikes', () => {
  it("flags a Saturday at a weekday's cost, but no Monday", () => {
    const busySaturday = series((day) => (day === '2026-03-14' ? 1000 : office(day)));
    expect(findSpikes(busySaturday)).toEqual([{ day: '2026-03-14', cost: 1000, usual: 200 }]);
  });

  it('does not flag a weekly job', () => {
    expect(findSpikes(series((day) => office(day) + (new Date(day).getUTCDay() === 3 ? 900 : 0)))).toEqual([]);
  });

  it('stops flagging a new level after its first days', () => {
    const stepped = findSpikes(series((day) => (day >= '2026-03-02' && !isWeekend(day) ? 2000 : office(day))));
    expect(stepped.map(({ day }) => day)).toEqual(['2026-03-02', '2026-03-03', '2026-03-04']);
  });
});
