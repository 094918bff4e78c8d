import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { queryActivity, statementRow, testActivity } from '@/e2e/fixtures/activity';
import { HAS_SHELL_TOOLS, paste, testTarget } from '@/e2e/fixtures/fixes';
import { judge } from '@/e2e/fixtures/rules';
import { dayRange, everyFew, SQL_SKUS, sqlPriceOf, warehouseFor } from '@/e2e/fixtures/warehouses';
import { at } from '@/e2e/fixtures/workloads';
import { sum } from '@/lib/base/collections';
import { fixFor } from '@/lib/fixes/fix-for';
import { totalOf } from '@/lib/model/charge';
import { workloadRule } from './engine/rule';
import { warehouseIdle } from './warehouse-idle';
import { warehouseType } from './warehouse-type';

// An hour of a Small on AWS, with $3.744 of VMs.
const [CLASSIC, PRO, SERVERLESS] = [2.64 + 3.744, 6.6 + 3.744, 8.4];
const MONTH = dayRange(0, 30);
/** A minute's query each hour from 08:00 to 18:00: 300 a month. */
const SPARSE = everyFew(60, MONTH, 60, {}, [8, 18]);
/** 08:00 to 18:00 without a pause. */
const busy = (cells = {}) => everyFew(600, MONTH, 36_000, cells, [8, 18]);
const check = (rows, fields, { rules = [warehouseType], use = {}, ...estate }: Record<string, never> | object = {}) =>
  judge(rules, warehouseFor(rows, fields), { activity: queryActivity(rows, use), priceOf: sqlPriceOf, ...estate });

describe('warehouse-type', () => {
  it('moves a Pro warehouse that mostly waits to serverless', () => {
    const { finding } = check(SPARSE, { type: 'PRO' });
    // 11 minutes for each query, against 6.
    expect(finding.arithmetic.map(({ amount }) => amount)).toEqual([363, 205.92, -252]);
    expect(finding).toMatchObject({ title: 'Would cost 56% less as serverless', confidence: 'measured' });
    expect(finding.evidence.types).toEqual([
      { type: 'Pro', autoStopMinutes: 10, upHours: 55, monthlyCost: 568.92 },
      { type: 'Serverless', autoStopMinutes: 5, upHours: 30, monthlyCost: 252 },
      { type: 'Classic', autoStopMinutes: 10, upHours: 55, monthlyCost: 351.12 },
    ]);
    expect(finding.checks.join(' ')).toContain('even if they are free');
  });

  it('does not bill serverless for the wait for a start', () => {
    const rows = everyFew(60, MONTH, 300, {}, [8, 18]);
    const events = rows.flatMap(({ start_time }) =>
      Object.entries({ STARTING: 0, RUNNING: 4, STOPPING: 15 }).map(([type, minutes]) => ({
        type,
        time: Date.parse(start_time) + minutes * 60_000,
      })),
    );
    expect(check(rows, { type: 'PRO' }, { use: { events } }).finding.monthlySaving).toBeCloseTo(
      75 * PRO - 30 * SERVERLESS,
      1,
    );
  });

  it('passes a busy classic warehouse, and never looks at a serverless one', () => {
    expect(check(busy(), { type: 'CLASSIC' })).toMatchObject({ findings: [], checked: 1 });
    expect(check(SPARSE, { type: 'SERVERLESS' })).toMatchObject({ findings: [], checked: 0, needs: undefined });
  });

  it('does not advise serverless for what a shorter auto-stop does better', () => {
    expect(check(busy(), { type: 'CLASSIC', autoStopMinutes: 0 }).findings).toEqual([]);
    expect(check([], { type: 'PRO', autoStopMinutes: 0 }).findings).toEqual([]);
  });

  it('moves a busy Pro warehouse to classic, unless it uses what classic lacks', () => {
    const { finding } = check(busy(), { type: 'PRO' });
    expect(finding).toMatchObject({ title: 'Would cost 38% less as classic', confidence: 'estimated' });
    expect(finding.monthlySaving).toBeCloseTo(305 * (PRO - CLASSIC), 1);
    for (const cells of [
      { query_source: { genie_space_id: 'g' } },
      { statement_text: 'SELECT ai_query(a, b) FROM t' },
    ]) {
      const other = check(busy(cells), { type: 'PRO' }).finding;
      expect(other.monthlySaving).toBeCloseTo(305 * PRO - 302.5 * SERVERLESS, 1);
      // $2,541 less $2,013 of DBUs, against $1,142 of VMs.
      expect(other.checks.join(' ')).toContain('Below 46% of that');
    }
  });

  it('adds up with idle time and a resize to what all three would save', () => {
    const rules = [warehouseIdle, halfSize, warehouseType];
    const { findings } = check(SPARSE, { type: 'PRO', autoStopMinutes: 30 }, { rules });
    expect(findings).toHaveLength(3);
    expect(sum(findings, (one) => one.monthlySaving)).toBeCloseTo(155 * PRO - (30 * SERVERLESS) / 2, 1);
  });

  it('uses the price of its own region, which for classic its neighbours tell', () => {
    const dear = (sku) => (sku === SQL_SKUS.SERVERLESS ? 1.1 : sqlPriceOf(sku));
    expect(check(SPARSE, { type: 'PRO' }, { priceOf: dear }).finding.monthlySaving).toBeCloseTo(
      55 * PRO - 30 * 13.2,
      1,
    );
    const classic = warehouseFor(SPARSE, { type: 'CLASSIC' });
    const neighbour = { ...warehouseFor(SPARSE, { type: 'SERVERLESS' }), key: 'warehouse.1.8' };
    const estate = { activity: queryActivity(SPARSE), priceOf: dear };
    expect(judge(warehouseType, [classic, neighbour], estate).findings).toEqual([]);
    const { finding } = judge(warehouseType, classic, estate);
    expect(finding).toMatchObject({ confidence: 'estimated', monthlySaving: 99.12 });
    expect(finding.checks.at(-2)).toContain('assumes $0.70 a DBU');
  });

  it('judges Pro from the bill alone, and asks for queries where the bill cannot tell', () => {
    const blind = { activity: testActivity() };
    const { finding } = check(SPARSE, { type: 'PRO' }, blind);
    expect(finding).toMatchObject({ confidence: 'estimated', action: 'Change its type to serverless.' });
    expect(finding.monthlySaving).toBeCloseTo(55 * (PRO - SERVERLESS), 1);
    expect(check(SPARSE, { type: 'CLASSIC' }, blind)).toMatchObject({ findings: [], needs: 'queries' });
    expect(check(busy(), { type: 'CLASSIC' }, { currency: 'EUR', priceOf: () => null }).needs).toBe('prices');
  });

  it('scales a young warehouse from its own days, and does not multiply one day', () => {
    const young = (from) => check(busy().slice(from), { type: 'PRO', changeTime: at(from) });
    expect(young(21).finding).toMatchObject({
      summary: expect.stringContaining('9 days'),
      evidence: { monthlyCost: expect.closeTo(305 * PRO) },
    });
    expect(check(busy().slice(29), { type: 'PRO', changeTime: at(29) }, { use: { sizeSince: at(29) } })).toMatchObject({
      findings: [],
      needs: 'history',
    });
  });

  it('stays open on the evening of a change of auto-stop, at the new setting', () => {
    const before = warehouseFor(SPARSE, { type: 'PRO', autoStopMinutes: 30 });
    const changed = { ...before, warehouse: { ...before.warehouse, autoStopMinutes: 10, changeTime: at(29, 20) } };
    const activity = queryActivity(SPARSE, { autoStopSince: at(29, 20) });
    const { finding } = judge(warehouseType, changed, { activity, priceOf: sqlPriceOf });
    expect(finding).toMatchObject({ monthlySaving: 316.92, confidence: 'estimated' });
  });

  it('never saves more than it costs, whatever its queries', () => {
    const queries = fc.array(fc.tuple(fc.nat(29 * 1440), fc.integer({ min: 1, max: 300 })), { maxLength: 40 });
    fc.assert(
      fc.property(
        queries,
        fc.constantFrom('PRO', 'CLASSIC'),
        fc.constantFrom(0, 10, 45),
        (runs, type, autoStopMinutes) => {
          const rows = runs.map(([minute, length]) => statementRow(at(0, 0, minute), length * 60));
          const { findings } = check(rows, { type, autoStopMinutes }, { rules: [warehouseIdle, warehouseType] });
          const cost = totalOf(warehouseFor(rows, { type, autoStopMinutes }).monthlyCost);
          expect(sum(findings, (one) => one.monthlySaving)).toBeLessThanOrEqual(cost + 0.01);
          expect(JSON.stringify(findings)).not.toMatch(/NaN|Infinity|More than its bill/);
        },
      ),
      { numRuns: 25 },
    );
  });

  it.skipIf(!HAS_SHELL_TOOLS)('has a snippet that changes the type and keeps the rest', () => {
    const fix = fixFor(check(SPARSE, { type: 'CLASSIC' }).finding.change, testTarget('warehouse'));
    const kept = { name: 'bi', cluster_size: 'Small', max_num_clusters: 3 };
    const { sent } = paste(fix.cli, { id: 'w1', ...kept, warehouse_type: 'CLASSIC', auto_stop_mins: 10 });
    const body = { ...kept, warehouse_type: 'PRO', enable_serverless_compute: true, auto_stop_mins: 5 };
    expect(sent).toEqual([{ call: 'post /api/2.0/sql/warehouses/w1/edit', body }]);
    for (const snippet of [fix.terraform, fix.bundle]) expect(snippet).toMatch(/enable_serverless_compute\W+true/);
  });
});

const halfSize = workloadRule({
  ...{ id: 'half-size', name: '', looksFor: '', needs: [], evidence: {}, thresholds: {}, pricesSaving: true },
  check: ({ monthlyCost: { dbu, vm } }) => [
    {
      ...{ title: '', summary: '', action: '', risk: '', confidence: 'measured', evidence: {} },
      saving: { lever: 'resize', lines: [{ label: '', cost: { dbu: dbu / 2, vm: vm / 2 } }] },
    },
  ],
});
