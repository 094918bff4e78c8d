import {
  isAlias,
  isMap,
  isScalar,
  isSeq,
  parseDocument,
  visit,
  type Alias,
  type Node,
  type Pair,
  type YAMLMap,
} from 'yaml';
import { Doubt } from '../code/doubt';
import type { Reference } from '../code/references';
import { spotAt, type SourceFile, type Span } from '../code/text';

export type YamlPair = Pair<Node, Node | null>;

export interface YamlFile extends SourceFile {
  top: Node | null;
  anchored: Map<Alias, Node>;
  /** For each node that is part of the bundle more than once, an alias through which it is. */
  shared: Map<Node, Alias>;
  /** Each `${…}`, as often as aliases repeat it. */
  references: Reference[];
}

/** What is under any other key, such as `definitions`, counts only through aliases. */
const READ_BY_BUNDLES =
  `artifacts bundle environments include permissions presets resources run_as scripts sync targets variables workspace`.split(
    ' ',
  );
const MOST_NODES = 1_000_000;

/** `$${` is a literal. */
export const INTERPOLATION = /(?<!\$)\$\{([a-zA-Z_][\w.[\]-]*)\}/g;

export function parseYaml(file: SourceFile): YamlFile | Doubt {
  try {
    const document = parseDocument(file.text, {
      prettyErrors: false,
      uniqueKeys: (a, b) => isScalar(a) && isScalar(b) && a.value === b.value && a.value !== '<<',
    });
    const [error] = document.errors;
    if (error) return new Doubt('the file is not valid YAML', spotAt(file, error.pos[0]));
    const [anchors, anchored] = [new Map<string, Node>(), new Map<Alias, Node>()];
    visit(document, {
      Node(_, node) {
        if (!isAlias(node)) return void (node.anchor && anchors.set(node.anchor, node));
        const target = anchors.get(node.source);
        if (!target) throw new Doubt(`the alias *${node.source} has no anchor`, spotAt(file, spanOf(node).start));
        anchored.set(node, target);
      },
    });
    return { ...file, top: document.contents, anchored, ...usesIn(file, document.contents, anchored) };
  } catch (error) {
    if (error instanceof RangeError) return new Doubt('the file is nested too deeply', spotAt(file, 0));
    if (error instanceof Doubt) return error;
    throw error;
  }
}

function usesIn(
  file: SourceFile,
  top: Node | null,
  anchored: Map<Alias, Node>,
): Pick<YamlFile, 'shared' | 'references'> {
  const [reached, shared] = [new Map<Node, Alias | null>(), new Map<Node, Alias>()];
  const references: Reference[] = [];
  let left = MOST_NODES;
  const reach = (node: Node | null | undefined, through: Alias | null): void => {
    if (!node) return;
    if ((left -= 1) < 0) throw new Doubt('its aliases make the file too large', spotAt(file, 0));
    const alias = reached.has(node) && (through ?? reached.get(node));
    if (alias) shared.set(node, alias);
    reached.set(node, through);
    if (isAlias(node)) reach(anchored.get(node), node);
    else if (isMap(node)) pairsOf(node).forEach(({ value }) => reach(value, through));
    else if (isSeq(node)) (node.items as Node[]).forEach((item) => reach(item, through));
    else if (typeof node.value === 'string') {
      const at = () => spotAt(file, spanOf(node).start);
      for (const [, path = ''] of node.value.matchAll(INTERPOLATION)) references.push({ path: pathOf(path), at });
    }
  };
  const pairs = isMap(top) ? pairsOf(top) : [];
  for (const pair of pairs) if ([...READ_BY_BUNDLES, '<<'].includes(keyOf(pair))) reach(pair.value, null);
  return { shared, references };
}

/** `${variables.x.value}` is the long form of `${var.x}`. */
export function pathOf(reference: string): string[] {
  const path = reference.split(/[.[\]]+/).filter(Boolean);
  return path[0] === 'variables' ? ['var', ...path.slice(1, 2), ...path.slice(3)] : path;
}

export function pairsOf(map: YAMLMap): YamlPair[] {
  return map.items as YamlPair[];
}

export function keyOf({ key }: YamlPair): string {
  return isScalar(key) ? (key.source ?? String(key.value)) : '';
}

export function spanOf({ range }: Node): Span {
  return { start: range?.[0] ?? 0, end: range?.[1] ?? 0 };
}

export function isEmpty(node: Node | null): boolean {
  return node === null || (isScalar(node) && node.value === null);
}
