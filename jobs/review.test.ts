import { describe, expect, it } from 'vitest';
import { saveChosenTotal } from '@/db/access/chosen-total';
import { saveUser } from '@/db/access/users';
import { refreshRollups } from '@/db/cost/refresh-rollups';
import { listImports } from '@/db/ingest/imports';
import { issueReview, readReview, readReviewAnswer } from '@/db/reports/review/read-review';
import { countedAs } from '@/db/scope';
import { readSetting, saveSetting } from '@/db/settings';
import { alertBench } from '@/e2e/fixtures/alerts';
import { clusterRow, HOURLY_DBU_COST, uptimeRows } from '@/e2e/fixtures/always-on';
import { ALL_PURPOSE, JOBS, priceRow, PRICES, usageRow } from '@/e2e/fixtures/bill';
import { storeCloudBill } from '@/e2e/fixtures/cloud-bills';
import { testContext } from '@/e2e/fixtures/store';
import { daysIn, MINUTE } from '@/lib/base/time';
import { BUDGETS } from '@/lib/cost/budgets/budget';
import { DISCOUNTS } from '@/lib/cost/discounts';
import { TOTAL_NAMES, TOTALS } from '@/lib/cost/totals';
import { NEXT_REVIEW } from '@/lib/reports/review/next-review';
import { savingIn } from '@/lib/reports/review/review';
import { caveatsOf, describeLaterBudgets, describeSpend } from '@/lib/reports/review/review-words';
import { loadRows } from './import/load-rows';
import { undoImport } from './import/undo-import';
import { issueDueReviews } from './review';

const WEEK = { from: '2026-03-09', to: '2026-03-15' };
const [DBUS, VMS] = [168 * HOURLY_DBU_COST, 168 * 0.452];
const TEN_PERCENT = [{ on: 'everything' as const, match: '', percent: 10, from: null, to: null }];

/** Clusters that never stop, from 1 February to a day. Its clock stands after that day. */
async function estate(lastDay: string, clusters = ['etl']) {
  const context = testContext('2026-04-20T08:00:00Z');
  await loadRows(context, 'first', {
    'compute.clusters': clusters.map((id) => clusterRow(id, '2026-01-01')),
    'billing.usage': clusters.flatMap((id) => uptimeRows(id, '2026-02-01', lastDay)),
  });
  const under = (total: keyof typeof TOTALS, day = WEEK.from) =>
    readReview(countedAs(context.store, TOTALS[total]), context.clock(), day);
  return { context, store: context.store, now: context.clock(), under };
}

function billWeek(store, daily: number) {
  const lines = daysIn(WEEK).map((day) => ({ day, clusterId: 'etl', cost: daily }));
  storeCloudBill(store, lines, { firstDay: WEEK.from, lastDay: WEEK.to });
  refreshRollups(store);
}

describe('the four totals', () => {
  it('each stay as they were issued, whatever is billed or discounted later', async () => {
    const { store, now, under } = await estate(WEEK.to);
    saveSetting(store, DISCOUNTS, TEN_PERCENT);
    issueReview(store, now);
    const issued = TOTAL_NAMES.map((total) => under(total));
    [DBUS, 0.9 * DBUS, DBUS + VMS, 0.9 * DBUS + VMS].forEach((cost, place) =>
      expect(issued[place]!.cost).toBeCloseTo(cost, 4),
    );

    billWeek(store, 5);
    expect(under('list').corrected).toBeNull();
    expect(under('cloud-list').corrected!.cost).toBeCloseTo(DBUS + 35, 4);
    expect(caveatsOf(under('cloud-list')).join()).toContain('no change in use');
    saveSetting(store, DISCOUNTS, []);
    expect(TOTAL_NAMES.map((total) => ({ ...under(total), corrected: null }))).toEqual(issued);
  });

  it('leave the cloud out of both weeks while a rate is missing, and say so', async () => {
    const { store, under } = await estate(WEEK.to);
    storeCloudBill(store, [{ day: WEEK.from, clusterId: 'etl', cost: 5 }], { currency: 'EUR' });
    refreshRollups(store);
    const review = under('cloud-list');
    expect([review.cost, review.previousCost]).toEqual([expect.closeTo(DBUS, 4), expect.closeTo(DBUS, 4)]);
    expect(caveatsOf(review).join(' ')).toMatch(/€5.00 is left out.*both weeks count Databricks alone/);
  });

  it('stand beside the released fields of the JSON', async () => {
    const { store, now } = await estate(WEEK.to);
    const { counted, ...released } = readReviewAnswer(countedAs(store, TOTALS['cloud-list']), now);
    expect(released).toEqual(readReviewAnswer(store, now));
    expect(released.cost).toBeCloseTo(DBUS, 4);
    expect(counted.cost).toBeCloseTo(DBUS + VMS, 4);
  });

  it('are not made up for a review that an earlier release issued', async () => {
    const { store, now, under } = await estate(WEEK.to);
    issueReview(store, now);
    const later = ['cloud', 'gaps', 'largestRise', 'workUntil', 'workloadActions', 'comparedUntil', 'change.basis'];
    store.$client.exec(`update reviews set spends = null, review = json_remove(review, '$.${later.join("', '$.")}')`);
    const review = under('cloud-net');
    expect(review).toMatchObject({ total: 'list', corrected: null, cost: under('list').cost });
    expect(review.workloadActions[0]).toMatchObject({ key: null, name: 'etl' });
    expect(caveatsOf(review).join()).toContain('only one total');
  });

  it('tell a bill in place of an estimate as no change in use, no rise and no unusual day', async () => {
    const { store, under } = await estate(WEEK.to);
    billWeek(store, 500);
    const review = under('cloud-list');
    expect(review).toMatchObject({ largestRise: null, anomalies: [], change: { volume: 0, new: 0, price: 0 } });
    expect(review.change.basis).toBeCloseTo(3500 - VMS, 1);
    expect(describeSpend(review)).toContain('no change in use');
  });

  it('take the discount off Databricks’ part of a saving', async () => {
    const { store, under } = await estate(WEEK.to);
    saveSetting(store, DISCOUNTS, TEN_PERCENT);
    const [listed, net] = [under('list'), under('net')].map((review) => savingIn(review, review.workloadActions[0]!));
    expect(net! / listed!).toBeCloseTo((0.9 * DBUS + VMS) / (DBUS + VMS), 3);
  });

  it('go to each reader as they chose, and to the others as the review was prepared', async () => {
    const { store, context, env, mail } = await alertBench();
    saveUser(store, 'admin@example.com', 'admin');
    saveChosenTotal(store, saveUser(store, 'finops@example.com', 'finops').id, 'list');
    saveSetting(store, NEXT_REVIEW, { actions: [], total: 'cloud-list' });
    await issueDueReviews(context, env);
    const textTo = (name: string) => mail.received.find(({ recipients }) => recipients[0]!.startsWith(name))!.text;
    expect(textTo('admin')).toContain(`$${(DBUS + VMS).toFixed(2)} at list price, cloud included`);
    expect(textTo('admin')).toContain('&total=cloud-list');
    expect(textTo('finops')).toMatch(/\$126.59 at list price, the same.* comes on top: \$75.94 estimated/);
  });
});

describe('a week has only what is its own', () => {
  it('February’s review, opened in March, has none of March’s findings', async () => {
    const { under } = await estate(WEEK.to);
    expect(under('list').findings.new.count).toBeGreaterThan(0);
    const february = under('list', '2026-02-11');
    expect(february).toMatchObject({ workUntil: null, actions: [], workloadActions: [], stages: [] });
    expect(Object.values(february.findings).map(({ count }) => count)).toEqual([0, 0, 0]);
    expect(february.cost).toBeCloseTo(DBUS, 4);
  });

  it('a finding is new in one week only, before and after the first is issued', async () => {
    const { context, store, now, under } = await estate('2026-03-17');
    const newIn = () =>
      [WEEK.from, '2026-03-16'].map((day) =>
        under('list', day).findings.new.top.some(({ rule }) => rule === 'always-on'),
      );
    expect(newIn()).toEqual([true, false]);
    issueReview(store, now);
    await loadRows(context, 'more', { 'billing.usage': uptimeRows('etl', '2026-03-18', '2026-03-22') });
    expect(newIn()).toEqual([true, false]);
  });

  it('a budget that was added after the week was issued is named as such', async () => {
    const { store, now, under } = await estate(WEEK.to);
    issueReview(store, now);
    saveSetting(store, BUDGETS, [{ name: 'Platform', covers: null, amount: 300, recipients: [] }]);
    expect(under('list').budgets).toEqual([]);
    expect(describeLaterBudgets(under('list'))).toEqual([
      'Set after this review was issued, and so not in it: Platform.',
    ]);
  });

  it('the running week is compared with the same days of the one before', async () => {
    const { under } = await estate('2026-03-18');
    const running = under('list', '2026-03-16');
    expect(running).toMatchObject({ complete: false, comparedUntil: '2026-03-18', change: { total: 0 } });
    expect(running.previousCost).toBeCloseTo(72 * HOURLY_DBU_COST, 4);
    expect(describeSpend(running)).toContain('as much as on the same days of the week before');
    expect(describeSpend(under('list', '2026-03-23'))).toContain('nothing is compared');
  });

  it('an undone import takes the review that rested on it along, and leaves the others', async () => {
    const { context, store, now, under } = await estate(WEEK.to);
    issueReview(store, now);
    await loadRows(context, 'partial', { 'billing.usage': uptimeRows('other', '2026-03-16', '2026-03-22') });
    await loadRows(context, 'workspaces', { 'compute.clusters': [clusterRow('unused', '2026-01-01')] });
    issueReview(store, now);
    const undo = (name: string) => undoImport(context, listImports(store).find((its) => its.name === name)!.id);
    const issued = () => [WEEK.from, '2026-03-16'].map((day) => under('list', day).issuedAt !== null);
    await undo('workspaces');
    expect(issued()).toEqual([true, true]);
    await undo('partial');
    expect(issued()).toEqual([true, false]);
    expect(context.notices.join()).toContain('week of 16 Mar 2026 rested on it');
  });
});

it('leads with the actions that were chosen by hand, for one review', async () => {
  const { store, now, under } = await estate(WEEK.to, ['a', 'b']);
  const names = () => under('list').workloadActions.map(({ name }) => name);
  expect(names()).toEqual(['a', 'b']);
  saveSetting(store, NEXT_REVIEW, { actions: ['cluster.1.b', 'cluster.1.fixed-since'], total: 'list' });
  issueReview(store, now);
  expect([names(), under('list').actionsChosenByHand, readSetting(store, NEXT_REVIEW).actions]).toEqual([
    ['b'],
    true,
    [],
  ]);
});

describe('the largest rise', () => {
  const BEFORE = { from: '2026-03-02', to: '2026-03-08' };
  const steady = uptimeRows('steady', '2026-02-01', WEEK.to);

  async function reasons(usage, others = {}, day = WEEK.from) {
    const context = testContext('2026-04-20T08:00:00Z');
    await loadRows(context, 'rows', {
      'billing.usage': [...steady, ...usage],
      'billing.list_prices': PRICES,
      ...others,
    });
    return readReview(context.store, context.clock(), day).largestRise!.reasons.map(({ text }) => text);
  }

  /** So many runs a day, of so many minutes, at so many DBU an hour. */
  function job(...weeks: [runs: number, minutes: number, rate: number][]) {
    const runs = [BEFORE, WEEK].flatMap((week, place) => {
      const [count, minutes, rate] = weeks[place]!;
      return daysIn(week).flatMap((day) =>
        Array.from({ length: count }, (_, hour) => ({ start: `${day}T0${hour}:00:00Z`, minutes, rate })),
      );
    });
    const billed = (id: string) => ({
      sku_name: JOBS,
      billing_origin_product: 'JOBS',
      usage_metadata: { job_id: '7', job_run_id: id },
    });
    return {
      usage: runs.map(({ start, minutes, rate }) => usageRow((rate * minutes) / 60, billed(start), start)),
      timeline: {
        'lakeflow.job_run_timeline': runs.map(({ start, minutes }) => ({
          ...{ workspace_id: '1', job_id: '7', run_id: start, result_state: 'SUCCEEDED', period_start_time: start },
          period_end_time: new Date(Date.parse(start) + minutes * MINUTE).toISOString(),
        })),
      },
    };
  }

  it.each([
    [[2, 30, 8], 'It ran 14 times, against 7 the week before.'],
    [[1, 45, 8], 'A run took 45 minutes, against 30 minutes the week before.'],
    [[1, 30, 16], 'It ran larger: 16 DBU an hour, against 8 the week before.'],
  ])('of a job that goes from one run of 30 minutes at 8 DBU to %j', async (now, reason) => {
    const { usage, timeline } = job([1, 30, 8], now);
    expect(await reasons(usage, timeline)).toEqual([reason]);
  });

  it('does not guess between length and size without a timeline', async () => {
    expect(await reasons(job([1, 30, 8], [1, 45, 8]).usage)).toEqual([
      'A run used 6 DBU, against 4 the week before: it was longer or larger.',
    ]);
  });

  it('names the hours, and the setting that changed', async () => {
    const usage = [...uptimeRows('c', '2026-02-01', BEFORE.to, 8), ...uptimeRows('c', WEEK.from, WEEK.to)];
    const clusters = [clusterRow('c', '2026-01-01', { auto_termination_minutes: 30 }), clusterRow('c', BEFORE.to)];
    expect(await reasons(usage, { 'compute.clusters': clusters })).toEqual([
      'It was billed for 168 hours, against 56 the week before.',
      'Auto-termination went from 30 minutes to off on 8 Mar 2026.',
    ]);
  });

  it('names a price', async () => {
    const [end, start] = [{ price_end_time: '2026-03-09T00:30:00Z' }, { price_start_time: '2026-03-09T00:30:00Z' }];
    const prices = [priceRow(ALL_PURPOSE, 0.55, end), priceRow(ALL_PURPOSE, 0.65, start)];
    // 168 hours of 1.37 DBU at ten cents more.
    expect(await reasons([], { 'billing.list_prices': prices })).toEqual(['Higher prices added $23.02.']);
  });

  it('says that it is new', async () => {
    expect(await reasons(uptimeRows('c', '2026-03-12', WEEK.to))).toEqual([
      'It is new: it cost nothing in the week before.',
    ]);
  });

  it('gives the usage for a week that the analysis no longer covers', async () => {
    const usage = [
      ...uptimeRows('c', '2026-02-02', '2026-02-08', 10),
      ...uptimeRows('c', '2026-02-09', '2026-02-15', 20),
    ];
    expect(await reasons(usage, {}, '2026-02-09')).toEqual(['It used 191.8 DBU, against 95.9 the week before.']);
  });
});
