import { hash } from 'node:crypto';
import { copyOf } from '@/lib/base/memoized';
import type { QueryShapeRecord } from '@/lib/model/query-records';

/** Generated statements can run to megabytes. Their start tells them apart well enough. */
export const LONGEST_TEXT = 20_000;
const LONGEST_SHAPE = 2000;

/** A quote that never closes takes the rest of the text with it. */
const TOKEN = new RegExp(
  [
    // Most of a statement stays as it is, and is taken in long runs for speed.
    /(?:(?!true|false)[a-z_]\w*(?![\w'"\x80-\u{10ffff}])|[ ,()=<>*+]|\.(?!\d))+/u,
    /(?<space>\s+|--(?:\\\r?\n|[^\n])*)/,
    /(?<comment>\/\*)/,
    /(?<literal>r'[^']*'?|r"[^"]*"?|x?'(?:[^'\\]|\\[^]?)*'?|"(?:[^"\\]|\\[^]?)*"?|\$(?<tag>\w*)\$[^]*?(?:\$\k<tag>\$|$)|\.?\d(?:e[+-]\d|[\w.])*)/,
    /(?<quoted>`(?:[^`]|``)*`?)/,
    /(?<word>[\p{L}_][\p{L}\p{N}_]*)/u,
    /[^]/,
  ]
    .map((part) => part.source)
    .join('|'),
  'iuy',
);
/** These take values without quotes, so only the command is kept. */
const BARE_VALUES = /^(set|reset|add|list|put|get|remove)\b/i;
/** A name in backticks may be a path or an address. */
const PLAIN_NAME = /^`[\p{L}\p{N}_ -]*`$/u;

/** Statements that differ only in values, comments, spacing or letter case have one shape. */
export function shapeOf(statement: string): QueryShapeRecord {
  const bare = withoutLiterals(statement.slice(0, LONGEST_TEXT))
    .replace(/ {2,}/g, ' ')
    .trim()
    .replace(/([(,=<>] ?)[+-] ?\?/g, '$1?')
    .replace(/\?(?: ?,? ?\?)+/g, '?')
    .replace(/\( ?\? ?\)(?: ?, ?\( ?\? ?\))+/g, '(?)')
    .replace(/ ?;$/, '');
  const text = BARE_VALUES.exec(bare)?.[0].concat(' ?') ?? bare;
  return { shapeId: idOf(text), text: copyOf(text.slice(0, LONGEST_SHAPE)), withheld: false };
}

/** For statements whose text Databricks withholds. */
export function withheldShape(description: string): QueryShapeRecord {
  return { shapeId: idOf(`withheld ${description}`), text: description, withheld: true };
}

/** A call or an assignment where SQL would have its command; or SQL that only runs other SQL. */
const PROGRAM =
  /^(?!(?:select|with|values|from|table|explain)\b)[a-z_]\w*(?:\.[a-z_]|\(| ?=)|\bspark\.sql ?\(|^execute immediate\b/i;

/** Whether a shape's text is the line of a program, such as `spark.sql(stmt)`, which stands for any statement. */
export function isPlaceholder(shape: string): boolean {
  return PROGRAM.test(shape);
}

function idOf(text: string): string {
  return hash('sha256', text.toLowerCase().replaceAll(' ', '')).slice(0, 12);
}

function withoutLiterals(statement: string): string {
  let shape = '';
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(statement); match; match = TOKEN.exec(statement)) {
    const { space, comment, literal, quoted, word } = match.groups ?? {};
    if (comment) TOKEN.lastIndex = endOfComment(statement, TOKEN.lastIndex);
    if (space || comment) shape += ' ';
    else if (literal || (quoted && !PLAIN_NAME.test(quoted)) || (word && /^(true|false)$/i.test(word))) shape += '?';
    else shape += match[0];
  }
  return shape;
}

/** Spark's block comments nest. */
function endOfComment(statement: string, from: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = from;
  for (let depth = 1; depth > 0;) {
    const mark = marks.exec(statement);
    if (!mark) return statement.length;
    depth += mark[0] === '/*' ? 1 : -1;
  }
  return marks.lastIndex;
}

const ONE_TABLE = /^(?!.*\bjoin\b)(?!.*\bfrom\b.*\bfrom\b).*?\bfrom ([\w.`-]+)(?: (?:as )?\w+)? where (.*)$/i;
const COMPARISON =
  /(?:^|\b(?:and|or) |\()(?:\w+\.)?`?([a-z_]\w*)`? ?(?:[<>]=?|=|\bin\b|\bbetween\b) ?\(? ?(?:date |timestamp )?\?/gi;

/** The columns that a shape compares with values. Only where it reads one table, so that they are surely that table's. */
export function filtersOf(shape: string): { table: string; columns: string[] } | null {
  const [, table, rest = ''] = ONE_TABLE.exec(shape) ?? [];
  if (!table) return null;
  const [condition = ''] = rest.split(/\b(?:group by|having|order by|qualify)\b/i);
  return { table, columns: [...condition.matchAll(COMPARISON)].flatMap((match) => match[1]?.toLowerCase() ?? []) };
}
