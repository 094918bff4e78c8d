import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readBook } from '@/db/cost/close/book';
import { readChecklist } from '@/db/cost/close/checklist';
import { readCostReport } from '@/db/cost/cost-report';
import { pruneUsage } from '@/db/cost/prune-usage';
import { readSummarizedDays, readSummaryNotice } from '@/db/cost/summarized-days';
import { bestAddition, readCostCoverage } from '@/db/findings/cost-coverage';
import { readWindow } from '@/db/workloads/window';
import { csvOf, fileWith, folderWith, readRecords, usageRow } from '@/e2e/fixtures/files';
import { testContext } from '@/e2e/fixtures/store';
import type { Dimension } from '@/lib/cost/dimensions';
import { Refusal } from '@/lib/ingest/files/formats/refusal';
import { analysisAsOf } from '../analyze';
import { importPaths } from './import-paths';
import { undoImport } from './undo-import';

const [JOBS, SHARED] = ['PREMIUM_JOBS_COMPUTE', 'PREMIUM_ALL_PURPOSE_COMPUTE'];
const BY_SKU = `usage_date,sku_name,dbus\n2026-03-13,${JOBS},100\n2026-03-14,${JOBS},40\n2026-03-14,${SHARED},10\n`;
const BY_TEAM = `Day,SKU,Workspace ID,Team,Total DBUs
2026-03-14,${JOBS},1,red,30\n2026-03-14,${JOBS},2,blue,10\n2026-03-14,${SHARED},1,red,10\n`;
const billed = (change = {}) => csvOf([usageRow({ workspace_id: '1', usage_quantity: 7, ...change })]);

async function storeWith(...files: string[]) {
  const context = testContext();
  const add = (text: string) => importPaths(context, [fileWith(text)]);
  for (const text of files) await add(text);
  const total = () => readCostReport(context.store, {}).total;
  const dbusBy = (by: Dimension) =>
    Object.fromEntries(readCostReport(context.store, { by }).rows.map((row) => [row.key, row.dbus]));
  return { ...context, context, add, total, dbusBy };
}

describe('a summary', () => {
  test('gives cost, and says that no rule has seen it', async () => {
    const { store, context, total } = await storeWith(BY_SKU);
    expect(total()).toMatchObject({ dbus: 150, cost: 140 * 0.15 + 10 * 0.55 });
    expect(analysisAsOf(context)).toMatchObject({ asOf: '2026-03-14', workloads: [] });
    expect(readCostCoverage(store)).toMatchObject({ examinedCost: 0, gaps: [{ need: 'hours', cost: 26.5 }] });
    expect(bestAddition(store, readCostCoverage(store)!)).toContain('(billing.usage) would add most');
    const checks = readChecklist(store, readBook(store, '2026-03'), context.clock());
    expect(checks.find(({ id }) => id === 'days')?.problem).toMatch(/Only a summary is loaded for 13 Mar/);
    expect(readSummaryNotice(store)).toMatch(/2 days .* cannot show idle time/);
  });

  test.each([[[BY_SKU, BY_TEAM, BY_SKU]], [[BY_TEAM, BY_SKU, BY_TEAM]]])(
    'counts once in overlapping forms, and the one that says more is used',
    async (files) => {
      const { total, dbusBy } = await storeWith(...files);
      expect(total().dbus).toBe(150);
      expect(dbusBy('team')).toMatchObject({ red: 40, blue: 10 });
    },
  );

  test('that was filtered does not displace a whole one', async () => {
    const { total } = await storeWith(BY_SKU, `usage_date,sku_name,job_id,dbus\n2026-03-14,${JOBS},7,5\n`);
    expect(total().dbus).toBe(150);
  });

  test('is corrected by a later export, whatever else that is grouped by', async () => {
    const later = `usage_date,sku_name,shift,dbus\n2026-03-14,${JOBS},a,25\n2026-03-14,${JOBS},b,25\n`;
    expect((await storeWith(BY_SKU, later)).total().dbus).toBe(160);
  });

  test('adds up over the parts of Spark’s output, but not over copies', async () => {
    const { context, total } = await storeWith();
    const files = { 'a/part-0.csv': BY_SKU, 'a/part-1.csv': BY_SKU, 'b/part-0.csv': BY_SKU, 'b/part-1.csv': BY_SKU };
    await importPaths(context, [folderWith(files)]);
    expect(total().dbus).toBe(300);
  });

  test.each([
    [[BY_SKU, billed()], 2],
    [[billed(), BY_SKU], 1],
  ])('gives way to the bill’s rows of a day, and comes back on undo', async (files, billId) => {
    const { store, context, total } = await storeWith(...files);
    expect([total().dbus, readSummarizedDays(store)]).toEqual([107, ['2026-03-13']]);
    await undoImport(context, billId);
    expect(total().dbus).toBe(150);
  });

  test('is missed in a notice where the bill’s rows hold a part of its day', async () => {
    const { context } = await storeWith(BY_SKU);
    const notices: string[] = [];
    await importPaths({ ...context, report: { progress() {}, notice: (text) => notices.push(text) } }, [
      fileWith(billed()),
    ]);
    expect(notices).toContainEqual(expect.stringContaining('hold only 14% of the usage'));
  });

  test('gives way only in the workspace that the bill covers', async () => {
    expect((await storeWith(BY_TEAM, billed())).dbusBy('workspace')).toEqual({ 1: 7, 2: 10 });
  });

  test.each([
    [BY_SKU, billed()],
    [billed(), BY_SKU],
  ])('gives way across a pruning', async (first, second) => {
    const { store, add, total } = await storeWith(first);
    pruneUsage(store, '2026-03-15', () => {});
    await add(second);
    pruneUsage(store, '2026-03-15', () => {});
    await add(first);
    expect(total().dbus).toBe(107);
  });

  test('neither moves nor widens the window of real rows', async () => {
    const { store, clock } = await storeWith(BY_SKU, billed({ usage_start_time: '2026-03-12T23:00:00Z' }));
    expect(readWindow(store, clock())).toMatchObject({ asOf: '2026-03-12', coveredDays: 1 });
  });

  test('has its own cost until a price list is loaded, and through a pruning', async () => {
    const { store, add, total } = await storeWith(`date,sku,qty,list_cost_usd\n2026-03-14,${JOBS},8,2\n`);
    expect(total().cost).toBe(2);
    pruneUsage(store, '2026-03-15', () => {});
    const price = { sku_name: JOBS, price_start_time: '2026-01-01', price_end_time: '2026-03-15' };
    await add(csvOf([{ ...price, pricing: '{"effective_list":{"default":0.5}}' }]));
    expect(total().cost).toBe(4);
  });

  test('is read with spaces, capitals, dollar signs and the number of the hour', async () => {
    const rows = [9, 10].map((hour) => `2026-03-14, ${hour}, ${JOBS}, red, 2, $1.50`);
    const { records } = await readRecords(fileWith(`DATE, HOUR, SKU, TEAM, DBUS, COST\n${rows.join('\n')}`));
    expect(records).toMatchObject([
      { quantity: 4_000_000_000n, context: { origin: 'summary', tags: { team: 'red' }, ownPrice: '750000000' } },
    ]);
  });

  test('is read with a title, semicolons, subtotals and a total', async () => {
    const rows = [`14.03.2026;${JOBS};1.234,5`, '14.03.2026;;1.234,5', ';;', 'Total;;1.234,5'];
    const { records, notices } = await readRecords(fileWith(`Usage, March\n\nDate;SKU;DBUs\n${rows.join('\r\n')}`));
    expect(records).toMatchObject([{ day: '2026-03-14', quantity: 1_234_500_000_000n }]);
    expect(notices).toContainEqual(expect.stringContaining('2 rows of totals'));
  });

  test.each([
    ['ROLLUP', ['1,10', '2,25', ',35'], ''],
    ['ROLLUP over one workspace', ['1,10', 'null,10'], '2026-03-14,,,10'],
    ['a label', ['1,10', 'Total,10'], ''],
    ['rounded sums', ['1,1.33', '2,1.33', ',2.67'], ''],
  ])('with a subtotal for each SKU is refused, whether its column is read or not: %s', async (_, rows, last) => {
    for (const column of ['workspace_id', 'team', 'shift']) {
      const text = [`day,sku,${column},dbus`, ...rows.map((row) => `2026-03-14,${JOBS},${row}`), last].join('\n');
      await expect(readRecords(fileWith(text))).rejects.toThrow('would count twice');
    }
  });

  test.each([
    [[`14,${JOBS},red,10`, `14,${JOBS},,10`], 20],
    [[`14,${JOBS},red,10`, `14,${JOBS},blue,20`, `14,${JOBS},green,30`], 60],
    [[`14,${JOBS},red,10`, `14,${JOBS},blue,20`, `14,${JOBS},,30`, `13,${JOBS},red,1`, `13,${JOBS},,2`], 63],
    [[`14,${JOBS},red,10`, '14,,red,10', `14,${JOBS},,5`, '14,,,5', '14,,,15'], 15],
  ])('tells untagged usage from subtotals in %j', async (rows, dbus) => {
    const { total } = await storeWith(`day,sku,team,dbus\n${rows.map((row) => `2026-03-${row}`).join('\n')}`);
    expect(total().dbus).toBe(dbus);
  });

  test.each([
    ['divided at noon', [`10,0.1,2020-01-01,2026-03-14T12:00Z`, `30,0.2,2026-03-14T12:00Z,`], 40, 7],
    ['divided by the end of usage', [`23,0.1,2020-01-01,2026-03-15`, `1,0.2,2026-03-15,`], 24, 2.5],
    ['begun at noon', [`30,0.2,2026-03-14T12:00Z,`], 30, 6],
    ['repeated', [`10,0.1,2020-01-01,2026-03-14T12:00Z`, `10,0.2,2026-03-14T12:00Z,`], 10, 1],
    ['repeated without starts', [`10,0.1,,2026-01-01`, `10,0.2,,2026-06-01`, `10,0.3,,`], 10, 2],
    ['repeated without ends', [`10,0.1,2020-01-01,`, `10,0.2,2026-01-01,`, `10,0.3,2026-06-01,`], 10, 2],
  ])('counts a day once that a join to prices has %s', async (_, rows, dbus, cost) => {
    for (const order of [rows, rows.toReversed()]) {
      const lines = order.map((row) => `2026-03-14,${JOBS},${row}`).join('\n');
      const { total } = await storeWith(`day,sku,dbus,list_price,price_start_time,price_end_time\n${lines}`);
      expect(total()).toMatchObject({ dbus, cost });
    }
  });

  test.each([
    [`day,sku,dbus\n2026-03-14,${JOBS},10\n2026-03-14,,20`, 'may be usage'],
    [`day,sku,dbus\n2026-03-14,${JOBS},10\n2026-03-14,,3`, 'may be usage'],
    [`month,sku_name,dbus\n2026-03,${JOBS},1`, 'grouped by "month"'],
    [`usage_date,sku_name,dbus\n2026-03,${JOBS},1`, 'a row for each month'],
    [`usage_date,sku_name,dbus\n2026-02-01,${JOBS},1\n2026-03-01,${JOBS},1`, 'grouped by month'],
    [`day,sku,dbus\n2026-03-02,${JOBS},1\n2026-03-09,${JOBS},1\n2026-03-16,${JOBS},1`, 'grouped by week'],
    [`usage_date,sku_name,amount\n2026-03-14,${JOBS},1`, 'may be a quantity, an average or money'],
    [`usage_date,sku_name,avg_dbus\n2026-03-14,${JOBS},1`, 'may be a quantity, an average or money'],
    [`usage_date,sku_name,dbus,quantity\n2026-03-14,${JOBS},1,2`, 'each could be its quantity'],
    [`usage_date,sku_name,usd\n2026-03-14,${JOBS},1`, 'no column usage_quantity'],
    [`sku_name,dbus\n${JOBS},1`, 'no column usage_date'],
    ['usage_date,workspace_id,dbus\n2026-03-14,1,1', 'no column sku_name'],
    [`day,sku,dbus,tag_key,tag_value\n2026-03-14,${JOBS},1,a,x\n2026-03-14,${JOBS},1,b,y`, 'once for each tag'],
    ['date,sku,quantity\n2026-03-14,SOCK-42,3', '"sku" holds no SKU of Databricks'],
    ['date,quantity\n2026-03-14,3', 'no column sku_name'],
    ['workspace_id,dbus\n1,3', 'no column usage_date or sku_name'],
    ['day,team,cost\n2026-03-14,red,3', 'no column sku_name or usage_quantity'],
    [`day,item,qty\n2026-03-14,${JOBS},3`, 'If "item" holds its SKUs, name that column sku_name'],
    ['date,visitor\n2026-03-14,a', 'not those of a table'],
  ])('%j is refused with its reason', async (text, reason) => {
    await expect(readRecords(fileWith(text))).rejects.toThrow(reason);
  });

  test('keeps its sum in any order of rows, and damage never crashes it', async () => {
    const row = fc.tuple(fc.integer({ min: 10, max: 14 }), fc.constantFrom(JOBS, SHARED), fc.nat(999));
    const edit = fc.tuple(fc.nat(), fc.constantFrom(...'",;\n-.e9 {`|'));
    await fc.assert(
      fc.asyncProperty(fc.array(row, { minLength: 1 }), fc.array(edit, { maxLength: 4 }), async (rows, edits) => {
        const text = [
          ...`day,sku,dbus,cost\n${rows.map(([day, sku, n]) => `2026-03-${day},${sku},${n},1`).join('\n')}`,
        ];
        const { records } = await readRecords(fileWith(text.join('')));
        expect(records.reduce((all, { quantity }) => all + Number(quantity) / 1e9, 0)).toBe(
          rows.reduce((all, [, , n]) => all + n, 0),
        );
        for (const [at, letter] of edits) text[at % text.length] = letter;
        await readRecords(fileWith(text.join(''))).catch((error) => expect(error).toBeInstanceOf(Refusal));
      }),
      { numRuns: 60 },
    );
  });
});

describe('the bill’s rows', () => {
  test.each([
    [{ pricing: '{"default":0.9,"effective_list":{"default":0.8}}' }],
    [{ list_unit_price: '0.8' }],
    [{ list_cost: '5.6' }],
  ])('keep the price in %j, and leave other SKUs theirs', async (price) => {
    const { store, add, total } = await storeWith(billed(price), billed({ record_id: 'r2', sku_name: JOBS }));
    expect(total().cost).toBe(6.65);
    pruneUsage(store, '2026-03-15', () => {});
    await add(billed({ record_id: 'r3', usage_quantity: 0 }));
    expect(total().cost).toBe(6.65);
  });

  test.each(['r1', 'REDACTED'])('with id %s count once where a join repeats them for an old price', async (id) => {
    const priced = (unit_price: string, price_start_time: string, price_end_time: string) =>
      usageRow({ record_id: id, usage_quantity: 10, unit_price, price_start_time, price_end_time });
    const { total } = await storeWith(
      csvOf([priced('0.8', '2026-01-01', ''), priced('0.9', '2025-01-01', '2026-01-01')]),
    );
    expect(total()).toMatchObject({ dbus: 10, cost: 8 });
  });

  test.each(['REDACTED', '***', 'a1****', '', 'secret', 'id123', '1', undefined])(
    'all count where every id is %j',
    async (id) => {
      const rows = [10, 20, 20].map((quantity) => usageRow({ record_id: id, usage_quantity: quantity }));
      if (id === undefined) for (const row of rows) delete row.record_id;
      const { context, add, total } = await storeWith(csvOf(rows), csvOf(rows.toReversed()));
      expect([total().dbus, analysisAsOf(context).workloads.length]).toEqual([50, 1]);
      await add(csvOf(rows.map((row, at) => ({ ...row, record_id: `r${at}` }))));
      expect(total().dbus).toBe(50);
    },
  );
});
