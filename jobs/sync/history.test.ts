import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readDueMessages } from '@/db/alerts/due-messages';
import { readBudgetStatuses } from '@/db/cost/budgets';
import { closeMonth } from '@/db/cost/close/close-month';
import { readComparedPeriods } from '@/db/cost/compared-periods';
import { readCostAnswer } from '@/db/cost/cost-answer';
import { readCostReport } from '@/db/cost/cost-report';
import { catchUpRollups } from '@/db/cost/refresh-rollups';
import { readLastAnalysis } from '@/db/findings/stored-analysis';
import { readUnreadBefore } from '@/db/ingest/unread-history';
import { issueReview, readUnissuedWeeks } from '@/db/reports/review/read-review';
import { saveSetting } from '@/db/settings';
import { JOBS, usageRow } from '@/e2e/fixtures/bill';
import { testContext } from '@/e2e/fixtures/store';
import { HASTY, syncBench, testWarehouse } from '@/e2e/warehouse/testing';
import { daysIn, HOUR } from '@/lib/base/time';
import { budgetSchema, BUDGETS } from '@/lib/cost/budgets/budget';
import { analysisAsOf } from '../analyze';
import { sync } from '../sync';

const NOW = Date.parse('2026-03-16T08:00:00Z');
/** 105 days. The newest 35 start on 9 February. */
const DAYS = daysIn({ from: '2025-12-01', to: '2026-03-15' });

const runCluster = (id: string, day: string, team: string) => ({
  ...{ workspace_id: '1', cluster_id: id, cluster_source: 'JOB', change_time: `${day}T00:00:00Z` },
  tags: { team },
});
const onCluster = (id: string, day: string) =>
  usageRow(
    10,
    { sku_name: JOBS, billing_origin_product: 'JOBS', usage_metadata: { job_id: id.slice(0, 1), cluster_id: id } },
    `${day}T23:00:00Z`,
  );

/** A job with a new cluster each day, and one that has streamed on one cluster throughout. Only clusters name teams. */
const ESTATE = {
  'billing.usage': DAYS.flatMap((day) => [onCluster(`1-${day}`, day), onCluster('2', day)]),
  'compute.clusters': [...DAYS.map((day) => runCluster(`1-${day}`, day, 'batch')), runCluster('2', DAYS[0], 'stream')],
};

const teams = (store, range = {}) =>
  Object.fromEntries(readCostReport(store, { by: 'team', ...range }).rows.map(({ key, dbus }) => [key, dbus]));
const usageReads = ({ statements }) => statements.filter(({ text }) => text.includes('to_json(custom_tags)'));

/** The connection breaks in the second window of usage's history, which starts on 9 December. */
async function interrupted() {
  const bench = await syncBench(ESTATE);
  bench.warehouse.fail({
    on: 'ExecuteStatement',
    statement: /to_json.custom_tags.*>= '2025-12-09/,
    with: { http: 403 },
  });
  await expect(bench.sync()).rejects.toThrow(/403/);
  bench.warehouse.recover();
  return bench;
}

test('the newest 35 days are analysed, with their teams, before any history is read', async () => {
  const { warehouse, context, store } = await syncBench(ESTATE);
  let early;
  const progress = (label: string) => {
    if (!label.startsWith('Reading the history')) return;
    early ??= { asOf: readLastAnalysis(store)?.days.to, teams: teams(store), unread: readUnreadBefore(store) };
  };
  const report = { ...context.report, progress };
  await sync({ store, clock: () => NOW, report }, { env: warehouse.env, patience: HASTY });
  expect(early).toEqual({ asOf: '2026-03-15', teams: { batch: 350, stream: 350 }, unread: '2026-02-09' });
  expect([teams(store), readUnreadBefore(store)]).toEqual([{ batch: 1050, stream: 1050 }, null]);
  expect(usageReads(warehouse).map(({ rowsSent }) => rowsSent / 2)).toEqual([35, 31, 31, 8]);
});

test('nothing passes for whole while history is unread, and the next sync ends where one piece would', async () => {
  const bench = await interrupted();
  const { store, warehouse } = bench;
  expect(readUnreadBefore(store)).toBe('2026-01-09');
  expect(readCostAnswer(store, { from: '2026-01-01' }).unreadBefore).toBe('2026-01-09');
  expect(readCostAnswer(store, { from: '2026-02-01' }).unreadBefore).toBeNull();
  const close = () => closeMonth(store, { month: '2026-01', at: NOW, by: null, acceptWarnings: true });
  expect(close).toThrow(/before 9 Jan 2026 has not all been read/);
  expect(readComparedPeriods(store, { from: '2026-02-01', to: '2026-02-28' })).toBeNull();
  expect(readUnissuedWeeks(store, NOW)).toEqual([]);
  expect(() => issueReview(store, NOW)).toThrow(/has not all been read/);
  expect(() => analysisAsOf(bench.context, '2026-01-20')).toThrow(/Choose a later day/);
  const budget = (name, amount, covers = null) =>
    budgetSchema.parse({ name, amount, covers, every: 'year', recipients: ['lead@example.com'] });
  const ofJanuary = { by: 'team', key: 'early' };
  saveSetting(store, BUDGETS, [budget('small', 1), budget('large', 1e6), budget('early', 1e6, ofJanuary)]);
  expect(readBudgetStatuses(store, '2026-03-15').map(({ state }) => state)).toEqual([
    'over',
    'incomplete',
    'incomplete',
  ]);
  const alerts = readDueMessages(store, {}, NOW).drafts.filter(({ kind }) => kind === 'budget');
  expect(alerts.map(({ letter }) => letter.title)).toEqual(['Over budget: small']);

  // A new day, and corrections to a day that is read and to one that is not.
  const retraction = (day) => ({ ...onCluster('2', day), usage_quantity: '-4', record_type: 'RETRACTION' });
  const late = [onCluster('2', '2026-03-16'), retraction('2026-01-20'), retraction('2025-12-20')];
  await warehouse.addRows({ 'billing.usage': late.map((row) => ({ ...row, ingestion_date: '2026-03-17' })) });
  warehouse.statements.length = 0;
  await bench.sync('2026-03-17T08:00:00Z');
  expect(usageReads(warehouse).map(({ rowsSent }) => rowsSent)).toEqual([2, 62 + 1, 16]);
  expect([teams(store), readUnreadBefore(store)]).toEqual([{ batch: 1050, stream: 1052 }, null]);
  expect([bench.count('clusters'), bench.status().reconciliation?.differences]).toEqual([106, []]);
  expect(close().closing).toBeTruthy();
});

test('a process that dies in a window leaves its days marked as unread', async () => {
  const { warehouse, context, store, sync: syncAgain } = await syncBench(ESTATE);
  const progress = (label: string, done?: number) => {
    if (label === 'Reading the history of billing.usage' && done) throw new Error('Killed');
  };
  const dying = { store, clock: () => NOW, report: { ...context.report, progress } };
  await expect(sync(dying, { env: warehouse.env, patience: HASTY })).rejects.toThrow('Killed');
  catchUpRollups(store);
  expect([teams(store), readUnreadBefore(store)]).toEqual([{ batch: 660, stream: 660 }, '2026-02-09']);
  await syncAgain();
  expect([teams(store), readUnreadBefore(store)]).toEqual([{ batch: 1050, stream: 1050 }, null]);
});

test.each(['detailed', 'summed'])(
  'a sync of %s history that dies at any step ends as one in one piece',
  { timeout: 120_000 },
  async (history) => {
    const isKept = (day: string) => day >= '2026-02-05' || day.endsWith('-01');
    const usage = ESTATE['billing.usage'].filter((row) => isKept(String(row.usage_start_time).slice(0, 10)));
    const warehouse = await testWarehouse({ ...ESTATE, 'billing.usage': usage });
    const options = { env: { ...warehouse.env, BRICKWATCH_HISTORY: history }, patience: HASTY };
    const syncUntil = async (store, lastStep: number) => {
      let steps = 0;
      const progress = () => {
        if ((steps += 1) === lastStep) throw new Error('Killed');
      };
      await sync({ store, clock: () => NOW, report: { progress, notice() {} } }, options);
      return steps;
    };
    const stateOf = (store) => ({
      days: [...readCostReport(store, { by: 'day' }).rows],
      teams: teams(store),
      findings: analysisAsOf({ ...testContext(), store }).findings.map(({ key }) => key),
      unread: readUnreadBefore(store),
    });
    const { store: inOnePiece } = testContext();
    const steps = await syncUntil(inOnePiece, Infinity);
    const whole = stateOf(inOnePiece);
    expect(whole.teams).toEqual({ batch: 420, stream: 420 });
    await fc.assert(
      fc.asyncProperty(fc.noShrink(fc.noBias(fc.integer({ min: 1, max: steps }))), async (lastStep) => {
        const { store } = testContext();
        await expect(syncUntil(store, lastStep)).rejects.toThrow('Killed');
        catchUpRollups(store);
        const { days, unread } = stateOf(store);
        if (days.length > 0 && unread === null) expect(days).toEqual(whole.days);
        await syncUntil(store, Infinity);
        expect(stateOf(store)).toEqual(whole);
      }),
      { numRuns: 5 },
    );
  },
);

test('a long history gives way to the days that come meanwhile', async () => {
  const { warehouse, context, store } = await syncBench(ESTATE);
  let now = NOW;
  const steps: string[] = [];
  const progress = (label: string, done?: number) => {
    if (!label.endsWith('billing.usage')) return;
    if (done) now += label.includes('history') ? 2 * HOUR : 0;
    else steps.push(label.includes('history') ? 'history' : 'new');
  };
  const report = { ...context.report, progress };
  await sync({ store, clock: () => now, report }, { env: warehouse.env, patience: HASTY });
  expect(steps).toEqual(['new', 'history', 'new', 'history']);
  expect(teams(store)).toEqual({ batch: 1050, stream: 1050 });
});

test('a full sync of a whole store never marks its history as unread', async () => {
  const { warehouse, context, store, sync: syncFirst } = await syncBench(ESTATE);
  await syncFirst();
  const seen = new Set();
  const report = { ...context.report, progress: () => void seen.add(readUnreadBefore(store)) };
  await sync({ store, clock: () => NOW, report }, { env: warehouse.env, patience: HASTY, full: true });
  expect([...seen]).toEqual([null]);
  expect(usageReads(warehouse).at(-1).rowsSent).toBe(210);
});
