// Two years of daily cost in each of the shapes that bills take.
import { addDays, daysIn, isWeekend, monthOf, type Day } from '@/lib/base/time';
import type { DailyCost } from '@/lib/cost/forecast/daily-cost';
import { randomStream, type Random } from '@/lib/demo/simulation/random';
import { between } from './series';

const DAYS = daysIn({ from: '2024-01-01', to: '2025-12-31' });

/** Gives each day, in order, its factor on an ordinary day. */
type Shape = (random: Random) => (day: Day, index: number) => number;

const SHAPES = {
  Flat: () => () => 1,
  /** By 20% to 150% a year. */
  Growing(random) {
    const yearly = between(random, 1.2, 2.5);
    return (_, index) => yearly ** (index / 365);
  },
  /** About four lasting steps a year. */
  Stepping(random) {
    let level = 1;
    return () => (level *= random.chance(1 / 90) ? between(random, 0.7, 1.4) : 1);
  },
  /** A yearly wave of 10% to 35% each way. */
  Seasonal(random) {
    const [size, phase] = [between(random, 0.1, 0.35), random.next()];
    return (_, index) => 1 + size * Math.sin(2 * Math.PI * (index / 365 + phase));
  },
  /** The last two to four days of a month cost two to five times as much. */
  'Month-end-heavy'(random) {
    const [days, factor] = [Math.floor(between(random, 2, 5)), between(random, 2, 5)];
    return (day) => (monthOf(addDays(day, days)) === monthOf(day) ? 1 : factor);
  },
  /** Days that scatter widely, and a large one-off about once a month. */
  Noisy: (random) => () => random.wobble(0.9) * (random.chance(1 / 30) ? between(random, 2, 6) : 1),
  /** It begins some time in the second year, and takes up to two months to reach its level. */
  Young(random) {
    const [start, ramp] = [Math.floor(between(random, 366, 640)), between(random, 1, 60)];
    return (_, index) => Math.min(1, Math.max(0, (index - start) / ramp));
  },
} satisfies Record<string, Shape>;

export type ShapeName = keyof typeof SHAPES;

export const SHAPE_NAMES = Object.keys(SHAPES) as ShapeName[];

/** Each also has quiet weekends and some noise. It starts on its first day with any cost. */
export function shapedSeries(name: ShapeName, seed: number): DailyCost {
  const random = randomStream('shape', name, seed);
  const [weekend, noise] = [between(random, 0.2, 0.95), between(random, 0.05, 0.3)];
  const factorOn = SHAPES[name](random);
  return DAYS.map((day, index) => ({
    day,
    cost: 1000 * factorOn(day, index) * (isWeekend(day) ? weekend : 1) * random.wobble(noise),
  })).filter(({ cost }) => cost > 0);
}
