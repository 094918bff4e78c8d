import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseTypedAmount } from './typed-amount';

test.each([
  ['12000', 12_000],
  ['12,000', 12_000],
  [' $12,000.5 ', 12_000.5],
  ['1 200 000', 1_200_000],
  ['12\u202f000 usd', 12_000],
  ["12'000.25", 12_000.25],
  ['12,34,567', 1_234_567],
  ['0', 0],
])('reads %s', (text, amount) => expect(parseTypedAmount(text, 'USD')).toBe(amount));

test.each(['12.000', '12,5', '1,2345', '0,500', '1.234,56', '1,000 000', '-5', '1e3', '0x10', '€500', 'Infinity', '$'])(
  'refuses %s, and says how to write it',
  (text) => expect(() => parseTypedAmount(text, 'USD')).toThrow(/in USD\. Write digits/),
);

test('refuses a short form, nothing, too much, and dollars for euros', () => {
  expect(() => parseTypedAmount('$12k', 'USD')).toThrow(
    '“$12k” cannot be taken as an amount in USD. Write it out in full',
  );
  expect(() => parseTypedAmount(' ', 'USD')).toThrow('Enter an amount');
  expect(() => parseTypedAmount('9'.repeat(400), 'USD')).toThrow('too large');
  expect(() => parseTypedAmount('$500', 'EUR')).toThrow('in EUR');
  expect(parseTypedAmount('500 €', 'EUR')).toBe(500);
});

test('reads back any amount that a page prints', () => {
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 1e13 }), fc.constantFrom('USD', 'EUR', 'CAD', 'CHF'), (cents, currency) => {
      const printed = (cents / 100).toLocaleString('en-US', { style: 'currency', currency });
      return parseTypedAmount(printed, currency) === cents / 100;
    }),
  );
});
