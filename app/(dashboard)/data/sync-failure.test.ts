import { expect, test } from 'vitest';
import { isToldByConnections } from './sync-failure';

const CONNECTIONS = [{ error: 'No usage.\nThe connection broke.' }, { error: null }, { error: 'Refused.' }];

test.each([
  ['Refused.', true],
  ['[us] No usage.\n[us] The connection broke.\n[eu] Refused.', true],
  ['Refused.\nThe disk is full.', false],
  ['', false],
  [null, false],
])('%j is told by the connections: %s', (message, told) => {
  expect(isToldByConnections(message, CONNECTIONS)).toBe(told);
});

test('an error from before any connection was tried is not', () => {
  expect(isToldByConnections('DATABRICKS_HOST is not a host.', [])).toBe(false);
});
