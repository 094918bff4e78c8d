import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SMTPServer } from 'smtp-server';
import { expect, onTestFinished, test } from 'vitest';
import { openStore } from '@/db/access/open-store';
import { saveSetting } from '@/db/settings';
import { scratchFolder } from '@/e2e/fixtures/store';
import { loopbackCertificate } from '@/e2e/warehouse/certificate';
import { usageRow } from '@/e2e/fixtures/bill';
import { testWarehouse } from '@/e2e/warehouse/testing';
import { UPKEEP_SCHEMAS } from '@/lib/ingest/databricks/schemas';
import { doctor } from './doctor';

async function faults(env) {
  const context = { clock: Date.now, report: { progress() {}, notice() {} } };
  const checks = await doctor({ HOME: scratchFolder(), BRICKWATCH_DATA_DIR: scratchFolder(), ...env }, context);
  return checks.filter((check) => check.status !== 'ok');
}

async function mailServer() {
  const server = new SMTPServer({
    ...(await loopbackCertificate()),
    closeTimeout: 10,
    onAuth: ({ password }, _, done) =>
      password === 'p@ss' ? done(null, { user: 'finops' }) : done(new Error(`No ${password}`)),
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => new Promise((resolve) => server.close(resolve)));
  return (password: string) => `smtp://finops:${password}@127.0.0.1:${server.server.address().port}`;
}

test('a sound set-up passes without reading a row, and a wrong mail password fails unseen', async () => {
  const [warehouse, smtpUrl] = [await testWarehouse(), await mailServer()];
  expect(await faults({ ...warehouse.env, SMTP_URL: smtpUrl('p%40ss') })).toEqual([]);
  const answered = warehouse.statements.slice(1).filter(({ rowsSent }) => rowsSent > 0);
  expect(answered).toMatchObject([{ text: expect.stringMatching(/^SELECT CAST\(COUNT/), rowsSent: 1 }]);
  expect(await faults({ ...warehouse.env, SMTP_URL: smtpUrl('wrong-one') })).toMatchObject([
    { name: 'Mail', status: 'failed', message: expect.stringMatching(/No \[hidden\].*SMTP_URL/) },
  ]);
});

test('each table that is not granted gets its statements, and only billing is a failure', async () => {
  const warehouse = await testWarehouse();
  warehouse.deny('billing.usage');
  await warehouse.sql('DROP TABLE access.workspaces_latest');
  expect(await faults(warehouse.oauthEnv)).toMatchObject([
    { name: 'billing.usage', status: 'failed' },
    {
      name: 'access.workspaces_latest',
      status: 'warning',
      grants: [
        'GRANT USE CATALOG ON CATALOG system TO `test-client`;',
        'GRANT USE SCHEMA ON SCHEMA system.access TO `test-client`;',
        'GRANT SELECT ON TABLE system.access.workspaces_latest TO `test-client`;',
      ],
    },
  ]);
});

test('a REST API that refuses, and a listed schema that is empty or not granted, are warnings', async () => {
  const [warehouse, folder] = [await testWarehouse(), scratchFolder()];
  const store = openStore(folder);
  saveSetting(store, UPKEEP_SCHEMAS, ['main.empty', 'main.sales', 'main.secret']);
  store.$client.close();
  await warehouse.addRows({ 'delta.table_detail': [{ name: 'main.sales.orders', format: 'delta' }] });
  warehouse.fail({ on: 'ExecuteStatement', statement: /`secret`/, with: { error: '[INSUFFICIENT_PERMISSIONS] No.' } });
  warehouse.addRoute((_, response) => Boolean(response.writeHead(403).end()));
  expect(await faults({ ...warehouse.env, BRICKWATCH_DATA_DIR: folder })).toMatchObject([
    { name: 'Schema main.empty', status: 'warning', message: expect.stringContaining('lists no table') },
    { name: 'Schema main.secret', status: 'warning', message: expect.stringContaining('INSUFFICIENT_PERMISSIONS') },
    { name: 'REST API', status: 'warning', message: expect.stringContaining('HTTP 403') },
  ]);
});

test('a wrong HTTP path fails the connection', async () => {
  const warehouse = await testWarehouse();
  expect(await faults({ ...warehouse.env, DATABRICKS_HTTP_PATH: '/sql/1.0/warehouses/other' })).toMatchObject([
    { status: 'failed', message: expect.stringMatching(/HTTP 404.*DATABRICKS_HTTP_PATH/) },
  ]);
});

test('every faulty setting is named in one run', async () => {
  const file = join(scratchFolder(), 'file');
  writeFileSync(file, '');
  const found = await faults({
    BRICKWATCH_URL: '',
    BRICKWATCH_DATA_DIR: join(file, 'store'),
    SMTP_URL: 'mail.example.com',
  });
  expect(found.map(({ message }) => /[A-Z]+_[A-Z_]+/.exec(message)?.[0])).toEqual([
    'BRICKWATCH_URL',
    'BRICKWATCH_DATA_DIR',
    'DATABRICKS_HOST',
    'SMTP_URL',
  ]);
});

test('a large bill gets the advice to sum its history, and a misspelt setting is named', async () => {
  const warehouse = await testWarehouse({ 'billing.usage': [usageRow(1)] });
  await warehouse.sql(`ALTER TABLE billing.usage RENAME TO one_row;
    CREATE VIEW billing.usage AS SELECT one_row.* FROM lake.billing.one_row, range(10000000)`);
  expect(await faults(warehouse.env)).toContainEqual(
    expect.objectContaining({
      status: 'warning',
      message: expect.stringMatching(/10,000,000 rows.*BRICKWATCH_HISTORY=summed/),
    }),
  );
  const namesOf = async (history) =>
    (await faults({ ...warehouse.env, BRICKWATCH_HISTORY: history })).map(({ name }) => name);
  expect(await namesOf('summed')).not.toContain('Size of the bill');
  expect(await namesOf('sum')).toContain('Databricks settings');
});
