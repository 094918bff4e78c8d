// The settings of Databricks' unified authentication, from the environment and from profiles.
import { UserError } from '@/lib/base/errors';
import type { Environment } from '@/lib/base/settings/paths';
import { defaultProfileName, profileFile, readProfile, type ConfigProfile } from './profiles';

const VARIABLE_OF_KEY = {
  host: 'DATABRICKS_HOST',
  workspace_id: 'DATABRICKS_WORKSPACE_ID',
  account_id: 'DATABRICKS_ACCOUNT_ID',
  cloud: 'DATABRICKS_CLOUD',
  discovery_url: 'DATABRICKS_DISCOVERY_URL',
  warehouse_id: 'DATABRICKS_WAREHOUSE_ID',
  http_path: 'DATABRICKS_HTTP_PATH',
  auth_type: 'DATABRICKS_AUTH_TYPE',
  token: 'DATABRICKS_TOKEN',
  username: 'DATABRICKS_USERNAME',
  password: 'DATABRICKS_PASSWORD',
  client_id: 'DATABRICKS_CLIENT_ID',
  client_secret: 'DATABRICKS_CLIENT_SECRET',
  scopes: 'DATABRICKS_SCOPES',
  group_id: 'DATABRICKS_GROUP_ID',
  databricks_cli_path: 'DATABRICKS_CLI_PATH',
  metadata_service_url: 'DATABRICKS_METADATA_SERVICE_URL',
  audience: 'DATABRICKS_TOKEN_AUDIENCE',
  oidc_token_env: 'DATABRICKS_OIDC_TOKEN_ENV',
  databricks_id_token_filepath: 'DATABRICKS_OIDC_TOKEN_FILEPATH',
  azure_client_id: 'ARM_CLIENT_ID',
  azure_client_secret: 'ARM_CLIENT_SECRET',
  azure_tenant_id: 'ARM_TENANT_ID',
  azure_use_msi: 'ARM_USE_MSI',
  azure_environment: 'ARM_ENVIRONMENT',
  azure_workspace_resource_id: 'DATABRICKS_AZURE_RESOURCE_ID',
  google_credentials: 'GOOGLE_CREDENTIALS',
  google_service_account: 'DATABRICKS_GOOGLE_SERVICE_ACCOUNT',
} as const;

export type SettingKey = keyof typeof VARIABLE_OF_KEY;

const KEYS = Object.keys(VARIABLE_OF_KEY) as SettingKey[];
/** Alternatives for one thing. Whichever source gives one of them decides it. */
const WAREHOUSE_KEYS: SettingKey[] = ['warehouse_id', 'http_path'];
const CREDENTIAL_KEYS: SettingKey[] = ['token', 'client_id', 'client_secret'];

/** It holds secrets: never store or print it whole. */
export interface WorkspaceSettings {
  profile: string | null;
  /** The profile, unless the environment has put another host in place of its own. */
  hostProfile: string | null;
  values: Partial<Record<SettingKey, string>>;
  /** The rest of the environment, for programs and for what a CI system or a cloud provides. */
  surroundings: Environment;
  /** Where the user sets a key, for messages. */
  where(key: SettingKey): string;
}

/** Whether the user has set out to connect. The settings may still be wrong: `readConnections` says how. */
export function hasConnection(env: Environment): boolean {
  const named =
    profileNames(env).length > 0 || env.DATABRICKS_CONFIG_PROFILE?.trim() || namesWorkspace(variablesOf(env));
  return Boolean(named) || defaultSettings(env) !== null;
}

export function readWorkspaceSettings(env: Environment): WorkspaceSettings[] {
  const variables = variablesOf(env);
  const names = profileNames(env);
  if (names.length > 0) return names.map((name) => listedProfile(env, name));
  const profile = env.DATABRICKS_CONFIG_PROFILE?.trim();
  if (profile) return [overlaidProfile(env, profile)];
  const settings = namesWorkspace(variables) ? settingsOf(env, null, variables) : defaultSettings(env);
  if (settings) return [settings];
  // It lacks something, and reading it will say what.
  const chosen = defaultProfileName(env);
  if (chosen) return [overlaidProfile(env, chosen)];
  throw new UserError(
    'No Databricks connection is set. Set DATABRICKS_HOST, DATABRICKS_WAREHOUSE_ID and DATABRICKS_TOKEN, or name a profile in DATABRICKS_CONFIG_PROFILE. After `databricks auth login`, DATABRICKS_WAREHOUSE_ID is enough for the default profile. See docs/connecting.md.',
  );
}

function namesWorkspace({ host, azure_workspace_resource_id: resource }: ConfigProfile): boolean {
  return Boolean(host ?? resource);
}

/** Many people have a default profile for other tools, so it counts only once a warehouse is named too. */
function defaultSettings(env: Environment): WorkspaceSettings | null {
  try {
    const settings = overlaidProfile(env, defaultProfileName(env) ?? 'DEFAULT');
    return namesWorkspace(settings.values) && WAREHOUSE_KEYS.some((key) => settings.values[key]) ? settings : null;
  } catch {
    return null;
  }
}

/** Credentials in the environment belong to one host, and are never sent to the others. */
function listedProfile(env: Environment, name: string): WorkspaceSettings {
  const shared: SettingKey[][] = [WAREHOUSE_KEYS, ['scopes'], ['databricks_cli_path']];
  const values = shared.reduce((merged, keys) => fillIn(merged, variablesOf(env), keys), readProfile(env, name));
  // A profile may still ask for this token by name.
  const surroundings =
    values.auth_type === 'env-oidc' || values.oidc_token_env ? env : { ...env, DATABRICKS_OIDC_TOKEN: '' };
  return { ...settingsOf(surroundings, name, values), hostProfile: name };
}

/** As in Databricks' own tools, the environment wins over the profile. */
function overlaidProfile(env: Environment, name: string): WorkspaceSettings {
  const [variables, profile] = [variablesOf(env), readProfile(env, name)];
  const grouped = [WAREHOUSE_KEYS, CREDENTIAL_KEYS];
  const groups = [...grouped, ...KEYS.filter((key) => !grouped.flat().includes(key)).map((key) => [key])];
  const values = groups.reduce((merged, keys) => fillIn(merged, profile, keys), variables);
  values.client_id ||= values.client_secret && profile.client_id;
  // A secret in the environment also wins over the profile's way of signing in.
  const namesToken = profile.auth_type === 'pat' && values.token;
  if ((variables.token || variables.client_secret) && !namesToken) values.auth_type = variables.auth_type;
  return { ...settingsOf(env, name, values), hostProfile: values.host === profile.host ? name : null };
}

function settingsOf(env: Environment, profile: string | null, values: ConfigProfile): WorkspaceSettings {
  const spent = new Set<string>([...Object.values(VARIABLE_OF_KEY), 'DATABRICKS_CONFIG_PROFILE']);
  return {
    profile,
    hostProfile: null,
    values,
    surroundings: Object.fromEntries(Object.entries(env).filter(([name]) => !spent.has(name))),
    where: (key) =>
      profile === null ? VARIABLE_OF_KEY[key] : `${key} in the profile [${profile}] of ${profileFile(env)}`,
  };
}

function profileNames(env: Environment): string[] {
  return [...new Set((env.BRICKWATCH_PROFILES ?? '').split(',').map((name) => name.trim()))].filter(Boolean);
}

function variablesOf(env: Environment): ConfigProfile {
  return Object.fromEntries(KEYS.map((key) => [key, env[VARIABLE_OF_KEY[key]]?.trim() || undefined]));
}

function fillIn(values: ConfigProfile, fallback: ConfigProfile, keys: SettingKey[]): ConfigProfile {
  if (keys.some((key) => values[key])) return values;
  return { ...values, ...Object.fromEntries(keys.map((key) => [key, fallback[key]])) };
}
