// A level that wanders and a trend that fades, followed week by week with a Kalman filter. How much weeks scatter and
// how much the level wanders are unknown, so several guesses run side by side, each weighed by how well it did.
import { maximum, sum } from '@/lib/base/collections';
import { weeklyMeans, type DailyCost, type Projection } from './daily-cost';

/** Standard deviations of a week, as shares of the level. */
const SCATTERS = [0.01, 0.02, 0.04, 0.08, 0.16, 0.32, 0.64, 1.28];
const WANDERS = [0.01, 0.02, 0.04, 0.08, 0.16, 0.32];
const TRENDS = [0, 0.01];
/** A trend may also begin or end tomorrow, which no history shows. */
const NEW_TREND = 0.006;
/** The share of a trend that is left a week later. */
const TREND_KEPT = 0.98;
/** In standard deviations: meant to hold four times in five. */
const RANGE_DEVIATE = 1.5;
const WEEKS_OF_SCALE = 8;

/** In units of the recent level, and of weeks. */
interface Belief {
  level: number;
  trend: number;
  levelVariance: number;
  trendVariance: number;
  covariance: number;
  scatterVariance: number;
  wanderVariance: number;
  logWeight: number;
}

export function projectLaterMonths(history: DailyCost): Projection {
  const weekly = weeklyMeans(history);
  const recent = weekly.slice(-WEEKS_OF_SCALE);
  const scale = sum(recent, (mean) => mean) / recent.length;
  if (scale <= 0) return { costOn: () => 0, spreadOver: () => 0 };
  const weeks = weekly.map((mean) => mean / scale);
  const belief = blend(
    SCATTERS.flatMap((scatter) =>
      WANDERS.flatMap((wander) => TRENDS.map((trend) => follow(weeks, scatter, wander, trend))),
    ),
  );
  const fading = -Math.log(TREND_KEPT);
  const trendAfter = (ahead: number): number => (1 - Math.exp(-fading * ahead)) / fading;
  return {
    // The level is that of the middle of the last week.
    costOn: (_, daysAhead) => scale * Math.max(0, belief.level + belief.trend * trendAfter((daysAhead + 3) / 7)),
    spreadOver(days) {
      const ahead = days / 7;
      const trendSum = (ahead - trendAfter(ahead)) / fading;
      const variance =
        ahead ** 2 * belief.levelVariance +
        2 * ahead * trendSum * belief.covariance +
        trendSum ** 2 * (belief.trendVariance + NEW_TREND ** 2) +
        (ahead ** 3 / 3) * belief.wanderVariance +
        ahead * belief.scatterVariance;
      return RANGE_DEVIATE * 7 * scale * Math.sqrt(variance);
    },
  };
}

function follow([first = 0, ...later]: number[], scatter: number, wander: number, trendSize: number): Belief {
  const [scatterVariance, wanderVariance] = [scatter ** 2, wander ** 2];
  let [level, trend, levelVariance, trendVariance, covariance] = [first, 0, scatterVariance, trendSize ** 2, 0];
  let logWeight = 0;
  for (const seen of later) {
    level += trend;
    levelVariance += 2 * covariance + trendVariance + wanderVariance;
    covariance += trendVariance;
    const [surprise, variance] = [seen - level, levelVariance + scatterVariance];
    logWeight -= (Math.log(variance) + surprise ** 2 / variance) / 2;
    level += (levelVariance / variance) * surprise;
    trend += (covariance / variance) * surprise;
    trendVariance -= covariance ** 2 / variance;
    covariance *= scatterVariance / variance;
    levelVariance *= scatterVariance / variance;
  }
  return { level, trend, levelVariance, trendVariance, covariance, scatterVariance, wanderVariance, logWeight };
}

/** What the guesses disagree on adds to the doubt. */
function blend(beliefs: Belief[]): Omit<Belief, 'logWeight'> {
  const best = maximum(beliefs.map(({ logWeight }) => logWeight)) ?? 0;
  const weighed = (valueOf: (belief: Belief) => number): number =>
    sum(beliefs, (belief) => Math.exp(belief.logWeight - best) * valueOf(belief));
  const whole = weighed(() => 1);
  const mean = (valueOf: (belief: Belief) => number): number => weighed(valueOf) / whole;
  const [level, trend] = [mean((its) => its.level), mean((its) => its.trend)];
  return {
    level,
    trend,
    levelVariance: mean((its) => its.levelVariance + (its.level - level) ** 2),
    trendVariance: mean((its) => its.trendVariance + (its.trend - trend) ** 2),
    covariance: mean((its) => its.covariance + (its.level - level) * (its.trend - trend)),
    scatterVariance: mean((its) => its.scatterVariance),
    wanderVariance: mean((its) => its.wanderVariance),
  };
}
