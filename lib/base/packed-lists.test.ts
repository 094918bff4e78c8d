import fc from 'fast-check';
import { expect, it } from 'vitest';
import { packList, unpackList } from './packed-lists';

const throughJson = (items: unknown[]) => unpackList(JSON.parse(JSON.stringify(packList(items))));

it('gives back any list, whether or not its items are alike', () => {
  const few = fc.constantFrom(null, 0, 1.5, 'a');
  const tags = fc.array(fc.tuple(fc.constantFrom('__proto__', 'same'), few), { maxLength: 1 }).map(Object.fromEntries);
  const alike = fc.record({ each: few, list: fc.array(few), tags, fields: fc.record({ id: few }) });
  fc.assert(
    fc.property(fc.oneof(fc.array(alike, { maxLength: 4 }), fc.array(fc.oneof(alike, fc.jsonValue()))), (items) => {
      expect(JSON.stringify(throughJson(items))).toBe(JSON.stringify(items));
    }),
    { seed: 1, numRuns: 500 },
  );
});

it('says once what all items share', () => {
  const runs = [1, 2, 3].map((id) => ({ id, tags: { team: 'finance', RunId: `run-${id}` } }));
  expect(JSON.stringify(packList(runs)).match(/finance|RunId/g)).toEqual(['finance', 'RunId']);
});
