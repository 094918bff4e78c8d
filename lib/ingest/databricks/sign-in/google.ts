// Google's identity tokens, whose audience is the workspace.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { UserError } from '@/lib/base/errors';
import { WarehouseError } from '../failures/warehouse-error';
import { TOKEN_TEXT, type SignInRequest } from './calls';
import { provided, required, type Issued, type SignInMethod, type SignInTarget } from './method';
import {
  accessTokenOf,
  delegatesOf,
  keyRequest,
  ownTokenOf,
  TOKEN_LIFE_MS,
  type GoogleSignIn,
} from './google-access-token';
import { impersonatedAccountOf, parseGoogleFile } from './google-credential-file';

export const googleCredentials: SignInMethod = {
  applies: (target) => mayBeGoogle(target) && Boolean(target.values.google_credentials),
  credentials(target) {
    const [value, setting] = [required(target, 'google_credentials'), target.where('google_credentials')];
    const remedy = `Check that the credentials in ${setting} have not been disabled, and may act as their service account.`;
    return {
      words: 'a Google service account',
      async issue(calls) {
        const signIn = { target, calls, setting, issuer: { name: 'Google', remedy } };
        const file = parseGoogleFile(value.startsWith('{') ? value : calls.secretFile(value, setting), setting);
        if (file.type === 'service_account') {
          const request = keyRequest(file, { target_audience: target.origin }, signIn);
          const { id_token: token } = await calls.ask(request, signIn.issuer, z.object({ id_token: TOKEN_TEXT }));
          return { token: calls.secret(token), lifeMs: TOKEN_LIFE_MS };
        }
        const account = impersonatedAccountOf(file);
        if (!account) {
          throw new WarehouseError(
            'credentials',
            `The credentials in ${setting} name no service account. Put their path in GOOGLE_APPLICATION_CREDENTIALS instead, and set ${target.where('google_service_account')}.`,
          );
        }
        const caller = {
          token: await ownTokenOf(file, signIn),
          project: file.quota_project_id,
          delegates: delegatesOf(file),
        };
        return identityToken(account, caller, signIn);
      },
    };
  },
};

/** Acts as a service account, on the strength of Google's application default credentials. */
export const googleId: SignInMethod = {
  applies: (target) => mayBeGoogle(target) && Boolean(target.values.google_service_account),
  credentials(target) {
    const account = required(target, 'google_service_account');
    const [path, setting] = [defaultCredentialsFile(target), 'GOOGLE_APPLICATION_CREDENTIALS'];
    if (!path && target.values.auth_type !== 'google-id') {
      throw new UserError(
        `There are no Google credentials. Run \`gcloud auth application-default login\`, or set ${setting}. To use this machine's own identity, set ${target.where('auth_type')} to google-id.`,
      );
    }
    const remedy = `Check that the default credentials are current, and have the role Service Account Token Creator on ${account}.`;
    return {
      words: 'a Google service account',
      principal: account,
      async issue(calls) {
        const signIn = { target, calls, setting, issuer: { name: 'Google', remedy } };
        if (!path) return identityToken(account, await calls.token(machineRequest(target), signIn.issuer), signIn);
        const file = parseGoogleFile(calls.secretFile(path, setting), setting);
        return identityToken(
          account,
          { token: await accessTokenOf(file, signIn), project: file.quota_project_id },
          signIn,
        );
      },
    };
  },
};

async function identityToken(
  account: string,
  caller: { token: string; project?: string; delegates?: string[] },
  { target, calls, issuer }: GoogleSignIn,
): Promise<Issued> {
  const api =
    provided(target, 'CLOUDSDK_API_ENDPOINT_OVERRIDES_IAMCREDENTIALS') ?? 'https://iamcredentials.googleapis.com';
  const name = encodeURIComponent(account).replace('%40', '@');
  const request = {
    url: `${api.replace(/\/+$/, '')}/v1/projects/-/serviceAccounts/${name}:generateIdToken`,
    json: { audience: target.origin, includeEmail: true, delegates: caller.delegates },
    headers: {
      Authorization: `Bearer ${caller.token}`,
      ...(caller.project && { 'X-Goog-User-Project': caller.project }),
    },
  };
  const { token } = await calls.ask(request, issuer, z.object({ token: TOKEN_TEXT }));
  return { token: calls.secret(token), lifeMs: TOKEN_LIFE_MS };
}

function mayBeGoogle({ cloud }: SignInTarget): boolean {
  return cloud === null || cloud === 'GCP';
}

function defaultCredentialsFile(target: SignInTarget): string | undefined {
  const usual = join(provided(target, 'HOME') ?? homedir(), '.config/gcloud/application_default_credentials.json');
  return provided(target, 'GOOGLE_APPLICATION_CREDENTIALS') ?? (existsSync(usual) ? usual : undefined);
}

function machineRequest(target: SignInTarget): SignInRequest {
  const host = provided(target, 'GCE_METADATA_HOST') ?? 'metadata.google.internal';
  const url = `http://${host}/computeMetadata/v1/instance/service-accounts/default/token`;
  return { url, headers: { 'Metadata-Flavor': 'Google' } };
}
