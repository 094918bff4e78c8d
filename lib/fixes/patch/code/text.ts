// Changes to a file's text by position, which leave every other character as it is.
import type { Spot } from './doubt';

export interface Span {
  start: number;
  end: number;
}

export interface Splice extends Span {
  text: string;
}

export interface SourceFile {
  path: string;
  text: string;
}

export function spliced(text: string, splices: Splice[]): string {
  return splices
    .toSorted((a, b) => b.start - a.start)
    .reduce((all, splice) => all.slice(0, splice.start) + splice.text + all.slice(splice.end), text);
}

export function insertion(at: number, text: string): Splice {
  return { start: at, end: at, text };
}

export function spotAt({ path, text }: SourceFile, offset: number): Spot {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line += 1;
  return { file: path, line };
}

/** After a byte order mark, on the first line. */
export function lineStart(text: string, offset: number): number {
  const start = offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
  return start === 0 && text.startsWith('\uFEFF') ? 1 : start;
}

/** Before the line's end, be that LF or CRLF. */
export function lineEnd(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  if (end < 0) return text.length;
  return text[end - 1] === '\r' ? end - 1 : end;
}

export function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))?.[0] ?? '';
}

export function startsLine(text: string, offset: number): boolean {
  return lineStart(text, offset) + indentAt(text, offset).length === offset;
}

/** That of this line, or of the line before where this is the last. */
export function newlineAt(text: string, offset: number): string {
  const next = text.indexOf('\n', offset);
  return text[(next < 0 ? text.lastIndexOf('\n') : next) - 1] === '\r' ? '\r\n' : '\n';
}

export function linesAfter(text: string, offset: number, lines: string[]): Splice {
  const newline = newlineAt(text, offset);
  return insertion(lineEnd(text, offset), lines.map((line) => newline + line).join(''));
}

/** Removes the lines of a span that starts its first. The comments on them stay, each on a line of its own. */
export function withoutLines(text: string, { start, end }: Span, comments: Span[]): Splice {
  const [first, last] = [lineStart(text, start), lineEnd(text, end)];
  const kept = comments
    .filter((comment) => comment.start >= first && comment.start < last)
    .map((comment) => indentAt(text, start) + text.slice(comment.start, comment.end));
  if (kept.length > 0) return { start: first, end: last, text: kept.join(newlineAt(text, start)) };
  // A blank line that set it apart goes too, or two would meet.
  const isLastOfGroup = /^\r?\n[ \t]*(\r?\n|\})/.test(text.slice(last, last + 200));
  const before = (isLastOfGroup ? /(\r?\n){1,2}$/ : /\r?\n$/).exec(text.slice(Math.max(0, first - 4), first));
  return { start: first - (before?.[0].length ?? 0), end: last, text: '' };
}

/** Removes one of several items that commas separate, with its comma. */
export function withoutItem(items: Span[], index: number): Splice {
  const { start, end } = items[index] ?? { start: 0, end: 0 };
  const [previous, next] = [items[index - 1], items[index + 1]];
  return next ? { start, end: next.start, text: '' } : { start: previous?.end ?? start, end, text: '' };
}

export function escapedForPattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
