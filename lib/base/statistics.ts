/** Room for a month of minutes, since a new copy of the values would cost more than the selection. */
const WORK_SPACE = new Float64Array(2 ** 16);

/** By nearest rank, so the result is a value that was seen. The share runs from 0 to 1. Null for no values. */
export function quantile(values: ArrayLike<number>, share: number): number | null {
  const rank = rankOf(values.length, share);
  if (!(rank < values.length)) return null;
  const copy = values.length > WORK_SPACE.length ? new Float64Array(values.length) : WORK_SPACE;
  copy.set(values);
  return valueAtRank(copy, rank, 0, values.length - 1);
}

/** Where a quantile stands among so many sorted values, from 0. */
export function rankOf(count: number, share: number): number {
  return Math.max(0, Math.ceil(share * count - 1e-9) - 1);
}

/** Below this, a sample saves nothing. */
const LEAST_SAMPLED = 600;

/** Hoare's selection, which reorders the values only as far as it must. After Floyd and Rivest, a sample gives the pivot. */
function valueAtRank(values: Float64Array, rank: number, low: number, high: number): number {
  while (low < high) {
    const count = high - low + 1;
    if (count > LEAST_SAMPLED) {
      const size = count ** (2 / 3) / 2;
      const below = (rank - low) / count;
      // A pivot just beyond the rank leaves it on the smaller side.
      const from = rank - below * size + (Math.sign(below - 0.5) * Math.sqrt(Math.log(count) * size)) / 2;
      valueAtRank(
        values,
        rank,
        Math.max(low, Math.min(rank, Math.floor(from))),
        Math.min(high, Math.max(rank, Math.floor(from + size))),
      );
    }
    const pivot = values[rank] as number;
    let left = low;
    let right = high;
    while (left <= right) {
      while ((values[left] as number) < pivot) left += 1;
      while ((values[right] as number) > pivot) right -= 1;
      if (left > right) break;
      const moved = values[left] as number;
      values[left++] = values[right] as number;
      values[right--] = moved;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
  return values[rank] as number;
}

export function dot(a: number[], b: number[]): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += (a[at] as number) * (b[at] as number);
  return total;
}

/** Solves equations with this matrix, which is small, symmetric and positive, by Gauss and Jordan's inverse. */
export function solver(matrix: number[][]): (values: number[]) => number[] {
  const rows = matrix.map((row, at) => [...row, ...row.map((_, column) => Number(column === at))]);
  rows.forEach((row, at) => {
    const pivot = row[at] as number;
    row.forEach((value, column) => (row[column] = value / pivot));
    for (const other of rows) {
      const factor = other === row ? 0 : (other[at] as number);
      other.forEach((value, column) => (other[column] = value - factor * (row[column] as number)));
    }
  });
  const inverse = rows.map((row) => row.slice(matrix.length));
  return (values) => inverse.map((row) => dot(row, values));
}
