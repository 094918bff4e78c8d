import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, onTestFinished, test } from 'vitest';
import { listEvents } from '@/db/access/audit';
import { openStore } from '@/db/access/open-store';
import { restoreBackup } from '@/db/access/restore-backup';
import { readBook, readTeamStatement } from '@/db/cost/close/book';
import { readChecklist } from '@/db/cost/close/checklist';
import { sealOf } from '@/db/cost/close/close-month';
import { listCloses } from '@/db/cost/close/closes';
import { readNeededRates } from '@/db/cost/close/needed-rates';
import { refreshRollups } from '@/db/cost/refresh-rollups';
import { tryLock } from '@/db/runs';
import { scopedStore } from '@/db/scope';
import { saveSetting } from '@/db/settings';
import { folderOf } from '@/db/store';
import { billedStore, setTeams } from '@/e2e/fixtures/bill';
import {
  atADollar,
  close,
  contextOf,
  DAY,
  discount,
  FEBRUARY,
  load,
  MARCH,
  NOW,
  onCluster,
  problems,
  reopen,
  reportIn,
  totals,
  used,
} from '@/e2e/fixtures/closed-months';
import { storeCloudBill } from '@/e2e/fixtures/cloud-bills';
import { STACK, useCommandLine } from '@/e2e/fixtures/command-line';
import { scratchFolder } from '@/e2e/fixtures/store';
import { daysIn, daysOfMonth } from '@/lib/base/time';
import { INVOICES } from '@/lib/cost/close/invoices';
import { ledgerOf } from '@/lib/cost/close/ledger';
import { newRecord } from '@/lib/cost/teams/team-directory';
import { RETENTION } from '@/lib/ingest/loads/retention';
import { backup } from './backup';
import { erase } from './erase';
import { prune } from './prune';

describe('after a close', () => {
  test('a bill that replaces an estimate is an adjustment, which is booked once', () => {
    const store = atADollar([used(69, 'a', onCluster('c1'))]);
    const { estimatedInCloud: estimate } = ledgerOf(close(store)).total;
    expect(estimate).toBeGreaterThan(0);
    storeCloudBill(store, [{ day: DAY, cost: 15, clusterId: 'c1' }]);
    refreshRollups(store);
    expect(ledgerOf(close(store, MARCH)).rows).toMatchObject([
      {
        team: 'a',
        corrects: FEBRUARY,
        databricks: 0,
        cloud: expect.closeTo(15 - estimate, 5),
        estimatedInCloud: -estimate,
      },
    ]);
    expect(totals(store, '2026-04')).toEqual([]);
    expect(() => reopen(store, FEBRUARY)).toThrow('Reopen March 2026 first');
    expect(() => reopen(store, MARCH, ' ')).toThrow('Say why');
    reopen(store, MARCH);
    reopen(store, FEBRUARY);
    expect([totals(store, FEBRUARY), totals(store, MARCH)]).toEqual([[['a', null, 84]], []]);
  });

  test('a rename, a merge and a new cost centre are no adjustments, and a lead sees only their own', () => {
    const store = atADollar([used(1, 'a'), used(2, 'b'), used(4, 'c'), used(8, null)]);
    const frozen = close(store);
    const renamed = { ...newRecord('a'), names: ['a', 'alpha'], name: 'alpha', costCentre: '7' };
    setTeams(store, { records: [renamed, { ...newRecord('b'), mergedInto: 'a' }] });
    expect([readBook(store, FEBRUARY), totals(store, MARCH)]).toEqual([frozen, []]);
    const lead = scopedStore(store, { teams: ['alpha'] });
    expect(totals(lead, FEBRUARY)).toEqual([
      ['a', null, 1],
      ['b', null, 2],
    ]);
    for (const team of ['c', null]) expect(readTeamStatement(lead, { team, month: FEBRUARY }).entries).toEqual([]);
    expect(readBook(lead, FEBRUARY).closing?.accepted).toEqual([]);
    expect(totals(scopedStore(store, { owner: 'owner@example.com' }), FEBRUARY)).toEqual([]);
  });

  test('a lost rate blocks the next month, and takes nothing back', () => {
    const store = atADollar([used(100, 'a')]);
    reportIn(store, 'EUR', 0.9);
    close(store);
    reportIn(store, 'EUR');
    expect(totals(store, MARCH)).toEqual([]);
    expect(problems(store, MARCH)).toMatchObject({
      rates: 'blocking',
      'cloud-billed': 'waiting',
      'cost-centres': 'waiting',
    });
    expect(readNeededRates(store)).toEqual([{ month: FEBRUARY, from: 'USD', to: 'EUR' }]);
    reportIn(store, 'EUR', 0.95);
    expect([totals(store, FEBRUARY), totals(store, MARCH)]).toEqual([[['a', null, 90]], [['a', FEBRUARY, 5]]]);
  });

  test('an adjustment keeps its month’s basis, and goes into a new currency at its month’s rate', () => {
    const store = atADollar([used(100, 'a')]);
    close(store, FEBRUARY, { basis: 'list' });
    discount(store, 50);
    reportIn(store, 'EUR');
    expect(readBook(store, MARCH, 'net')).toMatchObject({ entries: [], missingRates: [] });
    load(store, used(10, 'a'));
    expect(readBook(store, MARCH).missingRates).toHaveLength(1);
    reportIn(store, 'EUR', 0.9);
    expect(ledgerOf(close(store, MARCH, { basis: 'net' })).rows).toMatchObject([{ basis: 'list', total: 9 }]);
  });

  test('pruning and erasing are no adjustments, and a backup brings the month back', async () => {
    const person = 'sam@example.com';
    const store = atADollar([used(69, person, onCluster('c1')), used(1, 'a', {}, '2026-06-30T10:00:00Z')]);
    storeCloudBill(store, [{ day: DAY, cost: 15, clusterId: 'c1' }]);
    load(store, used(69, 'a', onCluster('c2'), '2026-01-10T10:00:00Z'));
    for (const month of ['2026-01', FEBRUARY]) close(store, month, { by: person });
    const context = contextOf(store);
    saveSetting(store, RETENTION, { metricDays: 60, usageDays: 60 });
    await prune(context);
    expect(store.$client.prepare('select count(*) from usage').pluck().get()).toBe(1);
    await erase(context, person);
    expect(totals(store, MARCH)).toEqual([]);
    expect(JSON.stringify([readBook(store, FEBRUARY), listCloses(store)])).not.toContain(person);

    const [file, folder] = [join(scratchFolder(), 'backup.db'), scratchFolder()];
    await backup(context, file);
    restoreBackup(folder, file, NOW);
    const restored = openStore(folder);
    onTestFinished(() => void restored.$client.close());
    expect(ledgerOf(readBook(restored, FEBRUARY)).total.total).toBe(84);
    expect(readBook(restored, FEBRUARY)).toEqual(readBook(store, FEBRUARY));
  });
});

describe('closing', () => {
  test('needs no acceptance when all is well', () => {
    const store = atADollar(
      daysIn(daysOfMonth(FEBRUARY)).map((day) => used(1, 'a', { ...onCluster('c1') }, `${day}T23:00:00Z`)),
    );
    storeCloudBill(
      store,
      daysIn(daysOfMonth(FEBRUARY)).map((day) => ({ day, cost: 1, clusterId: 'c1' })),
    );
    refreshRollups(store);
    setTeams(store, { records: [{ ...newRecord('a'), costCentre: '1' }] });
    const invoice = (amount: number) =>
      saveSetting(store, INVOICES, [{ month: FEBRUARY, subject: 'databricks', amount, currency: 'USD' }]);
    invoice(28.01);
    expect(() => close(store, FEBRUARY, { acceptWarnings: false })).toThrow('the invoice is $0.01 above our figure');
    invoice(28);
    expect(close(store, FEBRUARY, { acceptWarnings: false }).closing?.accepted).toEqual([]);
    expect(problems(store, '2026-04')['in-order']).toBe('warning');
  });

  test('warns of all that may still change, and refuses a month that has not begun', () => {
    const rows = [used(1, 'a', onCluster('c1'), '2026-02-20T10:00:00Z'), used(1, 'a', { sku_name: 'UNHEARD_OF' })];
    const store = billedStore(rows, { 'billing.list_prices': [] });
    storeCloudBill(store, [{ day: DAY, cost: 1 }], { provider: 'azure', costKind: 'actual' });
    refreshRollups(store);
    const warned = [
      'month-over',
      'days',
      'priced',
      'price-list',
      'cloud-billed',
      'amortized',
      'cost-centres',
      'invoices',
    ];
    expect(problems(store, FEBRUARY, Date.parse('2026-02-25'))).toEqual(
      Object.fromEntries(warned.map((id) => [id, 'warning'])),
    );
    expect(() => close(store, '2062-02')).toThrow('has not begun');
  });

  test('is refused during a load, and when the figures are no longer those that were shown', () => {
    const store = atADollar([used(1, 'a')]);
    const book = readBook(store, FEBRUARY);
    const seal = sealOf(book, readChecklist(store, book, NOW));
    const release = tryLock(store, 'data')!;
    expect(() => close(store)).toThrow('being loaded');
    release();
    load(store, used(1, 'a'));
    expect(() => close(store, FEBRUARY, { seal })).toThrow('figures have changed');
  });

  test('is whole or not at all', () => {
    const store = atADollar([used(1, 'a'), used(2, 'b')]);
    store.$client.exec(`create temp trigger full before insert on booked_entries when new.entry ->> 'team' = 'b'
      begin select raise(abort, 'disk full'); end`);
    expect(() => close(store)).toThrow();
    expect([listCloses(store), readBook(store, FEBRUARY).closing]).toEqual([[], null]);
    store.$client.exec('drop trigger full');
    expect(ledgerOf(close(store)).total.total).toBe(3);
  });
});

describe('the commands', () => {
  const start = useCommandLine();

  test('check, close, write and reopen a month, and audit it', async () => {
    const store = atADollar([used(1234.5, '=SUM(A1)'), used(2, null)]);
    setTeams(store, { records: [{ ...newRecord('=SUM(A1)'), costCentre: '0042' }] });
    const run = (...args: string[]) => start(folderOf(store), args);
    const refused = await run('close', FEBRUARY);
    expect(refused).toMatchObject({ status: 1, errors: expect.stringContaining('No invoice has been typed in') });
    expect(refused.errors).not.toMatch(STACK);
    expect(JSON.parse((await run('close', FEBRUARY, '--dry-run', '--json')).out)).toMatchObject({ status: 'open' });
    expect(JSON.parse((await run('close', FEBRUARY, '--accept-warnings', '--json')).out)).toMatchObject({
      ...{ month: FEBRUARY, status: 'closed', currency: 'USD', basis: 'net' },
      total: { total: 1236.5 },
    });
    expect(parse((await run('ledger', FEBRUARY, '--format', 'csv')).out, { columns: true, bom: true })).toMatchObject([
      {
        Period: FEBRUARY,
        Team: "'=SUM(A1)",
        'Cost centre': '0042',
        Databricks: '1234.5',
        Total: '1234.5',
        Status: 'closed',
      },
      { Team: 'No team', Total: '2' },
    ]);
    const file = join(scratchFolder(), 'ledger.xlsx');
    await run('ledger', FEBRUARY, '--out', file);
    const { default: excel } = await import('exceljs');
    const cells = (await new excel.Workbook().xlsx.readFile(file)).worksheets[0]!.getRow(2).values as unknown[];
    expect(cells.slice(1, 8)).toEqual([FEBRUARY, '=SUM(A1)', '0042', 1234.5, 0, 0, 1234.5]);

    expect((await run('reopen', FEBRUARY)).status).toBe(2);
    expect((await run('reopen', FEBRUARY, '--reason', 'Late bill')).status).toBe(0);
    expect(listEvents(store, undefined, { limit: 9, offset: 0 }).rows).toMatchObject([
      { action: 'Reopened a month', detail: 'month: 2026-02; reason: Late bill' },
      { action: 'Closed a month' },
    ]);
  }, 120_000);
});
