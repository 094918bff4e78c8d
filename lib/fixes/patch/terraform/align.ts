// `terraform fmt` lines up the `=`, and then the comments, of neighbouring lines.
import { lineEnd, lineStart, spliced, startsLine, type Span } from '../code/text';
import type { HclFile } from './syntax';

/** The spaces before something that is lined up. Its line goes on to `last`, which is further down after a heredoc. */
interface Gap extends Span {
  last: number;
}

/** Lines up what a change has put out of line. What was out of line before is its author's choice, and stays. */
export function realigned(before: HclFile, after: HclFile, parse: (text: string) => HclFile): string {
  const signs = aligned(before, after, signGaps);
  return aligned(before, signs === after.text ? after : parse(signs), commentGaps);
}

function aligned(before: HclFile, after: HclFile, gapsOf: (file: HclFile) => Gap[]): string {
  // What is around a gap tells it from others, wherever its line has moved.
  const markOf = ({ text }: HclFile, { start, end }: Gap): string =>
    text[end] === '=' ? text.slice(lineStart(text, start), end) : text.slice(start, lineEnd(text, end));
  const loose = new Set(crooked(before, gapsOf).flatMap((run) => run.map((gap) => markOf(before, gap))));
  const runs = crooked(after, gapsOf).filter((run) => !run.some((gap) => loose.has(markOf(after, gap))));
  return spliced(after.text, runs.flat());
}

/** The runs of neighbouring gaps that are out of line, each gap with the spaces that it should have. */
function crooked(file: HclFile, gapsOf: (file: HclFile) => Gap[]): (Gap & { text: string })[][] {
  const { text } = file;
  const runs: Gap[][] = [];
  for (const gap of gapsOf(file)) {
    const previous = runs.at(-1)?.at(-1);
    if (previous && text.indexOf('\n', previous.last) + 1 === lineStart(text, gap.start)) runs.at(-1)?.push(gap);
    else runs.push([gap]);
  }
  const segmenter = new Intl.Segmenter();
  const columnOf = ({ start }: Gap): number => {
    const lead = text.slice(lineStart(text, start), start);
    return /^[ -~]*$/.test(lead) ? lead.length : [...segmenter.segment(lead)].length;
  };
  return runs
    .map((run) => {
      const widest = run.reduce((most, gap) => Math.max(most, columnOf(gap)), 0);
      return run.map((gap) => ({ ...gap, text: ' '.repeat(widest - columnOf(gap) + 1) }));
    })
    .filter((run) => run.some((gap) => gap.text !== text.slice(gap.start, gap.end)));
}

/** A value that opens a bracket for later lines is not lined up. */
function signGaps({ text, attributes }: HclFile): Gap[] {
  return attributes
    .filter(({ start, sign, end, value }) => {
      const isWhole = value.is === 'heredoc' || end <= lineEnd(text, start);
      return text[sign] === '=' && startsLine(text, start) && isWhole;
    })
    .map(({ sign, end }) => ({ ...spacesBefore(text, sign), last: end }));
}

function commentGaps({ text, comments }: HclFile): Gap[] {
  return comments
    .filter(({ start }) => !startsLine(text, start) && !text.startsWith('/*', start))
    .map(({ start }) => ({ ...spacesBefore(text, start), last: start }));
}

function spacesBefore(text: string, end: number): Span {
  let start = end;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start -= 1;
  return { start, end };
}
