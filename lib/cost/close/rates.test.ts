import { expect, test } from 'vitest';
import { parseCurrency } from './invoices';
import { parseRate, rateByExample, withRate } from './rates';

test('a rate is never misread', () => {
  expect(['0.92', ' 150 ', '.5'].map(parseRate)).toEqual([0.92, 150, 0.5]);
  for (const text of ['0,92', '1,500', '0', '-1', '1e3', '']) expect(() => parseRate(text)).toThrow('decimal point');
  expect(rateByExample({ from: 'USD', to: 'JPY', rate: 150 })).toBe('$1,000.00 counts as ¥150,000');
});

test('a rate replaces that of its month, whichever way round it was given', () => {
  const january = { month: '2026-01', from: 'EUR', to: 'USD', rate: 1.1 };
  const turned = { month: '2026-02', from: 'USD', to: 'EUR', rate: 0.9 };
  expect(withRate([january, { ...january, month: '2026-02' }], turned)).toEqual([january, turned]);
});

test('a currency is one that exists', () => {
  expect(parseCurrency(' eur')).toBe('EUR');
  expect(() => parseCurrency('UDS')).toThrow('"UDS" is not a currency');
});
