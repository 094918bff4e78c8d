import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'ini';
import { messageOf, UserError } from '@/lib/base/errors';
import type { Environment } from '@/lib/base/settings/paths';

/** A section of Databricks' configuration file. Blank values are left out. */
export type ConfigProfile = Partial<Record<string, string>>;

export function profileFile(env: Environment): string {
  const path = env.DATABRICKS_CONFIG_FILE?.trim() || '~/.databrickscfg';
  return /^~[\\/]/.test(path) ? join(env.HOME || homedir(), path.slice(2)) : path;
}

/** The one that the Databricks CLI was told to use when none is named. */
export function defaultProfileName(env: Environment): string | undefined {
  try {
    return readProfile(env, '__settings__').default_profile;
  } catch {
    return undefined;
  }
}

export function readProfile(env: Environment, name: string): ConfigProfile {
  const file = profileFile(env);
  // The parser nests sections at each dot of their name.
  const section = name.split('.').reduce(childSection, readSections(file, name));
  if (!section) {
    throw new UserError(`There is no profile [${name}] in ${file}. Add it, or correct the name in your settings.`);
  }
  return Object.fromEntries(
    Object.entries(section).flatMap(([key, value]) =>
      // The parser makes a boolean of `true`.
      typeof value !== 'object' && String(value).trim() ? [[key.toLowerCase(), String(value).trim()]] : [],
    ),
  );
}

function readSections(file: string, wanted: string): object | null {
  try {
    return parse(withMarksKept(readFileSync(file, 'utf8').replace(/^\uFEFF/, '')));
  } catch (error) {
    throw new UserError(
      `Cannot read the profile [${wanted}] from ${file}: ${messageOf(error)}. Set DATABRICKS_CONFIG_FILE to the file that holds it.`,
    );
  }
}

/** A secret may hold # or ;. For Databricks' tools they start a comment only after a space. */
function withMarksKept(text: string): string {
  return text.replace(/^[ \t]*\w+[ \t]*=[ \t]*[^"'\s].*/gm, (line) => line.replace(/(?<=[^\s\\])[#;]/g, '\\$&'));
}

function childSection(parent: object | null, name: string): object | null {
  const child: unknown = parent && Object.hasOwn(parent, name) ? Reflect.get(parent, name) : null;
  return typeof child === 'object' ? child : null;
}
