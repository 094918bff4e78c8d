// Finds where a daily series stepped. It works on logarithms and medians, so neither its size nor an outlier matters.
import { groupBy, sum } from '@/lib/base/collections';
import { DAY, startOfDay, weekdayOf, type Day } from '@/lib/base/time';

/** A day with usage. Its value is above zero. */
export interface CostReading {
  day: Day;
  value: number;
}

export interface CostStep {
  /** The place of the first reading at the new level. */
  at: number;
  /** The new level as a multiple of the old, on like weekdays. */
  ratio: number;
  /** What a reading of this day would usually be at the new level. */
  levelOn(day: Day): number;
  /** Where it rose once more, and has stayed: the new level is then the one from this place on. */
  againAt?: number;
}

interface Point {
  /** In days. */
  time: number;
  weekday: number;
  log: number;
}

interface Fit {
  at: number;
  before: number;
  after: number;
  ofWeekday: Map<number, number>;
  misfit: number[];
}

/** Any number of steps: `cuts` are the places of the first readings at each new level. */
interface Stairs extends Pick<Fit, 'ofWeekday' | 'misfit'> {
  cuts: number[];
  levels: number[];
}

interface LeastRise {
  /** As a logarithm. */
  rise: number;
  days: number;
}

/** On each side of a step. */
export const LEAST_READINGS = 5;
/** Each weekday must have been seen at the old level. */
const LEAST_DAYS_BEFORE = 7;
/** So many readings in a row at the old level end a step. */
export const READINGS_TO_FALL_BACK = 3;
/** Of the readings on each side, those that must lie nearer to its level than to the other's. */
const STEADY_SHARE = 0.8;
/** The rise, in standard errors. It is high because the best of many days is tested, and real days are not independent. */
const LEAST_CERTAINTY = 6;
/** A step must leave at most this share of the misfit that steady growth leaves. */
const BETTER_THAN_GROWTH = 0.7;
/** Two steps can follow a climb closely, so they must do much better. */
const STAIRS_BETTER_THAN_GROWTH = 0.35;
const CLEAR = { ratio: 1.3, days: 7 };
const ROUNDS = 3;

/** A rise by at least `leastRatio` that has held for `leastDays`, and is neither noise nor steady growth. */
export function findRise(readings: CostReading[], leastRatio: number, leastDays: number): CostStep | null {
  const points = pointsOf(readings);
  const medianOf = (some: Point[]) => median(some.map(({ log }) => log));
  const endsHigher = medianOf(points.slice(-7)) - medianOf(points.slice(0, 7)) >= Math.log(leastRatio) / 4;
  const fit = endsHigher ? bestFit(points) : null;
  if (!fit) return null;
  const least = { rise: Math.log(leastRatio), days: leastDays };
  const stairs = fit.after - fit.before >= least.rise / 2 ? twoStepFit(points, fit.at) : null;
  return (stairs && riseOfStairs(points, stairs, least)) ?? (isRise(points, fit, least) ? stepOf(fit) : null);
}

function isRise(points: Point[], fit: Fit, least: LeastRise): boolean {
  if (fit.after - fit.before < least.rise) return false;

  const [before, after] = [points.slice(0, fit.at), points.slice(fit.at)];
  const even = ({ log, weekday }: Point) => log - (fit.ofWeekday.get(weekday) ?? 0);
  const isHigh = (point: Point) => even(point) > (fit.before + fit.after) / 2;
  const high = after.filter(isHigh);
  const lasts =
    Math.min(before.length, high.length) >= LEAST_READINGS &&
    timeOf(after[0]) - timeOf(before[0]) >= LEAST_DAYS_BEFORE &&
    timeOf(high.at(-1)) - timeOf(high[0]) + 1 >= least.days &&
    after.slice(-READINGS_TO_FALL_BACK).some(isHigh);
  const steady =
    high.length >= STEADY_SHARE * after.length && before.filter(isHigh).length <= (1 - STEADY_SHARE) * before.length;
  if (!lasts || !steady) return false;

  const misfit = usualMisfit(fit.misfit);
  const certain = fit.after - fit.before >= certainRise(fit, 1, before.length, after.length);
  return certain && misfit < BETTER_THAN_GROWTH * usualMisfit(growthMisfit(points));
}

/** The least rise that noise does not explain, between so many readings before and after. */
function certainRise(
  { misfit, ofWeekday }: Pick<Fit, 'misfit' | 'ofWeekday'>,
  steps: number,
  before: number,
  after: number,
): number {
  // 1.5 turns a trimmed mean misfit into a deviation, and the root makes up for the levels that were fitted.
  const noise = 1.5 * usualMisfit(misfit) * Math.sqrt(misfit.length / (misfit.length - ofWeekday.size - steps));
  return LEAST_CERTAINTY * noise * Math.sqrt(1 / before + 1 / after);
}

/** Two steps up fit one step as badly as they fit growth. The rise runs from the first level that is known to the last that has lasted. */
function riseOfStairs(points: Point[], stairs: Stairs, least: LeastRise): CostStep | null {
  const [first = 0, second = 0] = stairs.cuts;
  const [low = 0, middle = 0, high = 0] = stairs.levels;
  const isClear =
    middle - low >= Math.max(least.rise / 2, certainRise(stairs, 2, first, second - first)) &&
    high - middle >= Math.max(least.rise / 2, certainRise(stairs, 2, second - first, points.length - second)) &&
    usualMisfit(stairs.misfit) < STAIRS_BETTER_THAN_GROWTH * usualMisfit(growthMisfit(points));
  if (!isClear) return null;

  const isKnownBefore = (at: number) =>
    at >= LEAST_READINGS && timeOf(points[at]) - timeOf(points[0]) >= LEAST_DAYS_BEFORE;
  const hasLasted = (at: number) =>
    points.length - at >= LEAST_READINGS && timeOf(points.at(-1)) - timeOf(points[at]) + 1 >= least.days;
  const [at, before] = isKnownBefore(first) ? [first, low] : [second, middle];
  const after = hasLasted(second) ? high : middle;
  const isHigh = ({ log, weekday }: Point) => log - (stairs.ofWeekday.get(weekday) ?? 0) > (before + after) / 2;
  const holds = isKnownBefore(at) && hasLasted(at) && points.slice(-READINGS_TO_FALL_BACK).some(isHigh);
  if (!holds || after - before < least.rise) return null;
  return { ...stepOf({ ...stairs, at, before, after }), ...(at === first && hasLasted(second) && { againAt: second }) };
}

/** The first day of its present level, where it has clearly stepped up or down. */
export function presentSince(readings: CostReading[]): Day | null {
  const mirrored = readings.map(({ day, value }) => ({ day, value: 1 / value }));
  const step = findRise(readings, CLEAR.ratio, CLEAR.days) ?? findRise(mirrored, CLEAR.ratio, CLEAR.days);
  return readings[step?.againAt ?? step?.at ?? -1]?.day ?? null;
}

/** The one step, up or down and however small, that fits best. Null for fewer than two readings. */
export function likeliestStep(readings: CostReading[]): CostStep | null {
  const fit = bestFit(pointsOf(readings));
  return fit && stepOf(fit);
}

function stepOf({ at, before, after, ofWeekday }: Fit): CostStep {
  const levelOn = (day: Day) => Math.exp(after + (ofWeekday.get(weekdayOf(day)) ?? 0));
  return { at, ratio: Math.exp(after - before), levelOn };
}

function pointsOf(readings: CostReading[]): Point[] {
  return readings.map(({ day, value }) => ({
    time: startOfDay(day) / DAY,
    weekday: weekdayOf(day),
    log: Math.log(value),
  }));
}

const timeOf = (point: Point | undefined): number => point?.time ?? NaN;

function bestFit(points: Point[]): Fit | null {
  const best = bestWith(points, []);
  if (!best) return null;
  const [[at = 0], [before = 0, after = 0]] = [best.cuts, best.levels];
  return { at, before, after, ofWeekday: best.ofWeekday, misfit: best.misfit };
}

/** The best single cut may lie anywhere between two steps, so each cut is sought again with the other held. */
function twoStepFit(points: Point[], at: number): Stairs | null {
  let [held, best] = [at, null as Stairs | null];
  for (let round = 0; round < ROUNDS; round += 1) {
    best = bestWith(points, [held]);
    held = best?.cuts.find((cut) => cut !== held) ?? held;
  }
  return best;
}

/** With one more cut than these. */
function bestWith(points: Point[], cuts: number[]): Stairs | null {
  const places = [...points.keys()].filter((place) => place > 0 && !cuts.includes(place));
  const weekdays = placesByWeekday(points);
  const fits = places.map((place) =>
    fitAt(
      points,
      weekdays,
      [...cuts, place].sort((a, b) => a - b),
    ),
  );
  const misfits = fits.map(({ misfit }) => sum(misfit, Math.abs));
  return fits[misfits.indexOf(Math.min(...misfits))] ?? null;
}

/** Tukey's median polish: the levels between the cuts, and what each weekday adds to any of them. */
function fitAt(points: Point[], weekdays: Map<number, number[]>, cuts: number[]): Stairs {
  let ofWeekday = new Map<number, number>();
  let levels: number[] = [];
  let misfit: number[] = [];
  const stairOf = points.map((_, index) => cuts.findLastIndex((cut) => cut <= index) + 1);
  const levelAt = (_: Point, index: number) => levels[stairOf[index] as number] ?? 0;
  for (let round = 0; round < ROUNDS; round += 1) {
    const even = points.map(({ log, weekday }) => log - (ofWeekday.get(weekday) ?? 0));
    levels = [0, ...cuts].map((start, index) => median(even.slice(start, cuts[index])));
    ({ ofWeekday, misfit } = weekdaysAround(points, weekdays, levelAt));
  }
  return { cuts, levels, ofWeekday, misfit };
}

/** Around a line whose slope is the median of those between like weekdays. */
function growthMisfit(points: Point[]): number[] {
  const slopes = points.flatMap((a) =>
    points.flatMap((b) => (b.time > a.time && b.weekday === a.weekday ? [(b.log - a.log) / (b.time - a.time)] : [])),
  );
  const slope = median(slopes);
  return weekdaysAround(points, placesByWeekday(points), ({ time }) => slope * (time - timeOf(points[0]))).misfit;
}

function placesByWeekday(points: Point[]): Map<number, number[]> {
  return groupBy(points.keys(), (place) => (points[place] as Point).weekday);
}

function weekdaysAround(
  points: Point[],
  weekdays: Map<number, number[]>,
  levelOf: (point: Point, index: number) => number,
): Pick<Fit, 'ofWeekday' | 'misfit'> {
  const misfit = points.map((point, index) => point.log - levelOf(point, index));
  const ofWeekday = new Map<number, number>();
  for (const [weekday, places] of weekdays) {
    const usual = median(places.map((place) => misfit[place] as number));
    ofWeekday.set(weekday, usual);
    for (const place of places) (misfit[place] as number) -= usual;
  }
  return { ofWeekday, misfit };
}

/** The mean without the worst tenth. */
function usualMisfit(misfit: number[]): number {
  const sizes = misfit.map(Math.abs).sort((a, b) => a - b);
  const kept = sizes.slice(0, Math.ceil(0.9 * sizes.length));
  return sum(kept, Number) / kept.length;
}

/** Halfway between the middle two, so that it leans neither up nor down. It sorts the few values in place. */
function median(values: number[]): number {
  for (let next = 1; next < values.length; next += 1) {
    const value = values[next] as number;
    let at = next;
    for (; at > 0 && (values[at - 1] as number) > value; at -= 1) values[at] = values[at - 1] as number;
    values[at] = value;
  }
  return ((values[(values.length - 1) >> 1] ?? 0) + (values[values.length >> 1] ?? 0)) / 2;
}
