import { expect, test } from 'vitest';
import { usageRow } from '@/e2e/fixtures/bill';
import { MESSAGES } from '@/e2e/warehouse/faults';
import { refuse, SECRETS } from '@/e2e/warehouse/gateway';
import { syncBench } from '@/e2e/warehouse/testing';

test.each([
  [{ http: 503 }, 2, 3, null],
  [{ http: 503 }, Infinity, 5, /jobs \(it is unavailable\), nor anything after/],
  [{ http: 403, reason: 'Token does not have required scopes: jobs' }, 1, 1, /scopes: jobs.*also needs clusters,jobs/],
  [{ http: 403, reason: MESSAGES.blockedAddress }, 1, 1, /203\.0\.113\.7.*IP access list\), nor anything after/],
  [{ http: 403, reason: `Not ${SECRETS.token}` }, 1, 1, /HTTP 403: Not \[hidden\]/],
])('the REST API answers %j up to %d times, and is asked %d', async (failure, times, asked, notice) => {
  const bench = await syncBench({ 'billing.usage': [usageRow(10)] });
  let calls = 0;
  bench.warehouse.addRoute(({ url }, response) => {
    if (!url?.includes('/jobs/list') || (calls += 1) > times) return false;
    refuse(response, failure);
    return true;
  });
  await bench.sync();
  expect([calls, bench.notices]).toEqual([asked, notice ? [expect.stringMatching(notice)] : []]);
});
