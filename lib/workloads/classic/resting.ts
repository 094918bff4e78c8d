// Tells a cluster's resting minutes from its working ones, by its own levels and noise.
import { countWhere, placesWhere, valuesOf } from '@/lib/base/columns';
import { quantile } from '@/lib/base/statistics';
import { STATE, type Minutes } from '@/lib/model/minutes';
import { hasDriver, rowsOfRole } from './minute-nodes';

const SIGNALS = ['cpuMax', 'networkBytesMax'] as const;

type Signal = (typeof SIGNALS)[number];
type Role = 'driver' | 'workers';

/** CPU in percent, and network in bytes a minute. */
type Level = Record<Signal, number>;

/** Real nodes rest at up to these. A cluster that rests higher may be doing light work. */
export const USUAL_REST: Record<Role, Level> = {
  driver: { cpuMax: 15, networkBytesMax: 5e6 },
  workers: { cpuMax: 7, networkBytesMax: 5e6 },
};

/** No node rests above these, however steady it is. */
const CEILING: Record<Role, Level> = {
  driver: { cpuMax: 25, networkBytesMax: 15e6 },
  workers: { cpuMax: 12, networkBytesMax: 15e6 },
};

/** A node that is this share of the usual rest above its own low still rests. */
const LEAST_MARGIN = 0.3;

/** And so does one that is at this many times its low. Work moves far more data than that, and traffic is ragged. */
const LEAST_RATIO: Level = { cpuMax: 1.5, networkBytesMax: 3 };

/** For even or bell-shaped noise, this many times the usual step from one minute to the next spans all of it. */
const NOISE_SPAN = 6;

/** Housekeeping, such as a garbage collection, lifts a node above its resting level for this many minutes at most. */
const LONGEST_STRAY = 3;

/** Even a lone minute is work from this CPU, in percent. */
const PLAIN_WORK = { driver: 60, workers: 30 };

/** For each role, by the place of a node type. */
type Levels = Record<Role, Level[]>;

/** For each minute, 1 where every node rests. The minutes of each cluster come in time order. */
export function restingMinutes(minutes: Minutes): Uint8Array {
  const { length, rows, state, firstRow } = minutes;
  const quiet = within(minutes, { driver: [], workers: [] });
  const known = (isQuiet: number) => placesWhere(length, (at) => quiet[at] === isQuiet && state[at] !== STATE.unknown);
  const [still, busy] = [known(1), known(0)];
  // Only harder work shows that so busy a driver is at rest.
  const driverCpu = (at: number): number => (hasDriver(minutes, at) ? rows.cpuMax[firstRow[at] as number] || 0 : 0);
  const usualDriver = (): number =>
    quantile(
      valuesOf(still.length, (at) => driverCpu(still[at] as number)),
      0.5,
    ) ?? 0;
  if (busy.length === 0 && usualDriver() > USUAL_REST.driver.cpuMax) return new Uint8Array(length);
  const resting = within(minutes, levelsOf(minutes, still, restingLimit));
  if (!resting.includes(1)) return resting;
  const working = levelsOf(minutes, busy, (readings, role, signal) =>
    Math.max(CEILING[role][signal], (quantile(readings, 0.5) ?? 0) / 2),
  );
  // No limit of rest is above the ceiling, and no working level below it, so the resting minutes are among these.
  const nearerRest = within(minutes, working);
  const rests = resting.slice();
  for (let at = 1; at < length - 1; at += 1) {
    if (resting[at]) continue;
    const between = resting[at - 1] === 1 && resting[at + 1] === 1;
    if (isStray(at, nearerRest, resting) || (between && !showsCommand(minutes, at))) rests[at] = 1;
  }
  return rests;
}

/** Whether its idle minutes stand higher than real nodes rest. */
export function restsHigh(minutes: Minutes): boolean {
  const idle = placesWhere(minutes.length, (at) => minutes.state[at] === STATE.idle);
  const medians = levelsOf(minutes, idle, (readings) => quantile(readings, 0.5) ?? 0);
  const highTypes = (role: Role): boolean[] =>
    medians[role].map((median) => SIGNALS.some((signal) => median[signal] > USUAL_REST[role][signal]));
  const high = { driver: highTypes('driver'), workers: highTypes('workers') };
  const isHigh = (role: Role, row: number): boolean => high[role][minutes.rows.nodeType[row] as number] === true;
  return countWhere(idle.length, (at) => anyNode(minutes, idle[at] as number, isHigh)) > idle.length / 2;
}

/** A command computes and moves data, or computes hard. Noise lifts one reading. */
function showsCommand(minutes: Minutes, at: number): boolean {
  const { rows } = minutes;
  const lifts = (signal: Signal): boolean =>
    anyNode(minutes, at, (role, row) => (rows[signal][row] as number) > CEILING[role][signal]);
  return SIGNALS.every(lifts) || anyNode(minutes, at, (role, row) => (rows.cpuAvg[row] as number) >= PLAIN_WORK[role]);
}

/** One of a few minutes in a row that stay under half the working level, with rest before and after. */
function isStray(index: number, nearerRest: Uint8Array, resting: Uint8Array): boolean {
  if (!nearerRest[index]) return false;
  const stepsToRest = (direction: number): number => {
    for (let steps = 1; steps <= LONGEST_STRAY && nearerRest[index + direction * steps]; steps += 1) {
      if (resting[index + direction * steps]) return steps;
    }
    return Infinity;
  };
  return stepsToRest(-1) + stepsToRest(1) - 1 <= LONGEST_STRAY;
}

/** Noise is read from one minute to the next, so that hours of light work are not taken for it. */
function restingLimit(readings: Float64Array, role: Role, signal: Signal): number {
  const low = quantile(readings, 0.05) ?? 0;
  const steps = valuesOf(readings.length - 1, (at) =>
    Math.abs((readings[at + 1] as number) - (readings[at] as number)),
  );
  const margin = Math.max(LEAST_MARGIN * USUAL_REST[role][signal], NOISE_SPAN * (quantile(steps, 0.5) ?? 0));
  return Math.min(CEILING[role][signal], Math.max(low + margin, low * LEAST_RATIO[signal]));
}

/** By node type, since a smaller node rests at a higher percentage. A type without readings gets the ceiling. */
function levelsOf(
  minutes: Minutes,
  places: Int32Array,
  figure: (readings: Float64Array, role: Role, signal: Signal) => number,
): Levels {
  const { rows } = minutes;
  const ofRole = (role: Role): Level[] => {
    const { from, to } = rowsOfRole(minutes, role);
    const byType = rows.nodeTypes.map((): number[] => []);
    for (const at of places) {
      for (let row = from[at] as number; row < (to[at] as number); row += 1)
        byType[rows.nodeType[row] as number]?.push(row);
    }
    return byType.map((own) => {
      const of = (signal: Signal, column = rows[signal]): number =>
        figure(
          valuesOf(own.length, (at) => column[own[at] as number] || 0),
          role,
          signal,
        );
      return own.length > 0 ? { cpuMax: of('cpuMax'), networkBytesMax: of('networkBytesMax') } : CEILING[role];
    });
  };
  return { driver: ofRole('driver'), workers: ofRole('workers') };
}

/** For each minute, 1 where no node is above its level, or above the ceiling where it has none. */
function within({ length, rows, firstRow, workersRow, endRow }: Minutes, levels: Levels): Uint8Array {
  const isWithin = new Uint8Array(length).fill(1);
  for (let at = 0; at < length; at += 1) {
    for (let row = firstRow[at] as number; row < (endRow[at] as number); row += 1) {
      const type = rows.nodeType[row] as number;
      const level =
        row < (workersRow[at] as number)
          ? (levels.driver[type] ?? CEILING.driver)
          : (levels.workers[type] ?? CEILING.workers);
      if ((rows.cpuMax[row] as number) > level.cpuMax || (rows.networkBytesMax[row] as number) > level.networkBytesMax)
        isWithin[at] = 0;
    }
  }
  return isWithin;
}

function anyNode(
  { firstRow, workersRow, endRow }: Minutes,
  at: number,
  holds: (role: Role, row: number) => boolean,
): boolean {
  for (let row = firstRow[at] as number; row < (endRow[at] as number); row += 1)
    if (holds(row < (workersRow[at] as number) ? 'driver' : 'workers', row)) return true;
  return false;
}
