// From a file of credentials to a token for Google's own APIs.
import { createSign } from 'node:crypto';
import { z } from 'zod';
import { HOUR } from '@/lib/base/time';
import { TOKEN_TEXT, type Issuer, type SignInCalls, type SignInRequest } from './calls';
import type { SignInTarget } from './method';
import {
  impersonationUrlOf,
  unusableFile,
  type ExternalAccount,
  type GoogleFile,
  type GoogleKey,
} from './google-credential-file';
import { subjectTokenOf } from './google-subject-token';

export const TOKEN_LIFE_MS = HOUR;
const PLATFORM_SCOPE = 'https://www.googleapis.com/auth/cloud-platform';

export interface GoogleSignIn {
  target: SignInTarget;
  calls: SignInCalls;
  issuer: Issuer;
  /** That names the file, for messages. */
  setting: string;
}

/** Of the service account that the file acts as, or else of its own identity. */
export async function accessTokenOf(file: GoogleFile, signIn: GoogleSignIn): Promise<string> {
  const [own, url] = [await ownTokenOf(file, signIn), impersonationUrlOf(file)];
  if (!url) return own;
  const json = { scope: [PLATFORM_SCOPE], lifetime: `${TOKEN_LIFE_MS / 1000}s`, delegates: delegatesOf(file) };
  const request = { url, json, headers: { Authorization: `Bearer ${own}` } };
  const { accessToken } = await signIn.calls.ask(request, signIn.issuer, z.object({ accessToken: TOKEN_TEXT }));
  return signIn.calls.secret(accessToken);
}

/** Before it acts as any service account. */
export async function ownTokenOf(file: GoogleFile, signIn: GoogleSignIn): Promise<string> {
  if (file.type === 'impersonated_service_account') return accessTokenOf(file.source_credentials, signIn);
  return (await signIn.calls.token(await tokenRequest(file, signIn), signIn.issuer)).token;
}

export function delegatesOf(file: GoogleFile): string[] | undefined {
  return (file.type === 'impersonated_service_account' && file.delegates) || undefined;
}

/** The JWT bearer grant of RFC 7523. */
export function keyRequest(key: GoogleKey, wanted: object, { calls, setting }: GoogleSignIn): SignInRequest {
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
    throw unusableFile(setting);
  }
}

async function tokenRequest(
  file: Exclude<GoogleFile, { type: 'impersonated_service_account' }>,
  signIn: GoogleSignIn,
): Promise<SignInRequest> {
  const { calls } = signIn;
  if (file.type === 'service_account') return keyRequest(file, { scope: PLATFORM_SCOPE }, signIn);
  if (file.type === 'external_account') return exchangeRequest(file, signIn);
  const form = { grant_type: 'refresh_token', refresh_token: calls.secret(file.refresh_token) };
  if (file.type === 'external_account_authorized_user')
    return { url: file.token_url, form, headers: { Authorization: calls.basic(file.client_id, file.client_secret) } };
  return {
    url: file.token_uri,
    form: { ...form, client_id: file.client_id, client_secret: calls.secret(file.client_secret) },
  };
}

/** The token exchange of RFC 8693. */
async function exchangeRequest(account: ExternalAccount, { target, calls }: GoogleSignIn): Promise<SignInRequest> {
  const { client_id: id, client_secret: secret, workforce_pool_user_project: userProject } = account;
  const form = {
    grant_type: 'urn:ietf:params:oauth:grant-type:token-exchange',
    audience: account.audience,
    scope: PLATFORM_SCOPE,
    requested_token_type: 'urn:ietf:params:oauth:token-type:access_token',
    subject_token: calls.secret(await subjectTokenOf(account, target, calls)),
    subject_token_type: account.subject_token_type,
    ...(userProject && !id && { options: JSON.stringify({ userProject }) }),
  };
  return {
    url: account.token_url,
    form,
    headers: id && secret ? { Authorization: calls.basic(id, secret) } : undefined,
  };
}
