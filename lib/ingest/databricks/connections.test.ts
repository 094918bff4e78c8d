import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratchFolder } from '@/e2e/fixtures/store';
import { UserError } from '@/lib/base/errors';
import { readConnections } from './connections';
import { hasConnection } from './settings/workspace-settings';
import { SignInCalls } from './sign-in/calls';

const VARIABLES = { DATABRICKS_HOST: 'a.example.com', DATABRICKS_WAREHOUSE_ID: 'w1', DATABRICKS_TOKEN: 'secret-1' };
const PROFILES = `\uFEFF; A comment\r
[DEFAULT]\r
host = https://default.example.com\r
token = secret-default\r
[eu.prod]
host=https://eu.example.com/
client_id = app
client_secret = secret-eu
warehouse_id = w-eu
[browser]
host = us.example.com
auth_type = databricks-cli
`;

function withProfiles(env = {}, text = PROFILES) {
  const HOME = scratchFolder();
  writeFileSync(join(HOME, '.databrickscfg'), text);
  return { HOME, ...env };
}

test.each([
  ['a.example.com', 'https://a.example.com'],
  [' https://A.example.com/?o=123 ', 'https://a.example.com'],
  ['https://a.example.com:443/', 'https://a.example.com'],
  ['localhost:8443', 'https://localhost:8443'],
  ['http://a.example.com', 'https://a.example.com'],
])('the host %j is %s', (host, origin) => {
  expect(readConnections({ ...VARIABLES, DATABRICKS_HOST: host })).toMatchObject([
    { origin, httpPath: '/sql/1.0/warehouses/w1', catalog: 'system', credentials: [{ words: 'a token' }] },
  ]);
});

test('blank values are unset, and a path wins over an id', () => {
  const env = { ...VARIABLES, DATABRICKS_CLIENT_ID: ' ', BRICKWATCH_PROFILES: ' , ', BRICKWATCH_CATALOG: '' };
  expect(readConnections({ ...env, DATABRICKS_HTTP_PATH: 'sql/1.0/warehouses/w2' })).toMatchObject([
    { httpPath: '/sql/1.0/warehouses/w2', credentials: [{ words: 'a token' }], catalog: 'system' },
  ]);
  expect(hasConnection({ HOME: scratchFolder(), DATABRICKS_HOST: ' ' })).toBe(false);
});

/** The token that the first connection would send, or the client id and secret that it would ask for one with. */
async function secretOf(env, index = 0) {
  const token = async ({ headers }) => ({ token: atob(headers.Authorization.slice('Basic '.length)), lifeMs: 1 });
  return (
    await readConnections(env)[index].credentials[0].issue({
      secret: (text) => text,
      basic: SignInCalls.prototype.basic,
      token,
    } as never)
  ).token;
}

test('the default profile counts once a warehouse is named', async () => {
  expect(hasConnection(withProfiles())).toBe(false);
  const env = withProfiles({ DATABRICKS_WAREHOUSE_ID: 'w1' });
  expect(hasConnection(env)).toBe(true);
  expect([readConnections(env)[0].name, await secretOf(env)]).toEqual(['DEFAULT', 'secret-default']);
});

test("the CLI's default profile wins over [DEFAULT], and loses to a named profile or host", () => {
  const choosing = (name, env = {}) => withProfiles(env, `${PROFILES}[__settings__]\ndefault_profile = ${name}\n`);
  expect(readConnections(choosing('eu.prod'))).toMatchObject([{ origin: 'https://eu.example.com' }]);
  const named = { DATABRICKS_CONFIG_PROFILE: 'DEFAULT', DATABRICKS_WAREHOUSE_ID: 'w1' };
  expect(readConnections(choosing('eu.prod', named))).toMatchObject([{ origin: 'https://default.example.com' }]);
  expect(readConnections(choosing('eu.prod', VARIABLES))).toMatchObject([{ origin: 'https://a.example.com' }]);
  expect(() => readConnections(choosing('gone', { DATABRICKS_WAREHOUSE_ID: 'w1' }))).toThrow(/no profile \[gone\]/);
});

test('the environment wins over a named profile', async () => {
  const env = withProfiles({ DATABRICKS_CONFIG_PROFILE: 'eu.prod' });
  expect([readConnections(env)[0].origin, await secretOf(env)]).toEqual(['https://eu.example.com', 'app:secret-eu']);
  expect(await secretOf({ ...env, DATABRICKS_TOKEN: 't' })).toBe('t');
  expect(await secretOf({ ...env, DATABRICKS_CLIENT_SECRET: 's' })).toBe('app:s');
  expect(await secretOf({ ...env, ...VARIABLES, DATABRICKS_CONFIG_PROFILE: 'browser' })).toBe('secret-1');
});

test("a profile's values are read as Databricks' tools read them", async () => {
  const profile = (lines) => withProfiles({ BRICKWATCH_PROFILES: 'p' }, `[p]\nhost = h\nwarehouse_id = w\n${lines}`);
  expect(await secretOf(profile('token = a#b;c # mine'))).toBe('a#b;c');
  expect(await secretOf(profile('token = "a#b"'))).toBe('a#b');
  expect(readConnections(profile('azure_use_msi = true'))[0].credentials).toMatchObject([
    { words: 'a managed identity' },
  ]);
});

test('an OAuth secret wins over a token, unless the auth type is pat', async () => {
  const env = { ...VARIABLES, DATABRICKS_CLIENT_ID: 'app', DATABRICKS_CLIENT_SECRET: 's' };
  expect(await secretOf(env)).toBe('app:s');
  expect(await secretOf({ ...env, DATABRICKS_AUTH_TYPE: 'pat' })).toBe('secret-1');
  expect(await secretOf({ ...env, DATABRICKS_AUTH_TYPE: 'pat', DATABRICKS_TOKEN: '' })).toBe('app:s');
});

test("listed profiles never get the environment's host or credentials", async () => {
  const env = withProfiles({
    ...VARIABLES,
    DATABRICKS_WORKSPACE_ID: '7',
    BRICKWATCH_PROFILES: 'eu.prod,DEFAULT,eu.prod',
  });
  expect(readConnections(env)).toMatchObject([
    { origin: 'https://eu.example.com', httpPath: '/sql/1.0/warehouses/w-eu', workspaceId: null },
    { origin: 'https://default.example.com', httpPath: '/sql/1.0/warehouses/w1' },
  ]);
  expect([await secretOf(env, 0), await secretOf(env, 1)]).toEqual(['app:secret-eu', 'secret-default']);
  const ambient = { ...VARIABLES, ARM_USE_MSI: 'true', DATABRICKS_OIDC_TOKEN: 'secret-3', BRICKWATCH_PROFILES: 'p' };
  expect(() => readConnections(withProfiles(ambient, '[p]\nhost = p.example.com'))).toThrow(/no credentials/);
});

test.each([
  [{ DATABRICKS_HOST: 'acme.databricks.com/?o=9007199254740993' }, '9007199254740993'],
  [{ DATABRICKS_HOST: 'acme.databricks.com/?o=1', DATABRICKS_WORKSPACE_ID: '2' }, '2'],
  [{ DATABRICKS_HOST: 'acme.databricks.com/?o=1&w=abc-3' }, 'abc-3'],
  [{ DATABRICKS_HTTP_PATH: '/sql/1.0/warehouses/w?o=4' }, '4'],
  [{ DATABRICKS_WORKSPACE_ID: 'none' }, null],
  [{ DATABRICKS_HOST: 'adb-5.6.azuredatabricks.net/?o=5' }, null],
])('%j routes to the workspace %j', (change, workspaceId) => {
  expect(readConnections({ ...VARIABLES, ...change })).toMatchObject([{ workspaceId }]);
});

// These only choose. Nothing is called.
const AZURE = { DATABRICKS_HOST: 'adb-1.2.azuredatabricks.net' };
const ENTRA = { ARM_CLIENT_ID: 'app', ARM_CLIENT_SECRET: 'secret-4', ARM_TENANT_ID: 't' };
const GITHUB = { ACTIONS_ID_TOKEN_REQUEST_URL: 'https://127.0.0.1:1', ACTIONS_ID_TOKEN_REQUEST_TOKEN: 'secret-5' };
test.each([
  [{ ...AZURE, ...ENTRA, DATABRICKS_TOKEN: 't' }, ['a token']],
  [
    { ...AZURE, ...ENTRA, DATABRICKS_TOKEN: 't', DATABRICKS_AUTH_TYPE: 'azure-client-secret' },
    ['an Entra service principal'],
  ],
  [{ ...AZURE, ...ENTRA, ARM_USE_MSI: 'false' }, ['an Entra service principal']],
  [{ ...AZURE, ...ENTRA, ARM_USE_MSI: 'true' }, ['a managed identity']],
  [
    { ...AZURE, ...ENTRA, ...GITHUB },
    ['a token of GitHub Actions', 'a token of GitHub Actions, through Entra ID', 'an Entra service principal'],
  ],
])('%j tries %j', (change, words) => {
  const [{ credentials }] = readConnections({ ...VARIABLES, DATABRICKS_TOKEN: '', ...change });
  expect(credentials.map((one) => one.words)).toEqual(words);
});

test.each([
  [{ DATABRICKS_HOST: 'a b' }, /DATABRICKS_HOST/],
  [{ DATABRICKS_HOST: 'https://user:secret-2@a.example.com' }, /DATABRICKS_HOST/],
  [{ DATABRICKS_HOST: 'jdbc://a.example.com' }, /DATABRICKS_HOST/],
  [{ DATABRICKS_WAREHOUSE_ID: '' }, /DATABRICKS_WAREHOUSE_ID/],
  [{ DATABRICKS_TOKEN: 'secret-\n1' }, /DATABRICKS_TOKEN holds a space/],
  [{ DATABRICKS_TOKEN: '' }, /no credentials.*DATABRICKS_TOKEN/],
  [{ DATABRICKS_TOKEN: '', DATABRICKS_CLIENT_ID: 'app' }, /DATABRICKS_CLIENT_SECRET/],
  [{ BRICKWATCH_CATALOG: 'system; DROP TABLE x' }, /BRICKWATCH_CATALOG/],
  [{ BRICKWATCH_CA_FILE: 'package.json' }, /no certificate.*BRICKWATCH_CA_FILE/],
  [{ BRICKWATCH_PROFILES: 'constructor' }, /no profile \[constructor\]/],
  [{ BRICKWATCH_PROFILES: 'browser' }, /databricks was not found.*databricks_cli_path in the profile \[browser\]/],
  [{ DATABRICKS_AUTH_TYPE: 'basic' }, /Set DATABRICKS_USERNAME/],
  [{ DATABRICKS_AUTH_TYPE: 'kerberos' }, /DATABRICKS_AUTH_TYPE to one of .*azure-cli/],
  [{ DATABRICKS_AUTH_TYPE: 'github-oidc' }, /ACTIONS_ID_TOKEN_REQUEST_URL.*id-token: write/],
  [{ DATABRICKS_AUTH_TYPE: 'azure-client-secret', ARM_CLIENT_SECRET: 'secret-4' }, /ARM_CLIENT_ID/],
  [{ DATABRICKS_TOKEN: '', DATABRICKS_HOST: 'a.cloud.databricks.com', ...ENTRA }, /no credentials/],
  // A machine's own identity is never taken without being named.
  [{ DATABRICKS_TOKEN: '', ...AZURE, ARM_CLIENT_ID: 'app', IDENTITY_ENDPOINT: 'http://127.0.0.1:1' }, /no credentials/],
  [{ DATABRICKS_TOKEN: '', DATABRICKS_GOOGLE_SERVICE_ACCOUNT: 'a@example.com' }, /no Google credentials.*google-id/],
  [
    { DATABRICKS_CLIENT_ID: 'a', DATABRICKS_CLIENT_SECRET: 'secret-2', DATABRICKS_SCOPES: '["sql"]' },
    /DATABRICKS_SCOPES/,
  ],
  [{ DATABRICKS_WORKSPACE_ID: '1\r\n2' }, /DATABRICKS_WORKSPACE_ID/],
  [{ HTTPS_PROXY: 'socks5://user:secret-6@proxy.example.com' }, /HTTPS_PROXY/],
  [{ https_proxy: 'http://secret-6:123#4@proxy.example.com' }, /HTTPS_PROXY.*%23/],
  [{ DATABRICKS_CONFIG_PROFILE: 'a', DATABRICKS_CONFIG_FILE: '~/absent' }, /DATABRICKS_CONFIG_FILE/],
])('%j is refused by name, without its secret', (change, message) => {
  const read = () => readConnections(withProfiles({ ...VARIABLES, ...change }));
  expect(read).toThrow(message);
  expect(read).not.toThrow(/secret-/);
});

test('any profile file gives a connection or a clear error', () => {
  const env = withProfiles({ BRICKWATCH_PROFILES: 'p' });
  const key = fc.constantFrom('host', 'token', 'warehouse_id', 'http_path', 'host[]', '__proto__');
  const line = fc.oneof(
    fc.constantFrom('[p]', '[p.q]', 'host = a.example.com', 'token = t', 'warehouse_id = true'),
    fc.tuple(key, fc.string()).map((pair) => pair.join('=')),
    fc.string({ unit: 'binary' }),
  );
  fc.assert(
    fc.property(fc.array(line), (lines) => {
      writeFileSync(join(env.HOME, '.databrickscfg'), ['[p]', ...lines].join('\n'));
      try {
        return readConnections(env)[0].origin.startsWith('https://');
      } catch (error) {
        return error instanceof UserError;
      }
    }),
    { numRuns: 300 },
  );
});
