// Databricks' own OAuth server.
import { z } from 'zod';
import { UserError } from '@/lib/base/errors';
import { parseJsonAs } from '@/lib/base/json';
import { lacksScope } from '../failures/refusal';
import { LEAST_SCOPES } from '../failures/scopes';
import type { Issuer, SignInCalls } from './calls';
import { required, type Credentials, type SignInMethod, type SignInTarget } from './method';

const HOST_FACTS = z.object({
  oidc_endpoint: z.string().optional(),
  account_id: z.string().optional(),
  workspace_id: z.unknown().optional(),
  token_federation_default_oidc_audiences: z.array(z.string()).nullish(),
});
const SERVER_FACTS = z.object({ token_endpoint: z.string().startsWith('https://') });

export const servicePrincipal: SignInMethod = {
  applies: ({ values }) => Boolean(values.client_id && values.client_secret),
  credentials(target) {
    const [id, secret] = [required(target, 'client_id'), required(target, 'client_secret')];
    const form = { grant_type: 'client_credentials', ...rightsOf(target) };
    const remedy = `Check the host, ${target.where('client_id')} and ${target.where('client_secret')}, and that the secret has not expired.`;
    return {
      words: 'OAuth',
      principal: id,
      async issue(calls) {
        const { workspaceId, accountId, values } = target;
        const isPlain = !workspaceId && !accountId && !values.discovery_url;
        const url = isPlain ? workspaceTokenUrl(target) : (await discover(target, calls)).tokenUrl;
        return calls.token(
          { url, form, headers: { Authorization: calls.basic(id, secret) } },
          databricks(target, remedy),
        );
      },
    };
  },
};

/** Trades the identity token of another system for one of Databricks. */
export function federated(
  target: SignInTarget,
  words: string,
  identityToken: (calls: SignInCalls, audience: string) => string | Promise<string>,
): Credentials {
  const { client_id: id } = target.values;
  const rights = rightsOf(target);
  const remedy = `Check that a federation policy admits this token's issuer, subject and audience, and ${target.where('client_id')} if the policy is a service principal's.`;
  return {
    words,
    principal: id,
    async issue(calls) {
      const { tokenUrl, audience } = await discover(target, calls);
      const form = {
        grant_type: 'urn:ietf:params:oauth:grant-type:token-exchange',
        subject_token_type: 'urn:ietf:params:oauth:token-type:jwt',
        subject_token: calls.secret(await identityToken(calls, audience)),
        ...(id && { client_id: id }),
        ...rights,
      };
      return calls.token({ url: tokenUrl, form }, databricks(target, remedy));
    },
  };
}

function rightsOf({ values: { scopes, group_id: group }, where }: SignInTarget): Record<string, string> {
  const names = [...new Set(scopes?.split(/[\s,]+/).filter(Boolean))];
  if (names.some((name) => !/^[\w.:/-]+$/.test(name))) {
    throw new UserError(`Set ${where('scopes')} to a list of scopes with commas between them. ${LEAST_SCOPES}`);
  }
  return { scope: names.join(' ') || 'all-apis', ...(group && { assume_group: group }) };
}

function databricks({ where, profile }: SignInTarget, remedy: string): Issuer {
  const setting = profile === null ? where('scopes') : `DATABRICKS_SCOPES, or ${where('scopes')},`;
  const scopeRemedy = `Set ${setting} to the scopes that these credentials were given. ${LEAST_SCOPES}`;
  return { name: 'Databricks', remedy: (refusal) => (lacksScope(refusal) ? scopeRemedy : remedy) };
}

function workspaceTokenUrl({ origin }: SignInTarget): string {
  return `${origin}/oidc/v1/token`;
}

/** A host of several workspaces has its OAuth server under the account. A host that does not say is one workspace. */
async function discover(target: SignInTarget, calls: SignInCalls): Promise<{ tokenUrl: string; audience: string }> {
  const read = async <Facts>(url: string, schema: z.ZodType<Facts>): Promise<Facts | undefined> =>
    parseJsonAs((await calls.send({ url }, 'Databricks')).body, schema);
  const { origin, values } = target;
  const host = await read(`${origin}/.well-known/databricks-config`, HOST_FACTS);
  const accountId = target.accountId ?? host?.account_id;
  const root = host?.oidc_endpoint?.replace('{account_id}', encodeURIComponent(accountId ?? '')).replace(/\/+$/, '');
  const url = values.discovery_url ?? (root && `${root}/.well-known/oauth-authorization-server`);
  const server = url?.startsWith('https://') ? await read(url, SERVER_FACTS) : undefined;
  const tokenUrl = server?.token_endpoint ?? workspaceTokenUrl(target);
  const suggested = host?.token_federation_default_oidc_audiences?.[0];
  return { tokenUrl, audience: values.audience ?? suggested ?? ((!host?.workspace_id && accountId) || tokenUrl) };
}
