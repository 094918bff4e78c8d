import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Row } from './row';
import { parseTimestamp } from './timestamp';

test('a cell is a number only if it is written as a decimal', () => {
  const decimal = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
  const text = fc.oneof(fc.stringMatching(/^[-+]?0[boxeBOX.]?[01]{1,2}$/), fc.stringMatching(/^[-+.,e_019]{2,5}$/));
  fc.assert(
    fc.property(text, (cell) => {
      const read = () => new Row({ cell }).number('cell');
      if (decimal.test(cell) && Number.isFinite(Number(cell))) expect(read()).toBe(Number(cell));
      else expect(read).toThrow('is not a number');
    }),
    { numRuns: 1000 },
  );
});

test('a time as Databricks writes it reads as it does with its zone spelt out', () => {
  const text = fc.stringMatching(/^[02]0\d\d-[01]\d-[0-3]\d[T ][0-2]\d:[0-6]\d:[0-6]\d(\.\d{3})?Z$/);
  fc.assert(
    fc.property(text, (its) => void expect(parseTimestamp(its)).toBe(parseTimestamp(its.replace('Z', ' UTC')))),
    { numRuns: 2000 },
  );
  expect(parseTimestamp('2026-03-01T10:20:30.456Z')).toBe(Date.UTC(2026, 2, 1, 10, 20, 30, 456));
});
