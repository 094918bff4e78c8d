// Terraform's users may name a workspace by its Azure resource alone.
import { z } from 'zod';
import { UserError } from '@/lib/base/errors';
import type { WorkspaceSettings } from '../settings/workspace-settings';
import { azureCli, azureClientSecret, azureCloudOf, azureManagedIdentity } from './azure';
import type { SignInCalls } from './calls';
import type { SignInTarget } from './method';

const RESOURCE_ID =
  /^\/?(subscriptions\/[\w-]+\/resourceGroups\/[^/?#\\]+\/providers\/Microsoft\.Databricks\/workspaces\/([\w-]+))\/?$/i;
const WORKSPACE = z.object({ properties: z.object({ workspaceUrl: z.string().min(1) }) });
/** The ways that need no host, in the CLI's order. */
const METHODS = Object.entries({
  'azure-msi': azureManagedIdentity,
  'azure-client-secret': azureClientSecret,
  'azure-cli': azureCli,
});

/** Null where the settings have a host, or no resource to find one by. */
export function hostlessResource({ values, where }: WorkspaceSettings): { path: string; name: string } | null {
  if (values.host || !values.azure_workspace_resource_id) return null;
  const [, path, name] = RESOURCE_ID.exec(values.azure_workspace_resource_id) ?? [];
  if (path && name) return { path, name };
  throw new UserError(
    `Set ${where('azure_workspace_resource_id')} to /subscriptions/ID/resourceGroups/GROUP/providers/Microsoft.Databricks/workspaces/NAME, or set ${where('host')}.`,
  );
}

/** Asks Azure for a host that the settings lack. The identity that found it is the one that signs in. */
export async function withHost(settings: WorkspaceSettings, calls: SignInCalls): Promise<WorkspaceSettings> {
  const resource = hostlessResource(settings);
  if (!resource) return settings;
  const { values, where } = settings;
  const target: SignInTarget = { ...settings, origin: '', workspaceId: null, accountId: null, cloud: 'AZURE' };
  const [type, method] =
    METHODS.find(([name, way]) => (values.auth_type ? name === values.auth_type : way.applies(target))) ?? [];
  const { resourceManager } = azureCloudOf(target);
  const issued = await method?.credentials(target).azureToken?.(calls, resourceManager);
  if (!issued) {
    throw new UserError(
      `Only an Entra service principal, a managed identity or the Azure CLI can find a workspace by its resource id. Set ${where('host')}.`,
    );
  }
  const { properties } = await calls.ask(
    {
      url: `${resourceManager}${resource.path}?api-version=2018-04-01`,
      headers: { Authorization: `Bearer ${issued.token}` },
    },
    {
      name: 'Azure Resource Manager',
      gives: 'host',
      remedy: `Check the resource id and that this identity may read it, or set ${where('host')}.`,
    },
    WORKSPACE,
  );
  return { ...settings, values: { ...values, host: properties.workspaceUrl, auth_type: type } };
}
