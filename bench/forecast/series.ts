import { daysIn, isWeekend, weekdayOf, type Day } from '@/lib/base/time';
import type { DailyCost } from '@/lib/cost/forecast/daily-cost';
import { randomStream, type Random } from '@/lib/demo/simulation/random';

export interface Series {
  days: DailyCost;
  /** The days on which a spike was planted. */
  spikes: Set<Day>;
}

const YEAR = daysIn({ from: '2025-01-01', to: '2025-12-31' });

export const between = (random: Random, low: number, high: number): number => low + random.next() * (high - low);

/** A year of spend with a weekly rhythm, growth, noise, lasting steps and one-day spikes, each in its own measure. */
export function seededSeries(seed: number): Series {
  const random = randomStream('forecast', seed);
  const weekend = between(random, 0.2, 0.95);
  const weeklyJob = { weekday: seed % 7, extra: random.chance(0.3) ? between(random, 0.2, 0.8) : 0 };
  const growth = between(random, -0.001, 0.004);
  const noise = between(random, 0.05, 0.3);
  let level = 10 ** between(random, 2.5, 4.5);
  const spikes = new Set<Day>();
  const days = YEAR.map((day) => {
    level *= (1 + growth) * (random.chance(1 / 120) ? between(random, 0.75, 1.3) : 1);
    const usual =
      level * ((isWeekend(day) ? weekend : 1) + (weekdayOf(day) === weeklyJob.weekday ? weeklyJob.extra : 0));
    if (random.chance(1 / 40)) spikes.add(day);
    return { day, cost: usual * random.wobble(noise) + (spikes.has(day) ? level * between(random, 0.3, 2) : 0) };
  });
  return { days, spikes };
}

/** A real series, with a spike planted every 23rd day that is worth 3 to 6 times its average day with any use. */
export function withSpikes(days: DailyCost): Series {
  const random = randomStream('forecast', 'planted');
  const used = days.filter(({ cost }) => cost > 0);
  const average = used.reduce((total, { cost }) => total + cost, 0) / used.length;
  const spikes = new Set(days.flatMap(({ day }, index) => (index % 23 === 22 ? [day] : [])));
  return {
    spikes,
    days: days.map(({ day, cost }) => ({ day, cost: cost + (spikes.has(day) ? average * between(random, 3, 6) : 0) })),
  };
}
