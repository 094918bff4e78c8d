// The warehouse counts a table's rows by hour or day, and only those whose counts have changed cross the network.
import { DAY, floorTo, type Instant } from '@/lib/base/time';
import { Row } from '../rows/row';
import { dateOf, hasColumn, inWindow, selectStatement, unitNumber, unitOf, type RemoteTable } from './statements';
import type { Dating } from './table-plan';
import type { Warehouse } from './warehouse';
import { readInHalves, type ReadWindow } from './windows';

/** The most that an interruption makes a sync read again. */
const ROWS_PER_WINDOW = 500_000;

/** The rows of one hour or day. Those without a date have no start, and those of the future no end. */
export interface Slice extends ReadWindow {
  rows: number;
  /** Changes when a row comes, goes or gains a value. Null where it must not be relied on. */
  mark: string | null;
}

interface Counting {
  source: RemoteTable;
  dating: Omit<Dating, 'overlapMs'>;
  window: ReadWindow;
  unit: number;
  conditions: string[];
  now: Instant;
  /** Leaves out the count of values, for which the warehouse reads every column. */
  rowsOnly?: boolean;
}

/** Those that have rows, oldest first. */
export async function countSlices(warehouse: Warehouse, counting: Counting): Promise<Slice[]> {
  const { source, dating, window, unit, conditions, now, rowsOnly } = counting;
  const { table, uniqueId, where } = source.plan;
  const isDate = unitOf(source, dating.column) === DAY;
  const slice = isDate ? dating.column : unitNumber(dateOf(source, dating), unit);
  const columns = Object.keys(table.columns).filter((name) => hasColumn(source, name));
  const outputs = {
    slice,
    row_count: 'COUNT(*)',
    ...(!rowsOnly && { value_count: columns.map((name) => `COUNT(${name})`).join(' + ') }),
    ...(uniqueId && { first_id: `MIN(${uniqueId})` }),
  };
  const future = floorTo(now, unit) + unit;
  const slices = new Map<Instant | null, Slice>();
  const add = (start: Instant | null, rows: number, mark: string | null): void => {
    if (start === null || start < future)
      slices.set(start, { start, end: start === null ? null : start + unit, rows, mark });
    else slices.set(future, { start: future, end: null, rows: rows + (slices.get(future)?.rows ?? 0), mark: null });
  };
  await readInHalves(window, {
    unit,
    now,
    async read(part) {
      const wanted = [...inWindow(source, dating, part), ...conditions, ...(where ? [where] : [])];
      for (const cells of await warehouse.rows(selectStatement(source, outputs, wanted, [slice]))) {
        const { slice: number, ...counts } = cells;
        const start = isDate ? new Row(cells).time('slice') : number === null ? null : Number(number) * unit;
        add(start, Number(counts.row_count), Object.values(counts).join());
      }
    },
    readOtherwise: async ({ start }) => add(start, ROWS_PER_WINDOW, null),
  });
  return [...slices.values()].sort((a, b) => (a.start ?? -Infinity) - (b.start ?? -Infinity));
}

/** The wanted slices, in runs that one statement reads. No run passes over a slice that is not wanted. */
export function runsOf(slices: Slice[], isWanted: (slice: Slice) => boolean, mostSlices = Infinity): Slice[][] {
  const runs: Slice[][] = [];
  let open: { slices: Slice[]; rows: number } | null = null;
  for (const slice of slices) {
    if (!isWanted(slice)) {
      open = null;
      continue;
    }
    if (!open || open.rows + slice.rows > ROWS_PER_WINDOW || open.slices.length >= mostSlices) {
      open = { slices: [], rows: 0 };
      runs.push(open.slices);
    }
    open.slices.push(slice);
    open.rows += slice.rows;
    if (slice.start === null) open = null;
  }
  return runs;
}
