import type { Scalar } from '@/lib/model/edit';
import type { TerraformType } from '@/lib/model/place';
import { hclString } from '../../render/terraform';
import { isFields, type Data, type Fields } from '../code/definition';
import { Doubt } from '../code/doubt';
import {
  indentAt,
  insertion,
  lineEnd,
  lineStart,
  linesAfter,
  newlineAt,
  spotAt,
  startsLine,
  withoutItem,
  withoutLines,
  type Splice,
} from '../code/text';
import type { Body, Expression, HclFile } from './syntax';

const MAPS = ['spark_conf', 'spark_env_vars', 'custom_tags', 'tags'];

/** A value keeps its quotes, or its lack of them, where Terraform reads both alike. */
export function replacing(old: Expression & { is: 'literal' }, value: Scalar): Splice {
  const quoted = typeof old.value === 'string';
  const bare = !quoted && old.value !== null && /^(true|false|0|[1-9]\d{0,14})$/.test(String(value));
  return { start: old.start, end: old.end, text: bare ? String(value) : literal(quoted ? String(value) : value) };
}

function literal(value: Scalar): string {
  return typeof value === 'string' ? hclString(value) : String(value);
}

interface Style {
  type: TerraformType;
  /** One level of indentation. */
  step: string;
  sign: string;
  quotesKeys: boolean;
}

export function adding(file: HclFile, body: Body, name: string, data: Data, type: TerraformType): Splice[] {
  const { text } = file;
  const { items } = body;
  const [first, last] = [items[0], items.at(-1)];
  const outer = indentAt(text, body.start);
  const ownLines = first !== undefined && startsLine(text, first.start);
  const indent = ownLines ? indentAt(text, first.start) : outer + (outer.includes('\t') ? '\t' : '  ');
  const style: Style = {
    type,
    step: indent.slice(outer.length) || '  ',
    sign: last?.is === 'attribute' && text[last.sign] === ':' ? ':' : '=',
    quotesKeys: !last || text[last.start] === '"',
  };
  const written = linesOf(name, data, body.isObject, style);
  const lines = written.map((line) => line && indent + line);

  if (body.isObject && last && body.end <= lineEnd(text, last.end) && written.length === 1) {
    return [insertion(last.end, `, ${written.join('')}`)];
  }
  if (body.end <= lineEnd(text, body.start)) {
    // A block on one line can hold only one argument.
    const held = text.slice(body.start + 1, body.end - 1).trim();
    const opened = ['{', ...(held ? [indent + held] : []), ...lines, `${outer}}`];
    return [{ start: body.start, end: body.end, text: opened.join(newlineAt(text, body.start)) }];
  }
  const isBlock = written.length > 1 && !written[0]?.endsWith('= {');
  const firstBlock = items.findIndex(({ is }) => is === 'block');
  const leading = firstBlock < 0 ? items : items.slice(0, firstBlock);
  const oneLiner = leading.findLast(({ start, end }) => end <= lineEnd(text, start));
  const after = isBlock
    ? (items.findLast((item) => item.name === written[0]?.slice(0, -2)) ?? leading.at(-1) ?? last)
    : ((body.isObject || written.length > 1 ? undefined : oneLiner) ?? leading.at(-1));
  const end = after?.end ?? body.start + 1;
  requireLineEnd(file, end);
  const comma = body.isObject && after && /^\s*,/.test(text.slice(end, lineEnd(text, end))) ? ',' : '';
  const apart = after && !body.isObject && written.length > 1 ? [''] : [];
  return [linesAfter(text, end, [...apart, ...lines.slice(0, -1), `${lines.at(-1)}${comma}`])];
}

function requireLineEnd(file: HclFile, offset: number): void {
  if (endsLine(file.text, offset)) return;
  throw new Doubt('the line holds more than one setting', spotAt(file, offset));
}

function endsLine(text: string, offset: number): boolean {
  return /^\s*,?\s*(\/\*.*\*\/\s*)?((#|\/\/).*)?$/s.test(text.slice(offset, lineEnd(text, offset)));
}

function linesOf(name: string, data: Data, inObject: boolean, style: Style): string[] {
  const { type, step, sign, quotesKeys } = style;
  const isPlain = /^[a-z_][\w-]*$/i.test(name) && !['for', 'null', 'true', 'false'].includes(name);
  const key = inObject && (quotesKeys || !isPlain) ? hclString(name) : name;
  if (typeof data !== 'object') return [`${key} ${sign} ${literal(data)}`];
  const within = (fields: Fields, isObject: boolean): string[] =>
    Object.entries(fields)
      .flatMap(([field, its]) => linesOf(field, its, isObject, { ...style, sign: '=', quotesKeys: true }))
      .map((line) => step + line);
  if (!isFields(data))
    return data.flatMap((entry) => [`${type.blocks?.[name] ?? name} {`, ...within(entry, false), '}']);
  // A warehouse's tags are blocks.
  const isMap = MAPS.includes(name) && Object.values(data).every((its) => typeof its !== 'object');
  const isObject = inObject || isMap || !!type.objects?.includes(name);
  return [isObject ? `${key} ${sign} {` : `${key} {`, ...within(data, isObject), '}'];
}

export function removing(file: HclFile, body: Body, item: Body['items'][number]): Splice {
  const { text, comments } = file;
  if (startsLine(text, item.start) && endsLine(text, item.end)) return withoutLines(text, item, comments);
  const [from, to] = [lineStart(text, item.start), lineEnd(text, item.end)];
  const neighbours = body.items.filter(({ start, end }) => start >= from && end <= to);
  const isCommented = comments.some(
    ({ start }) => start > Math.max(from, body.start) && start < Math.min(to, body.end),
  );
  if (!isCommented && neighbours.length > 1) return withoutItem(neighbours, neighbours.indexOf(item));
  if (!isCommented && body.start >= from && body.end <= to) return { start: body.start, end: body.end, text: '{}' };
  throw new Doubt('the line holds more than this setting', spotAt(file, item.start));
}
