import type { Day } from '@/lib/base/time';
import type { DailyCost } from './daily-cost';
import { projectLaterMonths } from './later-months';
import { monthlyWork } from './monthly-work';
import { projectNextWeeks } from './next-weeks';

export interface Forecast {
  expected: number;
  low: number;
  high: number;
}

/** Two of each weekday are the least that shows a weekly rhythm. */
const LEAST_DAYS = 14;
/** So far ahead, the last weeks say more than the last months. */
const NEAR_DAYS = 31;
/** Of one day's monthly work, which a few months measure only roughly. */
const MONTHLY_WORK_SPREAD = 0.6;

const NOTHING: Forecast = { expected: 0, low: 0, high: 0 };

/** No older day is looked at. Monthly work shows in four months, and a trend best in a year. */
export function daysOfHistoryFor(daysAhead: number): number {
  return daysAhead > NEAR_DAYS ? 364 : 126;
}

/** What the days that follow the history will cost in all. Null while there is too little history. */
export function forecastCost(history: DailyCost, coming: Day[]): Forecast | null {
  const path = forecastPath(history, coming);
  return path && (path.at(-1) ?? NOTHING);
}

/** The same up to each of those days. No figure falls from one day to the next. */
export function forecastPath(history: DailyCost, coming: Day[]): Forecast[] | null {
  const read = history.slice(-daysOfHistoryFor(coming.length));
  const first = read.findIndex(({ cost }) => cost !== 0);
  if (first < 0 || read.length - first < LEAST_DAYS) return null;
  const used = read.slice(first);
  const extraOn = monthlyWork(used);
  const plain = used.map(({ day, cost }) => ({ day, cost: cost - Math.min(Math.max(0, cost), extraOn(day)) }));
  const near = projectNextWeeks(plain);
  const far = coming.length > NEAR_DAYS ? projectLaterMonths(plain) : near;

  let [soFar, monthlyVariance] = [NOTHING, 0];
  return coming.map((day, index) => {
    const ahead = index + 1;
    const isNear = ahead <= NEAR_DAYS;
    const expected = soFar.expected + Math.max(0, (isNear ? near : far).costOn(day, ahead)) + extraOn(day);
    monthlyVariance += (MONTHLY_WORK_SPREAD * extraOn(day)) ** 2;
    const ofLevel = isNear ? near.spreadOver(ahead) : Math.max(near.spreadOver(NEAR_DAYS), far.spreadOver(ahead));
    const spread = Math.sqrt(ofLevel ** 2 + monthlyVariance);
    soFar = { expected, low: Math.max(soFar.low, expected - spread), high: expected + spread };
    return soFar;
  });
}
