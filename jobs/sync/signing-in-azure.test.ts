import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { refuse } from '@/e2e/warehouse/gateway';
import { GOOD, IDENTITY, NOW, signInBench } from '@/e2e/warehouse/sign-in-bench';
import { locateConnections, workspaceNames } from '@/lib/ingest/databricks/connections';
import { SignInCalls } from '@/lib/ingest/databricks/sign-in/calls';

const DATABRICKS_APP = '2ff814a6-3304-4ab8-85cb-cd0e6f879c1d';
const ENTRA = { ARM_CLIENT_ID: 'app', ARM_CLIENT_SECRET: 'secret~a+b', ARM_TENANT_ID: 'tenant' };

describe('Azure', () => {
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

describe('a workspace that only its resource id names', () => {
  const RESOURCE = '/subscriptions/s/resourceGroups/g/providers/Microsoft.Databricks/workspaces/main';
  const MANAGER = 'https://management.azure.com/';

  async function hostlessBench(workspace: object = { properties: { workspaceUrl: 'adb-1.2.azuredatabricks.net' } }) {
    const bench = await signInBench(({ path, fields }) =>
      path === RESOURCE ? workspace : { access_token: `for-${fields.resource}` },
    );
    // No setting moves Azure's own address.
    const { send } = SignInCalls.prototype;
    const spy = vi.spyOn(SignInCalls.prototype, 'send').mockImplementation(function (this: SignInCalls, request, whom) {
      const url = request.url.replace(MANAGER, `${bench.idp.origin}/`);
      expect(new URL(url).hostname).toBe('127.0.0.1');
      return send.call(this, { ...request, url }, whom);
    });
    onTestFinished(() => spy.mockRestore());
    const env = { ...bench.env, DATABRICKS_HOST: '', DATABRICKS_AZURE_RESOURCE_ID: RESOURCE };
    return {
      ...bench,
      env,
      locate: (more: object) => locateConnections({ ...env, ...more }, { clock: () => Date.parse(NOW) }),
    };
  }

  test.each([
    [ENTRA, 'an Entra service principal'],
    [{ ARM_USE_MSI: 'true' }, 'a managed identity'],
    [{}, 'the Azure CLI'],
  ])('is found with %j, which then signs in', async (more, words) => {
    const { idp, env, program, locate } = await hostlessBench();
    program('az', `echo '{"accessToken": "for-'$4'"}'`);
    program('databricks', 'exit 1');
    expect(await locate(more)).toMatchObject([
      { origin: 'https://adb-1.2.azuredatabricks.net', credentials: [{ words }] },
    ]);
    expect(idp.heard.at(-1)).toMatchObject({
      fields: { 'api-version': '2018-04-01' },
      headers: { authorization: `Bearer for-${MANAGER}` },
    });
    expect(workspaceNames(env)).toEqual(['main']);
  });

  test.each([
    [ENTRA, /Resource Manager gave no host.*DATABRICKS_HOST/],
    [{ ...ENTRA, ARM_TENANT_ID: '' }, /Set ARM_TENANT_ID/],
    [{ DATABRICKS_TOKEN: GOOD }, /Only an Entra service principal.*Set DATABRICKS_HOST/],
    [{ ...ENTRA, DATABRICKS_AZURE_RESOURCE_ID: 'main' }, /Set DATABRICKS_AZURE_RESOURCE_ID to \/subscriptions/],
  ])('is refused with a remedy: %j', async (more, message) => {
    const { machine, locate } = await hostlessBench({});
    await expect(locate(more)).rejects.toThrow(message);
    expect(machine.heard).toEqual([]);
  });
});
