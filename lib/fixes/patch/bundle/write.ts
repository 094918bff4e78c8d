import { isDeepStrictEqual } from 'node:util';
import {
  isAlias,
  isCollection,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  parse,
  type Node,
  type Scalar as YamlScalar,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';
import type { Scalar } from '@/lib/model/edit';
import { quotedName } from '../../plan/names';
import { isFields, type Data, type Fields } from '../code/definition';
import { Doubt } from '../code/doubt';
import {
  indentAt,
  insertion,
  lineEnd,
  lineStart,
  linesAfter,
  spotAt,
  startsLine,
  withoutItem,
  withoutLines,
  type Span,
  type Splice,
} from '../code/text';
import { isEmpty, keyOf, pairsOf, spanOf, type YamlFile, type YamlPair } from './yaml-file';

export function replacing(file: YamlFile, old: YamlScalar, value: Scalar): Splice {
  const span = spanOf(old);
  if (old.tag || old.type?.startsWith('BLOCK')) {
    throw new Doubt('the value is not written as a plain or quoted one', spotAt(file, span.start));
  }
  if (span.start === span.end) {
    const colon = file.text.lastIndexOf(':', span.start) + 1;
    return insertion(colon, ` ${scalarText(file, value)}`);
  }
  const text = String(value);
  const quoted = old.type !== 'PLAIN';
  if (old.type === 'QUOTE_SINGLE' && /^[ -~]*$/.test(text))
    return { ...span, text: `'${literal(file, text).replaceAll("'", "''")}'` };
  if (quoted) return { ...span, text: quotedName(literal(file, text)) };
  // A bundle reads `200` as text where it wants text.
  const bare = typeof old.value !== 'string' && old.value !== null && /^(true|false|0|[1-9]\d{0,8})$/.test(text);
  return { ...span, text: bare ? text : scalarText(file, value) };
}

/** Only the newest Databricks CLI has an escape for `${`, and the others would substitute it. */
function literal(file: YamlFile, text: string): string {
  if (text.includes('${'))
    throw new Doubt('a bundle would take the "${" in the new text for a variable', spotAt(file, 0));
  return text;
}

function scalarText(file: YamlFile, value: Scalar): string {
  if (typeof value !== 'string') return String(value);
  const isPlain =
    /^\w([\w./@-]| (?=\w))*$/.test(value) &&
    (['1.1', '1.2'] as const).every((version) => parse(value, { version }) === value);
  return isPlain && !file.path.endsWith('.json') ? value : quotedName(literal(file, value));
}

/** Without the comments and blank lines that follow it. */
function endOf(node: Node): number {
  const last: unknown = isCollection(node) && !node.flow ? node.items.at(-1) : undefined;
  if (last === undefined) return spanOf(node).end;
  return isNode(last) ? endOf(last) : pairSpan(last as YamlPair).end;
}

function pairSpan({ key, value }: YamlPair): Span {
  const isWritten = value && spanOf(value).end > spanOf(value).start;
  return { start: spanOf(key).start, end: isWritten ? endOf(value) : spanOf(key).end + 1 };
}

/** A block of text ends after its line's end. */
function lastLineOf(text: string, end: number): number {
  return text[end - 1] === '\n' ? end - 1 : end;
}

function columnOf(text: string, offset: number): number {
  return offset - lineStart(text, offset);
}

export function addingField(file: YamlFile, map: YAMLMap, name: string, data: Data): Splice {
  const pairs = pairsOf(map);
  if (map.flow)
    return addingInFlow(file, map, pairs.map(pairSpan), `${scalarText(file, name)}: ${flowText(file, data)}`);
  const isSimple = ({ value }: YamlPair): boolean => isScalar(value) && !value.type?.startsWith('BLOCK');
  const firstGroup = pairs.findIndex((pair) => !isSimple(pair) && keyOf(pair) !== '<<');
  // Beside the other plain values, and not below a long list of tasks.
  const after = (firstGroup > 0 ? pairs[firstGroup - 1] : pairs.at(-1)) as YamlPair;
  const { start, end } = pairSpan(after);
  const indent = ' '.repeat(columnOf(file.text, start));
  const lines = blockLines(file, { [name]: data }, stepOf(file)).map((line) => indent + line);
  return linesAfter(file.text, lastLineOf(file.text, end), lines);
}

export function addingEntries(file: YamlFile, list: YAMLSeq, entries: Fields[]): Splice {
  const items = (list.items as Node[]).map(spanOf);
  if (list.flow) return addingInFlow(file, list, items, entries.map((entry) => flowText(file, entry)).join(', '));
  const indent = ' '.repeat(columnOf(file.text, spanOf(list).start));
  const lines = entryLines(file, entries, stepOf(file)).map((line) => indent + line);
  return linesAfter(file.text, lastLineOf(file.text, endOf(list)), lines);
}

function addingInFlow({ text }: YamlFile, holder: Node, items: Span[], added: string): Splice {
  const last = items.at(-1);
  if (!last) return insertion(spanOf(holder).start + 1, added);
  const rest = text.slice(last.end, lineEnd(text, last.end));
  if (!startsLine(text, last.start) || /^[^#]*[}\]]/.test(rest)) return insertion(last.end, `, ${added}`);
  const hasComma = /^\s*,/.test(rest);
  const line = linesAfter(text, last.end, [indentAt(text, last.start) + added + (hasComma ? ',' : '')]);
  return { start: last.end, end: line.end, text: (hasComma ? '' : ',') + rest + line.text };
}

/** The file's own step of indentation. */
function stepOf({ text }: YamlFile): string {
  return /^\uFEFF?\w+:[ \t]*\r?\n(?:[ \t]*(?:#.*)?\r?\n)*( {1,8})\w/m.exec(text)?.[1] ?? '  ';
}

function blockLines(file: YamlFile, fields: Fields, step: string): string[] {
  return Object.entries(fields).flatMap(([name, data]) => {
    const key = scalarText(file, name);
    if (typeof data !== 'object') return `${key}: ${scalarText(file, data)}`;
    const within = isFields(data) ? blockLines(file, data, step) : entryLines(file, data, step);
    return [`${key}:`, ...within.map((line) => step + line)];
  });
}

function entryLines(file: YamlFile, entries: Fields[], step: string): string[] {
  return entries.flatMap((entry) => blockLines(file, entry, step).map((line, index) => `${index ? ' ' : '-'} ${line}`));
}

function flowText(file: YamlFile, data: Data): string {
  if (typeof data !== 'object') return scalarText(file, data);
  if (!isFields(data)) return `[${data.map((entry) => flowText(file, entry)).join(', ')}]`;
  return `{ ${Object.entries(data)
    .map(([name, its]) => `${scalarText(file, name)}: ${flowText(file, its)}`)
    .join(', ')} }`;
}

export function removing(file: YamlFile, map: YAMLMap, pair: YamlPair): Splice {
  const { text } = file;
  const spans = pairsOf(map).map(pairSpan);
  const index = pairsOf(map).indexOf(pair);
  const { start, end } = pairSpan(pair);
  const comments = commentsIn(text);
  const endsLine = /^\s*,?\s*(#.*)?$/.test(text.slice(end, lineEnd(text, end)));
  const leavesComma = map.flow && index === spans.length - 1 && index > 0;
  if (startsLine(text, start) && (!map.flow || (endsLine && !leavesComma))) {
    return withoutLines(text, { start, end: lastLineOf(text, end) }, comments);
  }
  // In braces, or the first field after a list's dash.
  const splice = withoutItem(spans, index);
  if (comments.some((comment) => comment.start >= splice.start && comment.start < splice.end)) {
    throw new Doubt(`${keyOf(pair)} has to go, and a comment would go with it`, spotAt(file, start));
  }
  return splice;
}

function commentsIn(text: string): Span[] {
  const comments: Span[] = [];
  let [offset, previous] = [0, ''];
  for (const token of new Lexer().lex(text)) {
    // The lexer's own marks are no part of the text. One of them announces a scalar, which may start with a hash.
    const isMark = ['\x02', '\x18', '\x1f'].includes(token);
    if (token.startsWith('#') && previous !== '\x1f')
      comments.push({ start: offset, end: offset + token.trimEnd().length });
    offset += isMark ? 0 : token.length;
    previous = token;
  }
  return comments;
}

/** Indentation carries meaning, so each change is read back: nothing may differ but this node, or this field of it. */
export function requireNothingElse(before: YamlFile, after: YamlFile, changed: Node, field: string | null): void {
  const isSame = (old: Node | null, now: Node | null | undefined): boolean => {
    if (old === changed && field === null) return true;
    if (isMap(old)) {
      const others = (map: YAMLMap): YamlPair[] =>
        pairsOf(map).filter((pair) => old !== changed || keyOf(pair) !== field);
      const [were, are] = [others(old), isMap(now) ? others(now) : []];
      const keysOf = (pairs: YamlPair[]): string[] => pairs.map(keyOf);
      return (
        isDeepStrictEqual(keysOf(were), keysOf(are)) &&
        were.every(({ value }, index) => isSame(value, are[index]?.value))
      );
    }
    if (isSeq(old)) {
      const items = isSeq(now) ? (now.items as Node[]) : null;
      return (
        items?.length === old.items.length && (old.items as Node[]).every((item, index) => isSame(item, items[index]))
      );
    }
    if (isAlias(old)) return isAlias(now) && now.source === old.source;
    return isEmpty(old) ? isEmpty(now ?? null) : isScalar(now) && Object.is(now.value, old?.value);
  };
  if (isSame(before.top, after.top)) return;
  throw new Doubt(
    'the change cannot be written here without touching other settings',
    spotAt(before, spanOf(changed).start),
  );
}
