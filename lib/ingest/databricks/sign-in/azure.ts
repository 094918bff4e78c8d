// Microsoft Entra ID.
import { z } from 'zod';
import { UserError } from '@/lib/base/errors';
import { failedWith, WarehouseError } from '../failures/warehouse-error';
import { TOKEN_TEXT, type SignInCalls, type SignInRequest } from './calls';
import { githubIdentity, inGithubActions } from './federation';
import { provided, required, type Credentials, type Issued, type SignInMethod, type SignInTarget } from './method';
import { findProgram } from './programs';

/** Azure Databricks' application id, in every Azure cloud. */
const APPLICATION_ID = '2ff814a6-3304-4ab8-85cb-cd0e6f879c1d';
const INSTANCE_METADATA = 'http://169.254.169.254';
const ASSERTION_TYPE = 'urn:ietf:params:oauth:client-assertion-type:jwt-bearer';

const PUBLIC_CLOUD = {
  login: 'https://login.microsoftonline.com',
  management: 'https://management.core.windows.net/',
  resourceManager: 'https://management.azure.com/',
};
const SOVEREIGN_CLOUDS = [
  {
    name: 'USGOVERNMENT',
    zone: '.azure.us',
    login: 'https://login.microsoftonline.us',
    management: 'https://management.core.usgovcloudapi.net/',
    resourceManager: 'https://management.usgovcloudapi.net/',
  },
  {
    name: 'CHINA',
    zone: '.azure.cn',
    login: 'https://login.chinacloudapi.cn',
    management: 'https://management.core.chinacloudapi.cn/',
    resourceManager: 'https://management.chinacloudapi.cn/',
  },
];

const CLI_ACCOUNT = z.object({ user: z.object({ name: z.string() }).optional() });
const CLI_ANSWER = z.object({
  accessToken: TOKEN_TEXT,
  expires_on: z.coerce.number().catch(NaN),
  expiresOn: z.string().catch(''),
});

export const azureClientSecret: SignInMethod = {
  applies: (target) => mayBeAzure(target) && Boolean(target.values.azure_client_secret),
  credentials(target) {
    const [id, secret] = [required(target, 'azure_client_id'), required(target, 'azure_client_secret')];
    const remedy = `Check ${target.where('azure_tenant_id')}, the client id, and that ${target.where('azure_client_secret')} is the secret's value and has not expired.`;
    return entraCredentials(target, {
      words: 'an Entra service principal',
      principal: id,
      async azureToken(calls, resource) {
        const url = `${authorityOf(target)}/${await requiredTenant(target, calls)}/oauth2/token`;
        const form = { grant_type: 'client_credentials', client_id: id, client_secret: calls.secret(secret) };
        return calls.token({ url, form: { ...form, resource } }, { name: 'Entra ID', remedy });
      },
    });
  },
};

export const azureGithubOidc: SignInMethod = {
  applies: (target) => mayBeAzure(target) && inGithubActions(target) && Boolean(target.values.azure_client_id),
  credentials(target) {
    const [id, identity] = [required(target, 'azure_client_id'), githubIdentity(target)];
    const remedy = `Check that the application of ${target.where('azure_client_id')} has a federated credential for this repository and branch.`;
    return {
      words: 'a token of GitHub Actions, through Entra ID',
      principal: id,
      tentative: true,
      async issue(calls) {
        const url = `${authorityOf(target)}/${await requiredTenant(target, calls)}/oauth2/token`;
        const form = assertionForm(id, await identity(calls, 'api://AzureADTokenExchange'));
        return forWorkspace(target, (resource) =>
          calls.token({ url, form: { ...form, resource } }, { name: 'Entra ID', remedy }),
        );
      },
    };
  },
};

/** Never probed for: outside Azure, whoever answers at that address is not to be asked. */
export const azureManagedIdentity: SignInMethod = {
  applies: (target) => mayBeAzure(target) && /^(1|t|true)$/i.test(target.values.azure_use_msi ?? ''),
  credentials(target) {
    const unspoken = ['IDENTITY_SERVER_THUMBPRINT', 'IMDS_ENDPOINT'].find((name) => provided(target, name));
    if (unspoken) {
      throw new UserError(
        `The managed identities of Azure Arc and Service Fabric (${unspoken} is set) cannot be used, here or in the Databricks CLI. Use a service principal, or \`az login --identity\` with the auth type azure-cli.`,
      );
    }
    const remedy = `Check that this machine has the identity, and that ${target.where('azure_client_id')} names it if it is user-assigned.`;
    const issuer = { name: "Azure's managed identity service", remedy };
    return entraCredentials(target, {
      words: 'a managed identity',
      principal: target.values.azure_client_id,
      azureToken: (calls, resource) => calls.token(identityRequest(target, calls, resource), issuer),
    });
  },
};

export const azureCli: SignInMethod = {
  applies: ({ cloud, surroundings }) => cloud === 'AZURE' && findProgram('az', surroundings) !== undefined,
  credentials(target) {
    const { surroundings } = target;
    const program = findProgram('az', surroundings);
    if (!program) throw new UserError('The program az was not found. Install the Azure CLI, and run `az login`.');
    const issuer = { name: 'The Azure CLI', remedy: 'Run `az login` as the user that runs Brickwatch.' };
    return entraCredentials(target, {
      words: 'the Azure CLI',
      tentative: true,
      async azureToken(calls, resource) {
        const ask = <Answer>(words: string[], schema: z.ZodType<Answer>): Promise<Answer> =>
          calls.run([program, 'account', ...words, '--output', 'json'], surroundings, issuer, schema);
        // With a managed identity, it refuses to be told a tenant.
        const isManaged = /^(system|user)AssignedIdentity$/.test((await ask(['show'], CLI_ACCOUNT)).user?.name ?? '');
        const tenant = isManaged ? undefined : await tenantOf(target, calls);
        const answer = await ask(
          ['get-access-token', '--resource', resource, ...(tenant ? ['--tenant', tenant] : [])],
          CLI_ANSWER,
        );
        // Older releases give only the local time.
        const end = answer.expires_on * 1000 || Date.parse(answer.expiresOn.replace(' ', 'T'));
        return { token: calls.secret(answer.accessToken), lifeMs: calls.lifeUntil(end) };
      },
    });
  },
};

/** Terraform's ARM_ settings may be at hand beside a workspace in another cloud. */
function mayBeAzure({ cloud }: SignInTarget): boolean {
  return cloud === null || cloud === 'AZURE';
}

export function azureCloudOf({ origin, values }: SignInTarget): typeof PUBLIC_CLOUD {
  const [hostname, named] = [URL.parse(origin)?.hostname ?? '', values.azure_environment?.toUpperCase()];
  return SOVEREIGN_CLOUDS.find(({ name, zone }) => hostname.endsWith(zone) || name === named) ?? PUBLIC_CLOUD;
}

function authorityOf(target: SignInTarget): string {
  return provided(target, 'AZURE_AUTHORITY_HOST')?.replace(/\/+$/, '') ?? azureCloudOf(target).login;
}

function entraCredentials(
  target: SignInTarget,
  own: Omit<Credentials, 'issue'> & Required<Pick<Credentials, 'azureToken'>>,
): Credentials {
  return { ...own, issue: (calls) => forWorkspace(target, (resource) => own.azureToken(calls, resource)) };
}

/** A principal with a role on the Azure resource gets in with a second token, without having been added to the workspace. */
async function forWorkspace(target: SignInTarget, tokenFor: (resource: string) => Promise<Issued>): Promise<Issued> {
  const issued = await tokenFor(APPLICATION_ID);
  const resourceId = target.values.azure_workspace_resource_id;
  if (!resourceId) return issued;
  const management = await tokenFor(azureCloudOf(target).management).catch((error: unknown) => {
    if (failedWith(error, 'credentials')) return null;
    throw error;
  });
  const headers = {
    'X-Databricks-Azure-Workspace-Resource-Id': resourceId,
    ...(management && { 'X-Databricks-Azure-SP-Management-Token': management.token }),
  };
  return { ...issued, lifeMs: Math.min(issued.lifeMs, management?.lifeMs ?? Infinity), headers };
}

/** A workspace's sign-in page redirects to its tenant's. */
async function tenantOf({ values, origin }: SignInTarget, calls: SignInCalls): Promise<string | undefined> {
  if (values.azure_tenant_id || !origin) return values.azure_tenant_id;
  const { headers } = await calls.send({ url: `${origin}/aad/auth` }, 'Databricks');
  return /^https:\/\/[^/]+\/(\w[\w.-]*)\/oauth2\//.exec(headers.location ?? '')?.[1];
}

async function requiredTenant(target: SignInTarget, calls: SignInCalls): Promise<string> {
  const tenant = await tenantOf(target, calls);
  if (tenant) return encodeURIComponent(tenant);
  throw new WarehouseError(
    'credentials',
    `The workspace did not name its tenant. Set ${target.where('azure_tenant_id')}.`,
  );
}

function assertionForm(id: string, assertion: string): Record<string, string> {
  return {
    grant_type: 'client_credentials',
    client_id: id,
    client_assertion_type: ASSERTION_TYPE,
    client_assertion: assertion,
  };
}

/** Each Azure service announces its own way in the environment. A virtual machine announces none. */
function identityRequest(target: SignInTarget, calls: SignInCalls, resource: string): SignInRequest {
  const given = (name: string): string => provided(target, name) ?? '';
  const id = target.values.azure_client_id;
  const query = (version: string, idName = 'client_id'): URLSearchParams =>
    new URLSearchParams({ 'api-version': version, resource, ...(id && { [idName]: id }) });
  if (given('IDENTITY_ENDPOINT')) {
    const headers = { 'X-Identity-Header': calls.secret(given('IDENTITY_HEADER')) };
    return { url: `${given('IDENTITY_ENDPOINT')}?${query('2019-08-01')}`, headers };
  }
  if (given('MSI_ENDPOINT')) {
    const [url, secret] = [given('MSI_ENDPOINT'), calls.secret(given('MSI_SECRET'))];
    return secret
      ? { url: `${url}?${query('2017-09-01', 'clientid')}`, headers: { Secret: secret } }
      : { url, form: { resource }, headers: { Metadata: 'true' } };
  }
  if (given('AZURE_FEDERATED_TOKEN_FILE') && given('AZURE_TENANT_ID')) {
    const assertion = calls.secretFile(given('AZURE_FEDERATED_TOKEN_FILE'), 'AZURE_FEDERATED_TOKEN_FILE');
    const form = {
      ...assertionForm(id ?? given('AZURE_CLIENT_ID'), assertion),
      scope: `${resource.replace(/\/$/, '')}/.default`,
    };
    return { url: `${authorityOf(target)}/${given('AZURE_TENANT_ID')}/oauth2/v2.0/token`, form };
  }
  const host = given('AZURE_POD_IDENTITY_AUTHORITY_HOST').replace(/\/+$/, '') || INSTANCE_METADATA;
  return { url: `${host}/metadata/identity/oauth2/token?${query('2018-02-01')}`, headers: { Metadata: 'true' } };
}
