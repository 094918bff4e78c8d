// What no real row holds. One such row would move the as-of day, hide findings or exhaust memory.
import { formatNumber } from '@/lib/base/format';
import { ONE } from '@/lib/base/money';
import { DAY, type Instant } from '@/lib/base/time';
import type { RecordKind, Records } from '@/lib/model/records';
import { FieldError } from './row';

/** The row is well-formed, but cannot be true. It is set aside, and the other rows are read. */
export class Implausible extends FieldError {}

const FIRST_TIME = Date.UTC(2013, 0);
/** A file in local time runs up to 14 hours ahead, and a summary's day ends at its midnight. */
const MOST_AHEAD = 2 * DAY;
/** A clock that shows an earlier time was never set, and must not make real rows look like the future's. */
const EARLIEST_NOW = Date.UTC(2026, 11, 24);
export const LONGEST_PERIOD = 32 * DAY;
/** A sample can pass either end a little, and user and system time are sampled apart. */
export const PERCENT = { least: -1, most: 125 };

export interface Bound<Field extends string = string> {
  field: Field;
  least: number;
  /** `present` stands for the latest time that a row can have. */
  most: number | 'present';
  is: 'time' | 'percent' | 'number' | 'billionths';
}

type Maker = <Field extends string>(...fields: Field[]) => Bound<Field>[];

const bounds =
  (is: Bound['is'], least: number, most: Bound['most']): Maker =>
  (...fields) =>
    fields.map((field) => ({ field, least, most, is }));

const times = bounds('time', FIRST_TIME, 'present');
/** However old a version is said to be, it only stands before the others. */
const versionTimes = bounds('time', -8e15, 'present');
const percents = bounds('percent', PERCENT.least, PERCENT.most);
const sizes = bounds('number', 0, 100_000);
const counts = bounds('number', 0, 1e18);
const VERSION = [...versionTimes('changeTime'), ...times('deleteTime')];
const PERIOD = times('start', 'end');

export const BOUNDS: { [Kind in RecordKind]?: Bound<keyof Records[Kind] & string>[] } = {
  usage: [...PERIOD, ...bounds('number', -1e6, 1e6)('machineHours')],
  prices: bounds('billionths', 0, 1_000_000 * Number(ONE))('price'),
  clusters: [
    ...VERSION,
    ...versionTimes('createTime'),
    ...sizes('workerCount', 'minWorkers', 'maxWorkers', 'autoTerminationMinutes'),
  ],
  nodeTypes: [...sizes('cores', 'gpus'), ...bounds('number', 0, 1e9)('memoryMb')],
  nodeMinutes: [
    ...times('minute'),
    ...percents('cpu', 'wait', 'memory', 'swap'),
    ...counts('networkBytes', 'containerBytes'),
  ],
  clusterMinutes: [
    ...times('minute'),
    ...bounds('number', 1, 10_000)('nodes'),
    ...percents('cpuAvg', 'cpuMax', 'waitAvg', 'memoryAvg', 'memoryMax', 'swapMax'),
    ...counts('networkBytesAvg', 'networkBytesMax', 'containerBytesAvg', 'containerBytesMax'),
  ],
  jobs: [...VERSION, ...counts('timeoutSeconds')],
  jobRunSlices: PERIOD,
  taskRunSlices: [...PERIOD, ...bounds('number', 0, LONGEST_PERIOD / 1000)('setupSeconds')],
  pipelines: VERSION,
  updateSlices: PERIOD,
  warehouses: [...VERSION, ...sizes('minClusters', 'maxClusters'), ...counts('autoStopMinutes')],
  warehouseEvents: times('time'),
  queryHours: times('hour'),
  optimizations: times('time'),
  tableDetails: [...versionTimes('modifiedAt'), ...counts('files', 'bytes')],
  tableCommits: times('time'),
  clusterEvents: times('time'),
  pipelineEvents: [...times('time'), ...sizes('requestedWorkers', 'optimalWorkers')],
  servedEntities: [...VERSION, ...counts('minConcurrency', 'maxConcurrency', 'minThroughput', 'maxThroughput')],
  requestHours: [...times('hour'), ...bounds('number', 0, 1e10)('requests'), ...counts('inputTokens', 'outputTokens')],
  pools: [...VERSION, ...sizes('minIdle'), ...counts('maxCapacity', 'idleTimeoutMinutes')],
  instanceEvents: times('time'),
};

export function latestTime(now: Instant): Instant {
  return Math.max(now, EARLIEST_NOW) + MOST_AHEAD;
}

/** Whether its rows run from a start to an end. */
export function hasPeriod(kind: RecordKind): boolean {
  return BOUNDS[kind]?.some(({ field }) => field === 'end') ?? false;
}

/** Throws for a record that cannot be true. */
export function checkPlausible(kind: RecordKind, record: object, now: Instant): void {
  const fields = record as Record<string, number | bigint | null>;
  for (const bound of BOUNDS[kind] ?? []) {
    const value = fields[bound.field] ?? null;
    const most = bound.most === 'present' ? latestTime(now) : bound.most;
    if (value === null || (value >= bound.least && value <= most)) continue;
    const name = bound.field.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
    throw new Implausible(name, `its ${name} of ${faultOf(bound, Number(value))}.`);
  }
  const length = Number(fields.end) - Number(fields.start);
  if ((length < 0 || length > LONGEST_PERIOD) && hasPeriod(kind)) throw implausiblePeriod(length);
}

/** For a time that is no record's field, as in a cloud's bill or an event log. */
export function checkTime(name: string, time: Instant, latest: Instant): void {
  if (time < FIRST_TIME || time > latest)
    throw new Implausible(name, `its ${name} of ${faultOfTime(time, FIRST_TIME)}.`);
}

export function implausiblePeriod(length: number): Implausible {
  const tooLong = `it lasts ${formatNumber(Math.round(length / DAY))} days, which no single row does.`;
  return new Implausible('end', length < 0 ? 'it ends before it starts.' : tooLong);
}

function faultOfTime(time: Instant, least: Instant): string {
  const day = new Date(time).toJSON()?.slice(0, 10) ?? time;
  return `${day} is ${time < least ? 'before Databricks began' : 'in the future'}`;
}

function faultOf({ is, least, most }: Bound, value: number): string {
  if (is === 'time') return faultOfTime(value, least);
  const unit = is === 'billionths' ? Number(ONE) : 1;
  const limit = value < least ? `below ${formatNumber(least / unit)}` : `over ${formatNumber(Number(most) / unit)}`;
  return `${value / unit} is ${is === 'percent' ? 'no percentage' : limit}`;
}
