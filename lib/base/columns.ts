// Work on long columns of numbers, which are typed arrays. A place is an index into them.

type NumberColumn = Float64Array | Int32Array | Uint8Array;

export function placesWhere(length: number, holds: (place: number) => boolean): Int32Array {
  const places = new Int32Array(length);
  let count = 0;
  for (let place = 0; place < length; place += 1) if (holds(place)) places[count++] = place;
  return places.subarray(0, count);
}

export function countWhere(length: number, holds: (place: number) => boolean): number {
  let count = 0;
  for (let place = 0; place < length; place += 1) if (holds(place)) count += 1;
  return count;
}

export function sumOver(length: number, valueAt: (place: number) => number): number {
  let total = 0;
  for (let place = 0; place < length; place += 1) total += valueAt(place);
  return total;
}

/** The value at each place. NaN stands for none, and is left out. */
export function valuesOf(length: number, valueAt: (place: number) => number): Float64Array {
  const values = new Float64Array(length);
  let count = 0;
  for (let place = 0; place < length; place += 1) {
    const value = valueAt(place);
    if (!Number.isNaN(value)) values[count++] = value;
  }
  return values.subarray(0, count);
}

/** Null where every value is NaN. */
export function largestOf(length: number, valueAt: (place: number) => number): number | null {
  let largest = -Infinity;
  for (let place = 0; place < length; place += 1) {
    const value = valueAt(place);
    if (value > largest) largest = value;
  }
  return largest === -Infinity ? null : largest;
}

/** The first place from which on it holds. */
export function firstPlace(length: number, holds: (place: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** These places of every column, in this order. Its other fields stay. A stretch of places is shared, not copied. */
export function pickPlaces<Table extends { length: number }>(table: Table, places: Int32Array): Table {
  const first = places[0] ?? 0;
  if (isStretch(places)) return stretchOf(table, first, first + places.length);
  return mapColumns(table, places.length, (column) => {
    const picked = new (column.constructor as new (length: number) => NumberColumn)(places.length);
    for (let at = 0; at < places.length; at += 1) picked[at] = column[places[at] as number] as number;
    return picked;
  });
}

function isStretch(places: Int32Array): boolean {
  for (let at = 1; at < places.length; at += 1) if (places[at] !== (places[at - 1] as number) + 1) return false;
  return true;
}

export function stretchOf<Table extends { length: number }>(table: Table, from: number, to = table.length): Table {
  return to - from === table.length ? table : mapColumns(table, to - from, (column) => column.subarray(from, to));
}

function mapColumns<Table extends object>(
  table: Table,
  length: number,
  change: (column: NumberColumn) => NumberColumn,
): Table {
  const changed = { ...table, length } as Record<string, unknown>;
  for (const [name, field] of Object.entries(table))
    if (ArrayBuffer.isView(field)) changed[name] = change(field as NumberColumn);
  return changed as Table;
}
