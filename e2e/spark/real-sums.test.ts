// Holds the sums of history to a real Apache Spark. Run it with `npm run test:spark`.
import { expect, it } from 'vitest';
import { readSummaryNotice } from '@/db/cost/summarized-days';
import { sync } from '@/jobs/sync';
import { setTeams } from '../fixtures/bill';
import { testContext } from '../fixtures/store';
import { figuresOf, focusQuantitiesOf, ODD_RUN_TAG, summableEstate, TEAM_RULES } from '../fixtures/summable-estate';
import { testWarehouse } from '../warehouse/testing';
import { NOW } from './spark-estate';
import { SLOW_MS, sparkWith } from './spark-warehouse';

const ESTATE = summableEstate(1);
const spark = sparkWith(ESTATE);

async function synced(env: Record<string, string>, history: string) {
  const context = testContext(NOW);
  setTeams(context.store, { rules: TEAM_RULES });
  const again = () => sync(context, { env: { ...env, BRICKWATCH_HISTORY: history } });
  await again();
  const usageRows = context.store.$client.prepare('select count(*) from usage').pluck().get();
  return { ...context, again, usageRows };
}

it('sums give the figures of the rows, with ANSI mode on and off', { timeout: SLOW_MS }, async () => {
  const whole = await synced(await spark.connect(true), 'detailed');
  const onDuckDb = await synced((await testWarehouse(ESTATE)).env, 'summed');
  expect(whole.usageRows).toBe(ESTATE['billing.usage'].length);
  for (const ansi of [true, false]) {
    const summed = await synced(await spark.connect(ansi), 'summed');
    if (ansi) await summed.again();
    expect(spark.bridge.statements.filter(({ error }) => error)).toEqual([]);
    expect(figuresOf(summed.store)).toEqual(figuresOf(whole.store));
    expect(focusQuantitiesOf(summed.store)).toEqual(focusQuantitiesOf(whole.store));
    expect(readSummaryNotice(summed.store)).toContain(`the tags ClusterRun, ${ODD_RUN_TAG}, can miss`);
    // A pattern that Spark read otherwise would leave each run a sum of its own.
    expect([summed.usageRows, summed.notices]).toEqual([onDuckDb.usageRows, []]);
  }
});
