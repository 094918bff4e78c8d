import { expect, test } from 'vitest';
import { exchangeOf } from './currencies';

const exchange = exchangeOf([
  { month: '2026-03', from: 'USD', to: 'EUR', rate: 0.8 },
  { month: '2026-03', from: 'GBP', to: 'EUR', rate: 1.2 },
  { month: '2026-04', from: 'USD', to: 'JPY', rate: 150 },
]);

test.each([
  ['USD', 'EUR', '2026-03', 1000n, 800n],
  ['EUR', 'USD', '2026-03', 1000n, 1250n],
  ['GBP', 'USD', '2026-03', 1000n, 1500n],
  ['CHF', 'CHF', '2026-01', -7n, -7n],
  // An inverse that no decimal holds loses nothing on a large amount.
  ['JPY', 'USD', '2026-04', 150n * 10n ** 24n, 10n ** 24n],
])('%s to %s in %s', (from, to, month, amount, converted) => {
  expect(exchange(from, to, month)?.of(amount)).toBe(converted);
});

test('the rate of one month never serves another', () => {
  expect([
    exchange('USD', 'EUR', '2026-04'),
    exchange('USD', 'EUR', '2026-02'),
    exchange('EUR', 'JPY', '2026-04'),
  ]).toEqual([null, null, null]);
});
