// The findings of rules over the estate, when their data stops coming.
import { describe, expect, it } from 'vitest';
import { readFinding } from '@/db/findings/read-finding';
import { readStoredAnalysis } from '@/db/findings/stored-analysis';
import { RecordWriter } from '@/db/ingest/record-writer';
import { saveTable } from '@/db/ingest/save-snapshots';
import { foldStatements, statementRow } from '@/e2e/fixtures/activity';
import { storeRows, testContext } from '@/e2e/fixtures/store';
import { daysIn } from '@/lib/base/time';
import { Row } from '@/lib/ingest/rows/row';
import { tableDetailTable, tableHistoryTable } from '@/lib/ingest/tables/delta-tables';
import { SYNCED } from '@/lib/model/records';
import { analyze } from './analyze';

const JANUARY = daysIn({ from: '2026-01-01', to: '2026-01-31' });
const februaryTo = (to: string) => daysIn({ from: '2026-02-01', to });
const NOT_CONFIRMED = { state: 'open', unconfirmed: true };

const timeOf = (day: string, hour: number, minute = 0) =>
  new Date(Date.parse(day) + (hour * 60 + minute) * 60_000).toISOString();

/** The last hour of a day, so that the day is complete. */
const usage = (day: string, product: string, usage_metadata: object, fields = {}) => ({
  ...{ workspace_id: '1', record_id: JSON.stringify([day, usage_metadata]), usage_quantity: '10', cloud: 'AWS' },
  ...{ usage_start_time: timeOf(day, 23), usage_end_time: timeOf(day, 24), usage_metadata },
  ...{ sku_name: `PREMIUM_${product}_COMPUTE`, billing_origin_product: product, ...fields },
});

function account(rule: string) {
  const context = testContext('2026-04-01T08:00:00Z');
  const keys = new Set<string>();
  /** The life of each finding that the rule has ever given. */
  function load(rows: Parameters<typeof storeRows>[1]) {
    storeRows(context.store, rows);
    analyze(context);
    for (const found of readStoredAnalysis(context.store)!.findings) if (found.rule === rule) keys.add(found.key);
    return [...keys].map((key) => readFinding(context.store, key)!.life);
  }
  return { store: context.store, load };
}

describe('schedule-pileup', () => {
  /** Three large jobs that start at 23:00 each day. Without a start-up time, their task runs are missing. */
  function runs(days: string[], startUpMinutes?: number) {
    const all = days.flatMap((day) => ['1', '2', '3'].map((job_id) => ({ day, job_id, id: `${job_id}-${day}` })));
    return {
      'billing.usage': all.map(({ day, job_id, id }) => usage(day, 'JOBS', { job_id, job_run_id: id, cluster_id: id })),
      'compute.clusters': all.map(({ day, job_id, id }) => ({
        ...{ workspace_id: '1', cluster_id: id, cluster_name: `job-${job_id}-run-1-main`, cluster_source: 'JOB' },
        ...{ driver_node_type: 'm5d.2xlarge', worker_node_type: 'm5d.2xlarge', worker_count: 8 },
        change_time: timeOf(day, 23),
      })),
      'lakeflow.job_task_run_timeline': (startUpMinutes ? all : []).map(({ day, job_id, id }) => ({
        ...{ workspace_id: '1', job_id, run_id: id, job_run_id: id, task_key: 'main', compute_ids: [id] },
        ...{ period_start_time: timeOf(day, 23), period_end_time: timeOf(day, 23, 40), result_state: 'SUCCEEDED' },
        setup_duration_seconds: startUpMinutes! * 60,
      })),
    };
  }

  it.each([
    ['two task runs are', '2026-02-28'],
    ['no task run is', '2026-03-10'],
  ])('is not confirmed when %s left in the window', (_, to) => {
    const { load } = account('schedule-pileup');
    expect(load(runs(JANUARY, 12))).toMatchObject(Array(3).fill({ unconfirmed: false }));
    expect(load(runs(februaryTo(to)))).toMatchObject(Array(3).fill(NOT_CONFIRMED));
  });

  it('resolves when task runs show quick starts', () => {
    const { load } = account('schedule-pileup');
    load(runs(JANUARY, 12));
    expect(load(runs(februaryTo('2026-03-10'), 3))).toMatchObject(Array(3).fill({ state: 'resolved' }));
  });
});

describe('expensive-query', () => {
  function warehouse() {
    const { store, load } = account('expensive-query');
    return (days: string[], statement_text?: string) => {
      const statements = days.map((day) => statementRow(Date.parse(timeOf(day, 23)), 600, { statement_text }));
      const { hours, shapes } = foldStatements(statement_text ? statements : []);
      const writer = new RecordWriter(store, SYNCED);
      writer.write('queryHours', hours);
      writer.write('queryShapes', shapes);
      return load({ 'billing.usage': days.map((day) => usage(day, 'SQL', { warehouse_id: '7' })) });
    };
  }

  it('is not confirmed when the bill goes on without query history', () => {
    const load = warehouse();
    load(JANUARY, 'SELECT a FROM t');
    expect(load(februaryTo('2026-03-10'))).toMatchObject([NOT_CONFIRMED]);
  });

  it('is withdrawn when the history shows other queries', () => {
    const load = warehouse();
    load(JANUARY, 'SELECT a FROM t');
    expect(load(februaryTo('2026-03-10'), 'SELECT b FROM u')).toMatchObject([
      { state: 'withdrawn' },
      { state: 'open' },
    ]);
  });
});

describe('table-maintenance', () => {
  function table() {
    const { store, load } = account('table-maintenance');
    return (days: string[], numFiles: number | null, operation?: string) => {
      const [detail] = tableDetailTable.parse(new Row({ name: 'main.web.views', numFiles, sizeInBytes: 1e9 }));
      const commits = (operation ? days : []).flatMap((day, version) =>
        tableHistoryTable.parse(
          new Row({ table_name: 'main.web.views', version, timestamp: timeOf(day, 1), operation }),
        ),
      );
      saveTable(store, { detail, commits });
      return load({ 'billing.usage': days.map((day) => usage(day, 'SQL', { warehouse_id: '7' })) });
    };
  }

  it.each([
    [null, NOT_CONFIRMED],
    [4, { state: 'resolved' }],
  ])('of 5,000 small files, and then %s, is %j', (files, life) => {
    const load = table();
    load(JANUARY, 5000);
    expect(load(februaryTo('2026-02-02'), files)).toMatchObject([life]);
  });

  it('of writes without a VACUUM is not confirmed when its history is missing', () => {
    const load = table();
    load(JANUARY, 4, 'WRITE');
    expect(load(februaryTo('2026-02-02'), 4)).toMatchObject([NOT_CONFIRMED]);
  });
});

describe('job-share', () => {
  const jobs = (days: string[], workspace_id: string) =>
    days.map((day) => usage(day, 'JOBS', { job_id: workspace_id }, { workspace_id }));

  it.each([
    ['2', NOT_CONFIRMED],
    ['1', { state: 'resolved' }],
  ])('when only workspace %s goes on being billed, is %j', (workspace, life) => {
    const { load } = account('job-share');
    const interactive = JANUARY.slice(0, 20).map((day) => usage(day, 'ALL_PURPOSE', { cluster_id: 'a' }));
    load({ 'billing.usage': [...interactive, ...jobs(JANUARY, '1')] });
    expect(load({ 'billing.usage': jobs(februaryTo('2026-02-20'), workspace) })).toMatchObject([life]);
  });
});
