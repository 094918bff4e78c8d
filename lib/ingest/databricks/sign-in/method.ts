import { UserError } from '@/lib/base/errors';
import type { WorkspaceAddress } from '../settings/workspace-address';
import type { SettingKey, WorkspaceSettings } from '../settings/workspace-settings';
import type { SignInCalls } from './calls';

export type SignInTarget = WorkspaceSettings & WorkspaceAddress;

export interface Issued {
  token: string;
  /** Infinite for a token that cannot be renewed. */
  lifeMs: number;
  /** To send beside it, or in its place. */
  headers?: Record<string, string>;
}

/** One way to get a connection's tokens. */
export interface Credentials {
  /** It ends the sentence "Signed in with ...". */
  words: string;
  /** As a GRANT names it, where the settings tell. */
  principal?: string;
  /** Found on the machine and not in the settings, so the next is tried when it fails. */
  tentative?: boolean;
  issue(calls: SignInCalls): Promise<Issued>;
  /** Entra ID gives tokens for other resources than Databricks too. */
  azureToken?(calls: SignInCalls, resource: string): Promise<Issued>;
}

/** One `auth_type` of Databricks' unified authentication. */
export interface SignInMethod {
  /** Whether to try it when no auth type is named. */
  applies(target: SignInTarget): boolean;
  /** Calls nothing yet. Throws a UserError that names the setting that it lacks. */
  credentials(target: SignInTarget): Credentials;
}

export function required({ values, where }: SignInTarget, key: SettingKey): string {
  const value = values[key];
  if (value) return value;
  throw new UserError(`This way of signing in lacks a setting. Set ${where(key)}.`);
}

export function provided({ surroundings }: SignInTarget, variable: string): string | undefined {
  return surroundings[variable]?.trim() || undefined;
}
