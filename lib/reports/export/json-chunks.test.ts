import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lazyList } from '@/lib/base/lazy-list';
import { jsonChunks } from './json-chunks';

const longList = fc
  .tuple(fc.constantFrom(0, 1, 199, 200, 201, 400, 401), fc.jsonValue({ maxDepth: 1 }))
  .map(([length, value]) => Array.from({ length }, (_, place) => ({ place, value })));
const field = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constant(undefined), longList);

test('the parts make up what JSON.stringify writes, whether or not its lists are made as they are read', () => {
  fc.assert(
    fc.property(fc.dictionary(fc.string(), field, { maxKeys: 4 }), fc.constantFrom(0, 2), (answer, indent) => {
      const lazy = Object.entries(answer).map(([name, it]) => [
        name,
        Array.isArray(it) ? lazyList<unknown, unknown>(it, (x) => x) : it,
      ]);
      for (const parts of [[...jsonChunks(answer, indent)], [...jsonChunks(Object.fromEntries(lazy), indent)]]) {
        expect(parts.join('')).toBe(JSON.stringify(answer, null, indent));
        if (indent) expect(parts.slice(0, -1).filter((part) => !part.endsWith('\n'))).toEqual([]);
      }
    }),
  );
});

test('the first part comes before a long list is made', () => {
  let made = 0;
  jsonChunks({ rows: lazyList(Array(100_000).keys(), () => (made += 1)) }).next();
  expect(made).toBeLessThan(1000);
});
