import { createVerify, generateKeyPairSync } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { outsideService } from '@/e2e/warehouse/outside-service';
import { GOOD, IDENTITY, NOW, signInBench } from '@/e2e/warehouse/sign-in-bench';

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
        path: '/v1/projects/-/serviceAccounts/sa@example.com:generateIdToken',
        headers: { authorization: 'Bearer own' },
        fields: { audience: host, includeEmail: true },
      });
    }
    expect(machine.heard[0].headers['metadata-flavor']).toBe('Google');
  });
});

describe('Google’s other files of credentials', () => {
  const ACCOUNT = '/v1/projects/-/serviceAccounts/sa@example.com';
  const JWT = 'urn:ietf:params:oauth:token-type:jwt';
  const CLIENT = { client_id: 'a', client_secret: 'b', refresh_token: 'secret-refresh' };

  async function googleBench() {
    const bench = await signInBench(() => ({
      access_token: 'own',
      accessToken: 'acting',
      token: GOOD,
      value: IDENTITY,
    }));
    const acting = { service_account_impersonation_url: `${bench.idp.origin}${ACCOUNT}:generateAccessToken` };
    const external = (credential_source: object, more: object = acting) => ({
      ...{ type: 'external_account', audience: 'pool', subject_token_type: JWT, token_url: `${bench.idp.origin}/sts` },
      ...{ credential_source, ...more },
    });
    return {
      ...{ ...bench, acting, external },
      given: (file: object) => ({ GOOGLE_CREDENTIALS: JSON.stringify(file) }),
      byDefault: (file: object) => ({
        GOOGLE_APPLICATION_CREDENTIALS: bench.file('default.json', JSON.stringify(file)),
        DATABRICKS_GOOGLE_SERVICE_ACCOUNT: 'other@example.com',
      }),
      exchanged: () => bench.idp.heard.findLast(({ path }) => path === '/sts')!,
    };
  }

  test('an external account trades the token of a file, an address or a program', async () => {
    const { idp, machine, host, file, program, calls, external, given, exchanged, signsIn } = await googleBench();
    const format = { type: 'json', subject_token_field_name: 'value' };
    const answer = { version: 1, success: true, token_type: JWT, id_token: IDENTITY, expiration_time: 4e9 };
    const command = `${program('mint', `[ "$GOOGLE_EXTERNAL_ACCOUNT_AUDIENCE" = pool ] && echo '${JSON.stringify(answer)}'`)} now`;
    for (const source of [
      { file: file('jwt', `${IDENTITY}\n`) },
      { file: file('jwt.json', JSON.stringify({ value: IDENTITY })), format },
      { url: machine.origin, headers: { Metadata: 'True' }, format },
      { executable: { command: `${command} never`, output_file: file('saved', JSON.stringify(answer)) } },
      {
        executable: {
          command,
          output_file: file('old', JSON.stringify({ ...answer, id_token: 'old', expiration_time: 1 })),
        },
      },
    ]) {
      await signsIn({ ...given(external(source)), GOOGLE_EXTERNAL_ACCOUNT_ALLOW_EXECUTABLES: '1' });
      expect(exchanged().fields).toEqual({
        grant_type: 'urn:ietf:params:oauth:grant-type:token-exchange',
        requested_token_type: 'urn:ietf:params:oauth:token-type:access_token',
        scope: 'https://www.googleapis.com/auth/cloud-platform',
        ...{ audience: 'pool', subject_token: IDENTITY, subject_token_type: JWT },
      });
      expect(idp.heard.at(-1)).toMatchObject({
        path: `${ACCOUNT}:generateIdToken`,
        headers: { authorization: 'Bearer own' },
        fields: { audience: host },
      });
    }
    expect([machine.heard[0].headers.metadata, ...new Set(calls())]).toEqual(['True', 'now']);
  });

  test('an external account on AWS signs with the keys of the environment, or else of the machine', async () => {
    const { external, given, exchanged, signsIn } = await googleBench();
    const keys = { AccessKeyId: 'AKID', SecretAccessKey: 'secret-aws', Token: 'secret-session' };
    const aws = await outsideService(
      ({ path }) => ({ '/session': 'open', '/zone': 'us-east-2b', '/roles': 'mine' })[path] ?? keys,
      'http',
    );
    const [url, region_url, imdsv2_session_token_url] = ['roles', 'zone', 'session'].map(
      (path) => `${aws.origin}/${path}`,
    );
    const variables = {
      AWS_REGION: 'us-east-2',
      AWS_ACCESS_KEY_ID: 'AKID',
      AWS_SECRET_ACCESS_KEY: 'secret-aws',
      AWS_SESSION_TOKEN: 'secret-session',
    };
    for (const more of [variables, {}]) {
      expect(aws.heard).toEqual([]);
      await signsIn({
        ...given(external({ environment_id: 'aws1', url, region_url, imdsv2_session_token_url })),
        ...more,
      });
      const proof = JSON.parse(decodeURIComponent(String(exchanged().fields.subject_token)));
      expect(proof).toMatchObject({
        method: 'POST',
        url: 'https://sts.us-east-2.amazonaws.com?Action=GetCallerIdentity&Version=2011-06-15',
      });
      // As the package aws4 signs the same request.
      expect(proof.headers).toContainEqual({
        key: 'Authorization',
        value:
          'AWS4-HMAC-SHA256 Credential=AKID/20260316/us-east-2/sts/aws4_request, SignedHeaders=host;x-amz-date;x-amz-security-token;x-goog-cloud-target-resource, Signature=1a21bbeaf294f39c417bc0d505288a759fa94d075e8e1a2aea8996fff73f0d57',
      });
    }
    expect(
      aws.heard
        .slice(0, 4)
        .map(({ method, path, headers }) => `${method} ${path} ${headers['x-aws-ec2-metadata-token']}`),
    ).toEqual(['PUT /session undefined', 'GET /zone open', 'GET /roles open', 'GET /roles/mine open']);
  });

  test('an impersonated account asks through its delegates, and by default acts as a further one', async () => {
    const { idp, acting, given, byDefault, signsIn } = await googleBench();
    const source_credentials = { type: 'authorized_user', ...CLIENT, token_uri: idp.origin };
    const file = { type: 'impersonated_service_account', ...acting, delegates: ['between'], source_credentials };
    await signsIn(given(file));
    expect(idp.heard.at(-1)).toMatchObject({ path: `${ACCOUNT}:generateIdToken`, fields: { delegates: ['between'] } });
    await signsIn(byDefault(file));
    expect(idp.heard.slice(-2)).toMatchObject([
      {
        path: `${ACCOUNT}:generateAccessToken`,
        headers: { authorization: 'Bearer own' },
        fields: { delegates: ['between'], lifetime: '3600s' },
      },
      { path: expect.stringContaining('other@example.com'), headers: { authorization: 'Bearer acting' } },
    ]);
  });

  test('a member of a workforce pool names the project that pays', async () => {
    const { idp, file, external, byDefault, exchanged, signsIn } = await googleBench();
    await signsIn(byDefault(external({ file: file('jwt', IDENTITY) }, { workforce_pool_user_project: 'p' })));
    expect(exchanged().fields.options).toBe('{"userProject":"p"}');
    await signsIn(
      byDefault({
        type: 'external_account_authorized_user',
        ...CLIENT,
        token_url: `${idp.origin}/sts`,
        quota_project_id: 'q',
      }),
    );
    expect(exchanged()).toMatchObject({
      headers: { authorization: `Basic ${btoa('a:b')}` },
      fields: { refresh_token: 'secret-refresh' },
    });
    expect(idp.heard.at(-1)?.headers['x-goog-user-project']).toBe('q');
  });

  test('what cannot be used is refused with a remedy, before anyone is asked', async () => {
    const { idp, machine, file, external, given, sync } = await googleBench();
    for (const [credentials, message] of [
      [
        { type: 'authorized_user', ...CLIENT, token_uri: idp.origin },
        /name no service account.*DATABRICKS_GOOGLE_SERVICE_ACCOUNT/,
      ],
      [external({ executable: { command: file('mint', '') } }), /ALLOW_EXECUTABLES=1/],
      [external({ file: file('jwt', '{}'), format: { type: 'json' } }), /holds no token/],
      [external({ environment_id: 'aws2', url: machine.origin }), /as gcloud wrote it/],
    ] as const)
      await expect(sync(given(credentials))).rejects.toThrow(message);
    expect([...idp.heard, ...machine.heard]).toEqual([]);
  });
});
