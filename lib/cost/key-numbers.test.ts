import fc from 'fast-check';
import { expect, test } from 'vitest';
import { KeyNumbers } from './key-numbers';

test('keys are numbered, found and ordered alike, whether they are packed or not', () => {
  const key = fc.option(fc.string({ unit: fc.constantFrom('a', 'b', '\0', 'é', '東'), maxLength: 4 }));
  fc.assert(
    fc.property(fc.array(key, { maxLength: 120, size: 'max' }), key, (keys, other) => {
      const numbers = new KeyNumbers<string | null>(3);
      const distinct = [...new Set(keys)];
      expect(keys.map((one) => numbers.numberOf(one))).toEqual(keys.map((one) => distinct.indexOf(one)));
      expect(distinct.map((one) => numbers.find(one))).toEqual([...distinct.keys()]);
      expect(numbers.find(other) ?? -1).toBe(distinct.indexOf(other));
      const sorted = [...distinct.keys()].sort((a, b) => numbers.compare(a, b)).map((number) => numbers.keyAt(number));
      expect(sorted).toEqual([
        ...distinct.filter((one) => one !== null).sort(),
        ...distinct.filter((one) => one === null),
      ]);
    }),
  );
});
