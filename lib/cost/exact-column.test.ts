import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ExactColumn } from './exact-column';

test('each row holds the sum of what was added to it, of any size and sign', () => {
  const amount = fc.oneof(...[8n, 65n, 128n, 200n].map((bits) => fc.bigInt(-(2n ** bits), 2n ** bits)));
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(40), amount), { maxLength: 80, size: 'max' }), (added) => {
      const column = new ExactColumn();
      const sums = Array<bigint>(99).fill(0n);
      for (const [row, more] of added) {
        column.add(row, more);
        sums[row]! += more;
      }
      expect(sums.map((_, row) => column.at(row))).toEqual(sums);
    }),
  );
});
