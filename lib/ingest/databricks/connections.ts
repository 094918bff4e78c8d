import { UserError } from '@/lib/base/errors';
import { readNetwork, type Network } from '@/lib/base/network/network';
import type { Environment } from '@/lib/base/settings/paths';
import { addressOf, type WorkspaceAddress } from './settings/workspace-address';
import { readWorkspaceSettings, type WorkspaceSettings } from './settings/workspace-settings';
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

/** One or more connections. Throws a UserError that names the setting at fault. */
export function readConnections(env: Environment): Connection[] {
  const shared = { catalog: catalogOf(env), network: readNetwork(env) };
  return readWorkspaceSettings(env).map((settings) => {
    const address = addressOf(settings);
    return {
      ...address,
      name: settings.profile ?? new URL(address.origin).host,
      httpPath: httpPathOf(settings),
      credentials: credentialsFor({ ...settings, ...address }),
      ...shared,
    };
  });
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
