import { UserError } from '@/lib/base/errors';
import { azureCli, azureClientSecret, azureGithubOidc, azureManagedIdentity } from './azure';
import { azureDevOpsOidc, envOidc, fileOidc, githubOidc } from './federation';
import { googleCredentials, googleId } from './google';
import { databricksCli, metadataService, password, personalToken } from './local';
import type { Credentials, SignInMethod, SignInTarget } from './method';
import { servicePrincipal } from './oauth';

/** By `auth_type`, in the Databricks CLI's order. Only the first two are swapped: the CLI refuses to choose between them. */
const METHODS = new Map<string, SignInMethod>([
  ['oauth-m2m', servicePrincipal],
  ['pat', personalToken],
  ['basic', password],
  ['databricks-cli', databricksCli],
  ['metadata-service', metadataService],
  ['github-oidc', githubOidc],
  ['azure-devops-oidc', azureDevOpsOidc],
  ['env-oidc', envOidc],
  ['file-oidc', fileOidc],
  ['github-oidc-azure', azureGithubOidc],
  ['azure-msi', azureManagedIdentity],
  ['azure-client-secret', azureClientSecret],
  ['azure-cli', azureCli],
  // Its second token is only for creating workspaces.
  ['oauth-m2m-gcp', servicePrincipal],
  ['google-credentials', googleCredentials],
  ['google-id', googleId],
]);

/** The ways to try, up to the first that the settings spell out: when that one fails, nobody else's identity steps in. */
export function credentialsFor(target: SignInTarget): Credentials[] {
  const { values, where } = target;
  if (values.auth_type) return [namedMethod(target, values.auth_type).credentials(target)];
  const methods = [...METHODS.values()].filter((method) => method.applies(target));
  const isFederated = [githubOidc, azureDevOpsOidc, envOidc, fileOidc].some((method) => methods.includes(method));
  const isHalf = values.client_secret ? !values.client_id : values.client_id && !isFederated;
  if (isHalf && !values.token) {
    throw new UserError(
      `OAuth needs a client id and a secret. Set ${where(values.client_id ? 'client_secret' : 'client_id')}.`,
    );
  }
  const chain: Credentials[] = [];
  for (const method of methods) if (chain.every(({ tentative }) => tentative)) chain.push(method.credentials(target));
  if (chain.length > 0) return chain;
  throw new UserError(
    `There are no credentials. Set ${where('token')}, or a service principal's ${where('client_id')} and its secret, or run \`databricks auth login\`. docs/credentials.md has the other ways to sign in.`,
  );
}

function namedMethod({ values, where }: SignInTarget, type: string): SignInMethod {
  // `pat` has always meant "the token, if there is one".
  if (type === 'pat' && !values.token && values.client_id && values.client_secret) return servicePrincipal;
  const method = METHODS.get(type);
  if (method) return method;
  throw new UserError(`Set ${where('auth_type')} to one of ${[...METHODS.keys()].join(', ')}, or leave it out.`);
}
