import { describe, expect, it } from 'vitest';
import { daysIn, isWeekend, weekdayOf } from '@/lib/base/time';
import { randomStream } from '@/lib/demo/simulation/random';
import { findAnomalies } from './unusual-days';

const DAYS = daysIn({ from: '2026-01-01', to: '2026-03-15' });
const SPIKE_DAY = '2026-03-10';

type Workloads = Record<string, [team: string | null, costOn: (day: string) => number]>;

function watch(workloads: Workloads, days = DAYS, from = '2026-02-14') {
  const costs = days.flatMap((day) =>
    Object.entries(workloads).flatMap(([key, [team, costOn]]) =>
      costOn(day) > 0 ? { day, key, name: () => key, team, cost: costOn(day) } : [],
    ),
  );
  const whole = days.map((day) => ({
    day,
    cost: costs.reduce((total, its) => total + (its.day === day ? its.cost : 0), 0),
  }));
  const costOf = (key: string) => costs.reduce((total, its) => total + (its.key === key ? its.cost : 0), 0);
  return findAnomalies(
    whole,
    {
      ofTeams: costs,
      ofWorkloadsFrom: (least) => costs.filter(({ key }) => costOf(key) >= least),
      ofDays: (some) => costs.filter(({ day }) => some.includes(day)),
    },
    from,
  );
}

const spiking = (usual: number, peak: number) => (day: string) => (day === SPIKE_DAY ? peak : usual);

describe('unusual days', () => {
  it('finds a small team’s day that the account’s total hides, and names its workload once', () => {
    expect(watch({ etl: ['data', () => 5000], crm: ['sales', spiking(100, 500)] })).toEqual({
      anomalies: [],
      partAnomalies: [
        {
          day: SPIKE_DAY,
          cost: 500,
          usual: 100,
          of: { by: 'team', key: 'sales', name: 'sales' },
          workloads: [{ key: 'crm', name: 'crm', extra: 400 }],
        },
      ],
    });
  });

  it.each(['data', null])('finds a large workload’s day that its team (%s) hides', (team) => {
    expect(watch({ etl: [team, () => 5000], scoring: [team, spiking(200, 600)] }).partAnomalies).toMatchObject([
      { day: SPIKE_DAY, cost: 600, usual: 200, of: { by: 'workload', key: 'scoring' } },
    ]);
  });

  it('tells a day that shows in the total only there', () => {
    expect(watch({ etl: ['data', () => 500], crm: ['sales', spiking(100, 900)] })).toMatchObject({
      anomalies: [{ day: SPIKE_DAY, cost: 1400, usual: 600, workloads: [{ key: 'crm', extra: 800 }] }],
      partAnomalies: [],
    });
  });

  it.each<[string, (day: string) => number]>([
    ['a weekly peak', (day) => (weekdayOf(day) === 2 ? 500 : 100)],
    ['a workload that has just started', (day) => (day >= SPIKE_DAY ? 500 : 0)],
    ['a rise of small change', spiking(10, 40)],
  ])('spares %s', (_, costOn) => {
    expect(watch({ etl: ['data', () => 5000], crm: ['sales', costOn] }).partAnomalies).toEqual([]);
  });

  it('raises under one false alarm a month on thirty noisy workloads of six teams', () => {
    const year = daysIn({ from: '2025-01-01', to: '2025-12-31' });
    const noisy = (id: number) => (day: string) =>
      (50 + 20 * id) * (isWeekend(day) ? 0.3 : 1) * randomStream(id, day).wobble(0.4);
    const workloads = Object.fromEntries(Array.from({ length: 30 }, (_, id) => [`w${id}`, [`t${id % 6}`, noisy(id)]]));
    expect(watch(workloads, year, '2025-02-01').partAnomalies.length).toBeLessThan(11);
  });
});
