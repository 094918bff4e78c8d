// Every identity service is a server on loopback, and every program a script in a folder of its own.
import { createVerify, generateKeyPairSync } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { usageRow } from '@/e2e/fixtures/bill';
import { scratchFolder } from '@/e2e/fixtures/store';
import { refuse, SECRETS } from '@/e2e/warehouse/gateway';
import { outsideService } from '@/e2e/warehouse/outside-service';
import { syncBench } from '@/e2e/warehouse/testing';

const NOW = '2026-03-16T08:00:00Z';
const DATABRICKS_APP = '2ff814a6-3304-4ab8-85cb-cd0e6f879c1d';
const IDENTITY = 'secret-identity-token';
const { token: GOOD } = SECRETS;

async function signInBench(answer: Parameters<typeof outsideService>[0] = () => ({ access_token: GOOD })) {
  const bench = await syncBench({ 'billing.usage': [usageRow(10)] });
  const [idp, machine] = [await outsideService(answer), await outsideService(answer, 'http')];
  const { gateway } = bench.warehouse;
  const HOME = scratchFolder();
  gateway.federated.add(IDENTITY);
  const env = {
    ...bench.warehouse.env,
    DATABRICKS_TOKEN: '',
    HOME,
    PATH: HOME,
    // Each default address is replaced, whichever way is chosen.
    AZURE_AUTHORITY_HOST: idp.origin,
    AZURE_POD_IDENTITY_AUTHORITY_HOST: machine.origin,
    CLOUDSDK_API_ENDPOINT_OVERRIDES_IAMCREDENTIALS: `${idp.origin}/`,
    GCE_METADATA_HOST: new URL(machine.origin).host,
  };
  const file = (name: string, text: string): string => {
    writeFileSync(join(HOME, name), text, { mode: 0o755 });
    return join(HOME, name);
  };
  const sync = (more: object) => bench.sync(NOW, { env: { ...env, ...more } });
  return {
    ...{ bench, idp, machine, gateway, file, sync },
    host: env.DATABRICKS_HOST,
    github: {
      ACTIONS_ID_TOKEN_REQUEST_URL: `${idp.origin}/github?v=2`,
      ACTIONS_ID_TOKEN_REQUEST_TOKEN: 'secret-runner',
    },
    program: (name: string, script: string) => file(name, `#!/bin/sh\necho "$*" >> "$HOME/calls"\n${script}\n`),
    calls: () => readFileSync(join(HOME, 'calls'), 'utf8').trim().split('\n'),
    async signsIn(more: object) {
      await sync(more);
      expect([bench.total().dbus, bench.notices]).toEqual([10, []]);
    },
  };
}

describe('the Databricks CLI', () => {
  const PRINTS = `echo '{"access_token": "${GOOD}", "expiry": "2026-03-16T10:00:00.123456789+01:00"}'`;

  test("gives the token of its default profile, and never sees another host's settings", async () => {
    const { host, file, program, calls, signsIn } = await signInBench();
    file('.databrickscfg', `[me]\nhost = ${host}\nauth_type = databricks-cli\n[__settings__]\ndefault_profile = me`);
    program('databricks', `[ -z "$DATABRICKS_HOST$DATABRICKS_TOKEN" ] && ${PRINTS}`);
    await signsIn({ DATABRICKS_HOST: '' });
    await signsIn({ BRICKWATCH_PROFILES: 'me', DATABRICKS_HOST: 'localhost:1', DATABRICKS_TOKEN: 'other' });
    expect(calls()).toEqual(Array(4).fill('auth token --profile me'));
  });

  test('is asked by host when there is no profile, or it knows none', async () => {
    const { host, file, program, calls, signsIn } = await signInBench();
    const path = program(
      'old',
      `[ "$3" = --profile ] && echo 'Error: unknown flag: --profile' >&2 && exit 1\n${PRINTS}`,
    );
    file('.databrickscfg', `[me]\nhost = ${host}`);
    await signsIn({ DATABRICKS_CLI_PATH: path });
    await signsIn({ DATABRICKS_CLI_PATH: path, DATABRICKS_CONFIG_PROFILE: 'me' });
    expect(calls().slice(1, 4)).toEqual(
      [`--host ${host}`, '--profile me', `--host ${host}`].map((flags) => `auth token ${flags}`),
    );
  });

  test('is quoted when it is signed out, but what it prints is not', async () => {
    const { program, sync } = await signInBench();
    program('databricks', "echo 'Error: refresh token is invalid' >&2; exit 1");
    await expect(sync({})).rejects.toThrow(/refresh token is invalid.*Run `databricks auth login --host https:/);
    program('databricks', 'echo secret-words');
    await expect(sync({})).rejects.toThrow(/^(?!.*secret-words).*not understood/);
  });

  test('gives way to the next method when it is signed out', async () => {
    const { program, signsIn } = await signInBench();
    program('databricks', 'exit 1');
    await signsIn({ DATABRICKS_OIDC_TOKEN: IDENTITY });
  });

  test("an editor's metadata service", async () => {
    const { machine, host, signsIn } = await signInBench();
    await signsIn({ DATABRICKS_METADATA_SERVICE_URL: `${machine.origin}/key` });
    expect(machine.heard[0].headers).toMatchObject({ 'x-databricks-metadata-version': '1', 'x-databricks-host': host });
  });
});

describe('token federation', () => {
  const EXCHANGE = {
    grant_type: 'urn:ietf:params:oauth:grant-type:token-exchange',
    subject_token_type: 'urn:ietf:params:oauth:token-type:jwt',
    subject_token: IDENTITY,
    scope: 'all-apis',
  };

  test('from the environment and from a file', async () => {
    const { gateway, file, signsIn } = await signInBench();
    await signsIn({ DATABRICKS_OIDC_TOKEN_ENV: 'MINE', MINE: IDENTITY, DATABRICKS_GROUP_ID: '5' });
    expect(gateway.tokenRequests.at(-1)).toEqual({ ...EXCHANGE, assume_group: '5' });
    await signsIn({ DATABRICKS_OIDC_TOKEN_FILEPATH: file('jwt', `${IDENTITY}\n`), DATABRICKS_CLIENT_ID: 'app' });
    expect(gateway.tokenRequests.at(-1)).toEqual({ ...EXCHANGE, client_id: 'app' });
  });

  test('from GitHub, for the audience that is set, else the account, else the token endpoint', async () => {
    const { idp, host, github, signsIn } = await signInBench(() => ({ value: IDENTITY }));
    for (const [more, audience] of [
      [{}, `${host}/oidc/v1/token`],
      [{ DATABRICKS_ACCOUNT_ID: 'acc' }, 'acc'],
      [{ DATABRICKS_ACCOUNT_ID: 'acc', DATABRICKS_TOKEN_AUDIENCE: 'a&b' }, 'a&b'],
    ] as const) {
      await signsIn({ ...github, DATABRICKS_CLIENT_ID: 'app', ...more });
      expect(idp.heard.at(-1)).toMatchObject({
        fields: { v: '2', audience },
        headers: { authorization: 'Bearer secret-runner' },
      });
    }
  });

  test('from Azure DevOps', async () => {
    const { idp, signsIn } = await signInBench(() => ({ oidcToken: IDENTITY }));
    await signsIn({
      SYSTEM_ACCESSTOKEN: 'secret-runner',
      SYSTEM_TEAMFOUNDATIONCOLLECTIONURI: `${idp.origin}/org/`,
      SYSTEM_TEAMPROJECTID: 'p',
      SYSTEM_HOSTTYPE: 'build',
      SYSTEM_PLANID: '1',
      SYSTEM_JOBID: '2',
    });
    expect(idp.heard[0]).toMatchObject({
      method: 'POST',
      path: '/org/p/_apis/distributedtask/hubs/build/plans/1/jobs/2/oidctoken',
    });
  });

  test('a refusal hides the token that it repeats', async () => {
    const { bench, sync } = await signInBench();
    bench.warehouse.fail({
      on: 'token',
      with: { http: 400, body: `{"error_description": "No policy for ${IDENTITY}"}` },
    });
    await expect(sync({ DATABRICKS_OIDC_TOKEN: IDENTITY })).rejects.toThrow(
      /No policy for \[hidden\].*federation policy/,
    );
    await expect(sync({ DATABRICKS_OIDC_TOKEN_FILEPATH: IDENTITY })).rejects.toThrow(/^(?!.*secret-).*cannot be read/);
  });
});

describe('Azure', () => {
  const ENTRA = { ARM_CLIENT_ID: 'app', ARM_CLIENT_SECRET: 'secret~a+b', ARM_TENANT_ID: 'tenant' };

  test('a service principal, which is named in grants', async () => {
    const { bench, idp, machine, signsIn, sync } = await signInBench();
    await signsIn(ENTRA);
    expect(idp.heard[0].path).toBe('/tenant/oauth2/token');
    expect(idp.heard[0].fields).toEqual({
      grant_type: 'client_credentials',
      client_id: 'app',
      client_secret: 'secret~a+b',
      resource: DATABRICKS_APP,
    });
    expect(machine.heard).toEqual([]);
    bench.warehouse.deny('compute.clusters');
    await sync(ENTRA);
    expect(bench.table('compute.clusters').grants[0]).toMatch(/TO `app`/);
  });

  test('the tenant comes from the workspace, and a resource id brings a management token', async () => {
    const { gateway, idp, signsIn } = await signInBench(({ fields }) => ({
      access_token: fields.resource === DATABRICKS_APP ? GOOD : `for-${fields.resource}`,
    }));
    const sent = new Set<string>();
    gateway.publicRoutes.push(({ url, headers }, response) => {
      if (url === '/aad/auth')
        refuse(response, { http: 302, headers: { Location: `${idp.origin}/found/oauth2/authorize` } });
      else
        sent.add(
          `${headers['x-databricks-azure-workspace-resource-id']} ${headers['x-databricks-azure-sp-management-token']}`,
        );
      return url === '/aad/auth';
    });
    await signsIn({
      ...ENTRA,
      ARM_TENANT_ID: '',
      DATABRICKS_AZURE_RESOURCE_ID: '/subscriptions/s',
      ARM_ENVIRONMENT: 'china',
    });
    expect([idp.heard[0].path, ...sent]).toEqual([
      '/found/oauth2/token',
      '/subscriptions/s for-https://management.core.chinacloudapi.cn/',
    ]);
  });

  test("a wrong secret is quoted without it, and nobody's Azure CLI steps in", async () => {
    const { idp, program, sync } = await signInBench(({ fields }) => ({
      error_description: `AADSTS7000215: Invalid client secret ${fields.client_secret}.\r\nTrace ID: 1`,
    }));
    idp.status = 401;
    program('az', `echo '{"accessToken": "${GOOD}"}'`);
    await expect(sync({ ...ENTRA, DATABRICKS_CLOUD: 'azure' })).rejects.toThrow(
      /AADSTS7000215: Invalid client secret \[hidden\].*ARM_CLIENT_SECRET/,
    );
    expect(idp.heard).toHaveLength(1);
  });

  test('GitHub, once Databricks has refused its token', async () => {
    const { idp, github, signsIn } = await signInBench(({ path, fields }) =>
      path === '/github' ? { value: `for-${fields.audience}` } : { access_token: GOOD },
    );
    await signsIn({ ...github, ...ENTRA, ARM_CLIENT_SECRET: '' });
    expect(idp.heard.at(-1)?.fields).toMatchObject({
      client_assertion: 'for-api://AzureADTokenExchange',
      resource: DATABRICKS_APP,
    });
  });

  test('a managed identity, on each kind of host', async () => {
    const { idp, machine, file, signsIn } = await signInBench(() => ({ access_token: GOOD, expires_on: '1773651600' }));
    const MSI = { ARM_USE_MSI: 'true', ARM_CLIENT_ID: 'id' };
    const url = `${machine.origin}/own`;
    for (const [more, request] of [
      [{}, { path: '/metadata/identity/oauth2/token', headers: { metadata: 'true' }, fields: { client_id: 'id' } }],
      [
        { IDENTITY_ENDPOINT: url, IDENTITY_HEADER: 'secret-h' },
        { path: '/own', headers: { 'x-identity-header': 'secret-h' } },
      ],
      [
        { MSI_ENDPOINT: url, MSI_SECRET: 'secret-m' },
        { headers: { secret: 'secret-m' }, fields: { clientid: 'id' } },
      ],
      [{ MSI_ENDPOINT: url }, { method: 'POST' }],
    ]) {
      await signsIn({ ...MSI, ...more });
      expect(machine.heard.at(-1)).toMatchObject(request);
      expect(machine.heard.at(-1)?.fields.resource).toBe(DATABRICKS_APP);
    }
    await signsIn({ ...MSI, AZURE_TENANT_ID: 't', AZURE_FEDERATED_TOKEN_FILE: file('jwt', IDENTITY) });
    expect(idp.heard[0]).toMatchObject({
      path: '/t/oauth2/v2.0/token',
      fields: { client_assertion: IDENTITY, scope: `${DATABRICKS_APP}/.default` },
    });
  });

  test.each([
    ['me@example.com', ' --tenant tenant'],
    ['systemAssignedIdentity', ''],
  ])('the Azure CLI, signed in as %s', async (name, tenant) => {
    const { program, calls, signsIn } = await signInBench();
    program(
      'az',
      `echo '{"user": {"name": "${name}"}, "accessToken": "${GOOD}", "expiresOn": "2026-03-16 04:00:00.000000"}'`,
    );
    await signsIn({ DATABRICKS_AUTH_TYPE: 'azure-cli', ARM_TENANT_ID: 'tenant' });
    expect(calls()[1]).toBe(`account get-access-token --resource ${DATABRICKS_APP}${tenant} --output json`);
  });
});

describe('Google', () => {
  const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const key = (token_uri: string, private_key = privateKey.export({ type: 'pkcs8', format: 'pem' })) =>
    JSON.stringify({ type: 'service_account', client_email: 'sa@example.com', private_key, token_uri });

  test('a key, in the setting or in a file, signs a request for an identity token', async () => {
    const { idp, host, file, signsIn, sync } = await signInBench(() => ({ id_token: GOOD }));
    await signsIn({ GOOGLE_CREDENTIALS: key(idp.origin) });
    await signsIn({ GOOGLE_CREDENTIALS: file('key.json', key(idp.origin)) });
    const [head, claims, signature] = String(idp.heard[0].fields.assertion).split('.');
    expect(createVerify('RSA-SHA256').update(`${head}.${claims}`).verify(publicKey, signature, 'base64url')).toBe(true);
    const iat = Date.parse(NOW) / 1000;
    expect(JSON.parse(Buffer.from(claims, 'base64url').toString())).toEqual({
      iss: 'sa@example.com',
      aud: idp.origin,
      target_audience: host,
      iat,
      exp: iat + 3600,
    });
    await expect(sync({ GOOGLE_CREDENTIALS: key(idp.origin, 'secret-broken') })).rejects.toThrow(
      /^(?!.*secret-).*JSON key/,
    );
  });

  test('a service account is acted as, by a user, by a key or, when named, by the machine', async () => {
    const { idp, machine, host, file, signsIn } = await signInBench(() => ({ access_token: 'own', token: GOOD }));
    const user = {
      type: 'authorized_user',
      client_id: 'a',
      client_secret: 'b',
      refresh_token: 'c',
      token_uri: idp.origin,
    };
    for (const more of [
      { GOOGLE_APPLICATION_CREDENTIALS: file('user.json', JSON.stringify(user)) },
      { GOOGLE_APPLICATION_CREDENTIALS: file('key.json', key(idp.origin)) },
      { DATABRICKS_AUTH_TYPE: 'google-id' },
    ]) {
      expect(machine.heard).toEqual([]);
      await signsIn({ DATABRICKS_GOOGLE_SERVICE_ACCOUNT: 'sa@example.com', ...more });
      expect(idp.heard.at(-1)).toMatchObject({
        path: '/v1/projects/-/serviceAccounts/sa%40example.com:generateIdToken',
        headers: { authorization: 'Bearer own' },
        fields: { audience: host, includeEmail: true },
      });
    }
    expect(machine.heard[0].headers['metadata-flavor']).toBe('Google');
  });
});

test('a host of several workspaces is told which is meant, and each has its own bookmarks', async () => {
  const { bench, gateway, host, file, sync } = await signInBench();
  const pages = {
    '/.well-known/databricks-config': { oidc_endpoint: `${host}/oidc/accounts/{account_id}`, account_id: 'acc' },
    '/oidc/accounts/acc/.well-known/oauth-authorization-server': {
      token_endpoint: `${host}/oidc/accounts/acc/v1/token`,
    },
  };
  const routed = new Set<string>();
  gateway.tokenPath = '/oidc/accounts/acc/v1/token';
  gateway.publicRoutes.push(({ url = '', headers }, response) => {
    if (/^\/(sql|api)/.test(url)) routed.add(`${url.slice(1, 4)} ${headers['x-databricks-workspace-id']}`);
    return url in pages && Boolean(response.end(JSON.stringify(pages[url])));
  });
  const secret = `client_id = ${SECRETS.clientId}\nclient_secret = ${SECRETS.clientSecret}\nscopes = sql,jobs`;
  gateway.scopes = ['sql', 'jobs'];
  file(
    '.databrickscfg',
    `[a]\nhost = ${host}/?o=1\n${secret}\n[b]\nhost = ${host}\nworkspace_id = 9007199254740993\n${secret}`,
  );
  await sync({ BRICKWATCH_PROFILES: 'a,b' });
  expect([...routed]).toEqual(['sql 1', 'api 1', 'sql 9007199254740993', 'api 9007199254740993']);
  expect([bench.total().dbus, bench.count('sync_connections')]).toEqual([10, 2]);
});
