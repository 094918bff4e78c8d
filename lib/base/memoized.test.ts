import { expect, it } from 'vitest';
import { memoized } from './memoized';

function parsesOfTwoPasses(texts: string[]): number {
  let parses = 0;
  const parse = memoized(() => (parses += 1), 10_000);
  [...texts, ...texts].forEach((text) => parse(text));
  return parses;
}

const textsOf = (length: number) => Array.from({ length: 3000 }, (_, at) => String(at).padEnd(length, '-'));

it('keeps many short texts, but not as many long ones', () => {
  expect(parsesOfTwoPasses(textsOf(100))).toBe(3000);
  expect(parsesOfTwoPasses(textsOf(3000))).toBe(6000);
});
