import { posix } from 'node:path';
import { isScalar } from 'yaml';
import { groupBy } from '@/lib/base/collections';
import {
  hostOf,
  isProductionName,
  nameFieldOf,
  wholeText,
  type Definition,
  type Setting,
  type Template,
} from '../code/definition';
import { Doubt, ifSure, orDoubt, spotText } from '../code/doubt';
import { findSetFromOutside, usesOf } from '../code/references';
import type { Sources } from '../code/sources';
import { readJson, readState } from '../code/state';
import { bundleFiles } from './includes';
import {
  layersOf,
  pairsIn,
  readableFiles,
  spotOf,
  targetsOf,
  topsOf,
  unaliased,
  variableOf,
  within,
  type BundleScope,
  type Placed,
} from './nodes';
import { JOINED_BY, layeredSetting } from './settings';
import { INTERPOLATION, isEmpty, keyOf, parseYaml, pathOf } from './yaml-file';

const MAIN = /(^|\/)databricks\.ya?ml$/;
const USER = { gap: 'user' } as const;
const UNKNOWN: Template = [{ gap: 'unknown' }];
/** Few, since each may multiply a text's parts. */
const MOST_STEPS = 4;

/** Production, where a bundle shows no such target and has a file that was not read. No workload is found in it. */
const UNREAD_TARGET = {
  environment: { name: 'any target in a file that was not read', mayBeProduction: true },
  name: [],
  ids: [],
  metadataPaths: [],
} satisfies Partial<Definition>;

/** A bundle's key under `resources`, and the Terraform type under which its local state knows the same. */
export interface BundleType {
  bundle: string;
  terraform: string | null;
}

/** Every resource of these types in the folder's bundles, and the files that could not be read. */
export function bundleDefinitions(
  sources: Sources,
  types: BundleType[],
): { definitions: Definition[]; unread: Doubt[] } {
  const unread: Doubt[] = [];
  const bundles = sources.folder.paths
    .filter((path) => MAIN.test(path))
    .map((main) => ({ main, ...bundleFiles(sources, main) }));
  const definitions = bundles.flatMap(({ main, files, missed }) => {
    const parsed = files.map((path) => orDoubt(() => sources.parsed(path, parseYaml)));
    unread.push(...[missed, ...parsed].filter((it) => it instanceof Doubt));
    const others = bundles.filter((other) => other.main !== main);
    const found = orDoubt(() => {
      const targets = new Set(
        targetsOf(topsOf({ sources, files })).flatMap((all) => pairsIn(all).map(({ pair }) => keyOf(pair))),
      );
      const definitionsIn = (target: string | null): Definition[] => {
        const file = localFile(main, target, 'variable-overrides.json');
        const overridden = { names: Object.keys(readJson(sources, file) ?? {}), at: { file, line: 1 } };
        return definitionsOf({ sources, files, missed, target, overridden }, main, others, types);
      };
      const known = (targets.size > 0 ? [...targets] : [null]).flatMap(definitionsIn);
      const isWhole = !missed && !parsed.some((file) => file instanceof Doubt);
      if (isWhole || known.some(({ environment }) => environment?.mayBeProduction !== false)) return known;
      return [...known, ...definitionsIn(null).map((it) => ({ ...it, ...UNREAD_TARGET }))];
    });
    if (found instanceof Doubt) unread.push(found);
    return found instanceof Doubt ? [] : found;
  });
  return { definitions, unread };
}

function localFile(main: string, target: string | null, name: string): string {
  return posix.join(posix.dirname(main), '.databricks/bundle', target ?? 'default', name);
}

function definitionsOf(
  scope: BundleScope,
  main: string,
  others: { main: string; files: string[] }[],
  types: BundleType[],
): Definition[] {
  const { sources, target } = scope;
  const textAt = (...path: string[]): Template | null => textOf(scope, layersOf(scope, ...path), 0);
  const isDevelopment = wholeText(textAt('mode') ?? []) === 'development';
  const prefix = textAt('presets', 'name_prefix') ?? (isDevelopment ? ['[dev ', USER, '] '] : []);
  const forcesDevelopment =
    wholeText(textAt('presets', 'pipelines_development') ?? [String(isDevelopment)]) !== 'false';
  const environment =
    target === null
      ? null
      : { name: `the target ${target}`, mayBeProduction: isProductionName(target) ?? !isDevelopment };
  const state = readState(sources, localFile(main, target, 'terraform/terraform.tfstate'));
  const usual = ['/.bundle/', ...(textAt('bundle', 'name') ?? UNKNOWN), `/${target ?? 'default'}/state`];
  const root = textAt('workspace', 'root_path');
  const own = textAt('workspace', 'state_path') ?? (root && [...withoutEnd(root, /\/$/), '/state']);
  const metadataPaths = [usual, ...(own ? [withoutHome(own)] : [])].map((path) => [
    ...UNKNOWN,
    ...path,
    '/metadata.json',
  ]);
  const host = hostOf(wholeText(textAt('workspace', 'host') ?? []));
  const openTarget = (now: Sources): Setting => {
    const current = { ...scope, sources: now };
    const [first, ...rest] = within(targetsOf(topsOf(current)), target ?? '');
    if (!first) throw new Doubt(`the target ${target} could not be read back after the change`);
    return layeredSetting(current, [first, ...rest]);
  };

  return types.flatMap(({ bundle: type, terraform }) => {
    const pairs = layersOf(scope, 'resources', type).flatMap((layer) => pairsIn(layer));
    return [...groupBy(pairs, ({ pair }) => keyOf(pair))].map(([key, its]): Definition => {
      const at = spotOf({ ...its[0], node: its[0].pair.key });
      const layers = its.flatMap(({ pair, ...rest }) => (pair.value ? { ...rest, node: pair.value } : []));
      const named = ifSure(() => within(layers, nameFieldOf(type))) ?? [];
      const name = textOf(scope, named, 0);
      return {
        ...{ format: 'bundle', type, address: `${type}.${key}`, project: main, environment, at, host, metadataPaths },
        name: name ? [...(type === 'model_serving_endpoints' ? endpointPrefix(prefix) : prefix), ...name] : [],
        ids: state.filter((it) => it.type === terraform && it.name === key).flatMap(({ ids }) => ids),
        ...(target !== null && { target: { open: openTarget, path: ['resources', type, key], entryKeys: JOINED_BY } }),
        open(now) {
          const current = { ...scope, sources: now };
          const [first, ...rest] = layersOf(current, 'resources', type, key);
          if (!first) throw new Doubt(`${type}.${key} could not be read back after the change`, at);
          return layeredSetting(current, [first, ...rest]);
        },
        check(now, { fields, files }) {
          if (fields.includes('development') && forcesDevelopment) {
            throw new Doubt(`${environment?.name ?? 'the bundle'} puts every pipeline in development mode`, at);
          }
          requireNoUnseenDeployment(scope, named.at(-1));
          const sharer = others.find((other) => files.some((file) => other.files.includes(file)));
          if (sharer) throw new Doubt(`the bundle ${sharer.main} includes the same file, and would change too`, at);
          const references = readableFiles({ ...scope, sources: now }).flatMap((file) => file.references);
          const [use] = fields.flatMap((field) => usesOf(references, ['resources', type, key, field]));
          if (use) throw new Doubt(`${spotText(use.at())} reads the same setting, and would change with it`, at);
          const unread = scope.files.find(
            (file) => !ifSure(() => now.parsed(file, parseYaml)) && ifSure(() => now.text(file))?.includes(`${key}:`),
          );
          if (unread) throw new Doubt(`${unread} also names it, and could not be read`, at);
        },
      };
    });
  });
}

/** Without targets to tell deployments apart, a script that gives the name a variable may make any number of them. */
function requireNoUnseenDeployment(scope: BundleScope, name: Placed | undefined): void {
  const { node } = name ? unaliased(name) : {};
  if (!name || !isScalar(node) || targetsOf(topsOf(scope)).flatMap((all) => pairsIn(all)).length > 1) return;
  for (const [, reference = ''] of String(node.value).matchAll(INTERPOLATION)) {
    const [kind, variable = ''] = pathOf(reference);
    const outside = kind === 'var' && findSetFromOutside(scope.sources, 'BUNDLE_VAR_', variable);
    if (!outside) continue;
    throw new Doubt(
      `its name comes from the variable ${variable}, which is given a value at ${spotText(outside)}, so this code may also deploy a resource of which there is no evidence`,
      spotOf(name),
    );
  }
}

/** The text of the last of these, with what is known of its `${…}`. */
function textOf(scope: BundleScope, layers: Placed[], depth: number): Template | null {
  const last = layers.map(unaliased).findLast(({ node }) => !isEmpty(node));
  if (!last) return null;
  if (!isScalar(last.node) || depth > MOST_STEPS) return UNKNOWN;
  return (last.node.source ?? '').split(INTERPOLATION).flatMap((part, index): Template => {
    if (index % 2 === 0) return part ? [part] : [];
    const path = pathOf(part);
    if (['bundle.target', 'bundle.environment'].includes(part)) return [scope.target ?? 'default'];
    if (part.startsWith('workspace.current_user.')) return [USER];
    const found = ifSure(() =>
      path[0] === 'var' ? [variableOf(scope, { path, at: () => spotOf(last) }, [])] : layersOf(scope, ...path),
    );
    return textOf(scope, found ?? [], depth + 1) ?? UNKNOWN;
  });
}

/** An endpoint's name takes no brackets or spaces: `[dev ann] ` becomes `dev_ann_`. */
function endpointPrefix(prefix: Template): Template {
  const plain = prefix.map((part) =>
    typeof part === 'string' ? part.replaceAll('[', '').replace(/[^\p{L}\p{N}]+/gu, '_') : part,
  );
  const last = prefix.at(-1);
  return typeof last === 'string' && last.trimEnd().endsWith(']') ? plain : withoutEnd(plain, /_$/);
}

function withoutEnd(template: Template, end: RegExp): Template {
  return template.map((part, index) =>
    index === template.length - 1 && typeof part === 'string' ? part.replace(end, '') : part,
  );
}

/** The bundle puts `/Workspace` or the user's folder before a path, so only its end is compared. */
function withoutHome([first = '', ...rest]: Template): Template {
  return [typeof first === 'string' ? first.replace(/^(~|\/Workspace(?=\/))/, '') : first, ...rest];
}
