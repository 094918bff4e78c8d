import { describe, expect, test } from 'vitest';
import { readAllDeliveries } from '@/db/ingest/cloud-bills';
import { curRow } from '@/e2e/fixtures/bill-exports';
import { HEALTHY_STAGE, readLogs, testApplication } from '@/e2e/fixtures/event-logs';
import { csvOf, fileWith, readRecords, usageRow } from '@/e2e/fixtures/files';
import { testContext } from '@/e2e/fixtures/store';
import { sum } from '@/lib/base/collections';
import { logLines } from '@/lib/demo/simulation/event-log';
import { countedUsage } from '@/lib/ingest/loads/precedence';
import type { Cells } from '@/lib/ingest/rows/row';
import { importPaths } from './import-paths';

const JOBS = 'PREMIUM_JOBS_COMPUTE';
const UUID = '11e22ba4-87b9-4cc2-9770-d10b894b7118';
const read = (text: string) => readRecords(fileWith(text));
const saying = (text: string) => expect.stringContaining(text);

describe('a record id', () => {
  const rowsOf = (record_id: string, changes: Cells[]) =>
    changes.map((change) => usageRow({ record_id, usage_quantity: 5, ...change }));
  const clusters = ['a', 'b', 'c'].map((cluster_id) => ({ usage_metadata: JSON.stringify({ cluster_id }) }));

  test.each([
    ['id123 on rows that differ only in their cluster', rowsOf('id123', clusters), 15],
    ['one UUID on many rows', rowsOf(UUID, clusters), 15],
    ['a word for each workspace', [...rowsOf('ws1', clusters), ...rowsOf('ws2', clusters)], 30],
  ])('is a mask: %s', async (_, rows, dbus) => {
    const { records } = await read(csvOf(rows));
    expect(records.map(({ context }) => context.origin)).toEqual(['unkeyed', 'unkeyed', 'unkeyed']);
    expect(sum(records, ({ quantity }) => Number(quantity) / 1e9)).toBe(dbus);
  });

  test('that masks some rows only is refused', async () => {
    await expect(read(csvOf([...rowsOf('id123', clusters), ...rowsOf(UUID, [{}])]))).rejects.toThrow(
      '"id123" stands on rows',
    );
  });

  test('may be shared by a record, its repeat and its corrections', async () => {
    const types = [
      ['ORIGINAL', 5],
      ['ORIGINAL', 5],
      ['RETRACTION', -5],
      ['RESTATEMENT', 4],
    ];
    const { records } = await read(
      csvOf(
        rowsOf(
          'id123',
          types.map(([record_type, usage_quantity]) => ({ record_type, usage_quantity })),
        ),
      ),
    );
    expect(new Set(records.map(({ recordId }) => recordId))).toEqual(new Set(['id123']));
  });
});

describe('a subtotal over a single row', () => {
  const twins = (team: string, sizes: number[]) =>
    [
      'day,sku,team,dbus',
      ...sizes.flatMap((size, at) => [team, ''].map((name) => `2026-03-1${at},${JOBS},${name},${size}`)),
    ].join('\n');

  test.each([twins('red', [10, 12, 7]), twins('', [10, 12, 7]), `${twins('red', [10])}\n,,,10`])(
    'is refused where the sums prove it: %j',
    async (text) => {
      await expect(read(text)).rejects.toThrow('would count twice');
    },
  );

  test.each([twins('red', [10, 10, 10]), `${twins('red', [10])}\nTotal,,,20`])(
    'is named where they do not: %j',
    async (text) => {
      expect((await read(text)).notices).toContainEqual(saying('may be a subtotal'));
    },
  );

  test('is not suspected of rows that are named', async () => {
    const { notices } = await read(twins('red', [10, 12, 7]).replaceAll(',,', ',untagged,'));
    expect(notices).not.toContainEqual(saying('subtotal'));
  });
});

describe('a file’s own cost', () => {
  test.each(['Cost (EUR)', 'Cost (€)', 'cost £', 'discounted_cost', 'price_chf'])(
    'in %s is not taken for dollars, and a notice says so',
    async (header) => {
      for (const text of [`day,sku,dbus,${header}\n2026-03-14,${JOBS},8,2`, csvOf([usageRow({ [header]: 2 })])]) {
        const { records, notices } = await read(text);
        expect(records.map(({ context }) => context.ownPrice)).toEqual([undefined]);
        expect(notices).toContainEqual(saying(`column "${header}" was not read`));
      }
    },
  );

  test('is not looked for in a cost centre', async () => {
    expect((await read(csvOf([usageRow({ cost_center: 2 })]))).notices).not.toContainEqual(saying('was not read'));
  });

  test.each([`day,sku,dbus,cost\n2026-03-14,${JOBS},0,1.25`, csvOf([usageRow({ usage_quantity: 0, cost: 1.25 })])])(
    'without a quantity is named: %j',
    async (text) => {
      expect((await read(text)).notices).toContainEqual(saying('$1.25 of its cost'));
    },
  );

  test.each([
    ['1', '375000000'],
    ['', '250000000'],
  ])('counts where a row of quantity 0 and cost %j adds up with another', async (cost, ownPrice) => {
    const { records, notices } = await read(`day,sku,dbus,cost\n2026-03-14,${JOBS},0,${cost}\n2026-03-14,${JOBS},8,2`);
    expect(records).toMatchObject([{ context: { ownPrice } }]);
    expect(notices).not.toContainEqual(saying('of its cost'));
  });
});

test.each([
  [10, [saying('hold only 25% of the usage')]],
  [39.9, []],
  [50, []],
])('the bill’s %d DBUs that displace a summary’s 40 are named if they are fewer', async (usage_quantity, expected) => {
  const summary = await read(`day,sku,workspace_id,dbus\n2026-03-14,${JOBS},1,40\n2026-03-14,${JOBS},2,900`);
  const billed = await read(
    csvOf([
      usageRow({ workspace_id: '1', usage_quantity }),
      usageRow({ record_id: 'r2', workspace_id: '3', usage_quantity: 500 }),
    ]),
  );
  const notices: string[] = [];
  countedUsage(
    [...summary.records, ...billed.records],
    () => [],
    (text) => notices.push(text),
  );
  expect(notices).toEqual(expected);
});

describe('a time that cannot be true', () => {
  const imported = async (rows: Cells[]) => {
    const context = testContext('2027-03-16T08:00:00Z');
    const { notices } = await importPaths(context, [fileWith(csvOf(rows), 'bill.csv')]);
    return {
      notices,
      bills: readAllDeliveries(context.store).map(({ month, rows, lastDay, through }) => ({
        month,
        rows,
        lastDay,
        through,
      })),
    };
  };

  test.each([
    [
      { line_item_usage_start_date: '2042-03-02T10:00:00Z', line_item_usage_end_date: '2042-03-02T11:00:00Z' },
      'start of 2042-03-02 is in the future',
    ],
    [{ line_item_usage_start_date: '2006-03-02T10:00:00Z' }, 'start of 2006-03-02 is before Databricks began'],
    [{ bill_billing_period_start_date: '2099-03-01T00:00:00Z' }, 'billing period of 2099-03-01 is in the future'],
  ])('leaves a bill as it is without the row: %j', async (change, problem) => {
    const { bills, notices } = await imported([curRow(1), curRow(2, change)]);
    expect(bills).toEqual((await imported([curRow(1)])).bills);
    expect(notices).toContainEqual(saying(`row 3 was set aside: its ${problem}`));
  });

  test('is not seen in a fee for the rest of the month', async () => {
    const fee = {
      line_item_line_item_type: 'SavingsPlanRecurringFee',
      savings_plan_total_commitment_to_date: 1,
      savings_plan_used_commitment: 0,
    };
    const times = {
      bill_billing_period_start_date: '2027-03-01T00:00:00Z',
      line_item_usage_start_date: '2027-03-31T23:00:00Z',
    };
    expect((await imported([curRow(1, { ...fee, ...times })])).bills).toMatchObject([{ month: '2027-03', rows: 1 }]);
  });

  const application = testApplication([HEALTHY_STAGE]);
  const { start } = application;
  const task = (launch: number, finish: number, ms = 1) => ({
    ...{ Event: 'SparkListenerTaskEnd', 'Stage ID': 0, 'Task Metrics': { 'Executor Run Time': ms } },
    'Task Info': { 'Launch Time': launch, 'Finish Time': finish },
  });

  test.each([
    task(start, Date.UTC(2099, 0)),
    task(1000, start),
    task(Date.UTC(2020, 0), start),
    task(start, start + 1, 1e13),
    { Event: 'SparkListenerApplicationEnd', Timestamp: Date.UTC(2042, 0) },
    { Event: 'SparkListenerExecutorAdded', Timestamp: 5, 'Executor ID': '9', 'Executor Info': { 'Total Cores': 64 } },
  ])('leaves an event log as it is without the event: %j', async (event) => {
    const log = logLines(application).join('');
    const { applications, notices } = await readLogs({ eventlog: `${log}${JSON.stringify(event)}\n` });
    expect(applications).toEqual((await readLogs({ eventlog: log })).applications);
    expect(notices).toEqual([saying('set aside 1 event that cannot be true')]);
  });
});
