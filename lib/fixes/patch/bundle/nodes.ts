// Reads a bundle's YAML through its aliases, merge keys and variables.
import { isAlias, isMap, isScalar, isSeq, type Node, type YAMLMap } from 'yaml';
import { expressionDoubt } from '../code/definition';
import { Doubt, ifSure, orDoubt, spotText, type Spot } from '../code/doubt';
import { findSetFromOutside, usesOf, type Reference } from '../code/references';
import type { Sources } from '../code/sources';
import { spotAt } from '../code/text';
import { INTERPOLATION, keyOf, pairsOf, parseYaml, pathOf, spanOf, type YamlFile, type YamlPair } from './yaml-file';

/** A bundle, as one of its targets reads it. */
export interface BundleScope {
  sources: Sources;
  /** Its own file, then those that it includes. */
  files: string[];
  /** An include that was not followed. */
  missed: Doubt | null;
  target: string | null;
  /** The variables that a local file overrides, and that file. */
  overridden: { names: string[]; at: Spot };
}

export interface Placed<Of extends Node = Node> {
  file: YamlFile;
  node: Of;
  /** The variables that led here. */
  via: Reference[];
}

/** `node` is the map in which the pair is written, which may be one that was merged in. */
export interface PlacedPair extends Placed<YAMLMap> {
  pair: YamlPair;
}

const MOST_STEPS = 20;

export function spotOf({ file, node }: Placed): Spot {
  return spotAt(file, spanOf(node).start);
}

export function readableFiles({ sources, files }: Pick<BundleScope, 'sources' | 'files'>): YamlFile[] {
  return files.flatMap((path) => ifSure(() => sources.parsed(path, parseYaml)) ?? []);
}

export function unaliased(placed: Placed): Placed {
  return isAlias(placed.node) ? { ...placed, node: placed.file.anchored.get(placed.node) ?? placed.node } : placed;
}

/** Its own pairs, and then those that it merges in and does not set itself. */
export function pairsIn(placed: Placed, depth = 0): PlacedPair[] {
  const { node, ...rest } = unaliased(placed);
  if (!isMap(node) || depth > MOST_STEPS) return [];
  const own = pairsOf(node).filter((pair) => keyOf(pair) !== '<<');
  if (own.length === node.items.length) return own.map((pair) => ({ ...rest, node, pair }));
  const merged = pairsOf(node)
    .flatMap((pair) =>
      keyOf(pair) !== '<<' || !pair.value ? [] : isSeq(pair.value) ? (pair.value.items as Node[]) : pair.value,
    )
    .flatMap((each) => pairsIn({ ...rest, node: each }, depth + 1))
    .filter(({ pair }) => !own.some((its) => keyOf(its) === keyOf(pair)));
  return [...own.map((pair) => ({ ...rest, node, pair })), ...merged];
}

export function pairIn(placed: Placed, name: string): PlacedPair | null {
  const [first, second] = pairsIn(placed).filter(({ pair }) => keyOf(pair) === name);
  if (first && second && first.pair !== second.pair) {
    throw new Doubt(`two merged anchors set ${name}`, spotOf(placed));
  }
  return first ?? null;
}

/** What each of these has under a path of fields. */
export function within(holders: Placed[], ...path: string[]): Placed[] {
  return path.reduce(
    (found, name) =>
      found.flatMap((holder) => {
        const value = pairIn(holder, name)?.pair.value;
        return value ? { file: holder.file, via: holder.via, node: value } : [];
      }),
    holders,
  );
}

export function topsOf(scope: Pick<BundleScope, 'sources' | 'files'>): Placed[] {
  return readableFiles(scope).flatMap((file) => (file.top ? { file, node: file.top, via: [] } : []));
}

/** `environments` is their older name. */
export function targetsOf(tops: Placed[]): Placed[] {
  return [...within(tops, 'environments'), ...within(tops, 'targets')];
}

/** From the top level, and then from the target, which wins. */
export function layersOf(scope: BundleScope, ...path: string[]): Placed[] {
  const tops = topsOf(scope);
  return within([...tops, ...(scope.target === null ? [] : within(targetsOf(tops), scope.target))], ...path);
}

/** Through an alias, and through a value that is one variable and nothing else. */
export function followed(scope: BundleScope, from: Placed): Placed {
  const placed = unaliased(from);
  const { node, via } = placed;
  if (!isScalar(node) || typeof node.value !== 'string') return placed;
  const [match] = node.value.matchAll(INTERPOLATION);
  if (!match) return placed;
  const path = pathOf(match[1] ?? '');
  if (match[0] !== node.value || path[0] !== 'var') throw expressionDoubt(node.value, spotOf(placed));
  const reference = { path, at: () => spotOf(placed) };
  return followed(scope, variableOf(scope, reference, via));
}

/** Where a variable's value, or the named part of it, is written for the scope's target. */
export function variableOf(scope: BundleScope, reference: Reference, via: Reference[]): Placed {
  const [, name = '', ...fields] = reference.path;
  const refuse = (reason: string): never => {
    throw new Doubt(`the variable ${name} ${reason}`, reference.at());
  };
  if (via.length > MOST_STEPS) refuse('refers to itself');
  if (scope.overridden.names.includes(name)) refuse(`is set in ${scope.overridden.at.file}`);
  const values = layersOf(scope, 'variables', name).flatMap((layer) => {
    const keys = pairsIn(layer).map(({ pair }) => keyOf(pair));
    const isDeclaration =
      keys.length > 0 && keys.every((key) => ['default', 'description', 'type', 'lookup'].includes(key));
    if (!isDeclaration) return [layer];
    return keys.includes('lookup') ? [null] : within([layer], 'default');
  });
  const value = values.at(-1);
  if (!value) return refuse(value === null ? 'is looked up in the workspace' : 'has no value in the bundle');
  return fields.reduce(
    (holder, field) => within([followed(scope, holder)], field)[0] ?? refuse(`has no field ${field}`),
    { ...value, via: [...via, reference] },
  );
}

/** Throws a doubt unless a change to this node would reach nothing else, and would hold. */
export function requireSoleUse(scope: BundleScope, placed: Placed): void {
  const { file, node, via } = placed;
  const alias = file.shared.get(node);
  if (alias) {
    const use = spotText(spotAt(file, spanOf(alias).start));
    throw new Doubt(`the anchor &${alias.source} is shared: it is used more than once, as at ${use}`, spotOf(placed));
  }
  for (const { path, at } of via) {
    const name = path[1] ?? '';
    const unread =
      scope.missed ??
      scope.files.map((each) => orDoubt(() => scope.sources.parsed(each, parseYaml))).find((it) => it instanceof Doubt);
    if (unread) {
      const where = unread.at ? spotText(unread.at) : 'another file';
      throw new Doubt(
        `the variable ${name} may also be used in what could not be read at ${where}: ${unread.message}`,
        at(),
      );
    }
    const uses = usesOf(
      readableFiles(scope).flatMap(({ references }) => references),
      path,
    );
    if (uses.length > 1) {
      const other = uses.map((use) => spotText(use.at())).find((spot) => spot !== spotText(at()));
      throw new Doubt(
        `the value comes from the variable ${name}, which is also used ${other ? `at ${other}` : 'through an alias'}`,
        at(),
      );
    }
    const outside = findSetFromOutside(scope.sources, 'BUNDLE_VAR_', name);
    if (outside) throw new Doubt(`the variable ${name} is also given a value at ${spotText(outside)}`, at());
  }
}
