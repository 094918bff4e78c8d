import { expect, test } from 'vitest';
import { RateLimit } from './rate-limit';

test('a key opens again after its period, however often it was tried meanwhile', () => {
  const limit = new RateLimit('two tries', 2, 100);
  expect([0, 1, 2, 99, 100].map((now) => limit.allows('a', now))).toEqual([true, true, false, false, true]);
});

test('keys count apart', () => {
  const limit = new RateLimit('one try', 1, 100);
  expect(['a', 'a', 'b'].map((key) => limit.allows(key, 0))).toEqual([true, false, true]);
});
