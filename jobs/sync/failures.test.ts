import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { listRuns } from '@/db/runs';
import { folderOf } from '@/db/store';
import { usageRow } from '@/e2e/fixtures/bill';
import { MESSAGES, type Fault } from '@/e2e/warehouse/faults';
import { SECRETS } from '@/e2e/warehouse/gateway';
import { HASTY, manyUsageRows, syncBench } from '@/e2e/warehouse/testing';
import { sync } from '../sync';

const USAGE_READ = /to_json\(custom_tags\)/;
const PRIVATE_LINK = '/login.html?error=private-link-validation-error:1';
const NOW = '2026-03-16T08:00:00Z';
const billed = (options?) => syncBench({ 'billing.usage': [usageRow(10)] }, options);
const onUsage = (failure): Fault => ({ on: 'ExecuteStatement', statement: USAGE_READ, with: failure });

describe('passing failures are waited out', () => {
  test.each<[string, Fault]>([
    ['a cold start', { on: 'OpenSession', with: { http: 503 }, times: 12 }],
    ['throttling', { ...onUsage({ http: 429, retryAfter: 0 }), times: 3 }],
    ['a bad gateway while polling', { on: 'GetOperationStatus', statement: USAGE_READ, with: { http: 502 }, times: 2 }],
    ['a lost session', { ...onUsage({ error: 'Invalid SessionHandle: 1' }), times: 1 }],
    ['a dropped answer', { on: 'FetchResults', statement: USAGE_READ, with: 'drop', times: 2 }],
    ['settings refused by the first statement', { on: 'ExecuteStatement', with: { error: 'Bad setting' }, times: 1 }],
  ])('%s', async (_, fault) => {
    const bench = await billed({ polled: true });
    bench.warehouse.fail(fault);
    await bench.sync();
    expect(bench.total().dbus).toBe(10);
  });

  test('a connection that drops in mid-result, with each row stored once', async () => {
    const bench = await syncBench();
    await bench.warehouse.sql(manyUsageRows(11_000, 1));
    bench.warehouse.behaviour.rowsPerFetch = 2000;
    bench.warehouse.fail({ on: 'FetchResults', statement: USAGE_READ, with: 'drop', after: 1, times: 1 });
    await bench.sync();
    expect(bench.total().dbus).toBe(11_000);
    expect(bench.warehouse.statements.filter(({ text }) => USAGE_READ.test(text))).toHaveLength(2);
  });
});

describe('lasting failures get a plain message after a bounded number of requests', () => {
  test.each<[Fault['with'], RegExp, number]>([
    [{ http: 401, reason: MESSAGES.noCredential }, /refused the credentials \(HTTP 401/, 1],
    [{ http: 403, reason: `Bad token ${SECRETS.token}` }, /HTTP 403: Bad token \[hidden\]/, 1],
    [{ error: MESSAGES.noWarehouseRight }, /CAN USE/, 1],
    [{ http: 403, body: JSON.stringify({ message: MESSAGES.blockedAddress }) }, /203\.0\.113\.7.*IP access list/, 1],
    [{ http: 302, headers: { Location: PRIVATE_LINK } }, /private-link-validation-error.*inside that network/, 1],
    [{ http: 303, headers: { Location: '/login.html' } }, /redirect to \/login.html.*DATABRICKS_WORKSPACE_ID/, 1],
    [{ http: 200, headers: { 'Content-Type': 'text/html' }, body: '<html>' }, /A web page answered/, 1],
    [{ http: 400, body: MESSAGES.realTime }, /Lakehouse\/RT.*serverless, Pro or classic/, 1],
    [{ http: 400, headers: { 'X-Thriftserver-Error-Message': MESSAGES.realTime } }, /real-time warehouse/, 1],
    [{ http: 403, reason: 'Provided OAuth token does not have required scopes: sql' }, /lack a scope.*least is sql/, 1],
    [{ http: 404 }, /no SQL warehouse at that address/, 1],
    [{ http: 503 }, /starting or unavailable/, 28],
    [{ http: 429 }, /limiting requests/, 9],
    ['drop', /connection broke/, 5],
  ])('%j', async (failure, message, requests) => {
    const bench = await billed();
    bench.warehouse.fail({ on: 'OpenSession', with: failure });
    await expect(bench.sync()).rejects.toThrow(message);
    expect(bench.warehouse.gateway.requests).toBe(requests);
    expect(listRuns(bench.store, 1)).toMatchObject([{ outcome: 'failed', message: expect.stringMatching(message) }]);
    for (const file of readdirSync(folderOf(bench.store))) {
      expect(readFileSync(join(folderOf(bench.store), file), 'latin1')).not.toContain(SECRETS.token);
    }
  });

  test('what was stored stays, and the status tells how old it is', async () => {
    const bench = await billed();
    await bench.sync();
    bench.warehouse.gateway.tokens.clear();
    await expect(bench.sync('2026-03-17T08:00:00Z')).rejects.toThrow(/Invalid access token/);
    expect(bench.total().cost).toBe(5.5);
    expect(bench.status()).toMatchObject({ syncedAt: Date.parse(NOW), error: expect.stringMatching(/HTTP 403/) });
  });

  test.each(['hang', 'truncate'] as const)('our own deadline ends a %s, and frees the lock', async (failure) => {
    const bench = await billed();
    bench.warehouse.fail({ on: 'OpenSession', with: failure });
    await expect(bench.sync(NOW, { patience: { ...HASTY, silenceMs: 200 } })).rejects.toThrow(/did not answer within/);
    bench.warehouse.recover();
    await bench.sync();
    expect(bench.notices).toEqual([]);
    expect(bench.status().error).toBeNull();
  });

  test('a statement that runs for ever', async () => {
    const bench = await billed();
    bench.warehouse.fail(onUsage('run-for-ever'));
    await expect(bench.sync(NOW, { patience: { ...HASTY, statementMs: 200 } })).rejects.toThrow(/had not finished/);
  });

  test('a certificate that is not trusted', async () => {
    const bench = await billed();
    const env = { ...bench.warehouse.env, BRICKWATCH_CA_FILE: '' };
    await expect(bench.sync(NOW, { env })).rejects.toThrow(/not trusted.*BRICKWATCH_CA_FILE/);
  });
});

describe('OAuth', () => {
  test('one token serves all statements, and one more the REST API', async () => {
    const bench = await billed();
    await bench.sync(NOW, { env: bench.warehouse.oauthEnv });
    expect([bench.total().dbus, bench.warehouse.gateway.tokensIssued]).toEqual([10, 2]);
  });

  test.each(['nears its end', 'is refused'])('a token that %s is renewed', async (event) => {
    const { warehouse, context, total } = await billed();
    let now = Date.parse(NOW);
    const progress = (label, done) => {
      if (label !== 'Reading billing.usage' || done) return;
      if (event === 'is refused') warehouse.gateway.tokens.clear();
      else now += 3_570_000;
    };
    await sync({ ...context, clock: () => now, report: { ...context.report, progress } }, { env: warehouse.oauthEnv });
    expect([total().dbus, warehouse.gateway.tokensIssued]).toEqual([10, 3]);
  });

  test('a scoped secret is told which scopes to ask for, and works with them', async () => {
    const bench = await billed();
    const { gateway, oauthEnv } = bench.warehouse;
    gateway.scopes = ['sql', 'jobs'];
    await expect(bench.sync(NOW, { env: oauthEnv })).rejects.toThrow(
      /Scopes 'all-apis' are not assigned.*Set DATABRICKS_SCOPES.*The least is sql/,
    );
    expect(gateway.requests).toBe(1);
    await bench.sync(NOW, { env: { ...oauthEnv, DATABRICKS_SCOPES: 'sql, jobs,' } });
    expect([bench.total().dbus, gateway.tokenRequests.at(-1)?.scope]).toEqual([10, 'sql jobs']);
  });

  test.each<[Fault['with'], RegExp]>([
    [{ http: 302, headers: { Location: PRIVATE_LINK } }, /private-link-validation-error.*inside that network/],
    [{ http: 403, reason: MESSAGES.blockedAddress }, /203\.0\.113\.7.*IP access list/],
    [{ http: 400, body: `No ${SECRETS.clientSecret}` }, /HTTP 400: No \[hidden\]/],
  ])('%j from the token endpoint', async (failure, message) => {
    const bench = await billed();
    bench.warehouse.fail({ on: 'token', with: failure });
    await expect(bench.sync(NOW, { env: bench.warehouse.oauthEnv })).rejects.toThrow(message);
    expect(bench.warehouse.gateway.requests).toBe(1);
  });

  test('a wrong secret is named', async () => {
    const bench = await billed();
    const env = { ...bench.warehouse.oauthEnv, DATABRICKS_CLIENT_SECRET: 'wrong' };
    await expect(bench.sync(NOW, { env })).rejects.toThrow(/HTTP 401.*DATABRICKS_CLIENT_SECRET/);
    expect(bench.warehouse.gateway.requests).toBe(1);
  });
});

describe('too much data', () => {
  test('halves the window until it passes, and stores each row once after an interruption', async () => {
    const bench = await syncBench({}, { mostRows: 250 });
    await bench.warehouse.sql(manyUsageRows(40 * 24, 3600));
    bench.warehouse.fail({ ...onUsage({ http: 403 }), statement: /to_json.custom_tags.* >= DATE '2026-03/ });
    await expect(bench.sync()).rejects.toThrow(/403/);
    // The newest 35 days start on 6 February.
    expect(bench.count('usage')).toBeGreaterThanOrEqual(23 * 24);

    bench.warehouse.recover();
    await bench.sync();
    expect([bench.total().dbus, bench.count('usage')]).toEqual([40 * 24, 40 * 24]);
    expect(bench.status().reconciliation).toMatchObject({ daysChecked: 40, differences: [] });
  });

  test('splits a single ingestion day by the hour', async () => {
    const bench = await syncBench({}, { mostRows: 100 });
    await bench.warehouse.sql(manyUsageRows(300, 60));
    await bench.sync();
    expect(bench.total().dbus).toBe(300);
    expect(bench.notices).toEqual([]);
  });

  test('bounds the window when the warehouse refuses any that is open', async () => {
    const bench = await billed();
    const open = /billing\.usage(?! LIMIT 0)(?!.* >= .* < )/;
    bench.warehouse.fail({ ...onUsage({ error: MESSAGES.tooMuchData }), statement: open });
    await bench.sync();
    expect(bench.total().dbus).toBe(10);
    expect(bench.notices).toEqual([]);
  });

  test('halves a window whose result is too large for the Spark driver', async () => {
    const bench = await syncBench();
    await bench.warehouse.sql(manyUsageRows(96, 3600));
    bench.warehouse.fail({ ...onUsage({ error: MESSAGES.resultTooLarge }), times: 2 });
    await bench.sync();
    expect([bench.total().dbus, bench.notices]).toEqual([96, []]);
  });

  test('gives up when even an hour is too much', async () => {
    const bench = await billed();
    bench.warehouse.fail(onUsage({ error: MESSAGES.tooMuchData }));
    await expect(bench.sync()).rejects.toThrow(/billing.usage could not be read.*too much data/);
  });
});

describe('tables and columns', () => {
  test('a table that is missing or not granted disables only itself, until it is there', async () => {
    const bench = await billed();
    bench.warehouse.deny('compute.node_timeline');
    await bench.warehouse.sql('DROP SCHEMA lakeflow CASCADE');
    await bench.sync();
    expect(bench.total().cost).toBe(5.5);
    expect(bench.table('compute.node_timeline').state).toBe('denied');
    expect(bench.table('lakeflow.jobs').state).toBe('missing');
    expect(bench.notices).toContainEqual(
      expect.stringMatching(/node_timeline is not granted. Without it, there is no sizing/),
    );
    bench.warehouse.recover();
    await bench.sync();
    expect(bench.table('compute.node_timeline')).toMatchObject({ state: 'ok', message: null, grants: [] });
  });

  test('without billing.usage the sync fails, after reading the rest', async () => {
    const bench = await billed();
    bench.warehouse.deny('billing.usage');
    await expect(bench.sync()).rejects.toThrow(/system.billing.usage is not granted/);
    expect(bench.table('compute.clusters').state).toBe('ok');
  });

  test('an optional table that never answered is missing, in whatever words', async () => {
    const bench = await billed();
    bench.warehouse.fail({ on: 'ExecuteStatement', statement: /query\.history/, with: { error: 'Not on offer.' } });
    await bench.sync();
    expect(bench.table('query.history').state).toBe('missing');
    expect(bench.notices).toEqual([expect.stringMatching(/query.history could not be read.*Not on offer/)]);
  });

  test.each([
    ['that answered its probe', /node_types$/, false],
    ['that was read before', /node_types/, true],
  ])('an unknown error in a table %s fails the sync, but keeps the others', async (_, statement, readBefore) => {
    const bench = await billed();
    if (readBefore) await bench.sync();
    bench.warehouse.fail({ on: 'ExecuteStatement', statement, with: { error: '[INTERNAL_ERROR] Oh.\n at x' } });
    await expect(bench.sync()).rejects.toThrow(/node_types could not be read.*\[INTERNAL_ERROR\] Oh\. Without/);
    expect(bench.total().cost).toBe(5.5);
  });

  test('columns that come and go between syncs', async () => {
    const bench = await billed();
    await bench.sync();
    await bench.warehouse.sql(`ALTER TABLE billing.usage ADD COLUMN brand_new INT;
      ALTER TABLE billing.usage DROP COLUMN ingestion_date; ALTER TABLE billing.usage DROP COLUMN account_id;
      ALTER TABLE compute.clusters DROP COLUMN cluster_source`);
    await bench.warehouse.addRows({ 'billing.usage': [usageRow(5)] });
    await bench.sync();
    expect(bench.total().dbus).toBe(15);
    expect(bench.table('billing.usage').missingColumns).toEqual(['account_id', 'ingestion_date']);
    expect(bench.table('compute.clusters').message).toMatch(/lacks cluster_source/);
  });
});
