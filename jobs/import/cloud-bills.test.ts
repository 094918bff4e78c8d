import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { KEPT_EARLIER_DELIVERIES, readAllDeliveries } from '@/db/ingest/cloud-bills';
import { listImports } from '@/db/ingest/imports';
import { removeImport } from '@/db/ingest/remove-import';
import { saveSetting } from '@/db/settings';
import { azureRow, CLUSTER, curRow, focusRow } from '@/e2e/fixtures/bill-exports';
import { csvOf, fileWith, folderWith, usageRow, zipOf } from '@/e2e/fixtures/files';
import { billStore, importedBill } from '@/e2e/fixtures/imported-bills';
import { testContext } from '@/e2e/fixtures/store';
import { sum } from '@/lib/base/collections';
import { RETENTION } from '@/lib/ingest/loads/retention';
import type { Cells } from '@/lib/ingest/rows/row';
import { erase } from '../erase';
import { prune } from '../prune';
import { importPaths } from './import-paths';
import { undoImport } from './undo-import';
import { loadWhatIsNew } from './watched-folder';

const bill = (...rows: Cells[]) => fileWith(csvOf(rows), 'bill.csv');
const cur = (cost: number, resource = 'i-1') => csvOf([curRow(cost, { line_item_resource_id: resource })]);
const pathsIn = (folder: string) => readdirSync(folder).map((name) => join(folder, name));
const AMORTIZED = { PricingModel: 'Reservation' };
const ACTUAL = { PricingModel: 'Reservation', ChargeType: 'Purchase' };

/** A run of CUR 2.0 in "create new" mode. Each part costs as given. */
function curRun(day: number, costs: number[]): Record<string, string | Buffer> {
  const run = `BILLING_PERIOD=2026-03/2026-03-${day}T08:00:00.000Z-run${day}`;
  const names = costs.map((_, at) => `cur/data/${run}/cur-0000${at + 1}.csv.gz`);
  return {
    ...Object.fromEntries(names.map((name, at) => [name, gzipSync(cur(costs[at]!))])),
    [`cur/metadata/${run}/cur-Manifest.json`]: JSON.stringify({ dataFiles: names.map((name) => `s3://b/${name}`) }),
  };
}

function azureRun(listedRows: number, type = 'AmortizedCost') {
  const blobs = [{ blobName: 'daily/20260301-20260331/x/part_0_0001.csv', dataRowCount: listedRows }];
  const manifest = JSON.stringify({ blobs, exportConfig: { type } });
  return { 'manifest.json': manifest, 'part_0_0001.csv': csvOf([azureRow(1), azureRow(2)]) };
}

function without<Files extends object>(files: Files, pattern: RegExp): Files {
  return Object.fromEntries(Object.entries(files).filter(([path]) => !pattern.test(path))) as Files;
}

describe('deliveries', () => {
  it('replace their month, in any format, and an undo brings back the one before', async () => {
    const { context, totals, notices } = billStore();
    await importPaths(context, [bill(curRow(1), curRow(2, { line_item_usage_start_date: '2026-03-09' }))]);
    const { imports } = await importPaths(context, [bill(focusRow(5))]);
    expect(totals()).toEqual([5]);
    expect(notices.join()).toMatch(
      /\$5\.00 in 1 row, where there were \$3\.00 in 2 rows\. It lacks the days after 2 Mar/,
    );
    await undoImport(context, imports[0]!.id);
    expect(totals()).toEqual([3]);
  });

  it('of two accounts, of two subscriptions and in two currencies all count', async () => {
    const { load, totals } = billStore();
    await load([bill(curRow(1)), bill(curRow(2, { bill_payer_account_id: '999988887777' }))]);
    await load([bill(azureRow(4)), fileWith(csvOf([azureRow(8, { SubscriptionId: 'b' })]), 'b.csv')]);
    await load(bill(azureRow(16), azureRow(32, { BillingCurrency: 'EUR' })));
    expect(totals()).toEqual([1, 2, 8, 16, 32]);
  });

  it('of actual cost replace an export that could have been of either kind', async () => {
    const { load, totals } = billStore();
    await load(bill(azureRow(1)));
    await load(bill(azureRow(1), azureRow(90, ACTUAL)));
    expect(totals()).toEqual([91]);
  });

  it('leave the month as it was when the store fails half-way', async () => {
    const { context, store, totals } = billStore();
    await importPaths(context, [bill(curRow(1))]);
    store.$client.exec(`create trigger full before insert on cloud_bill_days when new.day = '2026-04-02'
      begin select raise(abort, 'disk is full'); end`);
    const april = { bill_billing_period_start_date: '2026-04-01', line_item_usage_start_date: '2026-04-02' };
    await expect(importPaths(context, [bill(curRow(2), curRow(4, april))])).rejects.toThrow();
    expect([totals(), listImports(store).length]).toEqual([[1], 1]);
  });

  it('do not pile up, and go with the usage of their month', async () => {
    const { context, store, load, totals } = billStore();
    for (let cost = 1; cost <= 9; cost += 1) await load(bill(curRow(cost)));
    expect(readAllDeliveries(store)).toHaveLength(1 + KEPT_EARLIER_DELIVERIES);
    const later = { ...context, clock: () => Date.UTC(2027, 8, 3) };
    await importPaths(later, [fileWith(csvOf([usageRow({ usage_start_time: '2027-09-01T10:00:00Z' })]))]);
    saveSetting(store, RETENTION, { metricDays: null, usageDays: 90 });
    await prune(later);
    expect([totals(), store.$client.prepare('select count(*) from cloud_bill_days').pluck().get()]).toEqual([[9], 1]);
  });

  it('lose an erased address, now and when it comes again', async () => {
    const { context, load, lines } = billStore();
    const path = bill(azureRow(1, { Tags: `"ClusterId": "${CLUSTER}","contact": "leaver@example.com"` }));
    await load(path);
    await erase(context, 'leaver@example.com');
    const erased = lines();
    await load(path);
    expect(erased[0]?.tags.contact).toMatch(/^erased-/);
    expect(lines()).toEqual(erased);
  });

  it('have parts that add up to the total, under any order of deliveries and undos', async () => {
    const cents = fc.integer({ min: -500, max: 100_000 });
    const delivery = fc.record({
      account: fc.constantFrom('1', '2'),
      month: fc.constantFrom('03', '04'),
      isActual: fc.boolean(),
      cents: fc.tuple(fc.integer({ min: 1, max: 100_000 }), cents, cents, cents),
    });
    await fc.assert(
      fc.asyncProperty(fc.array(fc.oneof(delivery, delivery, fc.nat()), { maxLength: 6 }), async (steps) => {
        const { load, store, bills, lines } = billStore();
        const held: (Exclude<(typeof steps)[number], number> & { id: number })[] = [];
        for (const step of steps) {
          if (typeof step === 'number') {
            for (const { id } of held.splice(step % Math.max(1, held.length), 1)) removeImport(store, id);
          } else {
            const where = {
              BillingAccountId: step.account,
              BillingPeriodStartDate: `2026-${step.month}-01`,
              Date: `2026-${step.month}-02`,
            };
            const changes = [
              step.isActual ? {} : AMORTIZED,
              { Tags: '' },
              { MeterCategory: 'Azure Databricks' },
              { Tags: '', ResourceGroup: 'shop' },
            ];
            const rows = changes.map((change, at) => azureRow(step.cents[at]! / 100, { ...where, ...change }));
            const covered = step.isActual ? [azureRow(0, { ...where, ...AMORTIZED })] : [];
            held.push({ ...step, id: (await load(bill(...rows, ...covered))).imports[0]!.id });
          }
          const expected = ['03', '04'].flatMap((month) =>
            ['1', '2'].flatMap((account) => {
              const own = held.filter((its) => its.month === month && its.account === account);
              const counted = own.findLast(({ isActual }) => !isActual) ?? own.at(-1);
              return counted ? [[...counted.cents, sum(counted.cents, Number)].map((value) => value / 100)] : [];
            }),
          );
          const parts = bills().map((its) => [its.workloads, its.overhead, its.databricksCharge, its.other, its.total]);
          expect(parts).toEqual(expected);
          expect(sum(lines(), ({ cost }) => cost)).toBeCloseTo(sum(bills(), ({ total, other }) => total - other));
        }
      }),
      { numRuns: 15 },
    );
  });
});

describe('parts', () => {
  it.each([
    ['numbered', { 'cur-00001.csv': cur(1), 'cur-00002.csv': cur(2) }, 3],
    ['named anyhow', { 'a.csv': cur(1), 'b.csv': cur(2, 'i-2') }, 3],
    [
      'one of them twice',
      { 'cur-00001.csv': cur(1), 'cur-00001.csv.gz': gzipSync(cur(1)), 'cur-00002.csv': cur(2) },
      3,
    ],
    ['really two deliveries', { 'monday.csv': cur(1), 'tuesday.csv': cur(2) }, 2],
    ['really two formats', { 'cur.csv': cur(2), 'focus.csv': csvOf([focusRow(2)]) }, 2],
    ['listed by a manifest', azureRun(2), 3],
  ])('%s make one import, as a folder, an archive or several paths', async (_, files, total) => {
    const folder = folderWith(files);
    for (const paths of [folder, fileWith(await zipOf(files), 'bill.zip'), pathsIn(folder)]) {
      const { totals, store } = await importedBill(paths);
      expect([totals(), listImports(store).length]).toEqual([[total], 1]);
    }
  });

  it('of old runs never add up, with or without manifests', async () => {
    const runs = { ...curRun(11, [1, 2, 4]), ...curRun(12, [8, 16]) };
    expect((await importedBill(folderWith(runs))).totals()).toEqual([24]);
    expect((await importedBill(folderWith(without(runs, /Manifest/)))).totals()).toEqual([24]);
    expect((await importedBill(folderWith(without(runs, /run12.*Manifest/)))).totals()).toEqual([7]);
  });

  it('of the legacy report follow the manifest in the month’s own folder', async () => {
    const month = 'report/20260301-20260401';
    const manifest = (id: string) =>
      JSON.stringify({ assemblyId: id, reportKeys: [`p/${month}/${id}/report-1.csv.zip`] });
    const files = { [`${month}/report-Manifest.json`]: manifest('a') };
    for (const [id, cost] of Object.entries({ a: 1, b: 2 })) {
      const part = await zipOf({ 'report-1.csv': cur(cost) });
      Object.assign(files, {
        [`${month}/${id}/report-Manifest.json`]: manifest(id),
        [`${month}/${id}/report-1.csv.zip`]: part,
      });
    }
    expect((await importedBill(folderWith(files))).totals()).toEqual([1]);
  });

  it('of an incomplete run give way to the complete one before it', async () => {
    const files = without({ ...curRun(11, [1, 2]), ...curRun(12, [8, 16]) }, /run12.*00002/);
    const { totals, notices } = await importedBill(folderWith(files));
    expect(totals()).toEqual([3]);
    expect(notices.join()).toContain('cur-00002.csv.gz, which is missing');
  });

  it('take the kind of cost from the manifest', async () => {
    expect((await importedBill(folderWith(azureRun(2, 'ActualCost')))).bill.costKind).toBe('actual');
  });

  it.each([
    ['is missing', without(azureRun(2), /part/), 'lists part_0_0001.csv, which is missing'],
    ['has other rows than are listed', azureRun(3), 'part_0_0001.csv: it has 2 rows, but its manifest lists 3'],
    ['is empty', { ...azureRun(2), 'part_0_0001.csv': '' }, 'part_0_0001.csv: it is empty'],
    ['is empty, without a manifest', { 'cur-00001.csv': cur(1), 'cur-00002.csv': '' }, 'cur-00002.csv: it is empty'],
    [
      'is cut short',
      { 'cur-1.csv.gz': gzipSync(cur(1)), 'cur-2.csv.gz': gzipSync(cur(2)).subarray(0, 40) },
      'cur-2.csv.gz',
    ],
    ['has a bad value', { 'a.csv': cur(1), 'b.csv': csvOf([curRow(1), curRow('much')]) }, 'b.csv, row 3'],
  ])('are all refused when one %s', async (_, files, message) => {
    const folder = folderWith(files);
    for (const paths of [folder, pathsIn(folder)]) {
      const { load, totals, store } = billStore();
      expect((await load(paths)).refused.join()).toContain(message);
      expect([totals(), listImports(store)]).toEqual([[], []]);
    }
  });

  it('do not hold up another bill, or usage, when they are refused', async () => {
    const { load, totals } = billStore();
    const files = {
      'aws.csv': csvOf([curRow(1), curRow('x')]),
      'azure.csv': csvOf([azureRow(2)]),
      'usage.csv': csvOf([usageRow()]),
    };
    const { imports } = await load(pathsIn(folderWith(files)));
    expect([imports.map(({ name }) => name), totals()]).toEqual([['azure.csv', 'usage.csv'], [2]]);
  });

  it('go in and out with the usage in their folder', async () => {
    const context = testContext();
    const { imports } = await importPaths(context, [
      folderWith({ 'bill.csv': cur(1), 'usage.csv': csvOf([usageRow()]) }),
    ]);
    expect(imports).toMatchObject([{ tables: [{ table: 'billing.usage' }, { table: 'cloud.bills', added: 1 }] }]);
    await undoImport(context, imports[0]!.id);
    expect(readAllDeliveries(context.store)).toEqual([]);
  });
});

describe('a watched folder', () => {
  function watched() {
    const folder = folderWith({});
    const loaded = billStore();
    /** Delivers the files, looks, and gives the number of imports. */
    const look = async (files: Record<string, string | Buffer> = {}) => {
      for (const [path, content] of Object.entries(files)) {
        mkdirSync(dirname(join(folder, path)), { recursive: true });
        writeFileSync(join(folder, path), content);
      }
      return (await loadWhatIsNew(loaded.context, 'bills', folder)).length;
    };
    return { ...loaded, look };
  }

  it('waits for the manifest, for each part and for the end of a part', async () => {
    const { look, totals, notices } = watched();
    const [first, second, manifest] = Object.entries(curRun(12, [8, 16])).map(([path, content]) => ({ path, content }));
    expect(await look({ [first!.path]: first!.content })).toBe(0);
    expect(await look({ [manifest!.path]: manifest!.content })).toBe(0);
    expect(await look({ [second!.path]: second!.content.slice(0, 50) })).toBe(0);
    expect(notices.join()).toMatch(/Waiting for the manifest.*cur-00002.csv.gz, which is missing.*tried again/);
    expect([await look({ [second!.path]: second!.content }), totals()]).toEqual([1, [24]]);
    expect([await look(), await look(curRun(13, [32])), totals()]).toEqual([0, 1, [32]]);
  });

  it('does not bring back what was undone, and reads no other table', async () => {
    const { look, store, totals } = watched();
    expect(await look({ 'bill.csv': cur(1), 'usage.csv': csvOf([usageRow()]) })).toBe(1);
    removeImport(store, listImports(store)[0]!.id);
    expect([await look(), totals()]).toEqual([0, []]);
  });

  it('adds a late part to the earlier ones', async () => {
    const { look, totals } = watched();
    await look({ 'gcp/bill-000000000000.csv': cur(1) });
    await look({ 'gcp/bill-000000000001.csv': cur(2) });
    expect(totals()).toEqual([3]);
  });
});
