// What Terraform and bundles have in common: a resource's settings under the API's names, and how to rewrite them.
import type { Scalar } from '@/lib/model/edit';
import { Doubt, type Spot } from './doubt';
import type { Sources } from './sources';
import { escapedForPattern, type SourceFile } from './text';

export type Data = Scalar | Fields | Fields[];

export interface Fields {
  [name: string]: Data;
}

/** The value of a setting that holds others. */
export const GROUP = Symbol('group');

/** Where both a bundle's target and its top level define a group, which of them gets a new field. */
export type Layer = 'target' | 'top';

/** Each method throws a doubt where it cannot be sure. Those that change something give the file as it would be. */
export interface Setting {
  at(): Spot;
  value(): Scalar | null | typeof GROUP;
  isVariable(): boolean;
  names(): string[];
  field(name: string): Setting | null;
  /** `more` is set where the list has entries that cannot be read. */
  entries(list: string): { entries: Setting[]; more: Doubt | null };
  replace(value: Scalar): SourceFile;
  /** A list of entries is added to any that it has. */
  add(name: string, data: Data, layer: Layer): SourceFile;
  /** From one place that sets it. */
  remove(name: string): SourceFile;
}

/** A bundle's target, or the variables' file of a Terraform environment. */
export interface Environment {
  name: string;
  mayBeProduction: boolean;
}

/** Text with gaps, which only a deployment fills: with the user's name, or with anything. */
export type Template = (string | { gap: 'user' | 'unknown' })[];

/** By list, the field that tells its entries apart. */
export type EntryKeys = Record<string, { field: string; fallback?: string }>;

/** A resource in the code, as one environment deploys it. */
export interface Definition {
  format: 'terraform' | 'bundle';
  /** Its Terraform type, or its key under a bundle's `resources`. */
  type: string;
  address: string;
  /** The Terraform folder, or the bundle's file. */
  project: string;
  environment: Environment | null;
  at: Spot;
  name: Template;
  /** The host of its workspace, where the code names it. */
  host: string | null;
  /** From import blocks and local state. */
  ids: string[];
  /** Where a bundle keeps the metadata that Databricks records with what it deploys. */
  metadataPaths: Template[];
  /** A bundle's target, in which `path` leads to the settings that are the resource's for that target alone. */
  target?: { open(sources: Sources): Setting; path: string[]; entryKeys: EntryKeys };
  /** Throws a doubt where the resource cannot be patched at all. */
  open(sources: Sources): Setting;
  /** Throws a doubt where these changes would not take effect, or would reach another resource. */
  check(sources: Sources, changes: { fields: string[]; files: string[] }): void;
}

/** The field that holds a resource's name, by the resource's type in either format. */
export function nameFieldOf(type: string): string {
  if (['databricks_cluster', 'clusters'].includes(type)) return 'cluster_name';
  return ['databricks_instance_pool', 'instance_pools'].includes(type) ? 'instance_pool_name' : 'name';
}

export function isFields(data: Data): data is Fields {
  return typeof data === 'object' && !Array.isArray(data);
}

const MOST_GAPS = 4;

export function fits(template: Template, text: string): boolean {
  if (template.filter((part) => typeof part !== 'string').length > MOST_GAPS) return false;
  const parts = template.map((part) =>
    typeof part === 'string' ? escapedForPattern(part) : part.gap === 'user' ? '[^\\s/\\]]+' : '.*',
  );
  return new RegExp(`^${parts.join('')}$`, 's').test(text);
}

/** Null where it has a gap. */
export function wholeText(template: Template): string | null {
  return template.every((part) => typeof part === 'string') ? template.join('') : null;
}

export function hostOf(address: string | null): string | null {
  if (!address) return null;
  return URL.parse(address.includes('://') ? address : `https://${address}`)?.hostname ?? null;
}

const PRODUCTION = /\b(prod|prd|production|live)\b/;
const OUTSIDE = /\b(dev|development|local|test|testing|tst|ci|qa|uat|stage|staging|stg|sandbox|sbx|acc|nonprod)\b/;

/** Null where the name says nothing. */
export function isProductionName(name: string): boolean | null {
  const words = name
    .toLowerCase()
    .replace(/[^a-z]+/g, ' ')
    .replace(/\b(non|pre) ?prod(uction)?\b/g, 'nonprod');
  if (PRODUCTION.test(words)) return true;
  return OUTSIDE.test(words) ? false : null;
}

export function expressionDoubt(source: string, at: Spot): Doubt {
  const short = source.replace(/\s+/g, ' ');
  // The arguments and strings of an expression could hold a secret, so only a plain reference is quoted.
  return new Doubt(`the value is an expression${/^[\w.${}[\]-]{1,100}$/.test(short) ? `, ${short}` : ''}`, at);
}
