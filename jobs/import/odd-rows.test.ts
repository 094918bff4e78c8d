import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readCostReport } from '@/db/cost/cost-report';
import { folderOf } from '@/db/store';
import { csvOf, fileWith, readRecords, usageRow } from '@/e2e/fixtures/files';
import { readAllMinutes } from '@/e2e/fixtures/minutes';
import { storeRows, testContext } from '@/e2e/fixtures/store';
import { readRows } from '@/lib/ingest/databricks/row-reader';
import { SYNC_PLAN } from '@/lib/ingest/databricks/sync-plan';
import type { TablePlan } from '@/lib/ingest/databricks/table-plan';
import type { Warehouse } from '@/lib/ingest/databricks/warehouse';
import type { Cells } from '@/lib/ingest/rows/row';
import { analysisAsOf, mendStoredAnalysis } from '../analyze';
import { importPaths } from './import-paths';

const AT = '2026-03-14T10:00:00Z';
const USAGE = usageRow({ usage_end_time: '2026-03-14T11:00:00Z' });
const IN_2042 = { usage_start_time: '2042-03-14T10:00:00Z', usage_end_time: '2042-03-14T11:00:00Z' };
const PERIOD = { workspace_id: '1', period_start_time: AT, period_end_time: '2026-03-14T10:30:00Z' };
const TASK = { ...PERIOD, job_id: '1', run_id: '2', task_key: 'a' };
const UPDATE = { ...PERIOD, pipeline_id: 'p', update_id: 'u' };
const MINUTE = { workspace_id: '1', cluster_id: 'c', minute_start: AT, driver: 'false', nodes: 4, cpu_avg: 80 };
const NODE = { workspace_id: '1', cluster_id: 'c', instance_id: 'i', start_time: AT, driver: 'false' };
const POOL = { workspace_id: '1', instance_pool_id: 'p', instance_pool_name: 'P', change_time: AT };
const QUERY = { statement_id: 's', compute: '{"warehouse_id":"w"}', start_time: AT, end_time: AT };
const REQUEST = { workspace_id: '1', served_entity_id: 'e', request_time: AT, input_token_count: 5 };

describe('a row that cannot be true', () => {
  test.each<[Cells, Cells, string]>([
    [USAGE, IN_2042, '2042-03-14 is in the future'],
    [USAGE, { usage_end_time: '2099-01-01' }, '2099-01-01 is in the future'],
    [USAGE, { usage_start_time: '1970-01-01' }, 'before Databricks began'],
    [USAGE, { usage_start_time: '2024-03-14T11:00:00Z' }, 'lasts 730 days'],
    [TASK, { period_end_time: '2099-01-01' }, 'in the future'],
    [UPDATE, { period_end_time: '2026-03-13' }, 'ends before it starts'],
    [MINUTE, { nodes: -4 }, 'nodes of -4 is below 1'],
    [MINUTE, { cpu_avg: -50 }, '-50 is no percentage'],
    [{ ...NODE, cpu_user_percent: 5, cpu_system_percent: 60 }, { cpu_user_percent: -50 }, '-50 is no percentage'],
    [{ ...POOL, min_idle_instances: 1 }, { min_idle_instances: -1 }, 'below 0'],
    [POOL, { change_time: '2099-01-01' }, 'in the future'],
    [QUERY, { start_time: '2024-03-14T10:00:00Z' }, 'lasts 730 days'],
    [REQUEST, { input_token_count: -5 }, 'below 0'],
  ])('is set aside by name: %#', async (good, change, problem) => {
    const { records, notices } = await readRecords(fileWith(csvOf([good, { ...good, ...change }])));
    expect(records).toHaveLength(1);
    expect(notices).toContainEqual(expect.stringMatching(new RegExp(`row 3 was set aside: .*${problem}`)));
  });

  test('is a refusal where there are many', async () => {
    const rows = [...Array<Cells>(100).fill(MINUTE), ...Array<Cells>(11).fill({ ...MINUTE, nodes: -4 })];
    await expect(readRecords(fileWith(csvOf(rows)))).rejects.toThrow(/row 102: .* 11 of its rows/);
  });

  test('is left out of a sync by name', async () => {
    const plan = SYNC_PLAN.find(({ table }) => table.kind === 'usage') as TablePlan;
    const rows = [USAGE, { ...USAGE, ...IN_2042, record_id: 'r2' }];
    const stream = async (_: string, start: () => (rows: Cells[]) => void) => start()(rows);
    const [written, skipped]: [unknown[], unknown[]] = [[], []];
    await readRows(
      { stream } as unknown as Warehouse,
      {
        source: { plan, catalog: 'system', missingColumns: [] },
        conditions: [],
        now: Date.parse(AT),
      },
      { write: (_, records) => written.push(...records), skipped: (...fault) => skipped.push(...fault) },
    );
    expect(written).toHaveLength(1);
    expect(skipped).toEqual([1, expect.stringMatching(/record_id "r2".*2042-03-14 is in the future/)]);
  });

  test('is taken out of a store that holds it already', () => {
    const context = testContext();
    storeRows(context.store, {
      'billing.usage': [USAGE, { ...USAGE, ...IN_2042, record_id: 'r2' }],
      'lakeflow.job_task_run_timeline': [{ ...TASK, period_end_time: '2099-01-01' }],
      'compute.node_timeline_by_minute': [{ ...MINUTE, cpu_avg: -50 }],
    });
    mendStoredAnalysis(context);
    expect([analysisAsOf(context).asOf, readCostReport(context.store, {}).total.dbus]).toEqual(['2026-03-14', 10.5]);
    expect(readAllMinutes(context.store)).toMatchObject([{ nodes: 4, cpuAvg: null }]);
    const kept = context.store.$client.prepare(
      `select kind, coalesce(row ->> 'record_id', row ->> 'cpu_avg') from set_aside_rows`,
    );
    expect(kept.raw().all()).toEqual([
      ['usage', 'r2'],
      ['clusterMinutes', -50],
      ['taskRunSlices', null],
    ]);
    expect(context.notices).toEqual([
      expect.stringMatching(/record_id r2.*in the future/),
      expect.stringContaining('no percentage'),
      expect.stringMatching(/task_run_id 2.*2099/),
    ]);
  });

  test.each(['2026-11-14', '2019-03-14'])('does not shape the window from a lone day such as %s', async (day) => {
    const context = testContext('2026-12-01T00:00:00Z');
    const rows = Array.from({ length: 24 }, (_, at) => usageRow({ record_id: `r${at}` }));
    await importPaths(context, [fileWith(csvOf([...rows, usageRow({ record_id: 'far1', usage_start_time: day })]))]);
    expect(analysisAsOf(context)).toMatchObject({ asOf: '2026-03-14', coveredDays: 1 });
    expect(context.notices).toContainEqual(expect.stringContaining('lies far from all others'));
  });
});

describe('what stands around a table', () => {
  const [header, row] = ['record_id,sku_name,usage_start_time,usage_quantity,ingestion_date', `r1,SKU,${AT},2.5,`];

  test.each([
    [`${header}\n${row}\nTotal,,,2.5,\n`, '1 row of totals left out (row 3)'],
    [`${header}\n${row}\n,,,2.5,\n`, '1 row of totals'],
    [`${header}\n${row}\n(1 row)\n`, '1 row of totals'],
    [`${header}\n,,UTC,DBU,\n${row}\n`, 'row 2 holds units'],
    [`${header}\nstring,string,timestamp,"decimal(38,18)",date\n${row}\n`, 'row 2 holds units'],
    [`\`\`\`csv\n${header}\n${row}\n\`\`\`\n`, 'Markdown'],
    [`|${header}|\n|---,---,---,---,---|\n|${row}|\n`.replaceAll(',', ' | '), 'Markdown'],
    [`\`\`\`json\n${JSON.stringify([usageRow({ usage_quantity: 2.5 })])}\n\`\`\``, 'Markdown'],
  ])('is left out of %j', async (text, notice) => {
    const { records, notices } = await readRecords(fileWith(text));
    expect(records).toMatchObject([{ quantity: 2_500_000_000n }]);
    expect(notices).toContainEqual(expect.stringContaining(notice));
  });

  test.each(['46095', '20526'])('day number %s is read as a date', async (number) => {
    const { records, notices } = await readRecords(fileWith(`${header}\n${row}${number}\n`));
    expect(records).toMatchObject([{ ingestionDay: '2026-03-14' }]);
    expect(notices).toContainEqual(expect.stringContaining('ingestion_date holds day numbers'));
  });

  test('one JSON object gives each of its tables', async () => {
    const text = JSON.stringify({ by: 'me', usage: [USAGE], none: [], tasks: [TASK], notes: [{ a: 1 }] });
    const { tables, notices } = await readRecords(fileWith(text));
    expect(tables).toEqual(['billing.usage', 'lakeflow.job_task_run_timeline']);
    expect(notices).toEqual([expect.stringMatching(/Skipped .*list "notes"/)]);
  });

  test.each(['\n', ',,,,\n'])('a gzip of lines %j is refused before its end', async (line) => {
    const bytes = Buffer.concat([gzipSync(`${header}\n`), ...Array<Buffer>(50).fill(gzipSync(line.repeat(200_000)))]);
    await expect(readRecords(fileWith(bytes))).rejects.toThrow(/empty rows|blank lines/);
  });
});

test('a refused file leaves no byte of its names in the store', async () => {
  const context = testContext();
  await importPaths(context, [fileWith(csvOf([usageRow({ record_id: 'kept' })]))]);
  const rows = Array.from({ length: 4100 }, (_, at) =>
    usageRow({ record_id: `r${at}`, custom_tags: `{"owner":"private${at % 300}@example.com"}` }),
  );
  const refused = fileWith(csvOf([...rows, usageRow({ usage_quantity: 'much' })]));
  await expect(importPaths(context, [refused])).rejects.toThrow('Nothing of usage.csv was stored');
  const folder = folderOf(context.store);
  const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
  expect(files.filter(({ name }) => readFileSync(join(folder, name)).includes('private'))).toEqual([]);
  expect(readCostReport(context.store, {}).total.dbus).toBe(10.5);
});
