import { sum } from '@/lib/base/collections';
import { fiscalPeriodOf } from '@/lib/cost/fiscal-year';
import type { DailyCost } from '@/lib/cost/forecast/daily-cost';
import { forecastCost } from '@/lib/cost/forecast/forecast';

const FORECAST_ON = ['05', '15', '25'];
const TRAILING_DAYS = 28;

export interface Trials {
  all: DailyCost[];
  /** The forecasts are made with so many days of history. */
  history: { least: number; most: number };
}

interface ForecastScore {
  count: number;
  error: number;
  /** Of the period so far, scaled up. */
  runRateError: number;
  /** Of the last four weeks, carried on. */
  trailingError: number;
  inRange: number;
  /** From low to high. */
  rangeWidth: number;
}

const totalOf = (days: DailyCost): number => sum(days, ({ cost }) => cost);

/** Errors and the range's width are summed, and divided by the sum of the periods' costs. */
export function scoreForecasts({ all, history }: Trials, length: 'month' | 'quarter' | 'year'): ForecastScore {
  const trials = all.flatMap((days) => {
    // Each series counts alike, whatever its size.
    const size = totalOf(days) / days.length;
    return days.flatMap(({ day }, index) => {
      if (index + 1 < history.least || index + 1 > history.most || !FORECAST_ON.includes(day.slice(8))) return [];
      const { from, to } = fiscalPeriodOf(day, length, 1);
      if (to > (days.at(-1)?.day ?? '')) return [];
      const known = days.slice(0, index + 1);
      const past = known.filter((other) => other.day >= from);
      const coming = days.slice(index + 1).filter((other) => other.day <= to);
      const comingDays = coming.map((other) => other.day);
      const rest = forecastCost(known, comingDays);
      if (!rest) return [];
      const truth = totalOf(coming);
      const off = (guess: number): number => Math.abs(guess - truth) / size;
      const carriedOn = (seen: DailyCost): number => (totalOf(seen) / seen.length) * coming.length;
      return {
        whole: (totalOf(past) + truth) / size,
        ours: off(rest.expected),
        runRate: off(carriedOn(past)),
        trailing: off(carriedOn(known.slice(-TRAILING_DAYS))),
        width: (rest.high - rest.low) / size,
        held: Number(truth >= rest.low && truth <= rest.high),
      };
    });
  });
  const total = (field: keyof (typeof trials)[number]): number => sum(trials, (trial) => trial[field]);
  return {
    count: trials.length,
    error: total('ours') / total('whole'),
    runRateError: total('runRate') / total('whole'),
    trailingError: total('trailing') / total('whole'),
    inRange: total('held') / trials.length,
    rangeWidth: total('width') / total('whole'),
  };
}
