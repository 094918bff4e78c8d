// A day's quantities as 32-bit triples: an id, whole units, and billionths. Adding these up allocates nothing and is
// exact, which is what lets a report run through a year of a large estate in milliseconds.
import { ONE, type Billionths } from '@/lib/money/billionths';
import { sum } from '@/lib/statistics/statistics';

const BILLION = 1e9;
const MOST_UNITS_IN_ONE_TRIPLE = 2e9;
const MOST_IN_ONE_TRIPLE = BigInt(MOST_UNITS_IN_ONE_TRIPLE) * ONE;

export function packQuantities(quantities: Iterable<[id: number, quantity: Billionths]>): Int32Array<ArrayBuffer> {
  const triples: number[] = [];
  for (const [id, quantity] of quantities) {
    let rest = quantity;
    do {
      const part =
        rest > MOST_IN_ONE_TRIPLE ? MOST_IN_ONE_TRIPLE : rest < -MOST_IN_ONE_TRIPLE ? -MOST_IN_ONE_TRIPLE : rest;
      triples.push(id, Number(part / ONE), Number(part % ONE));
      rest -= part;
    } while (rest !== 0n);
  }
  return Int32Array.from(triples);
}

/** For each id, one more than its place in the sum that is being made. All zero between calls. */
let places = new Int32Array(0);

/** The sum of each id. They come in the order in which they last occur, so that the latest usage still comes last. */
export function mergeQuantities(parts: Int32Array[], lastId: number): Int32Array {
  if (places.length <= lastId) places = new Int32Array(2 * lastId + 1);
  const sums = new Float64Array(sum(parts, ({ length }) => length));
  let end = 0;
  for (const triples of parts.toReversed()) {
    for (let at = triples.length - 3; at >= 0; at -= 3) {
      const id = triples[at] as number;
      if (places[id] === 0) {
        sums[end] = id;
        places[id] = end + 1;
        end += 3;
      }
      const place = places[id] as number;
      sums[place] = (sums[place] as number) + (triples[at + 1] as number);
      sums[place + 1] = (sums[place + 1] as number) + (triples[at + 2] as number);
    }
  }
  return repack(sums.subarray(0, end));
}

function repack(sums: Float64Array): Int32Array {
  const triples: number[] = [];
  for (let at = sums.length - 3; at >= 0; at -= 3) {
    const id = sums[at] as number;
    places[id] = 0;
    const carry = Math.trunc((sums[at + 2] as number) / BILLION);
    let units = (sums[at + 1] as number) + carry;
    while (Math.abs(units) > MOST_UNITS_IN_ONE_TRIPLE) {
      triples.push(id, Math.sign(units) * MOST_UNITS_IN_ONE_TRIPLE, 0);
      units -= Math.sign(units) * MOST_UNITS_IN_ONE_TRIPLE;
    }
    triples.push(id, units, (sums[at + 2] as number) - carry * BILLION);
  }
  return new Int32Array(triples);
}
