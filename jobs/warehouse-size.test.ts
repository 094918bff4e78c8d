import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { listFixes } from '@/db/findings/fixes';
import { readStoredAnalysis } from '@/db/findings/stored-analysis';
import { RecordWriter } from '@/db/ingest/record-writer';
import { sizingJson } from '@/db/reports/json';
import { readQueryHours } from '@/db/workloads/warehouse-use';
import { foldStatements, statementRow } from '@/e2e/fixtures/activity';
import { storeRows, testContext } from '@/e2e/fixtures/store';
import { sum } from '@/lib/base/collections';
import { daysIn, HOUR, periodOf } from '@/lib/base/time';
import { SYNCED } from '@/lib/model/records';
import { sizingAnswer } from '@/lib/reports/api/answers';
import { analyze } from './analyze';
import { erase } from './erase';
import { importPaths } from './import/import-paths';

const AZURE_ESTATE = '../shared/data/cases/azure-estate';
const MARCH = { from: '2026-03-01', to: '2026-03-30' };
const SKU = { sku_name: 'SERVERLESS_SQL', cloud: 'AWS', usage_unit: 'DBU' };
const REF = { kind: 'warehouse', id: '7', workspaceId: '1', name: 'reports' };

const iso = (time) => new Date(time).toISOString();
const eveningsOf = (days) =>
  daysIn(days).flatMap((day) => [20, 21, 22, 23].map((hour) => Date.parse(day) + hour * HOUR));
const settings = (day, size, fields = {}) => ({
  ...{ workspace_id: '1', warehouse_id: '7', warehouse_name: 'reports', warehouse_type: 'SERVERLESS' },
  ...{ warehouse_size: size, min_clusters: 1, max_clusters: 1, auto_stop_minutes: 10, change_time: day, ...fields },
});
const hoursOf = (days, cells = {}) =>
  foldStatements(
    eveningsOf(days).flatMap((hour) =>
      [0, 1, 2, 3, 4, 5].map((tenth) => statementRow(hour + tenth * 600_000, 1, { spilled_local_bytes: 0, ...cells })),
    ),
  ).hours;

/** Four hours a day, at $0.70 a DBU. */
function load(context, days, dbus, versions, hours = hoursOf(days)) {
  storeRows(context.store, {
    'billing.list_prices': [
      { ...SKU, currency_code: 'USD', price_start_time: '2026-01-01', pricing: { default: '0.7' } },
    ],
    'billing.usage': eveningsOf(days).map((hour) => ({
      ...{ ...SKU, workspace_id: '1', record_id: String(hour), usage_quantity: String(dbus) },
      ...{ usage_start_time: iso(hour), usage_end_time: iso(hour + HOUR), billing_origin_product: 'SQL' },
      ...{ usage_metadata: { warehouse_id: '7' }, product_features: { is_serverless: true } },
    })),
    'compute.warehouses': versions,
  });
  new RecordWriter(context.store, SYNCED).write('queryHours', hours);
  analyze(context);
  const analysis = readStoredAnalysis(context.store);
  const finding = analysis.findings.find(({ rule }) => rule === 'warehouse-size');
  return { finding, sizing: sizingAnswer.parse(sizingJson(context.store, analysis)) };
}

it('proves the saving of a resize, and is not put off by an edit that leaves the size', () => {
  const context = testContext('2026-06-01T08:00:00Z');
  const renamed = settings('2026-03-29', 'LARGE', { warehouse_name: 'BI' });
  const before = load(context, MARCH, 40, [settings('2026-01-01', 'LARGE'), renamed]);
  expect(before.finding.monthlySaving).toBeCloseTo(120 * (40 - 4) * 0.7, 0);
  expect(before.sizing).toMatchObject({ workloads: [], warehouses: [{ proposed: { size: '2X-Small' } }] });

  const after = load(context, { from: '2026-03-31', to: '2026-04-14' }, 4, [settings('2026-03-31', '2X_SMALL')]);
  expect([after.finding, after.sizing.warehouses[0].verdict]).toEqual([undefined, 'keep']);
  const [fix] = listFixes(context.store);
  expect(fix.proof.realised.dbu).toBeCloseTo(120 * (40 - 4) * 0.7, 2);
});

it('upgrades hours of format 2 when their statements are read again, and counts them once', () => {
  const context = testContext('2026-06-01T08:00:00Z');
  const old = hoursOf(MARCH).map((hour) => ({ ...hour, fingerprint: hour.fingerprint ^ 3, callers: null, load: null }));
  const runs = () => sum(readQueryHours(context.store, REF, periodOf(MARCH)), ({ shapes }) => shapes[0].runs);
  const versions = [settings('2026-01-01', 'LARGE')];
  const [stale] = load(context, MARCH, 40, versions, old).sizing.warehouses;
  expect([stale.verdict, stale.reason, runs()]).toEqual(['insufficient-data', expect.stringContaining('again'), 720]);
  expect([load(context, MARCH, 40, versions).finding.evidence.queries, runs()]).toEqual([720, 720]);
});

it('erases an address from callers and their tags', async () => {
  const context = testContext('2026-06-01T08:00:00Z');
  const hours = hoursOf(MARCH, { executed_by: 'jo@example.com', query_tags: { for: 'jo@example.com' } });
  load(context, MARCH, 40, [settings('2026-01-01', 'LARGE')], hours);
  await erase(context, 'jo@example.com');
  const standIn = expect.stringMatching(/^erased-/);
  const stored = readQueryHours(context.store, REF, periodOf(MARCH));
  expect(stored[0].callers).toMatchObject([{ user: standIn, tags: { for: standIn } }]);
  expect(JSON.stringify(stored)).not.toContain('jo@');
});

it.skipIf(!existsSync(AZURE_ESTATE))(
  'puts the Azure estate’s X-Large first (skipped without ../shared/data)',
  async () => {
    const context = testContext('2026-12-24T18:00:00Z');
    await importPaths(context, [AZURE_ESTATE]);
    const [first] = readStoredAnalysis(context.store).findings;
    expect(first).toMatchObject({
      rule: 'warehouse-size',
      subject: { ref: { name: 'powerbi-xl' } },
      confidence: 'measured',
    });
    // 22 days of 10 hours at $0.91, on 4 DBUs in place of 160. 3,256 queries of 0.9 core-seconds get 8 cores for 256.
    const longerHours = (3256 * 0.9 * (1 / 8 - 1 / 256)) / 3600;
    expect(first.monthlySaving).toBeCloseTo((220 * 160 - (220 + longerHours) * 4) * 0.91, 1);
  },
  120_000,
);
