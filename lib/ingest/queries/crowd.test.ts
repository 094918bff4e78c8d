import fc from 'fast-check';
import { expect, it } from 'vitest';
import { groupBy, sum } from '@/lib/base/collections';
import { Foremost, Sums } from './crowd';
import { Spool } from './spool';

const entries = fc.array(fc.tuple(fc.string({ unit: 'grapheme', maxLength: 1 }), fc.nat()), { size: 'large' });

it('gives each group of a spool back in order, however little it may hold', () => {
  fc.assert(
    fc.property(entries, fc.nat(300), (all, held) => {
      const spool = new Spool(held);
      for (const entry of all) spool.add(entry[0], entry);
      const groups = [...spool.groups()].map((group) => [group, [...spool.itemsOf(group)]]);
      spool.close();
      expect(groups).toEqual([...groupBy(all, ([group]) => group)]);
    }),
  );
});

it('adds up by key exactly, however few sums it may hold', () => {
  fc.assert(
    fc.property(entries, fc.nat(20), (all, held) => {
      const sums = new Sums<[string, number]>(
        ([key]) => key,
        ([key, a], [, b]) => [key, a + b],
        held,
      );
      for (const entry of all) sums.add(entry);
      const expected = [...groupBy(all, ([key]) => key)].map(([key, own]) => [key, sum(own, ([, value]) => value)]);
      for (const values of [[...sums.values()], [...sums.values()]]) expect(values.sort()).toEqual(expected.sort());
      sums.close();
    }),
  );
});

it('keeps the first of many, and passes each other one on once', () => {
  let passed = 0;
  const foremost = new Foremost<number>(
    3,
    (a, b) => b - a,
    (item) => (passed += item),
  );
  for (let index = 0; index < 10_000; index += 1) foremost.add((index * 7919) % 10_000);
  expect([foremost.finish(), passed]).toEqual([[9999, 9998, 9997], (9996 * 9997) / 2]);
});
