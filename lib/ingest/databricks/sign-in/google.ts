// Google's identity tokens, whose audience is the workspace.
import { createSign } from 'node:crypto';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { UserError } from '@/lib/base/errors';
import { HOUR } from '@/lib/base/time';
import { WarehouseError } from '../failures/warehouse-error';
import { parsed, TOKEN_TEXT, type Issuer, type SignInCalls, type SignInRequest } from './calls';
import { provided, required, type SignInMethod, type SignInTarget } from './method';

const TOKEN_LIFE_MS = HOUR;
const PLATFORM_SCOPE = 'https://www.googleapis.com/auth/cloud-platform';
const TOKEN_URL = z.string().default('https://oauth2.googleapis.com/token');

const KEY = z.object({
  type: z.literal('service_account'),
  client_email: z.string(),
  private_key: z.string(),
  private_key_id: z.string().optional(),
  token_uri: TOKEN_URL,
});
const USER = z.object({
  type: z.literal('authorized_user'),
  client_id: z.string(),
  client_secret: z.string(),
  refresh_token: z.string(),
  token_uri: TOKEN_URL,
});

export const googleCredentials: SignInMethod = {
  applies: (target) => mayBeGoogle(target) && Boolean(target.values.google_credentials),
  credentials(target) {
    const [value, setting] = [required(target, 'google_credentials'), target.where('google_credentials')];
    const issuer = { name: 'Google', remedy: `Check that the key in ${setting} has not been disabled.` };
    return {
      words: 'a Google service account',
      async issue(calls) {
        const key = parsed(value.startsWith('{') ? value : calls.secretFile(value, setting), KEY);
        if (!key) throw unusable(setting);
        const request = keyRequest(key, { target_audience: target.origin }, calls, setting);
        const { id_token: token } = await calls.ask(request, issuer, z.object({ id_token: TOKEN_TEXT }));
        return { token: calls.secret(token), lifeMs: TOKEN_LIFE_MS };
      },
    };
  },
};

/** Acts as a service account, on the strength of Google's application default credentials. */
export const googleId: SignInMethod = {
  applies: (target) => mayBeGoogle(target) && Boolean(target.values.google_service_account),
  credentials(target) {
    const account = required(target, 'google_service_account');
    const file = defaultCredentialsFile(target);
    if (!file && target.values.auth_type !== 'google-id') {
      throw new UserError(
        `There are no Google credentials. Run \`gcloud auth application-default login\`, or set GOOGLE_APPLICATION_CREDENTIALS. To use this machine's own identity, set ${target.where('auth_type')} to google-id.`,
      );
    }
    const api =
      provided(target, 'CLOUDSDK_API_ENDPOINT_OVERRIDES_IAMCREDENTIALS') ?? 'https://iamcredentials.googleapis.com';
    const url = `${api.replace(/\/+$/, '')}/v1/projects/-/serviceAccounts/${encodeURIComponent(account)}:generateIdToken`;
    const issuer: Issuer = {
      name: 'Google',
      remedy: `Check that the default credentials are current, and have the role Service Account Token Creator on ${account}.`,
    };
    return {
      words: 'a Google service account',
      principal: account,
      async issue(calls) {
        const own = await calls.token(file ? fileRequest(file, calls) : machineRequest(target), issuer);
        const request = {
          url,
          json: { audience: target.origin, includeEmail: true },
          headers: { Authorization: `Bearer ${own.token}` },
        };
        const { token } = await calls.ask(request, issuer, z.object({ token: TOKEN_TEXT }));
        return { token: calls.secret(token), lifeMs: TOKEN_LIFE_MS };
      },
    };
  },
};

function mayBeGoogle({ cloud }: SignInTarget): boolean {
  return cloud === null || cloud === 'GCP';
}

function defaultCredentialsFile(target: SignInTarget): string | undefined {
  const usual = join(provided(target, 'HOME') ?? homedir(), '.config/gcloud/application_default_credentials.json');
  return provided(target, 'GOOGLE_APPLICATION_CREDENTIALS') ?? (existsSync(usual) ? usual : undefined);
}

function fileRequest(file: string, calls: SignInCalls): SignInRequest {
  const setting = 'GOOGLE_APPLICATION_CREDENTIALS';
  const found = parsed(calls.secretFile(file, setting), z.union([KEY, USER]));
  if (!found) throw unusable(setting);
  if (found.type === 'service_account') return keyRequest(found, { scope: PLATFORM_SCOPE }, calls, setting);
  const secrets = {
    client_secret: calls.secret(found.client_secret),
    refresh_token: calls.secret(found.refresh_token),
  };
  return { url: found.token_uri, form: { grant_type: 'refresh_token', client_id: found.client_id, ...secrets } };
}

function machineRequest(target: SignInTarget): SignInRequest {
  const host = provided(target, 'GCE_METADATA_HOST') ?? 'metadata.google.internal';
  const url = `http://${host}/computeMetadata/v1/instance/service-accounts/default/token`;
  return { url, headers: { 'Metadata-Flavor': 'Google' } };
}

/** The JWT bearer grant of RFC 7523. */
function keyRequest(key: z.infer<typeof KEY>, wanted: object, calls: SignInCalls, setting: string): SignInRequest {
  const iat = Math.floor(calls.now() / 1000);
  const claims = { iss: key.client_email, aud: key.token_uri, iat, exp: iat + TOKEN_LIFE_MS / 1000, ...wanted };
  const unsigned = [{ alg: 'RS256', typ: 'JWT', kid: key.private_key_id }, claims]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');
  try {
    const assertion = calls.secret(
      `${unsigned}.${createSign('RSA-SHA256').update(unsigned).sign(key.private_key, 'base64url')}`,
    );
    return { url: key.token_uri, form: { grant_type: 'urn:ietf:params:oauth:grant-type:jwt-bearer', assertion } };
  } catch {
    throw unusable(setting);
  }
}

function unusable(setting: string): WarehouseError {
  return new WarehouseError(
    'credentials',
    `${setting} gives no Google credentials that can be used. Give it the JSON key of a service account. For workload identity federation, use the auth type github-oidc, env-oidc or file-oidc.`,
  );
}
