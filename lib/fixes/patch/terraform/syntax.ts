// HCL as plain data with positions, read by tree-sitter's grammar.
import type { Language, Node, Parser } from 'web-tree-sitter';
import type { Scalar } from '@/lib/model/edit';
import { Doubt } from '../code/doubt';
import type { Reference } from '../code/references';
import { spotAt, type SourceFile, type Span } from '../code/text';

export type Expression = Span &
  (
    | { is: 'literal'; value: Scalar | null }
    | { is: 'reference'; path: string[] }
    | { is: 'template'; parts: (string | Expression)[] }
    | { is: 'object'; body: Body }
    | { is: 'heredoc' | 'other' }
  );

export interface Attribute extends Span {
  is: 'attribute';
  /** Null for a key that is worked out. */
  name: string | null;
  nameEnd: number;
  /** Where its `=` is, or the `:` that an object may have instead. */
  sign: number;
  value: Expression;
}

export interface Block extends Span {
  is: 'block';
  name: string;
  labels: string[];
  body: Body;
}

/** From its opening brace to its closing one. */
export interface Body extends Span {
  isObject: boolean;
  items: (Attribute | Block)[];
}

export interface HclFile extends SourceFile {
  items: Body['items'];
  comments: Span[];
  /** At any depth, within expressions too. */
  attributes: Attribute[];
  references: (Reference & Span)[];
}

export type ParseHcl = (file: SourceFile) => HclFile | Doubt;

export function hclParser(parser: Parser, grammar: Language): ParseHcl {
  parser.setLanguage(grammar);
  return (file) => {
    const tree = parser.parse(file.text);
    try {
      const root = tree?.rootNode;
      if (root && !root.hasError) return fileOf(root, file);
      return new Doubt('the file is not valid HCL', spotAt(file, root ? firstError(root).startIndex : 0));
    } catch (error) {
      if (error instanceof RangeError) return new Doubt('the file is nested too deeply', spotAt(file, 0));
      throw error;
    } finally {
      tree?.delete();
    }
  };
}

function firstError(node: Node): Node {
  const within = node.isError ? undefined : node.children.find((child) => child.hasError);
  return within ? firstError(within) : node;
}

function fileOf(root: Node, file: SourceFile): HclFile {
  const { text } = file;
  return {
    ...file,
    items: itemsOf(root, text),
    comments: root.descendantsOfType('comment').map(({ startIndex, endIndex }) => ({
      start: startIndex,
      end: text[endIndex - 1] === '\r' ? endIndex - 1 : endIndex,
    })),
    attributes: root.descendantsOfType(['attribute', 'object_elem']).map((node) => attributeOf(node, text)),
    references: root
      .descendantsOfType('variable_expr')
      .map((node) => traversalOf(node, text))
      .map((found) => ({ ...found, at: () => spotAt(file, found.start) })),
  };
}

const spanOf = ({ startIndex, endIndex }: Node): Span => ({ start: startIndex, end: endIndex });
const partsOf = (node: Node): Node[] => node.children.filter(({ type }) => type !== 'comment');

function itemsOf(holder: Node, text: string): Body['items'] {
  const nodes = holder.children.find(({ type }) => type === 'body')?.children ?? holder.children;
  return nodes.flatMap((node): Body['items'] => {
    if (node.type === 'attribute' || node.type === 'object_elem') return [attributeOf(node, text)];
    if (node.type !== 'block') return [];
    const [name = '', ...labels] = partsOf(node)
      .filter(({ type }) => type === 'identifier' || type === 'string_lit')
      .map((label) => label.text.replace(/^"|"$/g, ''));
    const start = node.children.find(({ type }) => type === 'block_start')?.startIndex ?? node.startIndex;
    const body = { start, end: node.endIndex, isObject: false, items: itemsOf(node, text) };
    return [{ is: 'block', ...spanOf(node), name, labels, body }];
  });
}

function attributeOf(node: Node, text: string): Attribute {
  const [key = node, sign = node, value = node] = partsOf(node);
  const written = expressionOf(key, text);
  const name = /^[\p{L}_][\p{L}\p{N}_-]*$/u.test(key.text)
    ? key.text
    : written.is === 'literal'
      ? String(written.value)
      : null;
  const positions = { ...spanOf(node), nameEnd: key.endIndex, sign: sign.startIndex };
  return { is: 'attribute', ...positions, name, value: expressionOf(value, text) };
}

function expressionOf(node: Node, text: string): Expression {
  const span = spanOf(node);
  const parts = partsOf(node);
  const [first] = parts;
  const source = text.slice(span.start, span.end);
  if (/^-?\d+(\.\d+)?$/.test(source)) return { ...span, is: 'literal', value: Number(source) };
  if (/^(true|false|null)$/.test(source))
    return { ...span, is: 'literal', value: JSON.parse(source) as boolean | null };
  if (first?.type === 'variable_expr') {
    const { path, end } = traversalOf(first, text);
    return end === span.end ? { ...span, is: 'reference', path } : { ...span, is: 'other' };
  }
  const inner = parts.length === 1 ? first?.firstChild : null;
  if (inner?.type === 'string_lit' || inner?.type === 'quoted_template') return stringOf(inner, text);
  if (inner?.type === 'object')
    return { ...span, is: 'object', body: { ...span, isObject: true, items: itemsOf(inner, text) } };
  return { ...span, is: inner?.type === 'heredoc_template' ? 'heredoc' : 'other' };
}

/** The grammar's own pieces of text leave out spaces, so the text is taken from between the interpolations. */
function stringOf(node: Node, text: string): Expression {
  const span = spanOf(node);
  if (node.children.some(({ type }) => type === 'template_directive')) return { ...span, is: 'other' };
  const parts: (string | Expression)[] = [];
  let from = span.start + 1;
  for (const gap of node.children.filter(({ type }) => type === 'template_interpolation')) {
    const within = gap.children.find(({ type }) => type === 'expression');
    if (!within || gap.text.includes('~')) return { ...span, is: 'other' };
    parts.push(unescaped(text.slice(from, text.indexOf('${', gap.startIndex))), expressionOf(within, text));
    from = gap.endIndex;
  }
  const last = unescaped(text.slice(from, span.end - 1));
  if (parts.length === 0) return { ...span, is: 'literal', value: last };
  const all = [...parts, last].filter((part) => part !== '');
  const [only] = all;
  if (all.length === 1 && typeof only === 'object' && only.is === 'reference') return { ...only, ...span };
  return { ...span, is: 'template', parts: all };
}

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

function unescaped(text: string): string {
  return text.replace(/\\u[\da-fA-F]{4}|\\U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|\\.|\$\$\{|%%\{/g, (escape) => {
    if (escape.length > 3) return String.fromCodePoint(parseInt(escape.slice(2), 16));
    return ESCAPES[escape.slice(1)] ?? escape.slice(1);
  });
}

/** A name, and the fields and fixed keys after it. */
function traversalOf(name: Node, text: string): Span & { path: string[] } {
  const path = [name.text];
  let end = name.endIndex;
  for (let step = name.nextSibling; step?.type === 'get_attr' || step?.type === 'index'; step = step.nextSibling) {
    const key = /^\s*(?:\.\s*([\p{L}\p{N}_-]+)|\[\s*"([^"\\$%]*)"\s*\])$/u.exec(
      text.slice(step.startIndex, step.endIndex),
    );
    if (!key) break;
    path.push(key[1] ?? key[2] ?? '');
    end = step.endIndex;
  }
  return { path, start: name.startIndex, end };
}

export function attributeIn(items: Body['items'], name: string): Attribute | undefined {
  return items.findLast((item): item is Attribute => item.is === 'attribute' && item.name === name);
}

export function blocksIn(items: Body['items'], name: string, ...labels: string[]): Block[] {
  return items.filter(
    (item): item is Block =>
      item.is === 'block' && item.name === name && labels.every((label, index) => item.labels[index] === label),
  );
}
