import { describe, expect, test } from 'vitest';
import { SECRETS } from '@/e2e/warehouse/gateway';
import { GOOD, IDENTITY, signInBench } from '@/e2e/warehouse/sign-in-bench';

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

test('a user name and password go with each request, and into no message', async () => {
  const { gateway, sync } = await signInBench();
  const sent = new Set<unknown>();
  gateway.publicRoutes.push(({ headers }) => !sent.add(headers.authorization));
  const signedIn = sync({ DATABRICKS_USERNAME: 'Aladdin', DATABRICKS_PASSWORD: 'open sesame' });
  // This workspace takes no passwords. The pair is the example of RFC 7617.
  await expect(signedIn).rejects.toThrow(/^(?!.*(sesame|QWxh)).*401/);
  expect([...sent]).toEqual(['Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==']);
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
