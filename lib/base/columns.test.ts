import fc from 'fast-check';
import { expect, it } from 'vitest';
import { firstPlace, pickPlaces, valuesOf } from './columns';

it('picks the same places of every column, whether or not they are one stretch', () => {
  const times = Array.from({ length: 20 }, (_, place) => place + 0.5);
  const table = {
    length: 20,
    name: 'kept',
    time: new Float64Array(times),
    odd: Uint8Array.from(times, (_, at) => at % 2),
  };
  const stretch = fc.tuple(fc.nat(20), fc.nat(20)).map(([from, to]) => [...times.keys()].slice(from, to));
  fc.assert(
    fc.property(fc.oneof(stretch, fc.array(fc.nat(19), { maxLength: 30 })), (places) => {
      expect(pickPlaces(table, new Int32Array(places))).toEqual({
        length: places.length,
        name: 'kept',
        time: Float64Array.from(places, (place) => place + 0.5),
        odd: Uint8Array.from(places, (place) => place % 2),
      });
    }),
    { seed: 1 },
  );
});

it('finds the first place at which something holds, or the end', () => {
  expect([0, 3, 7, 9].map((least) => firstPlace(7, (place) => place >= least))).toEqual([0, 3, 7, 7]);
});

it('leaves NaN out of the values', () => {
  expect([...valuesOf(4, (place) => (place === 1 ? NaN : place))]).toEqual([0, 2, 3]);
});
