import { expect, it } from 'vitest';
import { readCommitments } from '@/db/reports/commitments';
import { findings } from '@/db/schema/analysis';
import { countedAs, scopedStore } from '@/db/scope';
import { saveSetting } from '@/db/settings';
import { alertBench } from '@/e2e/fixtures/alerts';
import { HOURLY_DBU_COST } from '@/e2e/fixtures/always-on';
import { sum } from '@/lib/base/collections';
import { COMMITMENTS } from '@/lib/cost/commitments/commitment';
import { DISCOUNTS } from '@/lib/cost/discounts';

const DAILY = 24 * HOURLY_DBU_COST;
/** For 100 days. */
const commitment = (name: string, amount: number, fields = {}) => ({
  ...{ id: name, name, amount, currency: 'USD', from: '2026-03-01', to: '2026-06-08' },
  ...{ basis: 'list', covers: 'aws', knownBalance: null, ...fields },
});

it('a commitment burns on Databricks’ charge and its savings, never on VMs, and no team lead reads it', async () => {
  const { store } = await alertBench();
  saveSetting(store, DISCOUNTS, [{ on: 'everything', match: '', percent: 20, from: null, to: null }]);
  saveSetting(store, COMMITMENTS, [commitment('Spring', 5000, { basis: 'net' })]);
  const [{ left, withSavings }] = readCommitments(countedAs(store, { cloud: true, net: false }), '2026-03-15');
  expect(left).toBeCloseTo(5000 - 15 * DAILY * 0.8, 2);
  const savings = store
    .select()
    .from(findings)
    .all()
    .map(({ finding }) => finding.saving);
  expect(sum(savings, ({ vm }) => vm)).toBeGreaterThan(1);
  expect(withSavings.monthlySaving).toBeCloseTo(0.8 * sum(savings, ({ dbu }) => dbu), 1);
  expect(readCommitments(scopedStore(store, { teams: ['data'] }), '2026-03-15')).toEqual([]);
});

it('admins are told once of each way in which a commitment goes wrong', async () => {
  const { store, send, mail, pass, load, env } = await alertBench();
  env.BRICKWATCH_ADMIN_EMAIL = 'admin@example.com';
  for (const days of [100, 200, 200, 50]) {
    saveSetting(store, COMMITMENTS, [commitment('Spring', days * DAILY)]);
    pass(24);
    load();
    await send({ scheduled: true });
  }
  expect(mail.received.map(({ recipients, subject }) => `${recipients} ${subject}`)).toEqual([
    'admin@example.com Databricks commitment. Heading for a shortfall: Spring',
    'admin@example.com Databricks commitment. Runs out early: Spring',
  ]);
  expect(mail.received[0].text).toContain('end with $1,808 unused');
});
