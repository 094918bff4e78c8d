import { UserError } from '@/lib/base/errors';
import type { Cloud } from '@/lib/model/records';
import type { WorkspaceSettings } from './workspace-settings';

export interface WorkspaceAddress {
  /** `https://host`, with the port unless that is 443. */
  origin: string;
  /** Set only where the host may serve several workspaces. */
  workspaceId: string | null;
  accountId: string | null;
  /** Null where neither the host nor the settings tell. */
  cloud: Cloud | null;
}

const CLOUD_HOSTS: [Cloud, RegExp][] = [
  ['AZURE', /\.(azuredatabricks\.net|databricks\.azure\.(us|cn))$/],
  ['GCP', /\.gcp\.databricks\.com$/],
  ['AWS', /\.cloud\.databricks\.(com|us)$/],
];
/** Names that Databricks gives to one workspace. */
const OWN_HOST = /^(adb-\d+\.|dbc-[\da-f-]+\.|\d+\.\d+\.gcp\.)/;
/** What the CLI writes into a profile for a whole account. */
const NO_ID = 'none';

export function addressOf({ values, where }: WorkspaceSettings): WorkspaceAddress {
  const text = `https://${values.host?.replace(/^https?:\/\//i, '') ?? ''}`;
  const url = text.includes('://', 'https://'.length) ? null : URL.parse(text);
  if (!url || url.username || url.password) {
    throw new UserError(
      `Set ${where('host')} to the workspace's address, such as https://example.cloud.databricks.com.`,
    );
  }
  const query = new URLSearchParams(`${url.search}&${values.http_path?.split('?')[1] ?? ''}`);
  const [workspaceId = null] = [
    values.workspace_id,
    ...['w', 'o', 'workspace_id'].map((name) => query.get(name)),
  ].filter((id) => id && id !== NO_ID);
  if (workspaceId && !/^[\w-]+$/.test(workspaceId)) {
    throw new UserError(`Set ${where('workspace_id')} to the number after ?o= in the workspace's address.`);
  }
  const named = values.azure_workspace_resource_id ? 'AZURE' : values.cloud?.toUpperCase();
  const known = CLOUD_HOSTS.find(([cloud]) => cloud === named) ?? CLOUD_HOSTS.find(([, end]) => end.test(url.hostname));
  return {
    origin: url.origin,
    workspaceId: OWN_HOST.test(url.hostname) ? null : workspaceId,
    accountId: values.account_id ?? query.get('a') ?? query.get('account_id'),
    cloud: known?.[0] ?? null,
  };
}

/** Tells the workspaces of one host apart, in the store and on pages. */
export function workspaceUrl({ origin, workspaceId }: Pick<WorkspaceAddress, 'origin' | 'workspaceId'>): string {
  return workspaceId ? `${origin}/?o=${workspaceId}` : origin;
}

/** The SDKs send the first, and the SQL drivers the second, which takes only a number. */
export function routingHeaders({ workspaceId }: WorkspaceAddress): Record<string, string> {
  if (!workspaceId) return {};
  return {
    'X-Databricks-Workspace-Id': workspaceId,
    ...(/^\d+$/.test(workspaceId) && { 'X-Databricks-Org-Id': workspaceId }),
  };
}
