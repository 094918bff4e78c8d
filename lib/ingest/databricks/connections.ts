import { UserError } from '@/lib/base/errors';
import { readNetwork, type Network } from '@/lib/base/network/network';
import type { Environment } from '@/lib/base/settings/paths';
import { MINUTE, type Clock } from '@/lib/base/time';
import { addressOf, type WorkspaceAddress } from './settings/workspace-address';
import { readWorkspaceSettings, type WorkspaceSettings } from './settings/workspace-settings';
import { hostlessResource, withHost } from './sign-in/azure-host';
import { SignInCalls } from './sign-in/calls';
import { credentialsFor } from './sign-in/choose';
import type { Credentials } from './sign-in/method';

/** A SQL warehouse and the way in. It holds secrets: never store or print it whole. */
export interface Connection extends WorkspaceAddress {
  /** For people: the profile's name, or else the host. */
  name: string;
  httpPath: string;
  /** To try in this order. */
  credentials: Credentials[];
  catalog: string;
  network: Network;
}

/** One or more connections, whose settings name their hosts. Throws a UserError that names the setting at fault. */
export function readConnections(env: Environment): Connection[] {
  return readWorkspaceSettings(env).map((settings) => connectionOf(settings, env));
}

/** The same, but Azure is asked for the host of a workspace that only its resource id names. */
export async function locateConnections(
  env: Environment,
  options: { clock: Clock; signal?: AbortSignal },
): Promise<Connection[]> {
  const calls = new SignInCalls(readNetwork(env), { ...options, timeoutMs: MINUTE });
  const connections: Connection[] = [];
  for (const settings of readWorkspaceSettings(env))
    connections.push(connectionOf(await withHost(settings, calls), env));
  return connections;
}

/** For a page, which asks nobody: each host, or else the name of its Azure resource. */
export function workspaceNames(env: Environment): string[] {
  return readWorkspaceSettings(env).map(
    (settings) => hostlessResource(settings)?.name ?? new URL(connectionOf(settings, env).origin).host,
  );
}

function connectionOf(settings: WorkspaceSettings, env: Environment): Connection {
  const shared = { catalog: catalogOf(env), network: readNetwork(env) };
  const address = addressOf(settings);
  return {
    ...address,
    name: settings.profile ?? new URL(address.origin).host,
    httpPath: httpPathOf(settings),
    credentials: credentialsFor({ ...settings, ...address }),
    ...shared,
  };
}

function httpPathOf({ values: { http_path: path, warehouse_id: id }, where }: WorkspaceSettings): string {
  if (path) {
    if (/^[\w/.?=&-]+$/.test(path)) return path.startsWith('/') ? path : `/${path}`;
    throw new UserError(`Set ${where('http_path')} to a path such as /sql/1.0/warehouses/0123456789abcdef.`);
  }
  if (id && /^[\w-]+$/.test(id)) return `/sql/1.0/warehouses/${id}`;
  throw new UserError(
    `Set ${where('warehouse_id')} to the id of a SQL warehouse. It is the last part of the HTTP path under the warehouse's Connection details.`,
  );
}

function catalogOf(env: Environment): string {
  const catalog = env.BRICKWATCH_CATALOG?.trim().replace(/^`(.*)`$/, '$1') || 'system';
  if (/^[\p{L}\p{N}_-]+$/u.test(catalog)) return catalog;
  throw new UserError('Set BRICKWATCH_CATALOG to the name of one catalog: letters, digits, hyphens and underscores.');
}
