import { expect, test } from 'vitest';
import { testContext } from '@/e2e/fixtures/store';
import { billedVms } from '@/e2e/fixtures/vm-rates';
import { learnRates, RATE_MAPS } from '@/lib/cost/nodes/account-rates';
import { readNodeCatalog } from '../cost/price-list';
import { scopedStore } from '../scope';
import { readAnalysedCatalog, saveAccountRates } from './account-catalog';

test('pages look up the very rates that the last analysis learnt, whoever views them', () => {
  const { store } = testContext();
  const lines = [...billedVms('on-demand', 1 / 7, { clusterId: 'a' }), ...billedVms('spot', 0.07, { clusterId: 'b' })];
  const learnt = learnRates(lines, readNodeCatalog(store).get, 1);
  const stored = () => readAnalysedCatalog(scopedStore(store, { teams: ['any'] }), '2026-03-15').account!;
  saveAccountRates(store, learnt);
  expect(stored().dollar).toBe(1);
  for (const map of RATE_MAPS) {
    expect(learnt[map].size).toBe(2);
    for (const [key, value] of learnt[map]) expect(stored()[map].get(key)).toEqual(value);
  }
  saveAccountRates(store, undefined);
  expect(stored().hours.get('a')).toBeUndefined();
});
