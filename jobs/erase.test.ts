import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { openStore } from '@/db/access/open-store';
import { listUsers } from '@/db/access/users';
import { readCostReport } from '@/db/cost/cost-report';
import { folderOf } from '@/db/store';
import { usageRow } from '@/e2e/fixtures/bill';
import { livedInRows, liveIn, PERSON } from '@/e2e/fixtures/lived-in-store';
import { testContext } from '@/e2e/fixtures/store';
import { syncBench } from '@/e2e/warehouse/testing';
import { DAY } from '@/lib/base/time';
import { sendAlerts } from './alerts';
import { analysisAsOf } from './analyze';
import { erase } from './erase';
import { loadRows } from './import/load-rows';
import { undoImport } from './import/undo-import';

/** Without the domain, so that an encoded @ hides nothing. */
const NAME = /pipeline\.owner/i;

function readable(value): string {
  try {
    return inflateSync(value).toString();
  } catch {
    return String(value);
  }
}

/** Asks the store for its tables, so that one added later is searched too. */
function tablesWithName(store): string[] {
  const tables = store.$client.prepare(`select name from sqlite_master where type = 'table'`).pluck().all();
  return tables.filter((table) =>
    store.$client
      .prepare(`select * from "${table}"`)
      .raw()
      .all()
      .some((row) => row.some((value) => NAME.test(Buffer.isBuffer(value) ? readable(value) : String(value)))),
  );
}

function filesWithName(store): string[] {
  const folder = folderOf(store);
  return readdirSync(folder).filter((name) => NAME.test(readFileSync(join(folder, name), 'latin1')));
}

test('an address goes from every table and every byte, no figure moves, and loads do not bring it back', async () => {
  const context = testContext();
  const { store } = context;
  await liveIn(context);
  store.$client.exec(`create table added_later (note text); insert into added_later values ('Ask ${PERSON}')`);
  const server = openStore(folderOf(store));
  onTestFinished(() => void server.$client.close());
  const figures = () => ({
    costs: (['day', 'team', 'owner', 'workload', 'tag:contact'] as const).map((by) =>
      readCostReport(server, { by }).rows.map(({ cost }) => cost),
    ),
    findings: analysisAsOf(context).findings.map(({ rule, monthlySaving, life }) => [
      rule,
      monthlySaving,
      life?.openedOn,
    ]),
    history: store.$client.prepare('select kind from finding_events').pluck().all(),
  });
  const before = figures();
  expect(tablesWithName(store)).toEqual(
    expect.arrayContaining(
      'users settings audit_events context_shapes tag_sets clusters cost_groups pruned_days workload_outlines findings finding_events reviews outbox told_news imports runs'.split(
        ' ',
      ),
    ),
  );

  const summary = await erase(context, PERSON);
  expect(summary).not.toMatch(NAME);
  expect([tablesWithName(store), filesWithName(store)]).toEqual([[], []]);
  expect(figures()).toEqual(before);
  expect(JSON.stringify(readCostReport(server, { by: 'owner' }))).not.toMatch(NAME);
  expect(listUsers(store).map(({ email }) => email)).toEqual(['admin@example.com']);
  expect(store.$client.pragma('foreign_key_check')).toEqual([]);

  context.notices.length = 0;
  await loadRows(context, 'the same again', livedInRows(context.clock()));
  expect(context.notices).toEqual([expect.stringMatching(/repeated rows/)]);
  await undoImport(context, 1);
  expect([tablesWithName(store), filesWithName(store)]).toEqual([[], []]);
  expect(figures()).toEqual(before);

  const due = await sendAlerts({ ...context, clock: () => context.clock() + 2 * DAY }, { env: {}, dryRun: true });
  expect(new Set(due.map(({ to }) => to))).toEqual(new Set(['admin@example.com']));
});

test('a sync brings it back neither in old rows nor in new ones, and erasing again keeps the stand-in', async () => {
  const row = (day: string) =>
    usageRow(10, { identity_metadata: { run_as: PERSON }, ingestion_date: day }, `${day}T10:00:00Z`);
  const bench = await syncBench({ 'billing.usage': [row('2026-03-14')] });
  await bench.sync();
  await erase(bench.context, PERSON);
  await erase(bench.context, PERSON);
  await bench.warehouse.addRows({ 'billing.usage': [row('2026-03-15')] });
  await bench.sync(undefined, { full: true });
  expect(readCostReport(bench.store, { by: 'owner' }).rows).toMatchObject([
    { key: expect.stringMatching(/^erased-/), cost: 11 },
  ]);
  expect([tablesWithName(bench.store), filesWithName(bench.store)]).toEqual([[], []]);
});
