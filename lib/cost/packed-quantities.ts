// A day's quantities are stored as 32-bit triples: an id, whole units, and billionths.
import { ONE, type Billionths } from '@/lib/base/money';

const MOST_IN_ONE_TRIPLE = 2_000_000_000n * ONE;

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

export function triplesOf({ buffer, byteOffset, byteLength }: Buffer): Int32Array {
  return new Int32Array(buffer, byteOffset, byteLength / Int32Array.BYTES_PER_ELEMENT);
}

export function quantityOf(units: number, billionths: number): Billionths {
  return BigInt(units) * ONE + BigInt(billionths);
}

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

/** The sum of each group over some days, in the order of their latest usage. */
export function sumByGroup(days: Iterable<Int32Array>): [groupId: number, quantity: Billionths][] {
  // Floats hold these sums exactly, for millions of days.
  const sums = new Map<number, { groupId: number; units: number; billionths: number; turn: number }>();
  let turn = 0;
  for (const triples of days) {
    for (let at = 0; at < triples.length; at += 3) {
      const groupId = triples[at] as number;
      let sum = sums.get(groupId);
      if (!sum) sums.set(groupId, (sum = { groupId, units: 0, billionths: 0, turn }));
      sum.units += triples[at + 1] as number;
      sum.billionths += triples[at + 2] as number;
      sum.turn = turn++;
    }
  }
  return [...sums.values()]
    .sort((a, b) => a.turn - b.turn)
    .map(({ groupId, units, billionths }) => [groupId, quantityOf(units, billionths)]);
}
