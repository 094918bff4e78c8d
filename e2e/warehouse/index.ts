import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Catalog, type RowsByTable } from './catalog';
import { loopbackCertificate } from './certificate';
import { DELTA_SCHEMA } from './delta-tables';
import { Faults, MESSAGES, type Fault } from './faults';
import { Gateway, SECRETS, WAREHOUSE_ID, type Route } from './gateway';
import { RestApi } from './rest-api';
import { CURRENT_SCHEMA, type Schema } from './schema';
import { ThriftService, type Behaviour } from './thrift-service';

export type WarehouseOptions = Partial<Behaviour> & { schema?: Schema; onDisk?: boolean };
export type Warehouse = Awaited<ReturnType<typeof startWarehouse>>;

/**
 * A SQL warehouse on loopback, which the real driver talks to and which executes what it is sent.
 * It runs in this process, so start a command that uses it with `spawn` or `execFile`, never their `Sync` forms.
 */
export async function startWarehouse(rows: RowsByTable = {}, options: WarehouseOptions = {}) {
  const { schema = CURRENT_SCHEMA, onDisk = false, ...chosen } = options;
  const behaviour: Behaviour = {
    catalog: 'system',
    format: 'arrow',
    // Far from UTC, so that a statement that leans on the session's zone fails a test.
    timeZone: 'America/Chicago',
    sessionSettings: 'honoured',
    ...chosen,
  };
  const folder = mkdtempSync(join(tmpdir(), 'brickwatch-warehouse-'));
  const catalog = await Catalog.create({ ...DELTA_SCHEMA, ...schema }, folder, onDisk);
  const rest = new RestApi();
  await catalog.addRows(rest.take(rows));

  const faults = new Faults();
  const service = new ThriftService(catalog, behaviour, faults);
  const gateway = new Gateway(service, faults);
  gateway.routes.push(rest.route);
  const certificate = await loopbackCertificate();
  const server = createServer(certificate, (request, response) => {
    gateway.serve(request, response).catch(() => response.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const caFile = join(folder, 'ca.pem');
  writeFileSync(caFile, certificate.cert);

  const env = {
    DATABRICKS_HOST: `https://127.0.0.1:${(server.address() as AddressInfo).port}`,
    DATABRICKS_WAREHOUSE_ID: WAREHOUSE_ID,
    DATABRICKS_TOKEN: SECRETS.token,
    BRICKWATCH_CATALOG: behaviour.catalog,
    BRICKWATCH_CA_FILE: caFile,
    // Blank, to hide any real connection of whoever runs the tests.
    DATABRICKS_HTTP_PATH: '',
    DATABRICKS_CLIENT_ID: '',
    DATABRICKS_CLIENT_SECRET: '',
    DATABRICKS_CONFIG_PROFILE: '',
    BRICKWATCH_PROFILES: '',
    BRICKWATCH_HISTORY: '',
    DATABRICKS_AUTH_TYPE: '',
    DATABRICKS_SCOPES: '',
    HTTPS_PROXY: '',
    https_proxy: '',
  };
  return {
    env,
    oauthEnv: {
      ...env,
      DATABRICKS_TOKEN: '',
      DATABRICKS_CLIENT_ID: SECRETS.clientId,
      DATABRICKS_CLIENT_SECRET: SECRETS.clientSecret,
    },
    behaviour,
    gateway,
    service,
    rest,
    statements: service.statements,
    /** All that it has sent so far. */
    sent: () => ({
      statements: service.statements.length,
      rows: service.statements.reduce((rows, { rowsSent }) => rows + rowsSent, 0),
      bytes: service.bytesSent,
    }),
    addRows: (more: RowsByTable) => catalog.addRows(rest.take(more)),
    sql: (text: string) => catalog.sql(text),
    addRoute: (route: Route) => void gateway.routes.unshift(route),
    fail: (fault: Fault) => faults.add(fault),
    deny(table: string) {
      const error = MESSAGES.noGrant(`${behaviour.catalog}.${table}`);
      faults.add({ on: 'ExecuteStatement', statement: RegExp(`\\.${table}\\b`), with: { error } });
    },
    /** Ends every fault and denial. */
    recover: () => faults.clear(),
    async stop() {
      if (!server.listening) return;
      server.close();
      server.closeAllConnections();
      await once(server, 'close');
      catalog.close();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
