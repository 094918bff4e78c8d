import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { openStore } from '@/db/access/open-store';
import { readCostReport } from '@/db/cost/cost-report';
import { readCostCoverage } from '@/db/findings/cost-coverage';
import { readStoredAnalysis } from '@/db/findings/stored-analysis';
import { saveSetting } from '@/db/settings';
import { startWarehouse } from '@/e2e/warehouse';
import { sum } from '@/lib/base/collections';
import { addDays } from '@/lib/base/time';
import { demoEstate } from '@/lib/demo/estate';
import { SCENARIOS } from '@/lib/demo/scenarios';
import { verdictOf } from '@/lib/findings/analysis/report';
import { UPKEEP_SCHEMAS } from '@/lib/ingest/databricks/schemas';
import { importPaths } from '../import/import-paths';
import { sync } from '../sync';
import { writeDemoFiles } from './demo-files';
import { ensureDemoStore } from './demo-store';

// The estate's noise differs from day to day. Set DEMO_NOW to try another.
const NOW = Date.parse(process.env.DEMO_NOW ?? '2026-12-16T14:30:00Z');
const EXPECTATIONS = SCENARIOS.flatMap(({ expectations }) => expectations).map((expectation) => ({
  ...expectation,
  label: [expectation.workload.name, expectation.workload.clusterKey].filter(Boolean).join(' / '),
}));

/** What a template gives when it meets a value that its author did not think of. */
const SLIPS = {
  'a range after a preposition of its own': /\b(to|from) [\d,]+ to [\d,]+ (\S+ )?(workers|clusters)\b/,
  'a range from a number to itself': /(?<![\d.,])(\$?\d[\d.,]*) (to|and) \1(?![\d.,]*\d)/,
  'a plural after 1': /(?<![\d.,]|and |to )\b1 (\S*\d\S* )?(worker|cluster|node|core|run|task|minute|hour|day|time)s\b/,
  'a count of times that has a word': /(?<![\d.,])\b(1 time|2 times(?! (as|the)))\b/,
  'a claim of nothing': /(?<![\d.,])\b0(%| (workers|cores|times|starts))|\$0(\.00)?(?![\d.])/,
  'a ratio under 1': /\b0\.\d+ (to [\d.]+ )?times\b/,
  'a value that is not there': /undefined|NaN|Infinity|\[object|\b(false|null)\b(?! keys)/,
  'doubled or stray spaces and stops': / {2}|[.,]{2}| [.,](\s|$)|^\s|\s$|^$/,
  'a doubled word': /\b([a-z]+) \1\b(?!-)/i,
  'a check that is no sentence': /^(Whether|How|What) /,
};

let analysis;
let bill;

/** Each way in fills a store from the whole estate, and returns that store's folder. */
const WAYS_IN = {
  'the demo': (context) => ensureDemoStore(context),
  async 'an import of its files'(context, folder) {
    await writeDemoFiles(join(folder, 'files'), { now: NOW });
    await importPaths(context, [join(folder, 'files')]);
    return folder;
  },
  async 'a sync from the test warehouse'(context, folder) {
    const warehouse = await startWarehouse(demoEstate({ now: NOW }).tables);
    saveSetting(context.store, UPKEEP_SCHEMAS, ['main.crm', 'main.sales', 'main.web']);
    await writeDemoFiles(join(folder, 'files'), { now: NOW, scenarios: SCENARIOS.filter((one) => one.eventLogs) });
    const env = { ...warehouse.env, BRICKWATCH_EVENT_LOGS: join(folder, 'files') };
    await sync(context, { env }).finally(warehouse.stop);
    return folder;
  },
};
const LOADING_MS = 600_000;

async function analyzeThrough(wayIn) {
  const folder = mkdtempSync(join(tmpdir(), 'brickwatch-'));
  const store = openStore(folder);
  const filled = openStore(await wayIn({ store, clock: () => NOW, report: { progress() {}, notice() {} } }, folder));
  analysis = readStoredAnalysis(filled);
  const skus = readCostReport(filled, { from: addDays(analysis.asOf, -29), to: analysis.asOf, by: 'sku' }).rows;
  bill = { ...readCostCoverage(filled), skus };
  for (const each of [store, filled]) each.$client.close();
  rmSync(folder, { recursive: true });
}

function isSame(ref, { kind, id, workspaceId, name, clusterKey }) {
  const identified = id === null ? ref.name === name : ref.id === id;
  return identified && ref.kind === kind && ref.workspaceId === workspaceId && ref.clusterKey === clusterKey;
}

function rulesOn(workload) {
  return analysis.findings.filter(({ subject }) => isSame(subject.ref, workload)).map(({ rule }) => rule);
}

function reportOn(workload) {
  return analysis.workloads.find(({ ref }) => isSame(ref, workload));
}

/** One case for each rule that an expectation lists. */
function casesOf(claim) {
  return EXPECTATIONS.flatMap(({ label, workload, [claim]: rules = [] }) =>
    rules.map((rule) => [rule, label, workload]),
  );
}

describe.each(Object.keys(WAYS_IN))('the analysis of the demo estate, through %s', (way) => {
  beforeAll(() => analyzeThrough(WAYS_IN[way]), LOADING_MS);

  it('examines 95% of the cost', () => {
    expect(bill.examinedCost / bill.cost).toBeGreaterThanOrEqual(0.95);
  });

  it.each(Object.keys(SLIPS))('writes no sentence with %s', (slip) => {
    const texts = [
      ...analysis.findings.flatMap(({ title, summary, action, risk, checks }) => [
        title,
        summary,
        action,
        risk,
        ...checks,
      ]),
      ...analysis.workloads.flatMap((report) => verdictOf(report)?.reason ?? []),
    ];
    expect(texts.length).toBeGreaterThan(300);
    expect(texts.filter((text) => SLIPS[slip].test(text))).toEqual([]);
  });

  it('is about half serverless, SQL and AI', () => {
    const modern = sum(bill.skus, ({ key, cost }) => (/SERVERLESS|SQL|INFERENCE|SERVING/.test(key) ? cost : 0));
    expect(Math.abs(modern / bill.cost - 0.5)).toBeLessThan(0.15);
  });

  it.each(casesOf('plants'))('finds %s on %s', (rule, _, workload) => {
    expect(rulesOn(workload)).toContain(rule);
  });

  it.each(casesOf('spares'))('does not find %s on %s', (rule, _, workload) => {
    if (workload.kind !== 'workspace') expect(reportOn(workload)).toBeDefined();
    expect(rulesOn(workload)).not.toContain(rule);
  });

  it.each(EXPECTATIONS.filter(({ healthy }) => healthy))('finds nothing on $label', ({ workload }) => {
    if (workload.kind !== 'table') expect(reportOn(workload)).toBeDefined();
    expect(rulesOn(workload)).toEqual([]);
  });

  it.each(EXPECTATIONS.filter(({ verdict }) => verdict))('sizes $label as $verdict', ({ workload, verdict }) => {
    const sizing = verdictOf(reportOn(workload));
    expect(sizing.verdict, sizing.reason).toBe(verdict);
  });
});
